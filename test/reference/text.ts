import { type Action, formatValue, type Value } from "../../spec/value.js";

/** The order of collections among themselves is the compiler's to choose. Any other order is kept, and so compared. */
function arranged(texts: string[], keys: string[] = texts): string {
  return (keys.some((key) => /[{>]/.test(key)) ? texts.toSorted() : texts).join(", ");
}

export function valueText(value: Value): string {
  if (typeof value !== "object") return formatValue(value);
  switch (value.kind) {
    case "enum":
      return value.name;
    case "union":
      return value.payload === undefined ? value.name : `${value.name}(${valueText(value.payload)})`;
    case "null":
      return value.value === undefined ? "nil" : `embed(${valueText(value.value)})`;
    case "tuple":
      return `[${value.fields.map(([, field]) => valueText(field)).join(", ")}]`;
    case "seq":
      return `{${value.items.map(valueText).join(", ")}}`;
    case "set":
    case "mset":
      return `{${arranged(value.items.map(valueText))}}`;
    default: {
      const keys = value.entries.map(([key]) => valueText(key));
      const entries = value.entries.map(([, item], k) => `${keys[k]} -> ${valueText(item)}`);
      return `[${arranged(entries, keys)}]`;
    }
  }
}

export const callText = ({ name, args }: Action): string => `${name}(${args.map(valueText).join(", ")})`;

export const stateText = (variables: readonly (readonly [string, Value])[]): string =>
  variables.map(([path, value]) => `${path} = ${valueText(value)}`).join("; ");

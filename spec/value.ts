/** A value as plain data, for reports and other cold paths. Sets, multisets and keys are in ascending order. */
export type Value =
  | boolean
  | number
  | string
  /** A case of an enumeration, or a tag. */
  | { readonly kind: "enum"; readonly name: string }
  | { readonly kind: "union"; readonly name: string; readonly payload?: Value }
  | { readonly kind: "tuple"; readonly fields: readonly (readonly [string, Value])[] }
  | { readonly kind: "set" | "mset" | "seq"; readonly items: readonly Value[] }
  | { readonly kind: "array" | "map"; readonly entries: readonly (readonly [Value, Value])[] }
  /** `nil` has no value. */
  | { readonly kind: "null"; readonly value?: Value };

export type ValueOf<Kind> = Exclude<Value, boolean | number | string> & { readonly kind: Kind };

export interface Action {
  readonly name: string;
  readonly args: readonly Value[];
}

/** Equal values of one type get equal text, and different ones different text. */
export function formatValue(value: Value): string {
  if (typeof value !== "object") return JSON.stringify(value);
  switch (value.kind) {
    case "enum":
      return value.name;
    case "union":
      return value.payload === undefined ? value.name : `${value.name}(${formatValue(value.payload)})`;
    case "tuple":
      return `[${value.fields.map(([, field]) => formatValue(field)).join(", ")}]`;
    case "set":
    case "mset":
    case "seq":
      return `{${value.items.map(formatValue).join(", ")}}`;
    case "array":
    case "map":
      return `[${value.entries.map(([key, item]) => `${formatValue(key)} -> ${formatValue(item)}`).join(", ")}]`;
    case "null":
      return value.value === undefined ? "nil" : `embed(${formatValue(value.value)})`;
  }
}

export function formatAction({ name, args }: Action): string {
  return args.length === 0 ? name : `${name}(${args.map(formatValue).join(", ")})`;
}

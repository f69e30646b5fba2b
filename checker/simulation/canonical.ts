/** A value that the Informal Trace Format does not allow. */
export class NotItf extends Error {}

/** Written bare, such a tag looks like no other value. */
const CASE_NAME = /^(?!true$|false$)[\p{L}_][\p{L}\p{N}_]*$/u;

function items(value: unknown, form: string): unknown[] {
  if (!Array.isArray(value)) throw new NotItf(`${form} must hold a list`);
  return value;
}

const sorted = (texts: string[]): string => [...new Set(texts)].sort().join(", ");

function entry(pair: unknown): string {
  if (!Array.isArray(pair) || pair.length !== 2) throw new NotItf("each entry of #map must be [key, value]");
  return pair.map(canonical).join(" -> ");
}

function tagged(form: string, content: unknown): string {
  switch (form) {
    case "#bigint":
      if (typeof content !== "string" || !/^-?\d+$/.test(content))
        throw new NotItf("#bigint must hold a string of digits");
      return content.replace(/^(-?)0+(?=\d)/, "$1").replace(/^-0$/, "0");
    case "#set":
      return `{${sorted(items(content, form).map(canonical))}}`;
    case "#map":
      return `(${sorted(items(content, form).map(entry))})`;
    case "#tup":
      return canonical(items(content, form));
    default:
      throw new NotItf(`${form} is not a value that a spec can have`);
  }
}

/**
 * An ITF value as text that is the same however it was written: sets and maps in any order, integers in either
 * form, and the unit as an empty tuple or record.
 */
export function canonical(value: unknown): string {
  if (typeof value === "string" || typeof value === "boolean" || Number.isSafeInteger(value))
    return JSON.stringify(value);
  if (typeof value !== "object" || value === null) throw new NotItf(`${value} is not a value that a spec can have`);
  if (Array.isArray(value)) return `[${value.map(canonical).join(", ")}]`;
  const fields = Object.entries(value);
  if (fields.length === 1 && fields[0][0].startsWith("#")) return tagged(...fields[0]);
  const { tag, value: payload } = value as Record<string, unknown>;
  if (fields.length === 2 && payload !== undefined && typeof tag === "string" && CASE_NAME.test(tag)) {
    const text = canonical(payload);
    return text === "[]" && !Array.isArray(payload) ? tag : `${tag}(${text})`;
  }
  const name = (key: string): string => (/^\w+$/.test(key) ? key : JSON.stringify(key));
  return `[${sorted(fields.map(([key, field]) => `${name(key)}: ${canonical(field)}`))}]`;
}

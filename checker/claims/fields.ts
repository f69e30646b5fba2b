// A claims file is loaded without its types being checked, and a misspelt field would change a claim in silence.

import { inspect } from "node:util";
import { closest } from "fastest-levenshtein";

const KINDS = {
  "a function": (value: unknown) => typeof value === "function",
  "some text": (value: unknown) => typeof value === "string" && value !== "",
  "a string": (value: unknown) => typeof value === "string",
  "an object": (value: unknown) => isRecord(value),
  "an object or a function": (value: unknown) => isRecord(value) || typeof value === "function",
  "a list of one or more names": (value: unknown) =>
    Array.isArray(value) && value.length > 0 && value.every((name) => typeof name === "string"),
};

/** What each field must be, if it is given. */
export type Fields = Readonly<Record<string, keyof typeof KINDS>>;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Promise);
}

/** A value in a message, on one line. */
export function brief(value: unknown): string {
  if (value instanceof Promise) return "a promise";
  return inspect(value, { depth: 0, breakLength: Number.POSITIVE_INFINITY, maxStringLength: 100 });
}

export function checkFields(owner: string, given: unknown, fields: Fields): void {
  if (!isRecord(given)) throw new TypeError(`${owner} needs an object of fields, not ${brief(given)}`);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(fields, name)) {
      throw new TypeError(
        `${owner} has no field \`${name}\`; the nearest is \`${closest(name, Object.keys(fields))}\``,
      );
    }
    if (value !== undefined && !KINDS[fields[name]](value)) {
      throw new TypeError(`\`${name}\` of ${owner} must be ${fields[name]}, not ${brief(value)}`);
    }
  }
}

import { inputError, type Span } from "../diagnostic.js";
import type { Encoding } from "./values/encoding.js";

/** The most values that a quantifier, a parameter or a choice may range over. */
export const MOST_VALUES = 2 ** 22;

/** The most combinations of values in nested domains. */
export const MOST_COMBINATIONS = 2 ** 30;

export const MOST_ARRAY_INDICES = 2 ** 16;

export const MOST_COMPONENTS = 4096;

/** The most combinations of the indices of one component or task, before its `where`. */
export const MOST_INSTANCES = 2 ** 16;

/** The most parts of a temporal formula, once its quantifiers are expanded. */
export const MOST_FORMULA_PARTS = 2 ** 16;

export const DEEPEST_RECURSION = 1000;

export function count(amount: number): string {
  return amount < 1e15 ? amount.toLocaleString("en-US") : "more than 10^15";
}

export function requireEnumerable(type: Encoding, name: string, span: Span, help?: string): void {
  if (type.size <= MOST_VALUES) return;
  const why = Number.isFinite(type.size)
    ? `has ${count(type.size)} values; the limit is ${count(MOST_VALUES)}`
    : "is infinite, or too large to list";
  throw inputError("domain-too-large", `\`${name}\` would take every value of ${type.text}, which ${why}`, span, help);
}

// Values of the naive evaluator, which is written from the language reference and shares nothing with the compiler.

import type { Type } from "../../spec/types/typed.js";
import type { Value } from "../../spec/value.js";

/**
 * A case or a tag is its index. A union is `[index]` or `[index, payload]`, and a Null is `[]` or `[value]`.
 * Sets and multisets are sorted, and so are the `[key, value]` pairs of arrays and maps.
 */
export type Plain = boolean | number | string | Plain[];

/** A type with its bounds evaluated and its parameters filled in. */
export type Shape =
  | { kind: "bool" | "string" }
  | { kind: "int"; low: number; high: number }
  | { kind: "enum"; cases: readonly string[] }
  | { kind: "tuple"; fields: { name: string; shape: Shape }[] }
  | { kind: "union"; cases: { name: string; shape: Shape | null }[] }
  | { kind: "set" | "mset" | "seq" | "null"; element: Shape }
  | { kind: "array" | "map"; key: Shape; element: Shape };

/** A term has no value, or an automaton has no way on. */
export class Undefined extends Error {}

export function fail(why: string): never {
  throw new Undefined(why);
}

/** The result, or the reason that there is none. */
export function attempt<T>(compute: () => T): T | Undefined {
  try {
    return compute();
  } catch (error) {
    if (error instanceof Undefined) return error;
    throw error;
  }
}

export function compare(a: Plain, b: Plain): number {
  if (!Array.isArray(a) || !Array.isArray(b)) return a < b ? -1 : a > b ? 1 : 0;
  for (let k = 0; k < a.length && k < b.length; k++) {
    const order = compare(a[k], b[k]);
    if (order !== 0) return order;
  }
  return a.length - b.length;
}

export const same = (a: Plain, b: Plain): boolean => compare(a, b) === 0;
export const sorted = (items: Plain[]): Plain[] => items.toSorted(compare);
export const setOf = (items: Plain[]): Plain[] => sorted(items).filter((x, k, all) => k === 0 || !same(x, all[k - 1]));
export const interval = (low: number, high: number): number[] =>
  high - low > 10_000 ? fail("too many to list") : Array.from({ length: high - low + 1 }, (_, k) => low + k);

export function product<T>(choices: T[][]): T[][] {
  return choices.reduce<T[][]>((rows, column) => rows.flatMap((row) => column.map((x) => [...row, x])), [[]]);
}

export function count(shape: Shape): number {
  switch (shape.kind) {
    case "bool":
      return 2;
    case "int":
      return Math.max(0, shape.high - shape.low + 1);
    case "enum":
      return shape.cases.length;
    case "tuple":
      return shape.fields.reduce((total, field) => total * count(field.shape), 1);
    case "union":
      return shape.cases.reduce((total, option) => total + (option.shape ? count(option.shape) : 1), 0);
    case "null":
      return 1 + count(shape.element);
    case "set":
      return 2 ** count(shape.element);
    case "array":
      return count(shape.element) ** count(shape.key);
    case "map":
      return (1 + count(shape.element)) ** Math.min(count(shape.key), 1024);
    default:
      return Infinity;
  }
}

/** In ascending order. */
export function valuesOf(shape: Shape): Plain[] {
  const optional = (items: Plain[]): Plain[][] => [[], ...items.map((item) => [item])];
  switch (shape.kind) {
    case "bool":
      return [false, true];
    case "int":
      return interval(shape.low, shape.high);
    case "enum":
      return interval(0, shape.cases.length - 1);
    case "tuple":
      return product(shape.fields.map((field) => valuesOf(field.shape)));
    case "union":
      return shape.cases.flatMap((option, k) => (option.shape ? valuesOf(option.shape).map((x) => [k, x]) : [[k]]));
    case "null":
      return optional(valuesOf(shape.element));
    case "set":
      return sorted(product(valuesOf(shape.element).map((x) => optional([x]))).map((row) => row.flat(1)));
    case "array":
      return product(valuesOf(shape.key).map((key) => valuesOf(shape.element).map((x) => [key, x])));
    case "map": {
      const entries = valuesOf(shape.key).map((key) => optional(valuesOf(shape.element).map((x) => [key, x])));
      return sorted(product(entries).map((row) => row.flat(1)));
    }
    default:
      throw new Error(`cannot enumerate a ${shape.kind}`);
  }
}

export function someValueOf(shape: Shape): Plain {
  switch (shape.kind) {
    case "bool":
      return false;
    case "string":
      return "";
    case "int":
      return Math.min(Math.max(0, shape.low), shape.high);
    case "enum":
      return 0;
    case "tuple":
      return shape.fields.map((field) => someValueOf(field.shape));
    case "union":
      return shape.cases[0].shape ? [0, someValueOf(shape.cases[0].shape)] : [0];
    case "array":
      return valuesOf(shape.key).map((key) => [key, someValueOf(shape.element)]);
    default:
      return [];
  }
}

/** Takes a value of any type. */
export function fits(value: Plain, shape: Shape): boolean {
  if (shape.kind === "bool") return typeof value === "boolean";
  if (shape.kind === "string") return typeof value === "string";
  if (shape.kind === "int") return typeof value === "number" && shape.low <= value && value <= shape.high;
  if (shape.kind === "enum") return typeof value === "number" && value in shape.cases;
  if (!Array.isArray(value)) return false;
  const row = (items: Plain, shapes: Shape[]): boolean =>
    Array.isArray(items) && items.length === shapes.length && shapes.every((each, k) => fits(items[k], each));
  switch (shape.kind) {
    case "tuple":
      return row(
        value,
        shape.fields.map((field) => field.shape),
      );
    case "union": {
      const option = typeof value[0] === "number" ? shape.cases[value[0]] : undefined;
      return option !== undefined && row(value.slice(1), option.shape ? [option.shape] : []);
    }
    case "array":
    case "map": {
      if (!value.every((entry) => row(entry, [shape.key, shape.element]))) return false;
      const keys = (value as Plain[][]).map(([key]) => key);
      return same(keys, shape.kind === "array" ? valuesOf(shape.key) : setOf(keys));
    }
    case "set":
    case "mset":
    case "seq":
    case "null":
      if (!value.every((item) => fits(item, shape.element))) return false;
      if (shape.kind === "null") return value.length <= 1;
      return shape.kind === "seq" || same(value, shape.kind === "set" ? setOf(value) : sorted(value));
    default:
      return false;
  }
}

export function toValue(value: Plain, shape: Shape): Value {
  const items = value as Plain[];
  switch (shape.kind) {
    case "enum":
      return { kind: "enum", name: shape.cases[value as number] };
    case "tuple":
      return { kind: "tuple", fields: shape.fields.map((field, k) => [field.name, toValue(items[k], field.shape)]) };
    case "union": {
      const option = shape.cases[items[0] as number];
      return { kind: "union", name: option.name, payload: option.shape ? toValue(items[1], option.shape) : undefined };
    }
    case "null":
      return { kind: "null", value: items.length === 0 ? undefined : toValue(items[0], shape.element) };
    case "set":
    case "mset":
    case "seq":
      return { kind: shape.kind, items: items.map((item) => toValue(item, shape.element)) };
    case "array":
    case "map": {
      const entries = items as Plain[][];
      return { kind: shape.kind, entries: entries.map(([k, x]) => [toValue(k, shape.key), toValue(x, shape.element)]) };
    }
    default:
      return value as boolean | number | string;
  }
}

export const isInteger = (type: Type): boolean => type.kind === "int" || type.kind === "nat" || type.kind === "range";

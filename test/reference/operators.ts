import type { Operator, Type } from "../../spec/types/typed.js";
import { fail, interval, isInteger, type Plain, same, setOf, sorted } from "./values.js";

const has = (items: Plain[], x: Plain): boolean => items.some((item) => same(item, x));
const occurrences = (items: Plain[], x: Plain): number => items.filter((item) => same(item, x)).length;
const filled = (items: Plain[]): Plain[] => (items.length > 0 ? items : fail("empty"));
const included = (a: Plain[], b: Plain[]): boolean => a.every((x) => occurrences(a, x) <= occurrences(b, x));

function withoutOne(items: Plain[], x: Plain): Plain[] {
  const at = items.findIndex((item) => same(item, x));
  return at < 0 ? items : items.toSpliced(at, 1);
}

const difference = (a: Plain[], b: Plain[]): Plain[] => b.reduce(withoutOne, a);
const entryOf = (entries: Plain[], key: Plain): Plain[] | undefined =>
  (entries as Plain[][]).find(([each]) => same(each, key));
const withoutKey = (entries: Plain[], key: Plain): Plain[] =>
  (entries as Plain[][]).filter(([each]) => !same(each, key));

export const withEntry = (entries: Plain[], key: Plain, value: Plain): Plain[] =>
  sorted([...withoutKey(entries, key), [key, value]]);

export function lookUp(kind: Type["kind"], items: Plain[], key: Plain): Plain {
  return (kind === "seq" ? items[key as number] : entryOf(items, key)?.[1]) ?? fail("no such index");
}

function arithmetic(operator: Operator, a: bigint, b: bigint): bigint {
  const modulo = (): bigint => (b === 0n ? fail("division by zero") : ((a % b) + b) % b);
  switch (operator) {
    case "add":
      return a + b;
    case "subtract":
      return a - b;
    case "multiply":
      return a * b;
    case "negate":
      return -a;
    case "abs":
      return a < 0n ? -a : a;
    case "mod":
      return modulo();
    case "div":
      return (a - modulo()) / b;
    case "min":
      return a < b ? a : b;
    case "max":
      return a > b ? a : b;
    default:
      throw new Error(`${operator} of integers`);
  }
}

const ARITHMETIC = new Set(["add", "subtract", "multiply", "negate", "abs", "mod", "div", "min", "max"]);

/** The operators that evaluate all their operands and need nothing else. */
export function applyOperator(operator: Operator, args: Plain[], types: Type[], result: Type): Plain {
  if (ARITHMETIC.has(operator) && isInteger(types[0])) {
    const exact = Number(arithmetic(operator, BigInt(args[0] as number), BigInt((args[1] ?? 0) as number)));
    return Number.isSafeInteger(exact) ? exact : fail("overflow");
  }
  const [x, y, z] = args;
  const [xs, ys] = args as Plain[][];
  const collect = result.kind === "set" ? setOf : sorted;
  switch (operator) {
    case "not":
      return !x;
    case "iff":
    case "equal":
      return same(x, y);
    case "notEqual":
      return !same(x, y);
    case "less":
      return x < y;
    case "lessOrEqual":
      return x <= y;
    case "greater":
      return x > y;
    case "greaterOrEqual":
      return x >= y;
    case "in":
      return has(ys, x);
    case "notIn":
      return !has(ys, x);
    case "subsetEq":
      return included(xs, ys);
    case "subset":
      return included(xs, ys) && xs.length < ys.length;
    case "interval":
      return interval(x as number, y as number);
    case "min":
      return filled(xs)[0];
    case "max":
    case "last":
      return filled(xs)[xs.length - 1];
    case "subtract":
      return difference(xs, ys);
    case "union":
      return collect([...xs, ...ys]);
    case "intersection":
      return difference(xs, difference(xs, ys));
    case "insert":
      return collect([x, ...ys]);
    case "delete":
      return withoutOne(ys, x);
    case "size":
    case "len":
      return xs.length;
    case "count":
      return occurrences(ys, x);
    case "append":
      return [...xs, y];
    case "prepend":
      return [x, ...ys];
    case "concatenate":
      return [...xs, ...ys];
    case "head":
    case "val":
    case "tag":
      return filled(xs)[0];
    case "tail":
      return filled(xs).slice(1);
    case "init":
      return filled(xs).slice(0, -1);
    case "index":
      return lookUp(types[0].kind, xs, y);
    case "assign":
      lookUp("array", xs, y);
      return withEntry(xs, y, z);
    case "update":
      return withEntry(xs, y, z);
    case "remove":
      return withoutKey(xs, y);
    case "defined":
      return entryOf(xs, y) !== undefined;
    case "empty":
    case "nil":
      return [];
    case "embed":
      return [x];
    default:
      throw new Error(`${operator} is not strict`);
  }
}

// How types relate: compatibility, merging during inference, widening and display.

import { spanText } from "../diagnostic.js";
import type { Type } from "./typed.js";

export const BOOL: Type = { kind: "bool" };
export const INT: Type = { kind: "int" };
const NAT: Type = { kind: "nat" };
export const STRING: Type = { kind: "string" };

/** The type of what is already reported as wrong. It fits everywhere, so that one mistake draws one error. */
export const FAILED: Type = { kind: "parameter", name: "?" };

/** A part that inference has yet to learn, such as the element of `{}`. Where nothing tells, it serves as Int. */
export const HOLE: Type = { kind: "int" };

export type Container = Extract<Type, { element: Type }>;

const undecided = new WeakSet<Type>();

/** The type of `{a, b}`: a set, until it meets a multiset or a sequence. */
export function bracesOf(element: Type): Container {
  const type: Container = { kind: "set", element };
  undecided.add(type);
  return type;
}

export function isBraces(type: Type): boolean {
  return undecided.has(type);
}

/** The type of `[a, b]`, whose fields are numbered until it meets a tuple type that names them. */
export function tupleOf(types: readonly Type[]): Type {
  return { kind: "tuple", fields: types.map((type, k) => ({ name: `${k + 1}`, type })) };
}

function isNumbered({ fields }: Extract<Type, { kind: "tuple" }>): boolean {
  return fields[0]?.name === "1";
}

export function isInteger({ kind }: Type): boolean {
  return kind === "int" || kind === "nat" || kind === "range";
}

export function isCollection(type: Type): type is Container & { readonly kind: "set" | "mset" | "seq" } {
  return type.kind === "set" || type.kind === "mset" || type.kind === "seq";
}

export function caseNames(type: Type): readonly string[] {
  if (type.kind === "tag") return caseNames(type.union);
  if (type.kind === "union") return type.cases.map(({ name }) => name);
  return type.kind === "enum" ? type.cases : [];
}

/** The types that a structural type is made of. */
export function parts(type: Type): readonly Type[] {
  if (type.kind === "tuple") return type.fields.map((field) => field.type);
  if ("key" in type) return [type.key, type.element];
  return "element" in type ? [type.element] : [];
}

/** `type` with other parts, or itself if they are the same. */
export function withParts(type: Type, replaced: readonly Type[]): Type {
  if (parts(type).every((part, k) => part === replaced[k])) return type;
  if (type.kind === "tuple")
    return { ...type, fields: type.fields.map(({ name }, k) => ({ name, type: replaced[k] })) };
  if ("key" in type) return { ...type, key: replaced[0], element: replaced[1] };
  return isBraces(type) ? bracesOf(replaced[0]) : ({ ...type, element: replaced[0] } as Type);
}

function sameConstructor(a: Type, b: Type): boolean {
  if (a.kind !== "tuple" || b.kind !== "tuple") return a.kind === b.kind && "element" in a;
  if (a.fields.length !== b.fields.length) return false;
  return isNumbered(a) || isNumbered(b) || a.fields.every(({ name }, k) => name === b.fields[k].name);
}

export function compatible(a: Type, b: Type): boolean {
  if (a === b || a === FAILED || b === FAILED || (isInteger(a) && isInteger(b))) return true;
  if (a.kind === "tag" && b.kind === "tag") return a.union === b.union;
  const others = parts(b);
  return sameConstructor(a, b) && parts(a).every((part, k) => compatible(part, others[k]));
}

/** `a`, with what it leaves open taken from `b`. It only guides inference: `compatible` has the last word. */
export function merge(a: Type, b: Type): Type {
  if (a === b || b === HOLE || a === FAILED || a.kind === "tag") return a;
  if (a === HOLE || b === FAILED || b.kind === "tag") return b;
  const bracesMeet = (isBraces(a) && isCollection(b)) || (isBraces(b) && isCollection(a));
  if (!bracesMeet && !sameConstructor(a, b)) return a;
  const others = parts(b);
  const frame = isBraces(a) || (a.kind === "tuple" && isNumbered(a)) ? b : a;
  return withParts(
    frame,
    parts(a).map((part, k) => merge(part, others[k])),
  );
}

export function contains(type: Type, wanted: Type): boolean {
  return type === wanted || parts(type).some((part) => contains(part, wanted));
}

const widened = new WeakMap<Type, Type>();

/** A type for a variable that was given none: ranges become Int, except as the index of an array. */
export function widen(type: Type): Type {
  if (isInteger(type)) return INT;
  let result = widened.get(type);
  if (result === undefined) {
    const wider = parts(type).map((part, k) => (type.kind === "array" && k === 0 ? part : widen(part)));
    result = isBraces(type) ? { kind: "set", element: wider[0] } : withParts(type, wider);
    if (type.kind === "tuple" && aliases.has(type)) nameType(result, aliases.get(type) as string);
    widened.set(type, result);
  }
  return result;
}

const measures = new WeakMap<Type, { size: number; depth: number }>();

/** Of the type written out in full. */
export function measure(type: Type): { size: number; depth: number } {
  let result = measures.get(type);
  if (result === undefined) {
    result = { size: 1, depth: 1 };
    for (const part of type.kind === "union" ? type.cases.map((option) => option.type ?? BOOL) : parts(type)) {
      const { size, depth } = measure(part);
      result = { size: result.size + size, depth: Math.max(result.depth, depth + 1) };
    }
    measures.set(type, result);
  }
  return result;
}

const aliases = new WeakMap<Type, string>();

/** Messages call a type by the first name that it was declared under. */
export function nameType(type: Type, name: string): void {
  if (!aliases.has(type) && (type.kind === "range" || parts(type).length > 0)) aliases.set(type, name);
}

export const CONSTRUCTORS = { set: "Set", mset: "Mset", seq: "Seq", null: "Null", array: "Array", map: "Map" } as const;

export const BASIC_TYPES: ReadonlyMap<string, Type> = new Map([
  ["Bool", BOOL],
  ["Nat", NAT],
  ["Int", INT],
  ["String", STRING],
]);

export function formatType(type: Type): string {
  return aliases.get(type) ?? formatStructure(type);
}

/** Spelt out one level, even if it has a name. */
export function formatStructure(type: Type): string {
  if ("element" in type) return `${CONSTRUCTORS[type.kind]}[${parts(type).map(formatType).join(", ")}]`;
  switch (type.kind) {
    case "range":
      return `${spanText(type.low.span)}..${spanText(type.high.span)}`;
    case "tuple":
      if (isNumbered(type)) return `[${parts(type).map(formatType).join(", ")}]`;
      return `tuple of ${type.fields.map((field) => `${field.name}: ${formatType(field.type)}`).join(", ")}`;
    case "tag":
      return `tag(${type.union.name})`;
    case "enum":
    case "union":
    case "parameter":
      return type.name;
    default:
      return [...BASIC_TYPES].find(([, basic]) => basic === type)?.[0] ?? "_";
  }
}

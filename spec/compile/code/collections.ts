// Operations on sets, multisets and sequences. A packed set ignores the code OUTSIDE, which shifts to bit 31.

import type { Span } from "../../diagnostic.js";
import { count, MOST_VALUES } from "../limits.js";
import { type CollectionEncoding, type CollectionKind, EMPTY } from "../values/collections.js";
import type { Encoding, IntegerEncoding } from "../values/encoding.js";
import { constantValue, fromCode, joinAll, toCode, tryCode, widen } from "./conversions.js";
import type { Emitter, Expr } from "./emitter.js";
import { bounds } from "./integers.js";

function bitCount(mask: number): number {
  const pairs = mask - ((mask >> 1) & 0x55555555);
  const nibbles = (pairs & 0x33333333) + ((pairs >> 2) & 0x33333333);
  return Math.imul((nibbles + (nibbles >> 4)) & 0x0f0f0f0f, 0x01010101) >> 24;
}

export function typeOf(collection: Expr): CollectionEncoding {
  return collection.type as CollectionEncoding;
}

export function build(emit: Emitter, kind: CollectionKind, element: Encoding, items: readonly Expr[]): Expr {
  const type = emit.encodings.collection(kind, element);
  const codes = items.map((item) => toCode(emit, widen(emit, item, element)));
  if (!type.packed) return { js: `${emit.link(type)}.of([${codes}])`, type };
  return { js: `(${["0", ...codes.map((code) => `1 << ${code}`)].join(" | ")})`, type };
}

/** Holds the ends of `low..high`, and fails if there is too much between them. */
export function intervalEnds(emit: Emitter, low: Expr, high: Expr, span: Span): [string, string, IntegerEncoding] {
  const type = emit.encodings.range(bounds(low)[0], bounds(high)[1]);
  const [from, to] = [emit.hold(low.js), emit.hold(high.js)];
  if (type.size > MOST_VALUES) {
    const fail = emit.failure(span, (a, b) => `${a}..${b} has more than ${count(MOST_VALUES)} values`, from, to);
    emit.line(`if (${to} - ${from} >= ${MOST_VALUES}) ${fail};`);
  }
  return [from, to, type];
}

export function interval(emit: Emitter, low: Expr, high: Expr, span: Span): Expr {
  const [from, to, element] = intervalEnds(emit, low, high, span);
  const type = emit.encodings.collection("set", element);
  const between = (a: number, b: number): number =>
    type.of(Array.from({ length: Math.max(0, b - a + 1) }, (_, k) => element.encode(a + k)));
  if (!type.packed) return { js: `${emit.link(between)}(${from}, ${to})`, type };
  return { js: `(${from} > ${to} ? 0 : ((2 << (${to} - ${from})) - 1) << (${from} - (${element.low})))`, type };
}

export function contains(emit: Emitter, collection: Expr, item: Expr, span: Span): Expr {
  const type = typeOf(collection);
  const code = tryCode(emit, item, type.element, span);
  return emit.truth(
    type.packed ? `(((${collection.js} >> ${code}) & 1) !== 0)` : `${emit.link(type)}.has(${collection.js}, ${code})`,
  );
}

export function occurrences(emit: Emitter, collection: Expr, item: Expr, span: Span): Expr {
  const type = typeOf(collection);
  if (type.kind === "set") {
    return { js: `(${contains(emit, collection, item, span).js} ? 1 : 0)`, type: emit.encodings.range(0, 1) };
  }
  const js = `${emit.link(type)}.count(${collection.js}, ${tryCode(emit, item, type.element, span)})`;
  return { js, type: emit.encodings.range(0, 2 ** 31) };
}

export function size(emit: Emitter, collection: Expr): Expr {
  const type = typeOf(collection);
  const js = `${type.packed ? emit.link(bitCount) : `${emit.link(type.table)}.length`}(${collection.js})`;
  return { js, type: emit.encodings.range(0, Math.min(type.kind === "set" ? type.element.size : 2 ** 31, 2 ** 31)) };
}

export function add(emit: Emitter, how: "insert" | "append" | "prepend", to: Expr, item: Expr, span: Span): Expr {
  const { kind, element } = typeOf(to);
  const type = emit.encodings.collection(kind, emit.encodings.join(element, item.type, span));
  const [js, code] = [widen(emit, to, type).js, toCode(emit, widen(emit, item, type.element))];
  return { js: type.packed ? `(${js} | (1 << ${code}))` : `${emit.link(type)}.${how}(${js}, ${code})`, type };
}

export function remove(emit: Emitter, from: Expr, item: Expr, span: Span): Expr {
  const type = typeOf(from);
  const code = tryCode(emit, item, type.element, span);
  return {
    js: type.packed ? `(${from.js} & ~(1 << ${code}))` : `${emit.link(type)}.delete(${from.js}, ${code})`,
    type,
  };
}

export function merge(emit: Emitter, how: "union" | "concatenate", a: Expr, b: Expr, span: Span): Expr {
  const type = joinAll(emit, [a, b], span);
  const [left, right] = [widen(emit, a, type).js, widen(emit, b, type).js];
  return { js: type.packed ? `(${left} | ${right})` : `${emit.link(type)}.${how}(${left}, ${right})`, type };
}

/** The items of `collection` that `type` can hold. */
function restrict(emit: Emitter, collection: Expr, type: CollectionEncoding): string {
  if (collection.type === type) return collection.js;
  if (type.element.size === 0) return `(${collection.js}, ${EMPTY})`;
  if (collection.value !== undefined) return String(type.restrict(constantValue(collection)));
  return `${emit.link(emit.encodings.restricter(collection.type, type))}.convert(${collection.js})`;
}

export function filter(emit: Emitter, how: "intersection" | "difference", a: Expr, b: Expr): Expr {
  const type = typeOf(a);
  const other = restrict(emit, b, type);
  if (!type.packed) return { js: `${emit.link(type)}.${how}(${a.js}, ${other})`, type };
  return { js: `(${a.js} & ${how === "difference" ? "~" : ""}${other})`, type };
}

export function subset(emit: Emitter, a: Expr, b: Expr, proper: boolean, span: Span): Expr {
  const type = joinAll(emit, [a, b], span);
  const [left, right] = [a, b].map((side) => emit.hold(widen(emit, side, type).js));
  const test = type.packed ? `(${left} & ~${right}) === 0` : `${emit.link(type)}.isSubset(${left}, ${right})`;
  return emit.truth(proper ? `(${left} !== ${right} && ${test})` : `(${test})`);
}

export type End = "head" | "last" | "tail" | "init" | "min" | "max";

/** The operations that fail on an empty collection. */
export function end(emit: Emitter, operator: End, collection: Expr, span: Span): Expr {
  const type = typeOf(collection);
  const js = emit.hold(collection.js);
  const fail = emit.failure(span, () => `${operator} of an empty ${type.kind === "seq" ? "sequence" : "set"}`);
  const guarded = (result: string): string => `(${js} === ${EMPTY} ? ${fail} : ${result})`;
  const first = operator === "head" || operator === "tail" || operator === "min";
  if (type.packed) return fromCode(emit, guarded(`31 - Math.clz32(${first ? `${js} & -${js}` : js})`), type.element);
  const table = emit.link(type.table);
  const at = first ? "0" : `${table}.length(${js}) - 1`;
  if (operator === "tail" || operator === "init")
    return { js: guarded(`${emit.link(type)}.without(${js}, ${at})`), type };
  return fromCode(emit, guarded(`${table}.item(${js}, ${at})`), type.element);
}

/** Emits a loop over the items: ascending for a set or multiset, in order for a sequence. */
export function forEachItem(emit: Emitter, collection: Expr, body: (item: Expr) => void): void {
  const type = typeOf(collection);
  const js = emit.hold(collection.js);
  if (type.element.size === 0) return;
  const at = emit.fresh("v");
  const visit = (code: string) => (): void => body(emit.bind(fromCode(emit, code, type.element)));
  if (type.packed) {
    emit.block(`for (let ${at} = ${js}; ${at} !== 0; ${at} &= ${at} - 1)`, visit(`(31 - Math.clz32(${at} & -${at}))`));
    return;
  }
  const table = emit.link(type.table);
  const stop = emit.hold(`${table}.start[${js} + 1]`);
  emit.block(`for (let ${at} = ${table}.start[${js}]; ${at} < ${stop}; ${at}++)`, visit(`${table}.data[${at}]`));
}

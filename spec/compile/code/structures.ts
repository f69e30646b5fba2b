// Reading and building tuples, arrays, maps, unions and Null.

import type { Span } from "../../diagnostic.js";
import { MapEncoding, SequenceEncoding } from "../values/collections.js";
import type { Encoding } from "../values/encoding.js";
import type { ArrayEncoding, ProductEncoding } from "../values/products.js";
import type { SumEncoding } from "../values/sums.js";
import { check, fromCode, show, toCode, tryCode, widen } from "./conversions.js";
import type { Emitter, Expr } from "./emitter.js";
import { innerCell, readCell } from "./slots.js";

function exponent(size: number): number | null {
  return Number.isInteger(Math.log2(size)) ? Math.log2(size) : null;
}

/** A part's place is a number where it is known, and otherwise code; then all parts have one type. */
type Place = number | string;

function stride(emit: Emitter, type: ProductEncoding, place: Place): string {
  return typeof place === "number" ? String(type.strides[place]) : `${emit.link(type.strides)}[${place}]`;
}

function partType(type: ProductEncoding, place: Place): Encoding {
  return type.parts[typeof place === "number" ? place : 0];
}

function partCode(emit: Emitter, js: string, type: ProductEncoding, place: Place): string {
  // Evaluating `js` may grow the table, so it must come before `data` is read.
  if (!type.packed) return `${emit.link(type.table)}.data[${emit.hold(js)} * ${type.parts.length} + ${place}]`;
  const { size } = partType(type, place);
  const bits = exponent(size);
  const shift =
    typeof place === "number"
      ? exponent(type.strides[place])
      : bits && `(${type.parts.length - 1} - ${place}) * ${bits}`;
  const upper = shift === null ? `((${js} / ${stride(emit, type, place)}) | 0)` : `(${js} >> ${shift})`;
  return bits === null ? `(${upper} % ${size})` : `(${upper} & ${size - 1})`;
}

export function part(emit: Emitter, whole: Expr, place: Place): Expr {
  if (whole.cell?.spread.parts.length) return readCell(emit, innerCell(emit, whole.cell, place));
  const type = whole.type as ProductEncoding;
  return fromCode(emit, partCode(emit, whole.js, type, place), partType(type, place));
}

/** `value` has the part's type. */
export function withPart(emit: Emitter, whole: Expr, place: Place, value: Expr): Expr {
  const type = whole.type as ProductEncoding;
  if (!type.packed) return { js: `${emit.link(type)}.set(${whole.js}, ${place}, ${toCode(emit, value)})`, type };
  const js = emit.hold(whole.js);
  const change = `${toCode(emit, value)} - ${partCode(emit, js, type, place)}`;
  return { js: `((${js} + Math.imul(${change}, ${stride(emit, type, place)})) | 0)`, type };
}

export function tuple(emit: Emitter, names: readonly string[], items: readonly Expr[]): Expr {
  const type = emit.encodings.tuple(
    names,
    items.map((item) => item.type),
  );
  const codes = items.map((item) => toCode(emit, item));
  if (!type.packed) return { js: `${emit.link(type.table)}.intern([${codes}])`, type };
  return { js: `(${codes.map((code, k) => `${code} * ${type.strides[k]}`).join(" + ")})`, type };
}

function arrayPlace(emit: Emitter, type: ArrayEncoding, index: Expr, span: Span): Place {
  const checked = check(emit, index, type.index, { span, role: "the indices of the array" });
  const code = toCode(emit, checked);
  if (checked.value !== undefined) return type.place(Number(code));
  return emit.hold(type.index.packed ? code : `${emit.link(type)}.place(${code})`);
}

/** `container[index]`, of an array, a map or a sequence. */
export function lookUp(emit: Emitter, container: Expr, index: Expr, span: Span): Expr {
  const { type } = container;
  if (type instanceof MapEncoding) {
    const key = emit.bind(index);
    const code = emit.hold(`${emit.link(type)}.get(${container.js}, ${tryCode(emit, key, type.index, span)})`);
    const fail = emit.failure(span, (value) => `the map has no key ${show(value, key.type)}`, key.js);
    return fromCode(emit, `(${code} < 0 ? ${fail} : ${code})`, type.element);
  }
  if (type instanceof SequenceEncoding) {
    const table = emit.link(type.table);
    const [js, at] = [emit.hold(container.js), emit.hold(index.js)];
    const length = `${table}.length(${js})`;
    const fail = emit.failure(span, (k, n) => `index ${k} is outside a sequence of length ${n}`, at, length);
    return fromCode(emit, `(${at} < 0 || ${at} >= ${length} ? ${fail} : ${table}.item(${js}, ${at}))`, type.element);
  }
  const array = type as ArrayEncoding;
  const place = arrayPlace(emit, array, index, span);
  return array.parts.length === 0 ? { js: String(place), type: emit.encodings.never } : part(emit, container, place);
}

/** `assign` of an array and `update` of a map, which widen the container's type where they must. */
export function store(emit: Emitter, container: Expr, index: Expr, value: Expr, span: Span): Expr {
  const { encodings } = emit;
  const old = container.type as ArrayEncoding | MapEncoding;
  const element = encodings.join(old.element, value.type, span);
  const item = widen(emit, value, element);
  if (old instanceof MapEncoding) {
    const type = encodings.map(encodings.join(old.index, index.type, span), element);
    const args = [widen(emit, container, type), widen(emit, index, type.index), item].map((arg) => toCode(emit, arg));
    return { js: `${emit.link(type)}.update(${args})`, type };
  }
  const type = encodings.array(old.index, element, span);
  const place = arrayPlace(emit, type, index, span);
  if (type.parts.length === 0) return { js: String(place), type };
  return withPart(emit, widen(emit, container, type), place, item);
}

/** `payload` has the case's type. */
export function makeCase(emit: Emitter, type: SumEncoding, index: number, payload: Expr | null): Expr {
  const code = payload === null ? "0" : toCode(emit, payload);
  return {
    js: type.packed ? `(${type.offsets[index]} + ${code})` : `${emit.link(type)}.make(${index}, ${code})`,
    type,
  };
}

export function tagCode(emit: Emitter, sum: Expr): string {
  const type = sum.type as SumEncoding;
  if (!type.packed || type.payloads.length > 8) return `${emit.link(type)}.tag(${sum.js})`;
  const js = emit.hold(sum.js);
  const tests = type.offsets.slice(1, -1).map((end, index) => `${js} < ${end} ? ${index} : `);
  return `(${tests.join("")}${type.payloads.length - 1})`;
}

/** `sum` is bound. */
export function isCase(emit: Emitter, { js, type: sumType, value }: Expr, index: number): Expr {
  const type = sumType as SumEncoding;
  if (value !== undefined) return emit.truth(type.tag(value as number) === index);
  if (!type.packed) return emit.truth(`(${emit.link(type)}.tag(${js}) === ${index})`);
  return emit.truth(`(${js} >= ${type.offsets[index]} && ${js} < ${type.offsets[index + 1]})`);
}

/** Of a value that is known to be of that case. */
export function knownPayload(emit: Emitter, js: string, type: SumEncoding, index: number): Expr {
  const code = type.packed ? `(${js} - ${type.offsets[index]})` : `${emit.link(type)}.payload(${js})`;
  return fromCode(emit, code, type.payloads[index] as Encoding);
}

export function payload(emit: Emitter, operand: Expr, index: number, span: Span): Expr {
  const sum = emit.bind(operand);
  const type = sum.type as SumEncoding;
  const field = type.cases.kind === "null" ? "val" : type.cases.names[index];
  const fail = emit.failure(span, (code) => `${show(code, type)} has no \`.${field}\``, sum.js);
  return knownPayload(emit, `(${isCase(emit, sum, index).js} ? ${sum.js} : ${fail})`, type, index);
}

// Between registers and codes, and between types of one shape.

import type { Span } from "../../diagnostic.js";
import { formatValue, type Value } from "../../value.js";
import { BoolEncoding, type Encoding, IntegerEncoding, OUTSIDE } from "../values/encoding.js";
import { type Emitter, type Expr, literal, type Register } from "./emitter.js";

/** Whom to blame for a value out of range. `role` completes "5 is outside 1..3, ...". */
export interface Blame {
  readonly span: Span;
  readonly role: string;
}

export function registerToCode(value: Register, type: Encoding): number {
  return type instanceof IntegerEncoding ? type.encode(value as number) : Number(value);
}

export function registerToValue(value: Register, type: Encoding): Value {
  return type instanceof IntegerEncoding ? (value as number) + 0 : type.toValue(Number(value));
}

export function constantOf(code: number, type: Encoding): Expr {
  if (type instanceof IntegerEncoding) return literal(type.decode(code), type);
  return literal(type instanceof BoolEncoding ? code !== 0 : code, type);
}

export function constantValue({ value, type }: Expr): Value {
  return registerToValue(value as Register, type);
}

export function show(value: Register, type: Encoding): string {
  return formatValue(registerToValue(value, type));
}

export function toCode(emit: Emitter, { js, type, value }: Expr): string {
  if (value !== undefined) return String(registerToCode(value, type));
  if (type instanceof BoolEncoding) return `(${js} ? 1 : 0)`;
  if (!(type instanceof IntegerEncoding)) return js;
  if (!type.packed) return `${emit.link(type)}.encode(${js})`;
  return type.low === 0 ? js : `((${js} - (${type.low})) | 0)`;
}

export function fromCode(emit: Emitter, js: string, type: Encoding): Expr {
  if (/^\d+$/.test(js)) return constantOf(Number(js), type);
  if (type instanceof BoolEncoding) return { js: `(${js} !== 0)`, type };
  if (!(type instanceof IntegerEncoding)) return { js, type };
  if (!type.packed) return { js: `${emit.link(type)}.decode(${js})`, type };
  return { js: type.low === 0 ? js : `(${js} + (${type.low}))`, type };
}

export function fits(emit: Emitter, expr: Expr, to: Encoding, span: Span): boolean {
  if (emit.encodings.join(to, expr.type, span) === to) return true;
  return expr.value !== undefined && to.fromValue(constantValue(expr)) !== OUTSIDE;
}

/** For a value that is known to fit. Emits no statement. */
export function widen(emit: Emitter, expr: Expr, to: Encoding): Expr {
  if (expr.type === to) return expr;
  if (expr.type.size === 0 || to instanceof IntegerEncoding) return { ...expr, type: to };
  if (expr.value !== undefined) return literal(to.fromValue(constantValue(expr)), to);
  return { js: `${emit.link(emit.encodings.converter(expr.type, to))}.convert(${expr.js})`, type: to };
}

function outOfRange(js: string, from: IntegerEncoding, to: IntegerEncoding): string {
  const tests = [from.low < to.low && `${js} < ${to.low}`, from.high > to.high && `${js} > ${to.high}`];
  return tests.filter(Boolean).join(" || ") || "false";
}

/** The value's code in `to`, or OUTSIDE. */
export function tryCode(emit: Emitter, expr: Expr, to: Encoding, span: Span): string {
  if (fits(emit, expr, to, span)) return toCode(emit, widen(emit, expr, to));
  if (expr.value !== undefined) return `(${OUTSIDE})`;
  if (to.size === 0) return `(${expr.js}, ${OUTSIDE})`;
  if (!(to instanceof IntegerEncoding)) return widen(emit, expr, to).js;
  const js = emit.hold(expr.js);
  return `(${outOfRange(js, expr.type as IntegerEncoding, to)} ? ${OUTSIDE} : ${toCode(emit, { js, type: to })})`;
}

/** The value as one of `to`, or an error. */
export function check(emit: Emitter, expr: Expr, to: Encoding, { span, role }: Blame): Expr {
  if (fits(emit, expr, to, span)) return widen(emit, expr, to);
  const js = emit.hold(expr.js);
  const fail = emit.failure(span, (value) => `${show(value, expr.type)} is outside ${to.text}, ${role}`, js);
  if (expr.value !== undefined || to.size === 0) return { js: fail, type: to };
  if (to instanceof IntegerEncoding) {
    return { js: `(${outOfRange(js, expr.type as IntegerEncoding, to)} ? ${fail} : ${js})`, type: to };
  }
  const code = emit.hold(tryCode(emit, { js, type: expr.type }, to, span));
  return { js: `(${code} < 0 ? ${fail} : ${code})`, type: to };
}

export function joinAll(emit: Emitter, exprs: readonly Expr[], span: Span): Encoding {
  return exprs.reduce<Encoding>((type, expr) => emit.encodings.join(type, expr.type, span), emit.encodings.never);
}

export function equal(emit: Emitter, a: Expr, b: Expr, span: Span): Expr {
  if (a.type === b.type || a.type instanceof IntegerEncoding) {
    return emit.truth(a.value !== undefined && b.value !== undefined ? a.value === b.value : `(${a.js} === ${b.js})`);
  }
  // Translate the side for which it is free, or else translate into a packed type, which adds to no table.
  const [kept, moved] = b.value === undefined && (a.value !== undefined || b.type.packed) ? [b, a] : [a, b];
  const code = tryCode(emit, moved, kept.type, span);
  return emit.truth(kept.value === undefined ? `(${kept.js} === ${code})` : kept.js === code);
}

export function not(emit: Emitter, { js, value }: Expr): Expr {
  return emit.truth(value === undefined ? `(!${js})` : !value);
}

// A component's types as they look from outside, where its automaton's formals have values.

import type { Span } from "../diagnostic.js";
import { withinLimits } from "./annotations.js";
import type { Context } from "./context.js";
import { INT, parts, withParts } from "./relations.js";
import type { Component, PathStep, Term, Type, Variable } from "./typed.js";
import { mentions } from "./walk.js";

type Values = ReadonlyMap<Variable, Term | null>;

/**
 * A range that depends on a formal says nothing outside, and becomes Int. An array's index must keep its bounds,
 * so there the formal is bound with `let`.
 */
function rebindRange(type: Extract<Type, { kind: "range" }>, values: Values, isIndex: boolean): Type {
  const used = [...values].filter(([variable]) => [type.low, type.high].some((end) => mentions(end, [variable])));
  if (used.length === 0) return type;
  if (!isIndex) return INT;
  const close = (bound: Term): Term =>
    used.reduce<Term>(
      (body, [variable, value]) => (value ? { kind: "let", variable, value, body, type: INT, span: body.span } : body),
      bound,
    );
  return { kind: "range", low: close(type.low), high: close(type.high) };
}

function rebind(whole: Type, values: Values, types: ReadonlyMap<Type, Type>): Type {
  // Parts are shared, as in `Map[T, T]`, and must not be visited once for each way to reach them.
  const [indices, others] = [new Map(types), new Map(types)];
  const visit = (type: Type, isIndex: boolean): Type => {
    const done = isIndex ? indices : others;
    const inner = (part: Type, k: number): Type => visit(part, isIndex || (type.kind === "array" && k === 0));
    const result =
      done.get(type) ??
      (type.kind === "range" ? rebindRange(type, values, isIndex) : withParts(type, parts(type).map(inner)));
    done.set(type, result);
    return result;
  };
  return visit(whole, false);
}

/** Without `indices`, for all members of a family at once. */
export function fromOutside(type: Type, component: Component, indices?: readonly Term[]): Type {
  const values = new Map<Variable, Term>();
  const types = new Map<Type, Type>();
  component.args.forEach((arg, k) => {
    const formal = component.automaton.formals[k];
    if (formal.kind === "parameter" && "type" in arg) types.set(formal, arg.type);
    if (formal.kind === "variable" && "term" in arg) values.set(formal, arg.term);
  });
  const members = new Map(component.indices.map((index, k) => [index, indices?.[k] ?? null]));
  return rebind(rebind(type, values, types), members, new Map());
}

export function alongPath(context: Context, type: Type, path: readonly PathStep[], span: Span): Type {
  return path.reduceRight(
    (inner, { component, indices }) => withinLimits(context, fromOutside(inner, component, indices), span),
    type,
  );
}

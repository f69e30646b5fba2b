// A component's types as they look from outside, where its automaton's formals have values.

import { INT, parts, withParts } from "./relations.js";
import type { Component, PathStep, Term, Type, Variable } from "./typed.js";
import { mentions } from "./walk.js";

/**
 * A range that depends on a formal says nothing outside, and becomes Int. An array's index must keep its bounds,
 * so there the formal is bound with `let`.
 */
function rebind(
  type: Type,
  values: ReadonlyMap<Variable, Term | null>,
  types: ReadonlyMap<Type, Type>,
  exact = false,
): Type {
  if (type.kind !== "range") {
    const replaced = parts(type).map((part, k) =>
      rebind(part, values, types, exact || (type.kind === "array" && k === 0)),
    );
    return types.get(type) ?? withParts(type, replaced);
  }
  const used = [...values].filter(([variable]) => mentions(type.low, variable) || mentions(type.high, variable));
  if (used.length === 0) return type;
  if (!exact) return INT;
  const close = (bound: Term): Term =>
    used.reduce<Term>(
      (body, [variable, value]) => (value ? { kind: "let", variable, value, body, type: INT, span: body.span } : body),
      bound,
    );
  return { kind: "range", low: close(type.low), high: close(type.high) };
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

export function alongPath(type: Type, path: readonly PathStep[]): Type {
  return path.reduceRight((inner, { component, indices }) => fromOutside(inner, component, indices), type);
}

// Questions about typed terms, and terms that the compiler makes up.

import type { Span } from "../../diagnostic.js";
import type { Binder, Operator, Term, Variable } from "../../types/typed.js";
import { findTerm, mentions } from "../../types/walk.js";

export function someSubterm(term: Term, test: (term: Term) => boolean): boolean {
  return findTerm(term, test) !== undefined;
}

export function binderMentions({ set }: Binder, variables: readonly Variable[]): boolean {
  return set !== null && mentions(set, variables);
}

export function isOperator<Name extends Operator>(
  term: Term,
  operator: Name,
): term is Term & { kind: "operator"; operator: Name } {
  return term.kind === "operator" && term.operator === operator;
}

export function conjuncts(term: Term | null): Term[] {
  if (term === null) return [];
  return isOperator(term, "and") ? term.args.flatMap(conjuncts) : [term];
}

export function predicate(operator: Operator, args: readonly Term[], span: Span = args[0].span): Term {
  return { kind: "operator", operator, args, type: { kind: "bool" }, span };
}

export function reference(variable: Variable, span: Span = variable.span): Term {
  return { kind: "variable", variable, type: variable.type, span };
}

// Questions about typed terms, and terms that the compiler makes up.

import type { Span } from "../../diagnostic.js";
import type { Binder, Operator, Pattern, Term, Variable } from "../../types/typed.js";

function domainTerms({ variable: { type }, set }: Binder): Term[] {
  if (set !== null) return [set];
  return type.kind === "range" ? [type.low, type.high] : [];
}

function patternTerms({ args, where }: Pattern): Term[] {
  return [...args.flatMap((arg) => (arg.kind === "equal" ? [arg.term] : [])), ...(where === null ? [] : [where])];
}

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "literal":
    case "constant":
    case "variable":
      return [];
    case "state":
      return term.path.flatMap((step) => step.indices);
    case "call":
    case "operator":
    case "temporal":
      return term.args;
    case "case":
      return term.payload === null ? [] : [term.payload];
    case "payload":
    case "field":
      return [term.operand];
    case "tuple":
    case "collection":
      return term.items;
    case "if":
      return [term.condition, term.ifTrue, term.ifFalse];
    case "let":
      return [term.value, term.body];
    case "forall":
    case "exists":
      return [...term.binders.flatMap(domainTerms), term.body];
    case "comprehension":
      return [...term.binders.flatMap(domainTerms), ...(term.where === null ? [] : [term.where]), term.element];
    case "occurs":
      return patternTerms(term.pattern);
  }
}

export function someSubterm(term: Term, test: (term: Term) => boolean): boolean {
  return test(term) || subterms(term).some((subterm) => someSubterm(subterm, test));
}

const mentioned = new WeakMap<Term, ReadonlySet<Variable>>();

/** Includes those bound inside the term, which can be told apart by identity. */
export function variablesOf(term: Term): ReadonlySet<Variable> {
  let variables = mentioned.get(term);
  if (variables === undefined) {
    const found = new Set<Variable>();
    const visit = (inner: Term): void => {
      if (inner.kind === "variable") found.add(inner.variable);
      for (const subterm of subterms(inner)) visit(subterm);
    };
    visit(term);
    variables = found;
    mentioned.set(term, variables);
  }
  return variables;
}

export function mentions(term: Term, variables: readonly Variable[]): boolean {
  return variables.some((variable) => variablesOf(term).has(variable));
}

export function binderMentions(binder: Binder, variables: readonly Variable[]): boolean {
  return domainTerms(binder).some((term) => mentions(term, variables));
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

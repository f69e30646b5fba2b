// What a typed term is made of and what it depends on.

import type { Binder, Pattern, Term, Variable } from "./typed.js";

function binderTerms(binders: readonly Binder[]): Term[] {
  return [...new Set(binders.map(({ set }) => set))].filter((set) => set !== null);
}

function patternTerms({ args, where }: Pattern): Term[] {
  return [...args.flatMap((arg) => (arg.kind === "equal" ? [arg.term] : [])), ...(where ? [where] : [])];
}

export function subterms(term: Term): readonly Term[] {
  switch (term.kind) {
    case "literal":
    case "constant":
    case "variable":
      return [];
    case "state":
      return term.path.flatMap(({ indices }) => indices);
    case "call":
    case "operator":
    case "temporal":
      return term.args;
    case "case":
      return term.payload ? [term.payload] : [];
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
      return [...binderTerms(term.binders), term.body];
    case "comprehension":
      return [...binderTerms(term.binders), term.element, ...(term.where ? [term.where] : [])];
    case "occurs":
      return patternTerms(term.pattern);
  }
}

/** The outermost part that passes the test, the term itself included. */
export function findTerm(term: Term, test: (part: Term) => boolean): Term | undefined {
  if (test(term)) return term;
  for (const part of subterms(term)) {
    const found = findTerm(part, test);
    if (found) return found;
  }
  return undefined;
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

/** Reads the state or the action of an execution directly, as only an assertion can. */
export function observes(term: Term): boolean {
  return term.kind === "state" || term.kind === "occurs" || (term.kind === "operator" && term.operator === "quiescent");
}

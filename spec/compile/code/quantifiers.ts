// Quantifiers and comprehensions.

import type { Binder, Term } from "../../types/typed.js";
import { mentions } from "../../types/walk.js";
import { MOST_VALUES } from "../limits.js";
import { Gatherer } from "../values/gatherer.js";
import { each, whenAll } from "./binders.js";
import { joinAll, not, toCode, widen } from "./conversions.js";
import type { Expr, Lines } from "./emitter.js";
import type { Hint, Scope, Terms } from "./scope.js";
import { largeUnknowns, solve } from "./solver.js";
import { conjuncts, isOperator, predicate } from "./syntax.js";

export type Quantifier = Term & { kind: "forall" | "exists" };

/** Emits `body` for the binders' values that pass the tests, making each test as soon as it can be made. */
function eachSatisfying(
  terms: Terms,
  binders: readonly Binder[],
  tests: readonly Term[],
  scope: Scope,
  body: (scope: Scope) => void,
): void {
  const variables = binders.map(({ variable }) => variable);
  const types = binders.map(({ variable, set }) => (set ? null : terms.declared(variable.type, scope, variable.span)));
  // Ahead of a domain that may be empty, a test could fail where it would never have been made.
  const inhabited = types.every((type) => type !== null && type.size > 0);
  const waiting = inhabited ? tests.findIndex((test) => mentions(test, variables)) : 0;
  const ready = waiting < 0 ? tests.length : waiting;
  const rest = tests.slice(ready);
  whenAll(terms, tests.slice(0, ready), scope, () => {
    const unknowns = largeUnknowns(terms, binders, scope);
    if (binders.length === 0) body(scope);
    else if (unknowns !== null && unknowns[0].type.size > MOST_VALUES) {
      solve(terms, unknowns, rest, scope, { found: body });
    } else each(terms, binders[0], scope, (inner) => eachSatisfying(terms, binders.slice(1), rest, inner, body));
  });
}

function against(claim: Term): Term[] {
  if (isOperator(claim, "implies")) return [...conjuncts(claim.args[0]), ...against(claim.args[1])];
  return isOperator(claim, "not") ? conjuncts(claim.args[0]) : [predicate("not", [claim])];
}

/** Emits `body` for each witness of an `exists`, or against a `forall`. */
export function eachWitness(terms: Terms, term: Quantifier, scope: Scope, body: (scope: Scope) => void): void {
  eachSatisfying(terms, term.binders, term.kind === "exists" ? conjuncts(term.body) : against(term.body), scope, body);
}

export function quantify(terms: Terms, term: Quantifier, scope: Scope): Expr {
  const { emit } = terms;
  const [found, label] = [emit.fresh(), emit.fresh("label")];
  emit.line(`let ${found} = false;`);
  emit.block(`${label}:`, () => eachWitness(terms, term, scope, () => emit.line(`${found} = true; break ${label};`)));
  return term.kind === "exists" ? emit.truth(found) : not(emit, emit.truth(found));
}

export function comprehend(terms: Terms, term: Term & { kind: "comprehension" }, scope: Scope, hint?: Hint): Expr {
  const { emit } = terms;
  const gathered = emit.fresh("v");
  // The element type is known only after the loops, so these lines are written last.
  const start: Lines = [];
  const additions: { lines: Lines; item: Expr }[] = [];
  emit.line(start);
  eachSatisfying(terms, term.binders, conjuncts(term.where), scope, (inner) => {
    const addition = { item: terms.settled(term.element, inner, hint), lines: [] };
    emit.line(addition.lines);
    additions.push(addition);
  });
  const items = additions.map(({ item }) => item);
  const type = emit.encodings.collection("set", joinAll(emit, items, term.span));
  const gatherer = type.packed ? null : emit.link(new Gatherer(type));
  start.push(`let ${gathered} = ${gatherer === null ? "0" : `${gatherer}.top`};`);
  for (const { lines, item } of additions) {
    const code = toCode(emit, widen(emit, item, type.element));
    lines.push(gatherer === null ? `${gathered} |= 1 << ${code};` : `${gatherer}.push(${code});`);
  }
  return emit.bind({ js: gatherer === null ? gathered : `${gatherer}.finish(${gathered})`, type });
}

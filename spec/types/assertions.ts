// Assertions and constraints.

import { type Span, spanText } from "../diagnostic.js";
import type * as ast from "../syntax/ast.js";
import { requireSameParameters } from "./actions.js";
import { findAutomaton } from "./automata.js";
import type { Context } from "./context.js";
import { detectorAction, findDetector, meets } from "./detectors.js";
import { check } from "./drafts.js";
import type { Module } from "./modules.js";
import { reportDuplicate } from "./names.js";
import { BOOL, INT } from "./relations.js";
import { fileScope } from "./scope.js";
import type { AssertionDefinition, Automaton, Program, Term } from "./typed.js";
import { findTerm, observes, subterms } from "./walk.js";

const CONNECTIVES = ["not", "and", "or", "implies", "iff"];

const isTemporal = (term: Term): boolean => term.kind === "temporal";

/** The parts of a term that may be formulas in their own right. */
function subformulas(term: Term): readonly Term[] {
  if (term.kind === "temporal" || (term.kind === "operator" && CONNECTIVES.includes(term.operator))) return term.args;
  if (term.kind === "if") return [term.ifTrue, term.ifFalse];
  return term.kind === "let" || term.kind === "forall" || term.kind === "exists" ? [term.body] : [];
}

function checkFormula(context: Context, term: Term): void {
  if (!findTerm(term, isTemporal)) return;
  const formulas = new Set(subformulas(term));
  for (const part of subterms(term)) {
    if (formulas.has(part)) {
      checkFormula(context, part);
      continue;
    }
    const misplaced = findTerm(part, isTemporal);
    const changing = formulas.size > 0 && term.kind !== "if" ? findTerm(part, observes) : undefined;
    if (misplaced) {
      const help =
        term.kind === "occurs"
          ? "a `where` reaches as far right as it can: write `(occurs a(x) where p)` in brackets"
          : "combine formulas with `~`, `/\\`, `\\/`, `=>`, `<=>` and quantifiers";
      context.reporter.error(
        "misplaced-temporal",
        "a temporal formula cannot be used as a value",
        misplaced.span,
        help,
      );
    } else if (changing) {
      const message = `\`${spanText(changing.span)}\` changes over time, so it cannot be bound around a temporal operator`;
      context.reporter.error(
        "misplaced-temporal",
        message,
        changing.span,
        "quantify over a type instead: `\\A x: T (x \\in s => eventually p)`",
      );
    }
  }
}

function findClosed(context: Context, module: Module, name: ast.Name): Automaton | null {
  const automaton = findAutomaton(context, module, name);
  if (automaton === null || automaton.formals.length === 0) return automaton;
  const help = `give them values in a composite, \`automaton Main components X: ${name.text}(...)\`, and use that`;
  context.reporter.error(
    "open-automaton",
    `\`${name.text}\` has parameters, so it cannot be explored by itself`,
    name.span,
    help,
  );
  return null;
}

/** External actions that the two sides share must agree, or no trace of one could be a trace of the other. */
function checkComparable(context: Context, left: Automaton, right: Automaton, span: Span): void {
  for (const [name, action] of context.actions.get(left) ?? []) {
    const other = context.actions.get(right)?.get(name);
    if (other && !action.kinds.has("internal") && !other.kinds.has("internal"))
      requireSameParameters(context, name, action, other, span);
  }
}

function checkAssertion(
  context: Context,
  module: Module,
  syntax: ast.Assertion,
  name: string,
  automaton: Automaton,
): AssertionDefinition | null {
  const common = { name, automaton, span: syntax.span };
  if (!("target" in syntax)) {
    const temporal = syntax.kind === "property";
    const term = check(context, syntax.term, BOOL, { ...fileScope(module), subject: automaton, temporal });
    if (temporal) checkFormula(context, term);
    return { ...common, kind: syntax.kind === "constraint" ? "invariant" : syntax.kind, term };
  }
  if (syntax.kind === "solves") {
    const detector = findDetector(context, module, syntax.target);
    if (detector === null) return null;
    const crash = { name: "crash", parameters: [INT], optional: true };
    const kind = context.actions.get(automaton)?.get("crash")?.kinds.has("output") ? "output" : "input";
    for (const expected of [detectorAction("output", detector), { ...crash, kind } as const]) {
      meets(context, automaton, expected, `to solve \`${detector.name}\``, syntax.automaton.span);
    }
    return { ...common, kind: "solves", detector };
  }
  const target = findClosed(context, module, syntax.target);
  if (target === null) return null;
  checkComparable(context, automaton, target, syntax.target.span);
  if (syntax.kind !== "simulation") return { ...common, kind: "implements", target };
  if (target === automaton) {
    const message = "the two sides of a simulation need different names";
    context.reporter.error(
      "ambiguous-name",
      message,
      syntax.target.span,
      `wrap one: \`automaton Copy components X: ${target.name}\``,
    );
    return null;
  }
  const term = check(context, syntax.term, BOOL, { ...fileScope(module), sides: [automaton, target] });
  return { ...common, kind: "simulation", target, term };
}

export function checkAssertions(
  context: Context,
  module: Module,
): { assertions: AssertionDefinition[]; constraints: Program["constraints"] } {
  const assertions: AssertionDefinition[] = [];
  const constraints: Program["constraints"][number][] = [];
  const counts = new Map<string, number>();
  const taken = new Map<string, Span>();
  for (const syntax of module.syntax.declarations) {
    if (!("automaton" in syntax)) continue;
    const series = `${syntax.automaton.text} ${syntax.kind}`;
    counts.set(series, (counts.get(series) ?? 0) + 1);
    const unnamed = `${syntax.kind} ${"term" in syntax ? counts.get(series) : syntax.target.text}`;
    const name = syntax.name ?? { text: unnamed, span: syntax.span };
    const key = `${syntax.automaton.text} ${name.text}`;
    const first = taken.get(key);
    if (first) reportDuplicate(context.reporter, name, first);
    else taken.set(key, name.span);
    const automaton = findClosed(context, module, syntax.automaton);
    const checked = automaton && checkAssertion(context, module, syntax, name.text, automaton);
    if (checked && syntax.kind === "constraint" && "term" in checked)
      constraints.push({ automaton: checked.automaton, term: checked.term });
    else if (checked) assertions.push(checked);
  }
  return { assertions, constraints };
}

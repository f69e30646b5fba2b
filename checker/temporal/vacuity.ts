import type { Diagnostic } from "../../spec/diagnostic.js";
import type { Assertion, Formula } from "../../spec/system.js";
import { FairCycles } from "./cycles.js";
import type { Look } from "./driver.js";
import { isQuiescent, taskFairness } from "./fairness.js";
import { atomsOf, formatFormula, negation } from "./formula.js";

/** Warns if the bounds leave no fair execution on which to test an assertion. */
export function fairnessWarnings({ graph, system, extent, budget }: Look, { name, span }: Assertion): Diagnostic[] {
  if (extent !== "bounded") return [];
  const fairness = taskFairness(graph, system);
  for (let state = 0; state < graph.expanded; state++) if (isQuiescent(graph, fairness, state)) return [];
  if (!new FairCycles(graph, fairness, budget).components().next().done) return [];
  const message = `no fair execution stays within the bounds, so ${name} was tested on finite prefixes alone`;
  return [{ severity: "warning", code: "no-fair-execution", message, span }];
}

/** One instance of an implication that a property asserts. */
interface Premise {
  readonly premise: Formula;
  /** Says that the premise is false wherever the property asks about it. */
  readonly neverHolds: Formula;
  /** The places of the premises that guard it. */
  readonly guards: readonly string[];
}

/** The same for all that a quantifier makes of one premise. */
function placeOf(premise: Formula): string {
  return [...new Set(atomsOf(premise).map(({ span }) => `${span.source.name}:${span.start}`))].join();
}

function premisesOf(formula: Formula): Premise[] {
  const within = (inner: Formula, wrap: (neverHolds: Formula) => Formula): Premise[] =>
    premisesOf(inner).map((each) => ({ ...each, neverHolds: wrap(each.neverHolds) }));
  const always = (operand: Formula): Formula => ({ kind: "always", operand });
  const own = (premise: Formula): Premise => ({ premise, neverHolds: negation(premise), guards: [] });
  switch (formula.kind) {
    case "atom":
      return formula.premise === null ? [] : [own(formula.premise)];
    case "implies": {
      const { left } = formula;
      const place = placeOf(left);
      const guarded = within(formula.right, (right) => ({ kind: "implies", left, right }));
      return [own(left), ...guarded.map((each) => ({ ...each, guards: [place, ...each.guards] }))];
    }
    case "and":
    case "or":
      return formula.operands.flatMap(premisesOf);
    case "always":
    case "eventually":
      return within(formula.operand, always);
    case "until":
      return [formula.left, formula.right].flatMap((side) => within(side, always));
    default:
      return [];
  }
}

/** Warns of each premise that holds for no value of its quantifiers. `scope` says among which executions. */
export function vacuousPremises(
  name: string,
  formula: Formula,
  isAlwaysTrue: (formula: Formula) => boolean,
  scope: string,
): Diagnostic[] {
  const byPlace = new Map<string, Premise[]>();
  for (const each of premisesOf(formula)) {
    const place = placeOf(each.premise);
    if (!byPlace.has(place)) byPlace.set(place, []);
    byPlace.get(place)?.push(each);
  }
  const vacuous = new Set<string>();
  const warnings: Diagnostic[] = [];
  for (const [place, instances] of byPlace) {
    if (instances.every(({ guards }) => guards.some((guard) => vacuous.has(guard)))) continue;
    if (!instances.every(({ neverHolds }) => isAlwaysTrue(neverHolds))) continue;
    vacuous.add(place);
    const others = instances.length > 1 ? ", nor does any other instance of it" : "";
    const { premise } = instances[0];
    warnings.push({
      severity: "warning",
      code: "vacuous-premise",
      message: `${name} holds vacuously: its premise \`${formatFormula(premise)}\` never holds ${scope}${others}`,
      span: atomsOf(premise)[0]?.span,
      help: "what follows the premise was never put to the test",
    });
  }
  return warnings;
}

import type { Diagnostic } from "../../spec/diagnostic.js";
import type { Formula, System } from "../../spec/system.js";
import type { CheckResult } from "../results.js";
import { stopBehind } from "../search/budget.js";
import { blame, describePosition } from "./blame.js";
import { FairCycles } from "./cycles.js";
import {
  type AssertionOf,
  checkOnGraph,
  evaluationFailed,
  type GraphCheckOptions,
  type Look,
  nothingFound,
  type Outcome,
} from "./driver.js";
import { type Run, shorter } from "./explored.js";
import { taskFairness } from "./fairness.js";
import { atomsOf, conjunctsOf, formatFormula } from "./formula.js";
import { Labels } from "./labels.js";
import { type Arena, findRun } from "./product.js";
import { allocate } from "./spend.js";
import { isPerpetual, subterms } from "./terms.js";
import { Translator } from "./translate.js";
import { fairnessWarnings, vacuousPremises } from "./vacuity.js";
import { Evaluation, replayFair } from "./validate.js";

type Property = AssertionOf<"property">;

function arenaOf(look: Look): Arena {
  const { graph, system, budget } = look;
  const fairness = taskFairness(graph, system);
  let numbers: Int32Array | undefined;
  const numberComponents = (): Int32Array => {
    const found = allocate(graph.size, budget);
    let count = 0;
    for (const { states } of new FairCycles(graph, fairness, budget).components()) {
      count++;
      for (const state of states) found[state] = count;
    }
    return found;
  };
  return {
    ...look,
    fairness,
    labels: new Labels(look, fairness),
    fairComponents: () => (numbers ??= numberComponents()),
  };
}

/** Validates a run on which a conjunct is not true, and says what is wrong with it. */
function refute(system: System, conjunct: Formula, run: Run, isWhole: boolean): Outcome {
  const replayed = replayFair(system, run);
  const evaluation = new Evaluation(run, system);
  const value = evaluation.values(conjunct)[0];
  const text = formatFormula(conjunct);
  if (value.true) throw new Error(`a counterexample for ${system.name} does not violate ${text}`);
  if (!value.false && value.failure !== undefined) {
    const { cause, position } = value.failure;
    const summary = `\`${text}\` cannot be evaluated ${describePosition(evaluation, position, false)}.`;
    return evaluationFailed(system, cause, run, summary);
  }
  const { why, explanation } = blame(evaluation, conjunct, 0);
  const details = isWhole ? undefined : [["Failing conjunct", text] as const];
  return { verdict: "violated", counterexample: { ...replayed, summary: `${why}.`, explanation, details } };
}

function vacuityWarnings(arena: Arena, translator: Translator, property: Property): Diagnostic[] {
  const { name, formula } = property;
  const isBounded = arena.extent === "bounded";
  const hasLiveness = subterms([translator.meaning(formula).isFalse]).some(isPerpetual);
  const unfair = hasLiveness ? fairnessWarnings(arena, property) : [];
  if (unfair.length > 0) return unfair;
  const isAlwaysTrue = (claim: Formula): boolean => findRun(arena, translator.meaning(claim).isFalse) === null;
  return vacuousPremises(name, formula, isAlwaysTrue, isBounded ? "within the bounds" : "in a fair execution");
}

function checkProperty(arena: Arena, property: Property): Outcome {
  const { formula } = property;
  const translator = new Translator(arena.labels);
  const conjuncts = conjunctsOf(formula);
  let best: { readonly run: Run; readonly conjunct: Formula } | undefined;
  arena.labels.prepare(atomsOf(formula));
  try {
    for (const conjunct of conjuncts) {
      arena.report("fair cycles");
      const { isFalse, fails } = translator.meaning(conjunct);
      const failing = findRun(arena, fails);
      // The conjunct that was refuted may be the guard of this one.
      if (failing !== null && best !== undefined) continue;
      const run = shorter(failing, findRun(arena, isFalse));
      if (run !== null && shorter(best?.run ?? null, run) === run) best = { run, conjunct };
      if (failing !== null) break;
    }
  } catch (cause) {
    if (best === undefined) throw cause;
    stopBehind(cause);
  }
  if (best !== undefined) return refute(arena.system, best.conjunct, best.run, conjuncts.length === 1);
  if (arena.extent === "partial") return { verdict: "holds" };
  try {
    return nothingFound(vacuityWarnings(arena, translator, property));
  } catch (cause) {
    const message = `the limit on ${stopBehind(cause)} stopped the search for vacuous premises in ${property.name}`;
    return nothingFound([{ severity: "warning", code: "vacuity-unknown", message, span: property.span }]);
  }
}

/** Checks properties of one system on one graph. Results are in the order given. */
export function checkProperties(
  assertions: readonly Property[],
  options: GraphCheckOptions & { readonly onResult?: (result: CheckResult) => void } = {},
): CheckResult[] {
  const analyser = (look: Look): ((property: Property) => Outcome) => {
    const arena = arenaOf(look);
    return (property) => checkProperty(arena, property);
  };
  return checkOnGraph(assertions, analyser, options);
}

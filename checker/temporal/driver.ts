// What properties, refinement and `solves` share: they analyse the graph of their subject, and the way in which its
// exploration ended decides what their finding nothing is worth.

import { attempt, type Diagnostic, EvaluationError } from "../../spec/diagnostic.js";
import type { Assertion, System } from "../../spec/system.js";
import type { CheckResult } from "../results.js";
import { Budget, describeCut, describeStop, stopBehind } from "../search/budget.js";
import { exploreGraph, type Graph } from "../search/graph.js";
import type { Limits, Progress, Stop } from "../search/limits.js";
import { replay } from "../search/replay.js";
import { type Explored, type Run, stepsOrNull, withCutStates } from "./explored.js";

export type AssertionOf<Kind extends Assertion["kind"]> = Assertion & { readonly kind: Kind };

export interface GraphCheckOptions {
  readonly limits?: Limits;
  readonly onProgress?: (progress: Progress) => void;
}

/** Here `holds` says only that nothing is wrong with what was explored. */
export type Outcome = Pick<CheckResult, "verdict" | "reason" | "counterexample" | "error" | "warnings">;

/** One look at a system's graph, or at as much as there is of it. */
export interface Look {
  readonly system: System;
  readonly graph: Explored;
  /** `bounded` is all that lies within a constraint or a depth. */
  readonly extent: "whole" | "bounded" | "partial";
  readonly budget: Budget;
  /** Reports what is being done, by default with the counts of the graph. */
  report(activity: string, counts?: Omit<Progress, "activity">): void;
}

/** An early look refutes an assertion about an infinite system at once. Looks thin out, so that they cost little. */
const FIRST_LOOK = 5000;
const LOOK_GROWTH = 16;
/** What was explored is still looked at when the time is up. */
const GRACE_MILLISECONDS = 1500;

const isLate = (stop: Stop | null): boolean => stop === "time" || stop === "interrupt";

/** The limits on analysing a graph whose exploration ended as `stopped` says. */
export function limitsAfter(stopped: Stop | null, limits: Limits): Limits {
  return isLate(stopped)
    ? { ...limits, depth: undefined, interrupt: undefined, deadline: Date.now() + GRACE_MILLISECONDS }
    : { ...limits, depth: undefined };
}

export function nothingFound(warnings: readonly Diagnostic[] = []): Outcome {
  return warnings.length === 0 ? { verdict: "holds" } : { verdict: "holds", warnings };
}

export function evaluationFailed(
  system: System,
  { message, span }: EvaluationError,
  run: Run,
  summary: string,
): Outcome {
  const execution = replay(system, run.states, run.actions, run.loop);
  return { verdict: "error", error: { message, span }, counterexample: { execution, summary } };
}

/** For a failure that no execution of the subject leads to. */
export function failedAside({ message, span }: EvaluationError, reason: string): Outcome {
  return { verdict: "error", error: { message, span }, reason };
}

const isFinding = ({ verdict }: Outcome): boolean => verdict === "violated" || verdict === "error";

/** Whether to search on: a finite execution longer than the graph is deep may yet be beaten by a shorter one. */
function isPremature({ verdict, counterexample }: Outcome, depth: number): boolean {
  if (verdict === "holds" || verdict === "bounded") return true;
  return counterexample?.execution.loop === null && counterexample.execution.steps.length > depth + 1;
}

/** What ended an exploration. If that was the constraint, the execution goes on to the state in which it fails. */
function explorationFailed(graph: Graph, { state, cause }: NonNullable<Graph["error"]>, system: System): Outcome {
  if (state < 0) return failedAside(cause, "the start states cannot be evaluated");
  const { states: ids, actions } = graph.pathTo(state);
  const states = ids.map((id) => graph.state(id));
  const step = stepsOrNull(system, graph.state(state))?.find(
    (each) => attempt(() => system.constraint?.holds(each.state)) instanceof EvaluationError,
  );
  if (step === undefined) {
    const summary = "The steps from the last state cannot be evaluated.";
    return evaluationFailed(system, cause, { states, actions, loop: null }, summary);
  }
  const run = { states: [...states, step.state], actions: [...actions, step.action], loop: null };
  return evaluationFailed(system, cause, run, "The constraint cannot be evaluated in the last state.");
}

/** Weakens an outcome by what the exploration left out. */
function qualify(outcome: Outcome, graph: Graph, system: System, limits: Limits): Outcome {
  if (isFinding(outcome)) return outcome;
  if (graph.error !== null) return explorationFailed(graph, graph.error, system);
  if (graph.stopped !== null) return { verdict: "unknown", reason: describeStop(graph.stopped, limits) };
  const cut = describeCut(graph.cut, limits, system.constraint?.text);
  if (cut === undefined || outcome.verdict === "unknown") return outcome;
  return { ...outcome, verdict: "bounded", reason: outcome.reason === undefined ? cut : `${cut}, ${outcome.reason}` };
}

/** Explores the system of some assertions once. `analyser` prepares whatever they share in a look. */
export function checkOnGraph<Checked extends Assertion>(
  assertions: readonly Checked[],
  analyser: (look: Look) => (assertion: Checked) => Outcome,
  options: GraphCheckOptions & { readonly onResult?: (result: CheckResult) => void },
): CheckResult[] {
  if (assertions.length === 0) return [];
  const { system, subject } = assertions[0];
  const { limits = {}, onProgress, onResult } = options;
  const results = new Map<Checked, CheckResult>();

  function look(graph: Graph, isLast: boolean): void {
    const { size: states, depth, cut } = graph;
    const isPartial = !isLast || graph.stopped !== null || graph.error !== null;
    const extent = isPartial ? "partial" : cut.constraint || cut.depth ? "bounded" : "whole";
    const allowed = limitsAfter(graph.stopped, limits);
    let budget = new Budget(allowed);
    let analyse: ((assertion: Checked) => Outcome) | undefined;
    let current = subject;
    const report: Look["report"] = (activity, counts = { states, depth }) =>
      onProgress?.({ activity: `${current}: ${activity}`, ...counts });
    for (const assertion of assertions.filter((each) => !results.has(each))) {
      const { name, kind } = assertion;
      current = `${subject}.${name}`;
      // What was too large for one assertion leaves room for the next.
      if (budget.stopped !== null) [budget, analyse] = [new Budget(allowed), undefined];
      let outcome: Outcome;
      try {
        analyse ??= analyser({ system, graph: withCutStates(graph, system, budget), extent, budget, report });
        outcome = analyse(assertion);
      } catch (cause) {
        budget.stopped ??= stopBehind(cause);
        // The exploration stops too, and the last look follows.
        if (!isLast && isLate(budget.stopped)) return;
        outcome = { verdict: "unknown", reason: describeStop(budget.stopped, limits) };
      }
      if (!isLast && isPremature(outcome, depth)) continue;
      const result = { subject, name, kind, states, depth, ...qualify(outcome, graph, system, limits) };
      results.set(assertion, result);
      onResult?.(result);
    }
  }

  let nextLook = FIRST_LOOK;
  const graph = exploreGraph(system, {
    limits,
    constraint: system.constraint?.holds,
    onProgress: (counts) => onProgress?.({ activity: subject, ...counts }),
    onLevel(soFar) {
      if (soFar.size < nextLook) return false;
      nextLook = LOOK_GROWTH * soFar.size;
      look(soFar, false);
      return results.size === assertions.length;
    },
  });
  look(graph, true);
  // What was decided early was reported with the counts of the time.
  const counts = { states: graph.size, depth: graph.depth };
  return assertions.map((assertion) => ({ ...(results.get(assertion) as CheckResult), ...counts }));
}

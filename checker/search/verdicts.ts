import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { type State, successors } from "../../spec/steps.js";
import type { CheckResult, Execution } from "../results.js";
import { describeCut, describeStop } from "./budget.js";
import type { Limits } from "./limits.js";
import { pathTo } from "./path.js";
import type { Finding, StateAssertion } from "./problem.js";
import { replay } from "./replay.js";
import type { Outcome } from "./search.js";

type Judgement = Omit<CheckResult, "subject" | "name" | "kind" | "states" | "depth">;

const FAILURES = {
  steps: "The steps from the last state cannot be evaluated",
  constraint: "The constraint cannot be evaluated in the last state",
};

/** Does again what the search did at a finding: the predicate's value, or the error that it met. */
function reevaluate({ system, predicate }: StateAssertion, { about }: Finding, state: State): unknown {
  return attempt(() => {
    if (about === "start") for (const _ of system.initial());
    else if (about === "steps") successors(system, state);
    else if (about === "constraint") system.constraint?.holds(state);
    else return predicate.holds(state);
    return undefined;
  });
}

function judgeFinding(assertion: StateAssertion, finding: Finding, outcome: Outcome): Judgement {
  const { system, predicate, kind, name } = assertion;
  const { about } = finding;
  const state = Int32Array.from(finding.state);
  const value = reevaluate(assertion, finding, state);
  const execution = (): Execution => {
    const { states, actions } = pathTo(system, outcome.log, finding);
    return replay(system, states, actions);
  };
  if (value instanceof EvaluationError) {
    const error = { message: value.message, span: value.span };
    if (about === "start") return { verdict: "error", error, reason: "the start states cannot be evaluated" };
    const what = typeof about === "number" ? `${name} cannot be evaluated in the last state` : FAILURES[about];
    return { verdict: "error", error, counterexample: { execution: execution(), summary: `${what}.` } };
  }
  if (value !== (kind === "reachable")) throw new Error(`what the search found for ${name} does not replay`);
  if (kind === "reachable") return { verdict: "holds", witness: execution() };
  const summary = `${name} is false in the last state.`;
  return {
    verdict: "violated",
    counterexample: { execution: execution(), summary, explanation: predicate.explain(state) },
  };
}

function judgeAbsence({ kind, system }: StateAssertion, outcome: Outcome, limits: Limits): Judgement {
  if (outcome.stopped !== null) return { verdict: "unknown", reason: describeStop(outcome.stopped, limits) };
  if (!outcome.exhausted) throw new Error("the search ended with states still queued");
  const bound = describeCut(outcome.cut, limits, system.constraint?.text);
  if (kind === "invariant") return bound === undefined ? { verdict: "holds" } : { verdict: "bounded", reason: bound };
  if (bound !== undefined) return { verdict: "unknown", reason: `not reached ${bound}` };
  return { verdict: "violated", reason: "no reachable state satisfies it" };
}

/** The result of the assertion behind a goal. A failure of the search decides all that was still open. */
export function judge(assertion: StateAssertion, goal: number, outcome: Outcome, limits: Limits): CheckResult {
  const { findings, states, depth } = outcome;
  const finding =
    findings.find(({ about }) => about === goal) ?? findings.find(({ about }) => typeof about !== "number");
  const judgement = finding ? judgeFinding(assertion, finding, outcome) : judgeAbsence(assertion, outcome, limits);
  return { subject: assertion.subject, name: assertion.name, kind: assertion.kind, states, depth, ...judgement };
}

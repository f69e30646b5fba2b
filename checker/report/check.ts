import type { CheckResult, Execution } from "../results.js";
import { formatFailure } from "./diagnostics.js";
import { formatCounterexample, formatExecution } from "./execution.js";
import { counterexampleJson, executionJson, positionJson } from "./json.js";
import { formatVerdict, style } from "./style.js";
import { formatTable, indent, plural } from "./text.js";

/** The result of an assertion, with counts where a search made them. */
export type Outcome = Omit<CheckResult, "states" | "depth"> & Partial<Pick<CheckResult, "states" | "depth">>;

export const qualifiedName = ({ subject, name }: Pick<Outcome, "subject" | "name">): string => `${subject}.${name}`;

function coverage({ states, depth }: Outcome): string | undefined {
  return states === undefined ? undefined : `${plural(states, "state")}, depth ${depth}`;
}

function shape({ steps: { length }, loop }: Execution): string {
  if (loop === null || loop === length) return plural(length, "step");
  return loop === 0
    ? `a loop of ${plural(length, "step")}`
    : `${plural(loop, "step")}, then a loop of ${length - loop}`;
}

/** What stands behind the verdict, in a few words. */
export function grounds(result: Outcome): string {
  const execution = result.counterexample?.execution ?? result.witness;
  if (execution === undefined) return [result.reason, coverage(result)].filter(Boolean).join("; ");
  return result.witness === undefined ? shape(execution) : `reached in ${shape(execution)}`;
}

function evidence({ counterexample, witness, error }: Outcome): string | undefined {
  if (error === undefined)
    return counterexample ? formatCounterexample(counterexample) : witness && formatExecution(witness);
  const diagnostic = formatFailure(error);
  return counterexample ? `${formatExecution(counterexample.execution)}\n\n${diagnostic}` : diagnostic;
}

/** A line, and below it the counterexample or witness, if there is one. */
export function formatResult(result: Outcome): string {
  const why = grounds(result);
  const heading = `${style.bold(qualifiedName(result))}: ${formatVerdict(result.verdict)}${why && ` (${why})`}`;
  const body = evidence(result);
  return body === undefined ? heading : `${heading}\n\n${indent(body)}\n`;
}

/** All verdicts once more, where executions have pushed them apart. */
export function formatSummary(results: readonly Outcome[]): string | undefined {
  if (results.length < 2 || !results.some((result) => result.counterexample ?? result.witness)) return undefined;
  const rows = results.map((result) => [qualifiedName(result), formatVerdict(result.verdict), grounds(result)]);
  return `${style.bold("Summary")}\n${indent(formatTable(rows))}`;
}

export function resultJson(result: Outcome): object {
  const { subject, name, kind, verdict, states, depth, reason, counterexample, witness, error } = result;
  return {
    subject,
    name,
    kind,
    verdict,
    states,
    depth,
    reason,
    counterexample: counterexample && counterexampleJson(counterexample),
    witness: witness && executionJson(witness),
    error: error && { message: error.message, ...positionJson(error.span) },
  };
}

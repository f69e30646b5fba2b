// Trace inclusion has a meaning whatever the two signatures are, but a difference between them is usually a mistake.

import { type Diagnostic, EvaluationError, InputError, type Span } from "../../spec/diagnostic.js";
import { successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Look } from "../temporal/driver.js";
import type { Target } from "./target.js";

const MOST_LISTED = 8;

export const isExternal = (system: System, action: number): boolean =>
  system.kind(action) === "input" || system.kind(action) === "output";

export function listActions({ actions }: System, ids: readonly number[]): string {
  const shown = ids.slice(0, MOST_LISTED).map((id) => actions.text(id));
  return shown.join(", ") + (ids.length > MOST_LISTED ? ` and ${ids.length - MOST_LISTED} more` : "");
}

/** Why an external action of the left side is not one of the right, or undefined if it is. */
export function missingAction(left: System, right: System, action: number): string | undefined {
  if (isExternal(right, action)) return undefined;
  const there = right.kind(action) === "internal" ? "internal to" : "not in the signature of";
  const fix = left.kind(action) === "output" ? " Hide it, or add it there." : "";
  const difference = `${left.actions.text(action)} is an ${left.kind(action)} of ${left.name}, but is ${there} ${right.name}`;
  return `The external signatures differ: ${difference}.${fix}`;
}

/** Inputs are always enabled, so one state shows them all, unless they are infinitely many. */
function someActions(target: Target): number[] {
  try {
    return target.size === 0 ? [] : successors(target.system, target.state(0)).map(({ action }) => action);
  } catch (cause) {
    if (cause instanceof InputError || cause instanceof EvaluationError) return [];
    throw cause;
  }
}

/** The differences among the actions that were seen, which a refinement that holds may still have. */
export function signatureWarnings({ system: left, graph }: Look, target: Target, span: Span): Diagnostic[] {
  const right = target.system;
  const seen = new Set([...target.outputs, ...someActions(target)]);
  for (const action of graph.edgeAction.subarray(0, graph.edgeStart[graph.expanded])) seen.add(action);
  const byDifference = new Map<string, number[]>();
  for (const action of seen) {
    if (!isExternal(right, action) || left.kind(action) === right.kind(action)) continue;
    const here = isExternal(left, action) ? `an ${left.kind(action)}` : "not an external action";
    const difference = `an ${right.kind(action)} of ${right.name} is ${here} of ${left.name}`;
    if (!byDifference.has(difference)) byDifference.set(difference, []);
    byDifference.get(difference)?.push(action);
  }
  return [...byDifference].map(([difference, actions]) => ({
    severity: "warning",
    code: "signatures-differ",
    message: `the external signatures differ: ${difference}: ${listActions(left, actions)}`,
    span,
  }));
}

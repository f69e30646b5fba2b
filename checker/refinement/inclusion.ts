// Trace inclusion by a subset construction: the partner of a state is the set of all states in which the right side
// can be after the same trace.

import { Steps } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import { replay } from "../search/replay.js";
import type { Look, Outcome } from "../temporal/driver.js";
import { runAlong } from "../temporal/explored.js";
import { EMPTY_SET, memoised, Sets } from "../temporal/interning.js";
import { findMismatch, matchingFailed, STUCK } from "./pairs.js";
import { isExternal, listActions, missingAction } from "./signatures.js";
import type { Target } from "./target.js";

/** Follows a trace on the system itself, to confirm what the search found with its tables. */
function hasTrace(system: System, trace: readonly number[]): boolean {
  let states = [...system.initial()];
  for (const [at, shown] of trace.entries()) {
    const reached = new Map(states.map((state) => [state.join(), state]));
    states = [];
    for (const source of reached.values()) {
      const steps = new Steps();
      system.controlled(source, steps);
      if (system.kind(shown) === "input") system.react(source, shown, steps);
      for (const { action, state } of steps.list(source)) {
        if (!isExternal(system, action)) reached.set(state.join(), state);
        else if (action === shown) states.push(state);
      }
    }
    if (states.length === 0 && at < trace.length - 1) throw new Error(`a trace leaves ${system.name} before its end`);
  }
  return states.length > 0;
}

export function checkInclusion(look: Look, target: Target): Outcome {
  const { system, graph, budget } = look;
  const right = target.system;
  const sets = new Sets(budget);
  const closed = (states: Iterable<number>): number => {
    const set = sets.of(target.closure(states));
    return set === EMPTY_SET ? STUCK : set;
  };
  const after = memoised(
    (set, action) =>
      isExternal(system, action) ? closed(sets.members(set).flatMap((id) => target.external(id, action))) : set,
    budget,
  );
  let first: number | undefined;
  const mismatch = findMismatch(look, {
    start: () => (first ??= closed(target.starts())),
    step: (set, edge) => after(set, graph.edgeAction[edge]),
  });
  if (mismatch === null) return { verdict: "holds" };
  if (mismatch.cause !== undefined) return matchingFailed(look, mismatch.path, mismatch.cause, right.name);

  const { states, actions } = runAlong(graph, mismatch.path);
  const execution = replay(system, states, actions);
  const trace = actions.filter((action) => isExternal(system, action));
  if (hasTrace(right, trace)) throw new Error(`a counterexample for ${system.name} is a trace of ${right.name}`);
  const last = actions[actions.length - 1];
  const possible = target.enabledOutputs(sets.members(mismatch.partner));
  const summary =
    missingAction(system, right, last) ??
    `${right.name} has no such trace: it cannot take ${system.actions.text(last)} at step ${actions.length}.`;
  const details = [
    ["Trace", trace.map((action) => system.actions.text(action)).join(", ")],
    [`${right.name} could output instead`, possible.length === 0 ? "nothing" : listActions(right, possible)],
  ] as const;
  return { verdict: "violated", counterexample: { execution, summary, details } };
}

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { type Space, type State, type Step, successors } from "../../spec/steps.js";
import { START, type StateLog } from "./log.js";
import type { Finding } from "./problem.js";
import { sameState } from "./replay.js";

function stepTo(space: Space, source: State, target: State): Step | undefined {
  const steps = attempt(() => successors(space, source));
  // The search took no step from a state whose steps fail either.
  return steps instanceof EvaluationError ? undefined : steps.find(({ state }) => sameState(state, target));
}

/** The first of the shortest paths to a finding. Each parent is found by expanding states from the origin on. */
export function pathTo(space: Space, log: StateLog, finding: Finding): { states: State[]; actions: number[] } {
  const states: State[] = [Int32Array.from(finding.state)];
  const actions: number[] = [];
  for (let id = finding.origin; id !== START; ) {
    if (id >= log.size) throw new Error("a state that was found has no parent");
    const source = log.state(id);
    const step = stepTo(space, source, states[states.length - 1]);
    if (step === undefined) id++;
    else {
      states.push(source);
      actions.push(step.action);
      id = log.originOf(id);
    }
  }
  return { states: states.reverse(), actions: actions.reverse() };
}

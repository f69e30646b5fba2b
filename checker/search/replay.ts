import { type State, Steps } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Execution } from "../results.js";

export function sameState(left: State, right: State): boolean {
  for (let slot = 0; slot < left.length; slot++) if (left[slot] !== right[slot]) return false;
  return left.length === right.length;
}

function isStart(system: System, state: State): boolean {
  for (const start of system.initial()) if (sameState(start, state)) return true;
  return false;
}

/** Where one action leads. An input is given, not enumerated, so its parameters may be of infinite types. */
export function targets(system: System, state: State, action: number): State[] {
  const steps = new Steps();
  if (system.kind(action) === "input") system.react(state, action, steps);
  else system.controlled(state, steps);
  return steps.list(state).flatMap((step) => (step.action === action ? [step.state] : []));
}

/**
 * Checks that a path is an execution of `system`, and decodes it. There is one state more than there are actions;
 * with a `loop`, the last state is the one at that index. A mismatch is a fault of ours, and throws a plain Error.
 */
export function replay(
  system: System,
  states: readonly State[],
  actions: readonly number[],
  loop: number | null = null,
): Execution {
  const fault = (what: string): Error => new Error(`an execution of ${system.name} does not replay: ${what}`);
  if (states.length !== actions.length + 1) throw fault(`${states.length} states for ${actions.length} actions`);
  if (!isStart(system, states[0])) throw fault("it does not begin in a start state");
  if (loop !== null && !(loop in states && sameState(states[loop], states[actions.length]))) {
    throw fault("its loop is not closed");
  }
  const steps = actions.map((action, at) => {
    if (!targets(system, states[at], action).some((target) => sameState(target, states[at + 1]))) {
      throw fault(`step ${at + 1}, ${system.actions.text(action)}, is not possible`);
    }
    return {
      action: system.actions.get(action),
      external: system.kind(action) !== "internal",
      participants: system.participants(states[at], action),
    };
  });
  return { components: system.components, steps, states: states.map((state) => system.decode(state)), loop };
}

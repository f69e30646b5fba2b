import type { Span } from "../../spec/diagnostic.js";
import { type State, type Step, successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Counterexample } from "../results.js";
import { replay } from "../search/replay.js";

/** Why an algorithm has no execution tree in the paper's sense. `error` is a term that had no value. */
export interface Rejection {
  readonly reason: "not-deterministic" | "acts-after-crash" | "decides-both" | "error";
  readonly witness: Counterexample;
  readonly span?: Span;
}

export class AlgorithmRejected extends Error {
  override readonly name = "AlgorithmRejected";

  constructor(readonly rejection: Rejection) {
    super(rejection.witness.summary);
  }
}

/** Replays actions, each of which has one outcome, from the first start state. */
export function witness(
  system: System,
  actions: readonly number[],
  summary: string,
  loop: number | null = null,
): Counterexample {
  const [start] = system.initial();
  const states: State[] = [start];
  for (const action of actions) {
    const source = states[states.length - 1];
    const step: Step | undefined = successors(system, source).find((candidate) => candidate.action === action);
    states.push(step?.state ?? source);
  }
  return { execution: replay(system, states, actions, loop), summary };
}

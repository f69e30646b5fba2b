import type { Space, State } from "../../spec/steps.js";
import type { Assertion, SharedValues, Spec } from "../../spec/system.js";

/** A space, and the states to look for in it. */
export interface Problem {
  readonly space: Space;
  /** A state that breaks it is tested against the goals, but neither counted nor expanded. */
  readonly constraint?: (state: State) => boolean;
  readonly goals: readonly Goal[];
  readonly heap?: SharedValues;
  readonly flags?: Uint8Array;
}

/** Met in the first state where `test` gives `wanted`, or cannot be evaluated. */
export interface Goal {
  readonly test: (state: State) => boolean;
  readonly wanted: boolean;
}

export type StateAssertion = Assertion & { readonly kind: "invariant" | "reachable" };

/** The problem behind some invariants and reachables of one automaton, given by their places in `spec.assertions`. */
export function problemOf(spec: Spec, places: readonly number[]): Problem {
  const assertions = places.map((place) => spec.assertions[place] as StateAssertion);
  const { system } = assertions[0];
  return {
    space: system,
    constraint: system.constraint?.holds,
    goals: assertions.map(({ kind, predicate }) => ({ test: predicate.holds, wanted: kind === "reachable" })),
    heap: spec.heap,
    get flags() {
      return system.flags;
    },
  };
}

/** A state that meets a goal, or in which the search itself failed. */
export interface Finding {
  /** A goal's index, or what could not be evaluated. */
  readonly about: number | "start" | "steps" | "constraint";
  readonly state: readonly number[];
  /** The state's first parent is in the log soon after this. */
  readonly origin: number;
}

import { attempt } from "../../spec/diagnostic.js";
import type { State } from "../../spec/steps.js";
import type { Assertion, Predicate } from "../../spec/system.js";

export interface Invariant {
  readonly name: string;
  readonly predicate: Predicate;
}

export function invariantsOf(automaton: string, assertions: readonly Assertion[]): Invariant[] {
  return assertions.flatMap((assertion) =>
    assertion.kind === "invariant" && assertion.subject === automaton ? [assertion] : [],
  );
}

/** Whether the invariant is false in the state, or has no value there. */
export function breaks(state: State, { predicate }: Invariant): boolean {
  return attempt(() => predicate.holds(state)) !== true;
}

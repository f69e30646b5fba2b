// Results as plain data. They cross threads, and are formatted elsewhere.

import type { Diagnostic, Span } from "../spec/diagnostic.js";
import type { ComponentInfo, Explanation, Participant } from "../spec/system.js";
import type { Action, Value } from "../spec/value.js";

export type Verdict = "holds" | "bounded" | "by-construction" | "violated" | "error" | "vacuous" | "unknown";

export type Valuation = readonly (readonly [string, Value])[];

/** An execution that has been replayed on its system. */
export interface Execution {
  readonly components: readonly ComponentInfo[];
  readonly steps: readonly ExecutionStep[];
  /** One more than the steps. */
  readonly states: readonly Valuation[];
  /** The step at which the repeated part starts; the number of steps if it ends quiescent; null if it just ends. */
  readonly loop: number | null;
}

export interface ExecutionStep {
  readonly action: Action;
  readonly external: boolean;
  readonly participants: readonly Participant[];
}

/** Why a loop is fair to a task: it is taken at that step, or disabled in that state, or in all of the loop's. */
export type TaskFairness = { readonly task: string; readonly strong: boolean } & (
  | { readonly reason: "taken" | "disabled"; readonly at: number }
  | { readonly reason: "never-enabled" }
);

export interface Counterexample {
  readonly execution: Execution;
  /** What goes wrong, in a sentence. */
  readonly summary: string;
  readonly explanation?: Explanation;
  readonly fairness?: readonly TaskFairness[];
  /** Further labelled facts, such as the detector trace of a run, or what the other automaton could have done. */
  readonly details?: readonly (readonly [label: string, text: string])[];
}

/** The result of one assertion. */
export interface CheckResult {
  readonly subject: string;
  readonly name: string;
  readonly kind: "invariant" | "reachable" | "property" | "implements" | "simulation" | "solves";
  readonly verdict: Verdict;
  /** Distinct states of the subject that were found, and the steps to the farthest. */
  readonly states: number;
  readonly depth: number;
  /** The bound behind `bounded`, the limit behind `unknown`, or why there is no counterexample to show. */
  readonly reason?: string;
  /** For `violated`; for `error`, the execution that leads there. */
  readonly counterexample?: Counterexample;
  readonly witness?: Execution;
  readonly error?: { readonly message: string; readonly span: Span };
  readonly warnings?: readonly Diagnostic[];
}

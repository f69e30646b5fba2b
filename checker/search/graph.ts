import type { EvaluationError } from "../../spec/diagnostic.js";
import type { Space, State } from "../../spec/steps.js";
import type { Limits, Progress, Stop } from "./limits.js";

/** The target of an edge whose state was cut by the constraint or by the depth bound. */
export const CUT = -1;

/** The states of a space in breadth-first order, with every step, those that change nothing included. */
export interface Graph {
  readonly size: number;
  /** The start states are the first so many. */
  readonly initial: number;
  readonly depth: number;
  /** The states below this have their edges. It is `size` unless `stopped` or `error`. */
  readonly expanded: number;
  /** The edges of state s are those from `edgeStart[s]` up to `edgeStart[s + 1]`. */
  readonly edgeStart: Uint32Array;
  readonly edgeAction: Int32Array;
  readonly edgeTarget: Int32Array;
  readonly cut: { readonly constraint: boolean; readonly depth: boolean };
  readonly stopped: Stop | null;
  /** `state` is the nearest whose steps failed, or -1 if the start states did. */
  readonly error: { readonly state: number; readonly cause: EvaluationError } | null;
  state(id: number, into?: State): State;
  /** -1 if the state was not found. */
  find(state: State): number;
  /** A shortest path from a start state, with one state more than it has actions. */
  pathTo(id: number): { readonly states: number[]; readonly actions: number[] };
}

export interface GraphOptions {
  readonly limits?: Limits;
  readonly constraint?: (state: State) => boolean;
  readonly onProgress?: (progress: Omit<Progress, "activity">) => void;
}

export declare function exploreGraph(space: Space, options?: GraphOptions): Graph;

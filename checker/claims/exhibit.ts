// The parts of a claim's counterexample, as plain data with enough in it to draw a picture.

import type { Counterexample } from "../results.js";

export type Exhibit = { readonly label: string } & (
  | { readonly kind: "text"; readonly text: string }
  /** A command line that shows the object. Its arguments follow `ioacheck`, and are not quoted. */
  | { readonly kind: "command"; readonly arguments: readonly string[] }
  | { readonly kind: "trace"; readonly events: readonly TraceEvent[]; readonly loop: number | null }
  | { readonly kind: "observation"; readonly text: string; readonly vertices: readonly ObservationVertex[] }
  /** From the root of an execution tree. Paths in one counterexample with the same `tree` are drawn as one tree. */
  | { readonly kind: "path"; readonly tree?: string; readonly edges: readonly PathEdge[]; readonly loop?: number }
  | ({ readonly kind: "execution" } & Counterexample)
);

export interface TraceEvent {
  /** `crash(2)` or `1:{2}`. */
  readonly text: string;
  readonly location: number;
  /** Marks what sets this trace apart from the other of a pair. */
  readonly changed?: boolean;
}

export interface ObservationVertex {
  readonly location: number;
  readonly index: number;
  readonly value: string;
  /** The immediate predecessors, by their places in the list. */
  readonly after: readonly number[];
  /** Whether it belongs to a round of the repeating block. */
  readonly repeats: boolean;
}

export interface PathEdge {
  /** `Proc(1)` or `FD(2)#3`. */
  readonly name: string;
  /** Null on a bottom edge. */
  readonly action: string | null;
  /** Of the node that the edge leads to. */
  readonly valence?: string;
}

/** What a claim says of a case that breaks it. */
export interface Finding {
  /** What goes wrong, in a sentence. */
  readonly summary: string;
  readonly exhibits?: readonly Exhibit[];
}

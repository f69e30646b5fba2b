import type { Span } from "../../spec/diagnostic.js";

/** What a file says of one step, or of the start state. What it leaves out may be anything. */
export interface Entry {
  readonly span: Span;
  readonly action?: number;
  /** Variables after the step, with values as `canonical` writes them. */
  readonly values?: ReadonlyMap<string, string>;
}

/** What an execution has to match. */
export interface Script {
  /** A log leaves internal steps out. A trace has every step. */
  readonly kind: "log" | "trace";
  readonly start: Entry;
  readonly steps: readonly Entry[];
  /** As in an Execution. */
  readonly loop: number | null;
}

// What the closure search finds, as plain data.

import type { Span } from "../../spec/diagnostic.js";
import type { Action } from "../../spec/value.js";
import type { Verdict } from "../results.js";

export const CLOSURE_PROPERTIES = [
  "sampling",
  "reordering",
  "crash-extension",
  "extra-crashes",
  "strong-sampling",
  "strong-sampling-repaired",
] as const;

export type ClosureProperty = (typeof CLOSURE_PROPERTIES)[number];

/** The others define an asynchronous failure detector. */
export function isAboutStrongSampling(property: ClosureProperty): boolean {
  return property.startsWith("strong-sampling");
}

/** One event, in one or both traces of a pair. An event that moved has two columns: where it was, and where it is. */
export interface Column {
  /** `crash(2)` or `1:{2}`. */
  readonly text: string;
  readonly location: number;
  readonly action: Action;
  readonly change: "kept" | "dropped" | "added" | "moved-from" | "moved-to";
  readonly inLoop: boolean;
}

/** A trace that the detector allows, and one made from it that it does not. Both have been replayed. */
export interface TracePair {
  /** What goes wrong, in a sentence. */
  readonly summary: string;
  readonly allowed: string;
  readonly transformed: string;
  readonly columns: readonly Column[];
}

export interface ClosureResult {
  /** The detector. */
  readonly subject: string;
  readonly name: ClosureProperty;
  readonly verdict: Verdict;
  readonly n: number;
  /** The bound on the events in a lasso's stem and loop together. */
  readonly depth: number;
  /** The valid lassos that were enumerated, and those of them that the detector allows. */
  readonly lassos: number;
  readonly cases: number;
  /** Behind `bounded`, `by-construction`, `vacuous` or `unknown`. */
  readonly reason?: string;
  readonly counterexample?: TracePair;
  /** `trace` is the one on which `allows` has no value. */
  readonly error?: { readonly message: string; readonly span: Span; readonly trace: string };
}

import type { Verdict } from "../results.js";
import type { Bounds, ReadingName } from "./claim.js";
import type { Exhibit } from "./exhibit.js";

/** The result of one reading of one claim. */
export interface ClaimResult {
  /** The claim's id. */
  readonly subject: string;
  readonly name: ReadingName;
  readonly statement: string;
  readonly verdict: Verdict;
  /** Those that met the hypothesis. */
  readonly cases: number;
  readonly bounds: Bounds;
  /** Why the reading is expected to be violated. */
  readonly erratum?: string;
  /** Behind `by-construction` or `unknown`. */
  readonly reason?: string;
  /** For `violated`; for `error`, what failed. */
  readonly counterexample?: ClaimCounterexample;
}

export interface ClaimCounterexample {
  readonly summary: string;
  /** The label of the input. */
  readonly case: string;
  readonly exhibits: readonly Exhibit[];
  /** The arguments of `ioacheck` that show it again. */
  readonly command: readonly string[];
}

/** The verdict as it counts towards the exit code. `informs` is for runs on a part of the cases, or on other ones. */
export function standing({ verdict, erratum }: ClaimResult, informs: boolean): Verdict {
  if (verdict === "error" || verdict === "unknown") return verdict;
  if (informs && (erratum !== undefined || verdict === "vacuous")) return "holds";
  if (erratum === undefined) return verdict;
  return verdict === "violated" ? "holds" : "violated";
}

import type { CheckResult } from "../../checker/results.js";
import type { NaiveResult } from "./checker.js";

/** A result in the terms that the naive checker and the specs' headers use. */
export function figures({ subject, name, verdict, states, depth, counterexample, witness }: CheckResult) {
  return { subject, name, verdict, states, depth, steps: (counterexample?.execution ?? witness)?.steps.length };
}

export const byName = <T extends { subject: string; name: string }>(results: readonly T[]): Record<string, T> =>
  Object.fromEntries(results.map((result) => [`${result.subject}.${result.name}`, result]));

/** Leaves out the way to an error in the start states, of which there is none to show. */
export function comparable({ steps, ...rest }: NaiveResult): NaiveResult {
  return steps === undefined || (rest.verdict === "error" && steps === 0) ? rest : { ...rest, steps };
}

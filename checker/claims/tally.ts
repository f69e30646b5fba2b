// What has been seen of one reading. Tallies add up in any order to the same result.

import type { Verdict } from "../results.js";
import type { ClaimReading } from "./claim.js";
import type { ClaimCounterexample } from "./results.js";

export interface Incident extends Omit<ClaimCounterexample, "command"> {
  readonly size: number;
  /** Of the input in its family. */
  readonly position: number;
}

export interface Tally {
  readonly cases: number;
  /** Some subject was not declared exhaustive. */
  readonly bounded?: boolean;
  readonly violation?: Incident;
  readonly error?: Incident;
  readonly undecided?: Incident;
}

/** By the number of the reading in the agenda. */
export type Tallies = readonly (readonly [reading: number, tally: Tally])[];

export function precedes(a: Pick<Incident, "size" | "position">, b: Incident | undefined): boolean {
  return b === undefined || (a.size - b.size || a.position - b.position) < 0;
}

function least(a: Incident | undefined, b: Incident | undefined): Incident | undefined {
  return a !== undefined && precedes(a, b) ? a : b;
}

export function addTo(totals: Map<number, Tally>, reading: number, tally: Tally): void {
  const sum = totals.get(reading) ?? { cases: 0 };
  totals.set(reading, {
    cases: sum.cases + tally.cases,
    bounded: sum.bounded || tally.bounded,
    violation: least(sum.violation, tally.violation),
    error: least(sum.error, tally.error),
    undecided: least(sum.undecided, tally.undecided),
  });
}

/** An error comes first, so that an expected violation cannot hide it. */
export function verdictOf(tally: Tally, reading: ClaimReading): Verdict {
  if (tally.error !== undefined) return "error";
  if (tally.violation !== undefined) return "violated";
  if (tally.undecided !== undefined) return "unknown";
  if (tally.cases === 0) return "vacuous";
  if (reading.byConstruction !== undefined) return "by-construction";
  return tally.bounded ? "bounded" : "holds";
}

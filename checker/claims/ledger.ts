// The accounts of a run: each job is counted once, and one that gave no tallies counts against all its readings.

import { type Agenda, type Item, type Job, labelOf } from "./plan.js";
import type { Outcome } from "./pool.js";
import { addTo, type Tallies, type Tally } from "./tally.js";

export class Ledger {
  /** So far, over all readings. */
  cases = 0;
  private readonly totals = new Map<number, Tally>();
  private readonly pending: Set<number>;

  constructor(
    private readonly agenda: Agenda,
    private readonly jobs: readonly Job[],
  ) {
    this.pending = new Set(jobs.keys());
  }

  get done(): number {
    return this.jobs.length - this.pending.size;
  }

  record(job: number, outcome: Outcome): void {
    if (!this.pending.delete(job)) return;
    for (const [reading, tally] of this.talliesOf(this.jobs[job].items, outcome)) {
      addTo(this.totals, reading, tally);
      this.cases += tally.cases;
    }
  }

  /** The totals if the run ends now, for this reason. */
  close(reason: string): Map<number, Tally> {
    const totals = new Map(this.totals);
    for (const job of this.pending) {
      for (const [reading, tally] of this.giveUp(this.jobs[job].items, "undecided", reason))
        addTo(totals, reading, tally);
    }
    return totals;
  }

  private talliesOf(items: readonly Item[], outcome: Outcome): Tallies {
    if ("stopped" in outcome) return this.giveUp(items, "undecided", outcome.stopped);
    if ("lost" in outcome) return this.giveUp(items, "error", outcome.lost);
    const asked = readingsOf(this.agenda, items);
    const { tallies } = outcome;
    if (tallies.length === asked.size && tallies.every(([reading]) => asked.delete(reading))) return tallies;
    return this.giveUp(items, "error", "a job's answer was not about the claims that it was given");
  }

  private giveUp(items: readonly Item[], kind: "undecided" | "error", summary: string): Tallies {
    const totals = new Map<number, Tally>();
    for (const { input, places } of items) {
      for (const [number, position] of places) {
        const { family, readings } = this.agenda.families[number];
        // Positions need not rise from item to item, but only the least is shown.
        if ((totals.get(readings[0])?.[kind]?.position ?? position) < position) continue;
        const incident = { summary, case: labelOf(family, input), exhibits: [], size: 0, position };
        for (const reading of readings) addTo(totals, reading, { cases: 0, [kind]: incident });
      }
    }
    return [...totals];
  }
}

/** The readings that range over any of the items. */
export function readingsOf(agenda: Agenda, items: readonly Item[]): Set<number> {
  const families = new Set(items.flatMap(({ places }) => places.map(([family]) => family)));
  return new Set([...families].flatMap((family) => agenda.families[family].readings));
}

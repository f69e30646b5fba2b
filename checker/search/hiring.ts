// When a search takes on more threads, and how many.

import type { SharedValues } from "../../spec/system.js";
import type { Budget } from "./budget.js";
import type { Pace } from "./pace.js";

/** A shorter search would be over before another thread had loaded the spec. */
const LOOK_MILLISECONDS = 200;
/**
 * For each state found or expanded. Every thread must enter every new value in its own tables, under one lock,
 * so with more of them threads would be slower than one alone.
 */
const MOST_NEW_VALUES = 0.25;
const THREAD_BYTES = 64 * 2 ** 20;

export class Hiring {
  private lookAt = Date.now() + LOOK_MILLISECONDS;
  // At the last look.
  private states: number;
  private values: number;

  constructor(
    private readonly heap: SharedValues | undefined,
    private readonly pace: Pace,
    expanded: number,
    found: number,
  ) {
    this.states = expanded + found;
    this.values = heap?.count() ?? 0;
  }

  /** Whether threads would gain. It looks only now and then, and judges by the search since the last look. */
  isDue(expanded: number, found: number): boolean {
    if (Date.now() < this.lookAt) return false;
    this.lookAt = Date.now() + LOOK_MILLISECONDS;
    const { states, values } = this;
    this.states = expanded + found;
    this.values = this.heap?.count() ?? 0;
    const hasWorkToShare = found - expanded >= 2 * this.pace.leastShare;
    return hasWorkToShare && this.values - values < MOST_NEW_VALUES * (this.states - states);
  }

  /** For how many of the threads that are wanted there is memory. */
  affordable(wanted: number, budget: Budget): number {
    // Each thread copies the tables of values, from one more copy that they share.
    const values = this.heap?.bytes() ?? 0;
    let count = wanted;
    while (count > 0 && !budget.fits(2 * count * THREAD_BYTES + (count + 1) * values)) count--;
    return count;
  }
}

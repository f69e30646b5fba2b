import { EvaluationError } from "../../spec/diagnostic.js";
import { type Space, type State, Steps } from "../../spec/steps.js";
import type { Budget } from "./budget.js";
import { MOST_STAGED, type Numbering } from "./numbering.js";

/** A smaller table is in the processor's cache anyway. */
const LEAST_STATES = 1 << 14;
/** A step takes four words or more, unless it changes nothing. */
const ENOUGH_WORDS = 2 * MOST_STAGED;
const MOST_SOURCES = 128;

/** The steps from some consecutive states of a graph. Their targets are looked up together, so that the cache misses overlap. */
export class Batch {
  readonly steps = new Steps();
  /** For each state, where its steps end. */
  readonly ends: number[] = [];
  /** For each step, the number of its target if that was there already, and otherwise -1. */
  readonly known: number[] = [];
  private readonly source: State;

  constructor(
    private readonly space: Space,
    private readonly numbering: Numbering,
    private readonly budget: Budget,
  ) {
    this.source = new Int32Array(space.width);
  }

  /** Takes one or more of the states from `first` up to `end`, and returns how many. An EvaluationError is thrown only for the first. */
  fill(first: number, end: number): number {
    const { steps, ends, known, numbering, source } = this;
    const large = numbering.size >= LEAST_STATES;
    const most = large ? Math.min(MOST_SOURCES, end - first) : 1;
    let count = 0;
    let step = 0;
    steps.length = 0;
    do {
      const id = first + count;
      let at = steps.length;
      try {
        this.space.steps(numbering.state(id, source), steps);
      } catch (error) {
        // It fails again when its turn comes.
        if (count > 0 && error instanceof EvaluationError) break;
        throw error;
      }
      const { data, length } = steps;
      for (; at < length; step++) {
        const from = at + 2;
        at = from + 2 * data[at + 1];
        known[step] = from === at ? id : -1;
        if (large && from !== at) numbering.stage(step, id, source, data, from, at);
      }
      ends[count++] = length;
    } while (count < most && steps.length < ENOUGH_WORDS && this.budget.poll() === null);
    if (large) numbering.findStaged(known);
    return count;
  }
}

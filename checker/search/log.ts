import type { State } from "../../spec/steps.js";
import { copyWords } from "./keys.js";
import type { Layout } from "./layout.js";

const PAGE_STATES = 1 << 14;

/** The origin of a start state. */
export const START = -1;

/**
 * The states found so far, packed, in breadth-first order. Those not yet expanded are the search's queue.
 * In place of a parent for each state, a run of states shares an origin: their parents come soon after it.
 */
export class StateLog {
  size = 0;
  /** Counts the times that all keys were packed anew. */
  generation = 0;
  private pages: Int32Array[] = [];
  /** The states whose keys are in the pages. Those of the rest are in `lent`. */
  private settled = 0;
  private lent: Int32Array[] = [];

  constructor(
    public layout: Layout,
    /** The first state of each run, and its origin. */
    readonly runs: { readonly first: number[]; readonly origin: number[] } = { first: [], origin: [] },
  ) {}

  originOf(id: number): number {
    const { first, origin } = this.runs;
    let low = 0;
    for (let high = first.length; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if (first[middle] <= id) low = middle;
      else high = middle;
    }
    return origin[low];
  }

  /** For states whose runs are already known. */
  restore(keys: Int32Array, count: number): void {
    this.appendLent(keys, count);
    this.settle();
  }

  /** Puts off the copying, so `keys` must not change until `settle`. */
  appendLent(keys: Int32Array, count: number, origin?: number): void {
    const { words } = this.layout;
    const first = this.size;
    // Pages come first, so that a refused allocation leaves the log as it was.
    while (this.pages.length * PAGE_STATES < first + count) this.pages.push(new Int32Array(PAGE_STATES * words));
    if (origin !== undefined) {
      this.runs.first.push(first);
      this.runs.origin.push(origin);
    }
    this.lent.push(keys.subarray(0, count * words));
    this.size += count;
  }

  settle(): void {
    const { words } = this.layout;
    for (const keys of this.lent) {
      for (let done = 0; done < keys.length; ) {
        const place = this.settled % PAGE_STATES;
        const taken = Math.min(keys.length - done, (PAGE_STATES - place) * words);
        copyWords(keys, done, this.pages[(this.settled - place) / PAGE_STATES], place * words, taken);
        done += taken;
        this.settled += taken / words;
      }
    }
    this.lent = [];
  }

  /** The keys from state `from` on, up to `to` or the end of a page. */
  slice(from: number, to: number): Int32Array {
    if (to > this.settled) this.settle();
    const place = from % PAGE_STATES;
    const { words } = this.layout;
    const end = Math.min(PAGE_STATES, place + to - from);
    return this.pages[(from - place) / PAGE_STATES].subarray(place * words, end * words);
  }

  state(id: number, into: State = new Int32Array(this.layout.width)): State {
    if (id >= this.settled) this.settle();
    const place = id % PAGE_STATES;
    return this.layout.unpack(this.pages[(id - place) / PAGE_STATES], place * this.layout.words, into);
  }

  repack(layout: Layout): void {
    const state = new Int32Array(layout.width);
    this.settle();
    this.pages = this.pages.map((_, page) => {
      const keys = new Int32Array(PAGE_STATES * layout.words);
      const first = page * PAGE_STATES;
      const count = Math.min(PAGE_STATES, this.size - first);
      for (let place = 0; place < count; place++)
        layout.pack(this.state(first + place, state), keys, place * layout.words);
      return keys;
    });
    this.layout = layout;
    this.generation++;
  }
}

import type { State } from "../../spec/steps.js";
import { type Budget, Stopped } from "./budget.js";
import { copyKey, hashKey, keyDifference } from "./keys.js";
import { Layout } from "./layout.js";

/** Up to here states are kept unpacked, so that a small space pays nothing for a layout. */
const PACK_FROM = 4096;

/** A copy of `array` with room for at least `length` items. */
export function enlarged<T extends Int32Array | Uint32Array>(array: T, length: number, budget: Budget): T {
  budget.claim(4 * length);
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

const looseLayouts = new Map<number, Layout>();

/** Numbers states densely, in the order in which they are added. */
export class Numbering {
  size = 0;
  layout: Layout;
  /** The key of each state in turn. The place after the last holds the candidate, which is looked up or added. */
  private keys: Int32Array;
  /** Open addressing. An entry is a hash, then a number plus one. */
  private table = new Int32Array(128);
  private readonly scratch: State;

  constructor(
    width: number,
    private readonly budget: Budget,
  ) {
    this.layout = looseLayouts.get(width) ?? Layout.loose(width);
    looseLayouts.set(width, this.layout);
    this.keys = new Int32Array(32 * this.layout.words);
    this.scratch = new Int32Array(width);
  }

  state(id: number, into: State = new Int32Array(this.layout.width)): State {
    return this.layout.unpack(this.keys, id * this.layout.words, into);
  }

  /** The number of a state, or -1. */
  find(state: State): number {
    return this.layout.pack(state, this.keys, this.size * this.layout.words) ? this.findCandidate() : -1;
  }

  /** The number of the state that `patch[from..to)` makes of `source`, whose number is `id`, or -1. */
  findPatched(id: number, source: State, patch: Int32Array, from: number, to: number): number {
    const { keys, layout } = this;
    const { words } = layout;
    const candidate = this.size * words;
    copyKey(keys, id * words, keys, candidate, words);
    for (let at = from; at < to; at += 2) {
      if (!layout.flip(keys, candidate, patch[at], source[patch[at]] ^ patch[at + 1])) return -1;
    }
    return this.findCandidate();
  }

  /** Adds a state that is not yet there. */
  add(state: State): number {
    if (this.size === PACK_FROM || this.size === 16 * PACK_FROM) this.repack(Layout.tight(this.largest()));
    while (!this.layout.pack(state, this.keys, this.size * this.layout.words)) {
      const wider = this.layout.holding(state);
      if (wider.words === this.layout.words) this.layout = wider;
      else this.repack(wider);
    }
    const { words } = this.layout;
    if ((this.size + 2) * words > this.keys.length)
      this.keys = enlarged(this.keys, (this.size + 2) * words, this.budget);
    if (4 * this.size >= this.table.length) this.growTable();
    this.enter(hashKey(this.keys, this.size * words, words), this.size + 1);
    return this.size++;
  }

  private findCandidate(): number {
    const { keys, table } = this;
    const { words } = this.layout;
    const candidate = this.size * words;
    const hash = hashKey(keys, candidate, words);
    const mask = table.length - 2;
    for (let at = hash & mask; table[at + 1] !== 0; at = (at + 2) & mask) {
      if (table[at] !== hash) continue;
      const id = table[at + 1] - 1;
      if (keyDifference(keys, id * words, keys, candidate, words) === 0) return id;
    }
    return -1;
  }

  private enter(hash: number, entry: number): void {
    const { table } = this;
    const mask = table.length - 2;
    let at = hash & mask;
    while (table[at + 1] !== 0) at = (at + 2) & mask;
    table[at] = hash;
    table[at + 1] = entry;
  }

  private growTable(): void {
    const old = this.table;
    if (old.length >= 2 ** 31) throw new Stopped("states");
    this.budget.claim(8 * old.length);
    this.table = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at + 1] !== 0) this.enter(old[at], old[at + 1]);
  }

  private largest(): Int32Array {
    const largest = new Int32Array(this.layout.width);
    for (let id = 0; id < this.size; id++) {
      const state = this.state(id, this.scratch);
      for (let slot = 0; slot < state.length; slot++) largest[slot] |= state[slot];
    }
    return largest;
  }

  private repack(layout: Layout): void {
    const { words } = layout;
    const keys = enlarged(new Int32Array(0), 2 * (this.size + 1) * words, this.budget);
    this.table.fill(0);
    for (let id = 0; id < this.size; id++) {
      layout.pack(this.state(id, this.scratch), keys, id * words);
      this.enter(hashKey(keys, id * words, words), id + 1);
    }
    this.keys = keys;
    this.layout = layout;
  }
}

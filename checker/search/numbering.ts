import type { State } from "../../spec/steps.js";
import { type Budget, Stopped } from "./budget.js";
import { copyKey, hashKey, keyDifference } from "./keys.js";
import { Layout } from "./layout.js";

/** Up to here states are kept unpacked, so that a small space pays nothing for a layout. */
const PACK_FROM = 4096;

export const MOST_STAGED = 512;
// What `findPatched` gives for a state that is not there.
/** Its key is ready for `add`. */
export const MISSING = -1;
/** It has no key, since some slot needs more bits. */
const TOO_WIDE = -2;

/** A copy of `array` with room for at least `length` items. */
export function enlarged<T extends Int32Array | Uint32Array | Uint8Array>(array: T, length: number, budget: Budget): T {
  budget.claim(array.BYTES_PER_ELEMENT * length);
  const larger = new (array.constructor as new (length: number) => T)(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

// The fields of a staged row.
const HASH = 1;
const GUESS = 2;
const KEY = 3;

const NO_ROWS = new Int32Array(0);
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
  /** Rows of a label, a hash, a guess at the number, and a key. */
  private staged = NO_ROWS;
  private stagedEnd = 0;
  /** Keeps the reads ahead from being optimised away. */
  read = 0;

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

  /** The number of the state that `patch[from..to)` makes of `source`, whose number is `id`, or less than 0. */
  findPatched(id: number, source: State, patch: Int32Array, from: number, to: number): number {
    const candidate = this.size * this.layout.words;
    return this.patchInto(this.keys, candidate, id, source, patch, from, to) ? this.findCandidate() : TOO_WIDE;
  }

  /** Like `findPatched`, but leaves the looking to `findStaged`. No state may be added in between. */
  stage(label: number, id: number, source: State, patch: Int32Array, from: number, to: number): void {
    const { words } = this.layout;
    if (this.staged.length !== MOST_STAGED * (KEY + words)) this.staged = new Int32Array(MOST_STAGED * (KEY + words));
    const { staged, stagedEnd: row } = this;
    if (row === staged.length || !this.patchInto(staged, row + KEY, id, source, patch, from, to)) return;
    staged[row] = label;
    this.stagedEnd = row + KEY + words;
  }

  /** Stores the numbers of staged states in `found`, at their labels. It may pass over a few that are there. */
  findStaged(found: number[]): void {
    const { staged, stagedEnd: end, keys, table } = this;
    const { words } = this.layout;
    const stride = KEY + words;
    const mask = table.length - 2;
    let read = 0;
    for (let row = 0; row < end; row += stride) staged[row + HASH] = hashKey(staged, row + KEY, words);
    for (let row = 0; row < end; row += stride) read |= table[staged[row + HASH] & mask];
    for (let row = 0; row < end; row += stride) {
      const hash = staged[row + HASH];
      let at = hash & mask;
      while (table[at + 1] !== 0 && table[at] !== hash) at = (at + 2) & mask;
      staged[row + GUESS] = table[at + 1] - 1;
    }
    for (let row = 0; row < end; row += stride) read |= keys[Math.max(0, staged[row + GUESS]) * words];
    for (let row = 0; row < end; row += stride) {
      const id = staged[row + GUESS];
      if (id >= 0 && keyDifference(keys, id * words, staged, row + KEY, words) === 0) found[staged[row]] = id;
    }
    this.read = read;
    this.stagedEnd = 0;
  }

  /** Adds a state that is not yet there. `patched` says that `findPatched` has just given MISSING for it. */
  add(state: State, patched = false): number {
    const { layout } = this;
    if (this.size === PACK_FROM || this.size === 16 * PACK_FROM) this.repack(Layout.tight(this.largest()));
    const packed = patched && this.layout === layout;
    while (!packed && !this.layout.pack(state, this.keys, this.size * this.layout.words)) {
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

  private patchInto(
    into: Int32Array,
    place: number,
    id: number,
    source: State,
    patch: Int32Array,
    from: number,
    to: number,
  ): boolean {
    const { layout } = this;
    copyKey(this.keys, id * layout.words, into, place, layout.words);
    for (let at = from; at < to; at += 2) {
      if (!layout.flip(into, place, patch[at], source[patch[at]] ^ patch[at + 1])) return false;
    }
    return true;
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
    return MISSING;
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

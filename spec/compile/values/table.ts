import { Doubling } from "./growth.js";

/** Asked before a table takes a new entry, so that all threads number entries alike. */
export interface Registrar {
  register(table: Table, items: ArrayLike<number>, length: number): number;
}

function hash(items: ArrayLike<number>, from: number, to: number): number {
  let h = to - from;
  for (let at = from; at < to; at++) {
    h = Math.imul(h ^ items[at], 0x9e3779b1);
    h ^= h >>> 15;
  }
  return Math.imul(h, 0x85ebca6b) ^ (h >>> 13);
}

export function grown(array: Int32Array, length: number): Int32Array {
  const larger = new Int32Array(Math.max(length, 2 * array.length));
  larger.set(array);
  return larger;
}

const LARGE_WORDS = 1 << 20;
const NEARLY_FULL = 0.9;

/** Numbers distinct lists of 32-bit integers from 0. Entry k is `data` from `start[k]` up to `start[k + 1]`. */
export class Table {
  data: Int32Array = new Int32Array(16);
  start: Int32Array = new Int32Array(8);
  count = 0;
  registrar: Registrar | null = null;
  /** Pairs of an entry's number plus one, and its hash. */
  private buckets = new Int32Array(16);
  private scratch: Int32Array = new Int32Array(16);
  private doubling: Doubling | undefined;

  constructor(readonly name: string) {}

  intern(items: ArrayLike<number>, length: number = items.length): number {
    const id = this.find(items, length);
    if (id >= 0) return id;
    return this.registrar === null ? this.add(items, length) : this.registrar.register(this, items, length);
  }

  /** The entry `id` with `removed` items from `at` replaced by those of `first` and `second` that are not -1. */
  splice(id: number, at: number, removed: number, first: number, second: number): number {
    const { data } = this;
    const from = this.start[id];
    const to = this.start[id + 1];
    if (this.scratch.length < to - from + 2) this.scratch = new Int32Array(2 * (to - from + 2));
    const { scratch } = this;
    let length = 0;
    for (let k = from; k < from + at; k++) scratch[length++] = data[k];
    if (first >= 0) scratch[length++] = first;
    if (second >= 0) scratch[length++] = second;
    for (let k = from + at + removed; k < to; k++) scratch[length++] = data[k];
    return this.intern(scratch, length);
  }

  length(id: number): number {
    return this.start[id + 1] - this.start[id];
  }

  item(id: number, at: number): number {
    return this.data[this.start[id] + at];
  }

  items(id: number): number[] {
    const items: number[] = [];
    for (let at = this.start[id]; at < this.start[id + 1]; at++) items.push(this.data[at]);
    return items;
  }

  find(items: ArrayLike<number>, length: number): number {
    const { buckets, data, start } = this;
    const mask = buckets.length - 2;
    const h = hash(items, 0, length);
    for (let at = (h << 1) & mask; buckets[at] !== 0; at = (at + 2) & mask) {
      if (buckets[at + 1] !== h) continue;
      const id = buckets[at] - 1;
      const from = start[id];
      if (start[id + 1] - from !== length) continue;
      let k = 0;
      while (k < length && data[from + k] === items[k]) k++;
      if (k === length) return id;
    }
    return -1;
  }

  /** Makes room for one more entry, so that adding it cannot fail. */
  reserve(length: number): void {
    const id = this.count;
    const end = this.start[id] + length;
    if (end >= 2 ** 31 || id >= 2 ** 28) throw new RangeError("Value table allocation failed");
    if (end > this.data.length) this.data = grown(this.data, end);
    if (id + 2 > this.start.length) this.start = grown(this.start, id + 2);
    if (3 * id >= this.buckets.length) this.rehash();
    if (end + 4 * id < LARGE_WORDS) return;
    this.doubling ??= new Doubling();
    this.doubling.expect(this.comingGrowth());
  }

  /** A list's new half is not resident until it is written, but the buckets are at once. */
  private comingGrowth(): number {
    const { data, start, buckets, count } = this;
    const soon = (used: number, { length, byteLength }: Int32Array): number =>
      used > NEARLY_FULL * length ? byteLength : 0;
    return soon(start[count], data) + soon(count, start) + 2 * soon(3 * count, buckets);
  }

  /** The caller knows that the entry is new. */
  add(items: ArrayLike<number>, length: number): number {
    this.reserve(length);
    const id = this.count;
    const from = this.start[id];
    for (let k = 0; k < length; k++) this.data[from + k] = items[k];
    this.start[id + 1] = from + length;
    this.place(id + 1, hash(this.data, from, from + length));
    this.count++;
    return id;
  }

  bytes(): number {
    return this.data.byteLength + this.start.byteLength + this.buckets.byteLength;
  }

  private place(entry: number, h: number): void {
    const { buckets } = this;
    const mask = buckets.length - 2;
    let at = (h << 1) & mask;
    while (buckets[at] !== 0) at = (at + 2) & mask;
    buckets[at] = entry;
    buckets[at + 1] = h;
  }

  private rehash(): void {
    const old = this.buckets;
    this.buckets = new Int32Array(2 * old.length);
    for (let at = 0; at < old.length; at += 2) if (old[at] !== 0) this.place(old[at], old[at + 1]);
  }
}

import type { Value, ValueOf } from "../../value.js";
import { combinations, Encoding, OUTSIDE } from "./encoding.js";
import type { Heap } from "./heap.js";
import { type Memo, MISS } from "./memo.js";
import type { Table } from "./table.js";

/** The empty set, multiset, sequence and map all have this code. */
export const EMPTY = 0;

export type CollectionKind = "set" | "mset" | "seq";

const NAMES: Readonly<Record<CollectionKind, string>> = { set: "Set", mset: "Mset", seq: "Seq" };

/** Where `code` is or belongs among the ascending items at every `step`-th place of an entry. */
function lowerBound(table: Table, id: number, step: number, type: Encoding, code: number): number {
  const { data } = table;
  const from = table.start[id];
  let low = 0;
  let high = (table.start[id + 1] - from) / step;
  while (low < high) {
    const middle = (low + high) >> 1;
    const item = data[from + middle * step];
    if (type.packed ? item < code : type.compare(item, code) < 0) low = middle + 1;
    else high = middle;
  }
  return low * step;
}

/** From the last row back, which is how the bits of a packed set compare. A row has an item for each column. */
function compareBackwards(a: number[], b: number[], columns: readonly Encoding[]): number {
  const step = columns.length;
  for (let i = a.length - step, j = b.length - step; i >= 0 && j >= 0; i -= step, j -= step) {
    for (let k = 0; k < step; k++) if (a[i + k] !== b[j + k]) return columns[k].compare(a[i + k], b[j + k]);
  }
  return a.length - b.length;
}

export abstract class CollectionEncoding extends Encoding {
  readonly table: Table;

  constructor(
    key: string,
    heap: Heap,
    readonly kind: CollectionKind,
    readonly element: Encoding,
  ) {
    super(key);
    this.table = heap.table(key);
    this.table.intern([]);
  }

  get text(): string {
    return `${NAMES[this.kind]}[${this.element.text}]`;
  }

  /** May reorder `codes`. */
  abstract of(codes: number[]): number;

  items(code: number): number[] {
    return this.table.items(code);
  }

  count(code: number, item: number): number {
    const { data, start } = this.table;
    let count = 0;
    for (let at = start[code], end = start[code + 1]; at < end; at++) if (data[at] === item) count++;
    return count;
  }

  has(code: number, item: number): boolean {
    const { data, start } = this.table;
    for (let at = start[code], end = start[code + 1]; at < end; at++) if (data[at] === item) return true;
    return false;
  }

  toValue(code: number): Value {
    return { kind: this.kind, items: this.items(code).map((item) => this.element.toValue(item)) };
  }

  fromValue(value: Value): number {
    const codes = this.elementCodes(value);
    return codes.includes(OUTSIDE) ? OUTSIDE : this.of(codes);
  }

  /** Like `fromValue`, but leaves out the items that are not of the type. */
  restrict(value: Value): number {
    return this.of(this.elementCodes(value).filter((code) => code !== OUTSIDE));
  }

  private elementCodes(value: Value): number[] {
    return (value as ValueOf<CollectionKind>).items.map((item) => this.element.fromValue(item));
  }
}

/** Sets and multisets, as ascending lists. A packed set is a bit mask, which the generated code handles itself. */
export class SetEncoding extends CollectionEncoding {
  readonly size: number;
  readonly packed: boolean;
  private readonly inserted: Memo;
  private readonly deleted: Memo;
  private readonly united: Memo;
  private readonly intersected: Memo;
  private readonly subtracted: Memo;

  constructor(key: string, heap: Heap, kind: "set" | "mset", element: Encoding) {
    super(key, heap, kind, element);
    this.size = kind === "set" ? 2 ** element.size : Number.POSITIVE_INFINITY;
    this.packed = kind === "set" && element.packed && element.size <= 30;
    this.inserted = heap.memo();
    this.deleted = heap.memo();
    this.united = heap.memo();
    this.intersected = heap.memo();
    this.subtracted = heap.memo();
  }

  of(codes: number[]): number {
    if (this.packed) return codes.reduce((mask, code) => mask | (1 << code), 0);
    codes.sort((a, b) => this.element.compare(a, b));
    return this.table.intern(this.kind === "set" ? codes.filter((code, k) => k === 0 || code !== codes[k - 1]) : codes);
  }

  override items(code: number): number[] {
    return this.packed ? this.element.codes().filter((item) => (code >> item) & 1) : super.items(code);
  }

  insert(code: number, item: number): number {
    const known = this.inserted.get(code, item);
    if (known !== MISS) return known;
    if (this.kind === "set" && this.has(code, item)) return this.inserted.put(code, item, code);
    const at = lowerBound(this.table, code, 1, this.element, item);
    return this.inserted.put(code, item, this.table.splice(code, at, 0, item, -1));
  }

  delete(code: number, item: number): number {
    const known = this.deleted.get(code, item);
    if (known !== MISS) return known;
    if (!this.has(code, item)) return this.deleted.put(code, item, code);
    const at = lowerBound(this.table, code, 1, this.element, item);
    return this.deleted.put(code, item, this.table.splice(code, at, 1, -1, -1));
  }

  /** Multisets add up. */
  union(a: number, b: number): number {
    const known = this.united.get(a, b);
    return known !== MISS ? known : this.united.put(a, b, this.of(this.items(a).concat(this.items(b))));
  }

  intersection(a: number, b: number): number {
    const known = this.intersected.get(a, b);
    return known !== MISS ? known : this.intersected.put(a, b, this.table.intern(this.partition(a, b, true)));
  }

  difference(a: number, b: number): number {
    const known = this.subtracted.get(a, b);
    return known !== MISS ? known : this.subtracted.put(a, b, this.table.intern(this.partition(a, b, false)));
  }

  isSubset(a: number, b: number): boolean {
    const { data, start } = this.table;
    const end = start[a + 1];
    let at = start[a];
    for (let other = start[b]; at < end && other < start[b + 1]; other++) if (data[at] === data[other]) at++;
    return at === end;
  }

  protected override compareInterned(a: number, b: number): number {
    return compareBackwards(this.items(a), this.items(b), [this.element]);
  }

  protected override enumerate(): number[] {
    const choices = combinations(this.element.codes().map((item) => [[], [item]]));
    return Array.from(choices, (chosen) => this.of(chosen.flat()));
  }

  /** The items of `a` that pair off with one of `b`, or those that do not. */
  private partition(a: number, b: number, paired: boolean): number[] {
    const others = this.items(b);
    let at = 0;
    return this.items(a).filter((item) => {
      while (at < others.length && this.element.compare(others[at], item) < 0) at++;
      const found = others[at] === item;
      if (found) at++;
      return found === paired;
    });
  }
}

export class SequenceEncoding extends CollectionEncoding {
  readonly size = Number.POSITIVE_INFINITY;
  readonly packed = false;
  private readonly appended: Memo;
  private readonly prepended: Memo;
  private readonly joined: Memo;
  private readonly shortened: Memo;

  constructor(key: string, heap: Heap, element: Encoding) {
    super(key, heap, "seq", element);
    this.appended = heap.memo();
    this.prepended = heap.memo();
    this.joined = heap.memo();
    this.shortened = heap.memo();
  }

  of(codes: number[]): number {
    return this.table.intern(codes);
  }

  append(code: number, item: number): number {
    const known = this.appended.get(code, item);
    if (known !== MISS) return known;
    return this.appended.put(code, item, this.table.splice(code, this.table.length(code), 0, item, -1));
  }

  prepend(code: number, item: number): number {
    const known = this.prepended.get(code, item);
    return known !== MISS ? known : this.prepended.put(code, item, this.table.splice(code, 0, 0, item, -1));
  }

  concatenate(a: number, b: number): number {
    const known = this.joined.get(a, b);
    return known !== MISS ? known : this.joined.put(a, b, this.of(this.items(a).concat(this.items(b))));
  }

  without(code: number, at: number): number {
    const known = this.shortened.get(code, at);
    return known !== MISS ? known : this.shortened.put(code, at, this.table.splice(code, at, 1, -1, -1));
  }

  protected override compareInterned(a: number, b: number): number {
    const left = this.items(a);
    const right = this.items(b);
    const at = left.findIndex((item, k) => k < right.length && item !== right[k]);
    return at < 0 ? left.length - right.length : this.element.compare(left[at], right[at]);
  }
}

/** An entry lists `key, value` in ascending order of keys. */
export class MapEncoding extends Encoding {
  readonly size: number;
  readonly packed = false;
  private readonly table: Table;

  constructor(
    key: string,
    heap: Heap,
    readonly index: Encoding,
    readonly element: Encoding,
  ) {
    super(key);
    this.size = element.size === 0 ? 1 : (element.size + 1) ** index.size;
    this.table = heap.table(key);
    this.table.intern([]);
  }

  get text(): string {
    return `Map[${this.index.text}, ${this.element.text}]`;
  }

  /** OUTSIDE for a missing key. */
  get(code: number, key: number): number {
    const { data, start } = this.table;
    for (let at = start[code], end = start[code + 1]; at < end; at += 2) if (data[at] === key) return data[at + 1];
    return OUTSIDE;
  }

  update(code: number, key: number, item: number): number {
    const old = this.get(code, key);
    if (old === item) return code;
    return this.table.splice(code, lowerBound(this.table, code, 2, this.index, key), old < 0 ? 0 : 2, key, item);
  }

  remove(code: number, key: number): number {
    if (this.get(code, key) === OUTSIDE) return code;
    return this.table.splice(code, lowerBound(this.table, code, 2, this.index, key), 2, -1, -1);
  }

  toValue(code: number): Value {
    const items = this.table.items(code);
    const entries: [Value, Value][] = [];
    for (let at = 0; at < items.length; at += 2) {
      entries.push([this.index.toValue(items[at]), this.element.toValue(items[at + 1])]);
    }
    return { kind: "map", entries };
  }

  fromValue(value: Value): number {
    const { entries } = value as ValueOf<"map">;
    const pairs = entries.map(([key, item]) => [this.index.fromValue(key), this.element.fromValue(item)]);
    if (pairs.some((pair) => pair.includes(OUTSIDE))) return OUTSIDE;
    return this.table.intern(pairs.sort(([a], [b]) => this.index.compare(a, b)).flat());
  }

  protected override compareInterned(a: number, b: number): number {
    return compareBackwards(this.table.items(a), this.table.items(b), [this.index, this.element]);
  }

  protected override enumerate(): number[] {
    if (this.size === 1) return [EMPTY];
    const choices = this.index.codes().map((key) => [[], ...this.element.codes().map((item) => [key, item])]);
    return Array.from(combinations(choices), (chosen) => this.table.intern(chosen.flat()));
  }
}

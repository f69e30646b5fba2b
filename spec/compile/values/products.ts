import type { Value, ValueOf } from "../../value.js";
import { combinations, Encoding, OUTSIDE, PACKED_LIMIT } from "./encoding.js";
import type { Heap } from "./heap.js";
import { type Memo, MISS } from "./memo.js";
import type { Table } from "./table.js";

/** A fixed number of parts. Packed, they are the digits of a mixed-radix number, the first the most significant. */
export abstract class ProductEncoding extends Encoding {
  readonly size: number;
  readonly packed: boolean;
  readonly strides: readonly number[];
  readonly table: Table;
  private readonly memos: Memo[] = [];

  constructor(
    key: string,
    private readonly heap: Heap,
    readonly parts: readonly Encoding[],
  ) {
    super(key);
    const strides = parts.map(() => 1);
    for (let k = parts.length - 2; k >= 0; k--) strides[k] = strides[k + 1] * parts[k + 1].size;
    this.strides = strides;
    this.size = parts.some((part) => part.size === 0) ? 0 : parts.reduce((size, part) => size * part.size, 1);
    this.packed = this.size <= PACKED_LIMIT && parts.every((part) => part.packed);
    this.table = heap.table(key);
  }

  make(codes: readonly number[]): number {
    if (codes.includes(OUTSIDE)) return OUTSIDE;
    return this.packed ? codes.reduce((sum, code, k) => sum + code * this.strides[k], 0) : this.table.intern(codes);
  }

  get(code: number, k: number): number {
    return this.packed ? Math.floor(code / this.strides[k]) % this.parts[k].size : this.table.item(code, k);
  }

  /** For an interned type; the generated code does a packed one itself. */
  set(code: number, k: number, part: number): number {
    if (this.table.data[code * this.parts.length + k] === part) return code;
    this.memos[k] ??= this.heap.memo();
    const memo = this.memos[k];
    const known = memo.get(code, part);
    return known !== MISS ? known : memo.put(code, part, this.table.splice(code, k, 1, part, -1));
  }

  override sample(): number {
    return this.make(this.parts.map((part) => part.sample()));
  }

  protected values(code: number): Value[] {
    return this.parts.map((part, k) => part.toValue(this.get(code, k)));
  }

  protected fromValues(entries: readonly (readonly [unknown, Value])[]): number {
    return this.make(this.parts.map((part, k) => part.fromValue(entries[k][1])));
  }

  protected override compareInterned(a: number, b: number): number {
    let k = 0;
    while (this.get(a, k) === this.get(b, k)) k++;
    return this.parts[k].compare(this.get(a, k), this.get(b, k));
  }

  protected override enumerate(): number[] {
    if (this.size === 0) return [];
    return Array.from(combinations(this.parts.map((part) => part.codes())), (codes) => this.make(codes));
  }
}

export class TupleEncoding extends ProductEncoding {
  constructor(
    key: string,
    heap: Heap,
    readonly names: readonly string[],
    parts: readonly Encoding[],
  ) {
    super(key, heap, parts);
  }

  get text(): string {
    return `tuple of ${this.names.map((name, k) => `${name}: ${this.parts[k].text}`).join(", ")}`;
  }

  toValue(code: number): Value {
    return { kind: "tuple", fields: this.values(code).map((value, k) => [this.names[k], value]) };
  }

  fromValue(value: Value): number {
    return this.fromValues((value as ValueOf<"tuple">).fields);
  }
}

export class ArrayEncoding extends ProductEncoding {
  private places: Map<number, number> | undefined;

  constructor(
    key: string,
    heap: Heap,
    readonly index: Encoding,
    readonly element: Encoding,
  ) {
    super(key, heap, new Array<Encoding>(index.size).fill(element));
  }

  get text(): string {
    return `Array[${this.index.text}, ${this.element.text}]`;
  }

  /** Which part an index's code selects. */
  place(index: number): number {
    if (this.index.packed) return index;
    this.places ??= new Map(this.index.codes().map((code, k) => [code, k]));
    return this.places.get(index) as number;
  }

  constant(element: number): number {
    return this.make(this.parts.map(() => element));
  }

  toValue(code: number): Value {
    const keys = this.index.codes();
    return { kind: "array", entries: this.values(code).map((value, k) => [this.index.toValue(keys[k]), value]) };
  }

  fromValue(value: Value): number {
    const { entries } = value as ValueOf<"array">;
    const keys = this.index.codes();
    const sameKeys =
      entries.length === keys.length && entries.every(([key], k) => this.index.fromValue(key) === keys[k]);
    return sameKeys ? this.fromValues(entries) : OUTSIDE;
  }
}

import type { Value } from "../../value.js";
import { charCodes, fromCharCodes, type Heap } from "./heap.js";
import type { Table } from "./table.js";

/** Types with at most this many values are packed. */
export const PACKED_LIMIT = 2 ** 30;

/** The code of a value that is not of the type. */
export const OUTSIDE = -1;

/**
 * A type with its ranges evaluated. Each value has exactly one code, from 0 to 2^31 - 1. A packed type's codes are
 * its values' places in ascending order; other types take their codes from a table.
 */
export abstract class Encoding {
  /** As a user would write the type. */
  abstract readonly text: string;
  /** The number of values, which may be Infinity. */
  abstract readonly size: number;
  abstract readonly packed: boolean;
  private all: readonly number[] | undefined;

  /** `key` names the type, the same on every thread. */
  constructor(readonly key: string) {}

  abstract toValue(code: number): Value;

  /** The value has the type's shape, but its integers may be out of range. */
  abstract fromValue(value: Value): number;

  compare(a: number, b: number): number {
    return this.packed || a === b ? a - b : this.compareInterned(a, b);
  }

  /** Of a finite type, in ascending order. */
  codes(): readonly number[] {
    this.all ??= this.packed
      ? Array.from({ length: this.size }, (_, code) => code)
      : this.enumerate().sort((a, b) => this.compare(a, b));
    return this.all;
  }

  /** Some value, of a type that has one. */
  sample(): number {
    return 0;
  }

  protected compareInterned(a: number, b: number): number {
    return a - b;
  }

  protected enumerate(): number[] {
    return [];
  }
}

export class BoolEncoding extends Encoding {
  readonly text = "Bool";
  readonly size = 2;
  readonly packed = true;

  toValue(code: number): Value {
    return code !== 0;
  }

  fromValue(value: Value): number {
    return value ? 1 : 0;
  }
}

export class IntegerEncoding extends Encoding {
  readonly text: string;
  readonly size: number;
  readonly packed: boolean;
  private readonly large: Table;

  constructor(
    key: string,
    heap: Heap,
    readonly low: number,
    readonly high: number,
  ) {
    super(key);
    const unbounded = high === Number.MAX_SAFE_INTEGER && (low === 0 || low === -high);
    this.text = unbounded ? (low === 0 ? "Nat" : "Int") : `${low}..${high}`;
    this.size = unbounded ? Number.POSITIVE_INFINITY : high - low + 1;
    this.packed = this.size <= PACKED_LIMIT;
    this.large = heap.table("integers");
  }

  /** Small integers get small codes, which the state store needs few bits for. */
  encode(value: number): number {
    if (this.packed) return (value - this.low) | 0;
    const code = this.low >= 0 ? value : value < 0 ? -2 * value - 1 : 2 * value;
    return code < PACKED_LIMIT ? code | 0 : this.encodeLarge(value);
  }

  decode(code: number): number {
    if (this.packed) return code + this.low;
    if (code >= PACKED_LIMIT) return this.decodeLarge(code - PACKED_LIMIT);
    return this.low >= 0 ? code : (code >> 1) ^ -(code & 1);
  }

  toValue(code: number): Value {
    return this.decode(code);
  }

  fromValue(value: Value): number {
    const integer = value as number;
    // The empty range stands in for types of every shape, so the value need not be a number.
    return this.size > 0 && this.low <= integer && integer <= this.high ? this.encode(integer) : OUTSIDE;
  }

  override sample(): number {
    return this.encode(Math.min(Math.max(0, this.low), this.high));
  }

  protected override compareInterned(a: number, b: number): number {
    return this.decode(a) - this.decode(b);
  }

  private encodeLarge(value: number): number {
    return PACKED_LIMIT + this.large.intern([Math.floor(value / 2 ** 32), value | 0]);
  }

  private decodeLarge(id: number): number {
    return this.large.item(id, 0) * 2 ** 32 + (this.large.item(id, 1) >>> 0);
  }
}

export class StringEncoding extends Encoding {
  readonly text = "String";
  readonly size = Number.POSITIVE_INFINITY;
  readonly packed = false;
  private readonly table: Table;

  constructor(key: string, heap: Heap) {
    super(key);
    this.table = heap.table(key);
  }

  toValue(code: number): string {
    return fromCharCodes(this.table.items(code));
  }

  fromValue(value: Value): number {
    return this.table.intern(charCodes(value as string));
  }

  override sample(): number {
    return this.fromValue("");
  }

  protected override compareInterned(a: number, b: number): number {
    return this.toValue(a) < this.toValue(b) ? -1 : 1;
  }
}

/** Every way to take one item from each list, the last list varying fastest. */
export function* combinations<Item>(lists: readonly (readonly Item[])[]): Generator<Item[]> {
  if (lists.some((list) => list.length === 0)) return;
  const places = lists.map(() => 0);
  for (;;) {
    yield lists.map((list, k) => list[places[k]]);
    let k = lists.length - 1;
    while (k >= 0 && ++places[k] === lists[k].length) places[k--] = 0;
    if (k < 0) return;
  }
}

import type { Value, ValueOf } from "../../value.js";
import { Encoding, OUTSIDE, PACKED_LIMIT } from "./encoding.js";
import type { Heap } from "./heap.js";
import { type Memo, MISS } from "./memo.js";
import type { Table } from "./table.js";

export interface Cases {
  readonly kind: "enum" | "union" | "null";
  readonly name: string;
  readonly names: readonly string[];
}

/** Enumerations, tags, unions and Null. Packed, each case has a run of codes; interned, an entry is `case, payload`. */
export class SumEncoding extends Encoding {
  readonly size: number;
  readonly packed: boolean;
  /** One more than the cases. */
  readonly offsets: readonly number[];
  readonly table: Table;
  private readonly made: Memo;

  constructor(
    key: string,
    heap: Heap,
    readonly cases: Cases,
    readonly payloads: readonly (Encoding | null)[],
  ) {
    super(key);
    const offsets = [0];
    for (const payload of payloads) offsets.push(offsets[offsets.length - 1] + (payload?.size ?? 1));
    this.offsets = offsets;
    this.size = offsets[payloads.length];
    this.packed = this.size <= PACKED_LIMIT && payloads.every((payload) => payload?.packed ?? true);
    this.table = heap.table(key);
    this.made = heap.memo();
  }

  get text(): string {
    return this.cases.kind === "null" ? `Null[${this.payloads[1]?.text}]` : this.cases.name;
  }

  /** A case with no payload takes 0 for it. */
  make(index: number, payload: number): number {
    if (payload === OUTSIDE) return OUTSIDE;
    if (this.packed) return this.offsets[index] + payload;
    const known = this.made.get(index, payload);
    return known !== MISS ? known : this.made.put(index, payload, this.table.intern([index, payload]));
  }

  tag(code: number): number {
    if (!this.packed) return this.table.data[2 * code];
    if (this.cases.kind === "enum") return code;
    let index = 0;
    while (code >= this.offsets[index + 1]) index++;
    return index;
  }

  payload(code: number): number {
    return this.packed ? code - this.offsets[this.tag(code)] : this.table.data[2 * code + 1];
  }

  toValue(code: number): Value {
    const index = this.tag(code);
    const payload = this.payloads[index]?.toValue(this.payload(code));
    const { kind, names } = this.cases;
    if (kind === "null") return payload === undefined ? { kind } : { kind, value: payload };
    return kind === "enum" || payload === undefined
      ? { kind, name: names[index] }
      : { kind, name: names[index], payload };
  }

  fromValue(value: Value): number {
    const sum = value as ValueOf<Cases["kind"]>;
    const payload = sum.kind === "null" ? sum.value : sum.kind === "union" ? sum.payload : undefined;
    const index = sum.kind === "null" ? Number(payload !== undefined) : this.cases.names.indexOf(sum.name);
    if (index < 0) return OUTSIDE;
    return this.make(index, payload === undefined ? 0 : (this.payloads[index] as Encoding).fromValue(payload));
  }

  override sample(): number {
    const index = this.payloads.findIndex((payload) => payload?.size !== 0);
    return this.make(index, this.payloads[index]?.sample() ?? 0);
  }

  protected override compareInterned(a: number, b: number): number {
    const index = this.tag(a);
    return index - this.tag(b) || (this.payloads[index] as Encoding).compare(this.payload(a), this.payload(b));
  }

  protected override enumerate(): number[] {
    return this.payloads.flatMap((payload, index) => (payload?.codes() ?? [0]).map((code) => this.make(index, code)));
  }
}

import type { Encoding } from "./encoding.js";
import { ProductEncoding } from "./products.js";

/** A step copies all the slots of a variable that it assigns, so a wider one is cheaper interned. */
const WIDEST = 128;

/**
 * How a state variable lies in slots. An array or tuple that is too large to pack has slots for each of its parts,
 * so that changing one part interns nothing.
 */
export class Spread {
  /** Empty if the value's code is in one slot. */
  readonly parts: readonly Spread[];
  readonly offsets: readonly number[];
  readonly width: number;
  private readonly scratch: Int32Array;

  constructor(readonly type: Encoding) {
    const made = new Map<Encoding, Spread>();
    const spreads = type instanceof ProductEncoding && !type.packed && type.size > 0;
    const parts = (spreads ? type.parts : []).map((part) => {
      if (!made.has(part)) made.set(part, new Spread(part));
      return made.get(part) as Spread;
    });
    const offsets = [0];
    for (const part of parts) offsets.push(offsets[offsets.length - 1] + part.width);
    this.parts = offsets[parts.length] <= WIDEST ? parts : [];
    this.offsets = offsets;
    this.width = Math.max(1, offsets[this.parts.length]);
    this.scratch = new Int32Array(this.parts.length);
  }

  /** The code of the value that starts at `base`. */
  gather(slots: Int32Array, base: number): number {
    const { parts, offsets, scratch } = this;
    if (parts.length === 0) return slots[base];
    for (let k = 0; k < parts.length; k++) {
      scratch[k] = parts[k].parts.length === 0 ? slots[base + offsets[k]] : parts[k].gather(slots, base + offsets[k]);
    }
    return (this.type as ProductEncoding).table.intern(scratch, parts.length);
  }

  scatter(code: number, slots: Int32Array, base: number): void {
    const { parts, offsets } = this;
    if (parts.length === 0) slots[base] = code;
    for (let k = 0; k < parts.length; k++) {
      parts[k].scatter((this.type as ProductEncoding).table.item(code, k), slots, base + offsets[k]);
    }
  }
}

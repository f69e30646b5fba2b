import type { CollectionEncoding } from "./collections.js";
import { grown } from "./table.js";

/** Collects the items of comprehensions without allocating. It is a stack, since one may be evaluated inside another. */
export class Gatherer {
  top = 0;
  private items: Int32Array = new Int32Array(16);
  private scratch: Int32Array = new Int32Array(16);

  constructor(private readonly type: CollectionEncoding) {}

  push(code: number): void {
    if (this.top === this.items.length) this.items = grown(this.items, this.top + 1);
    this.items[this.top++] = code;
  }

  /** The set of what was pushed since `top` was `from`. Items mostly come in ascending order, and need no sort. */
  finish(from: number): number {
    const { items, type } = this;
    const length = this.top - from;
    this.top = from;
    if (this.scratch.length < length) this.scratch = new Int32Array(items.length);
    const { scratch } = this;
    let ascending = true;
    for (let k = 0; k < length; k++) {
      scratch[k] = items[from + k];
      ascending &&= k === 0 || type.element.compare(scratch[k - 1], scratch[k]) < 0;
    }
    return ascending ? type.table.intern(scratch, length) : type.of(Array.from(scratch.subarray(0, length)));
  }
}

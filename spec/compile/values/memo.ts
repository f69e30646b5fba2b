export const MISS = -2;

const MOST_ENTRIES = 1 << 17;

/** A cache from two codes to a third. A new entry evicts the one in its place, and frequent misses enlarge it. */
export class Memo {
  /** Rows of four: the first key plus one, the second key, the result, and padding. */
  private rows = new Int32Array(16);
  private shift = 30;
  private misses = 0;

  get(a: number, b: number): number {
    const { rows } = this;
    const at = this.place(a, b);
    return rows[at] === a + 1 && rows[at + 1] === b ? rows[at + 2] : MISS;
  }

  put(a: number, b: number, result: number): number {
    const entries = this.rows.length >> 2;
    if (entries < MOST_ENTRIES && ++this.misses > entries) {
      this.rows = new Int32Array(8 * entries);
      this.shift--;
      this.misses = 0;
    }
    const { rows } = this;
    const at = this.place(a, b);
    rows[at] = a + 1;
    rows[at + 1] = b;
    rows[at + 2] = result;
    return result;
  }

  bytes(): number {
    return this.rows.byteLength;
  }

  private place(a: number, b: number): number {
    return ((Math.imul(a, 0x9e3779b1) + Math.imul(b, 0x85ebca6b)) >>> this.shift) << 2;
  }
}

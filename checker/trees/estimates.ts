// Bounds on the distance from situations of one finite tree to one decision. There can be tens of millions, so they
// are rows of a typed array, and a bound that is proved under one tag serves other tags too.

import type { Budget } from "../search/budget.js";
import { enlarged } from "../search/numbering.js";
import { allocate } from "../temporal/spend.js";

/** Stands for an infinite distance. */
export const FAR = 2 ** 29;

/** The row of every situation that has decided the value. */
export const DECIDED = 0;
/** The row of every situation that is known at once never to decide it. */
export const HOPELESS = 1;
export const MISSING = -1;

const CONFIGURATION = 0;
const DECISIONS = 1;
const TAG = 2;
const AT_LEAST = 3;
const AT_MOST = 4;
/** The row before it that has the same configuration, or 0. */
const SIBLING = 5;
const WIDTH = 6;

/** Tags are given by their numbers. */
export class Estimates {
  size = 2;
  private rows = new Int32Array(32 * WIDTH);
  /** Open addressing. An entry is a configuration, then its latest row. */
  private table: Int32Array = new Int32Array(64);
  private configurations = 0;

  /** `offersAll` tells whether every step that is open under the second tag is open under the first. */
  constructor(
    private readonly offersAll: (tag: number, other: number) => boolean,
    private readonly budget: Budget,
  ) {
    this.rows[HOPELESS * WIDTH + AT_LEAST] = FAR;
    this.rows[HOPELESS * WIDTH + AT_MOST] = FAR;
  }

  configuration(row: number): number {
    return this.rows[row * WIDTH + CONFIGURATION];
  }

  /** Those of the first situation that had this row. The other value's bit has no bearing on the distance. */
  decisions(row: number): number {
    return this.rows[row * WIDTH + DECISIONS];
  }

  tag(row: number): number {
    return this.rows[row * WIDTH + TAG];
  }

  atLeast(row: number): number {
    return this.rows[row * WIDTH + AT_LEAST];
  }

  atMost(row: number): number {
    return this.rows[row * WIDTH + AT_MOST];
  }

  raise(row: number, steps: number): void {
    if (steps > this.atLeast(row)) this.rows[row * WIDTH + AT_LEAST] = Math.min(steps, FAR);
  }

  lower(row: number, steps: number): void {
    if (steps < this.atMost(row)) this.rows[row * WIDTH + AT_MOST] = steps;
  }

  find(configuration: number, tag: number): number {
    for (let row = this.latest(configuration); row !== 0; row = this.sibling(row)) {
      if (this.tag(row) === tag) return row;
      if (this.atLeast(row) === FAR && this.offersAll(this.tag(row), tag)) return HOPELESS;
    }
    return MISSING;
  }

  add(configuration: number, decisions: number, tag: number, atLeast: number): number {
    const at = this.size * WIDTH;
    if (at + WIDTH > this.rows.length) this.rows = enlarged(this.rows, at + WIDTH, this.budget);
    if (4 * this.configurations >= this.table.length) this.growTable();
    const { rows, table } = this;
    const place = this.place(configuration);
    if (table[place + 1] === 0) this.configurations++;
    rows[at + CONFIGURATION] = configuration;
    rows[at + DECISIONS] = decisions;
    rows[at + TAG] = tag;
    rows[at + AT_LEAST] = atLeast;
    rows[at + AT_MOST] = FAR;
    rows[at + SIBLING] = table[place + 1];
    table[place] = configuration;
    table[place + 1] = this.size;
    return this.size++;
  }

  /** Takes over what is known of the same configuration under other tags: more choices never lengthen the way. */
  borrow(row: number): void {
    const tag = this.tag(row);
    for (let other = this.latest(this.configuration(row)); other !== 0; other = this.sibling(other)) {
      const atLeast = this.atLeast(other);
      const atMost = this.atMost(other);
      if (atLeast > this.atLeast(row) && this.offersAll(this.tag(other), tag)) this.raise(row, atLeast);
      if (atMost < this.atMost(row) && this.offersAll(tag, this.tag(other))) this.lower(row, atMost);
    }
  }

  private latest(configuration: number): number {
    return this.table[this.place(configuration) + 1];
  }

  private sibling(row: number): number {
    return this.rows[row * WIDTH + SIBLING];
  }

  private place(configuration: number): number {
    const { table } = this;
    const mask = table.length - 2;
    const hash = Math.imul(configuration, 0x9e3779b1);
    let at = (hash ^ (hash >>> 15)) & mask;
    while (table[at + 1] !== 0 && table[at] !== configuration) at = (at + 2) & mask;
    return at;
  }

  private growTable(): void {
    const old = this.table;
    this.table = allocate(2 * old.length, this.budget);
    for (let at = 0; at < old.length; at += 2) {
      if (old[at + 1] === 0) continue;
      const place = this.place(old[at]);
      this.table[place] = old[at];
      this.table[place + 1] = old[at + 1];
    }
  }
}

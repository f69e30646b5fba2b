import type { Budget } from "../search/budget.js";
import { Numbering } from "../search/numbering.js";
import { IntList, spend } from "./spend.js";

/** Numbers pairs of natural numbers from 0. */
class Pairs {
  private readonly numbering: Numbering;
  private readonly pair = new Int32Array(2);

  constructor(budget: Budget) {
    this.numbering = new Numbering(2, budget);
  }

  id(first: number, second: number): number {
    this.pair[0] = first;
    this.pair[1] = second;
    const known = this.numbering.find(this.pair);
    return known >= 0 ? known : this.numbering.add(this.pair);
  }

  /** Valid until the next call. */
  get(id: number): Int32Array {
    return this.numbering.state(id, this.pair);
  }
}

/** Remembers a function of two natural numbers, outside the JavaScript heap. It may not call itself. */
export function memoised(
  compute: (first: number, second: number) => number,
  budget: Budget,
): (first: number, second: number) => number {
  const pairs = new Pairs(budget);
  const values = new IntList(budget);
  const pending = -(2 ** 31);
  return (first, second) => {
    const id = pairs.id(first, second);
    if (id === values.length) values.push(pending);
    // An entry stays pending if its computation throws.
    if (values.data[id] === pending) values.data[id] = compute(first, second);
    return values.data[id];
  };
}

export const EMPTY_SET = 0;

/** Gives each set of natural numbers a number. A set is a pair of its greatest member and the set of the others. */
export class Sets {
  private readonly pairs: Pairs;

  constructor(private readonly budget: Budget) {
    this.pairs = new Pairs(budget);
  }

  of(members: Iterable<number>): number {
    let set = EMPTY_SET;
    for (const member of Int32Array.from(new Set(members)).sort()) {
      spend(this.budget);
      set = this.pairs.id(set, member) + 1;
    }
    return set;
  }

  /** In ascending order. */
  members(set: number): number[] {
    const members: number[] = [];
    for (let rest = set; rest !== EMPTY_SET; ) {
      const pair = this.pairs.get(rest - 1);
      members.push(pair[1]);
      rest = pair[0];
    }
    return members.reverse();
  }
}

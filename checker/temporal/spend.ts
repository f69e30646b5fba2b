import type { Budget } from "../search/budget.js";
import type { Stop } from "../search/limits.js";

/** Unwinds an analysis that has run out of budget. */
export class LimitReached extends Error {
  constructor(readonly stop: Stop) {
    super(`stopped by the limit on ${stop}`);
  }
}

/** Accounts for a small piece of work, done while so many states are held. */
export function spend(budget: Budget, states = 0): void {
  const stop = budget.poll(states);
  if (stop !== null) throw new LimitReached(stop);
}

export function allocate(length: number, budget: Budget): Int32Array {
  if (!budget.affords(4 * length)) throw new LimitReached("memory");
  return new Int32Array(length);
}

/** A list of integers outside the JavaScript heap. */
export class IntList {
  length = 0;
  data: Int32Array = new Int32Array(16);

  constructor(private readonly budget: Budget) {}

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = allocate(2 * this.length, this.budget);
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  items(): Int32Array {
    return this.data.subarray(0, this.length);
  }
}

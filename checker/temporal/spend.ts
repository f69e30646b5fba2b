import { type Budget, Stopped } from "../search/budget.js";

/** Accounts for a small piece of work, done while so many states are held. */
export function spend(budget: Budget, states = 0): void {
  const stop = budget.poll(states);
  if (stop !== null) throw new Stopped(stop);
}

export function allocate(length: number, budget: Budget): Int32Array {
  budget.claim(4 * length);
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

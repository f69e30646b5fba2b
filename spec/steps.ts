/** A state is a fixed number of slots, each from 0 to 2^31 - 1. Two states are equal exactly if their slots are. */
export type State = Int32Array;

/**
 * A reusable buffer of steps, each as a patch to its source state:
 * `action, count`, then `count` times `slot, value`. Only slots that change are listed, each once, so a step that
 * changes nothing has a count of 0. The same step may be listed twice.
 */
export class Steps {
  data: Int32Array = new Int32Array(256);
  length = 0;

  /** Makes room for `words` more, and returns the possibly new `data`. */
  reserve(words: number): Int32Array {
    if (this.length + words > this.data.length) {
      const larger = new Int32Array(2 * (this.length + words));
      larger.set(this.data);
      this.data = larger;
    }
    return this.data;
  }

  add(action: number, source: State, target: State): void {
    const data = this.reserve(2 + 2 * source.length);
    const start = this.length;
    let end = start + 2;
    for (let slot = 0; slot < source.length; slot++) {
      if (source[slot] === target[slot]) continue;
      data[end++] = slot;
      data[end++] = target[slot];
    }
    data[start] = action;
    data[start + 1] = (end - start - 2) >> 1;
    this.length = end;
  }

  /** The steps with whole target states, for cold paths. */
  list(source: State): Step[] {
    const steps: Step[] = [];
    for (let at = 0; at < this.length; ) {
      const action = this.data[at];
      const end = at + 2 + 2 * this.data[at + 1];
      const state = source.slice();
      for (at += 2; at < end; at += 2) state[this.data[at]] = this.data[at + 1];
      steps.push({ action, state });
    }
    return steps;
  }
}

export interface Step {
  readonly action: number;
  readonly state: State;
}

/** All that a search needs. Products and quotients implement it too, with action numbers of their own. */
export interface Space {
  readonly width: number;
  initial(): Iterable<State>;
  /** Appends every step from `state`, in an order that depends on its values alone. May throw an EvaluationError. */
  steps(state: State, out: Steps): void;
}

export function successors(space: Space, state: State): Step[] {
  const out = new Steps();
  space.steps(state, out);
  return out.list(state);
}

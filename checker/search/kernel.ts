// The loops that run for each step of a search. They are compiled for keys of one length, in kernel-text.ts, because
// V8 unrolls no loop: that makes them nearly twice as fast.

import type { State } from "../../spec/steps.js";
import { kernelText, MOST_UNROLLED } from "./kernel-text.js";

/**
 * A candidate is a hash and then a key. The table is a list of open-addressed segments that hold keys inline. The low
 * bits of a hash choose the segment, so threads that keep to different low bits need no locks.
 */
export interface Kernel {
  /**
   * The keys that this thread has offered lately. Steps that commute lead to one state from sources that are close
   * in the queue, so this small cache spares the table half of its look-ups or more. Zeros empty it.
   */
  readonly recent: Int32Array;
  /** Whoever last filled `recent`. */
  user: symbol | undefined;
  /** Makes candidates of `count` keys. */
  copy(keys: Int32Array, count: number, candidates: Int32Array): void;
  /** Starts on an empty list of candidates. */
  begin(): void;
  /**
   * Applies the steps in `data[0..length)` to `state`, whose key is at `from`. The targets that are not recent
   * become candidates by the next `flush`. Returns 0, or the event that makes the candidates void.
   */
  patch(
    pieces: Int32Array,
    data: Int32Array,
    length: number,
    state: State,
    keys: Int32Array,
    from: number,
    candidates: Int32Array,
  ): number;
  /** Returns where the candidates end, or -1 if they do not fit. */
  flush(candidates: Int32Array): number;
  /**
   * Looks up the candidates at the offsets `order[from..to)`, and adds them if `keep`. Moves the offsets of those
   * that were missing to the front, and returns where these end.
   */
  filter(
    segments: readonly Int32Array[],
    candidates: Int32Array,
    order: Int32Array,
    from: number,
    to: number,
    keep: boolean,
  ): number;
  /** After the segments have doubled, shares the keys of an old one between it and its new twin. */
  split(segments: readonly Int32Array[], index: number): void;
}

const kernels: Kernel[] = [];

/** For short keys the searches of a thread share it, and so what V8 has made of it. */
export function kernelFor(words: number): Kernel {
  const kernel = kernels[words] ?? (new Function(kernelText(words))() as Kernel);
  if (words <= MOST_UNROLLED) kernels[words] = kernel;
  return kernel;
}

/** Plain data, so that it crosses threads. */
export interface Limits {
  /** A bound on breadth-first levels: what it cuts gives `bounded`, where the other limits give `unknown`. */
  readonly depth?: number;
  readonly maxStates?: number;
  /** Bytes. Without it, most of the machine's memory. */
  readonly maxMemory?: number;
  /** As `Date.now()` counts. */
  readonly deadline?: number;
  /** Over shared memory. Another thread stores 1 in it to interrupt. */
  readonly interrupt?: Int32Array;
}

/** `memory` is that of the process, and `heap` a thread's JavaScript heap. */
export const STOPS = ["states", "memory", "heap", "time", "interrupt"] as const;
export type Stop = (typeof STOPS)[number];

export interface Progress {
  /** What is being done, such as `System` or `System.Termination: fair cycles`. */
  readonly activity: string;
  readonly states: number;
  readonly depth: number;
}

// The memory that the threads of a search share.

import type { LayoutData } from "./layout.js";

/** Consecutive states of the queue, and what becomes of them in one round. One thread at a time writes each part. */
export interface Chunk {
  readonly head: Int32Array;
  readonly sources: Int32Array;
  /** The targets of their steps that were not offered lately, in order, each a hash and then a key. */
  readonly candidates: Int32Array;
  /** Offsets into `candidates`, grouped by part of the table. */
  readonly order: Int32Array;
  /** Where each part's group starts and ends. After the look-up, a group holds only new states. */
  readonly groups: Int32Array;
  /** The keys of the new states that count, in order. */
  readonly accepted: Int32Array;
}

// The fields of a chunk's head.
export const SOURCES = 0;
export const CANDIDATES = 1;
export const ACCEPTED = 2;
/** The first source whose steps could not be evaluated, or -1, and where its candidates would have begun. */
export const FAILED = 3;
export const FAILED_AFTER = 4;
export const EVENTS = 5;

// What can happen to a chunk, as bits of EVENTS.
/** A slot needs more bits than the layout gives it. */
export const TOO_NARROW = 1;
/** The candidates do not fit. */
export const TOO_MANY = 2;
export const FOUND = 4;
export const CUT_BY_CONSTRAINT = 8;
export const CUT_BY_DEPTH = 16;

export interface Workspace {
  readonly layout: LayoutData;
  readonly segments: readonly Int32Array[];
  readonly chunks: readonly Chunk[];
  readonly round: Int32Array;
  /** For each slot, the bits of the values that did not fit. */
  readonly overflow: Int32Array;
  /** 1 for each goal that is still sought, and last for a failure. */
  readonly sought: Int32Array;
}

// The fields of `round`.
export const CHUNKS = 0;
/** A power of two, and no more than the segments. */
export const PARTS = 1;
/** 1 where the candidates lie beyond the depth bound, so that they are only looked up. */
export const BEYOND = 2;
/** Changes whenever keys that were offered may be missing from the table. */
export const EPOCH = 3;

export const MOST_PARTS = 64;

const SEGMENT_WORDS = 1 << 18;
/** With fewer, chance alone could fill one segment while the table has room. */
const LEAST_ENTRIES = 4096;

/** The words in each segment of the table. No single array has to be large. */
export function segmentLength(words: number): number {
  return Math.max(SEGMENT_WORDS, 2 ** Math.ceil(Math.log2(LEAST_ENTRIES * words)));
}

export function sharedWords(length: number): Int32Array {
  return new Int32Array(new SharedArrayBuffer(4 * length));
}

export function createChunk(words: number, sources: number, candidates: number): Chunk {
  return {
    head: sharedWords(EVENTS + 1),
    sources: sharedWords(sources * words),
    candidates: sharedWords(candidates * (words + 1)),
    order: sharedWords(candidates),
    groups: sharedWords(2 * MOST_PARTS),
    accepted: sharedWords(candidates * words),
  };
}

/** The kinds of task. `split` is given a segment, `lookUp` a part of the table, and the others a chunk. */
export const Phase = { expand: 0, copy: 1, lookUp: 2, test: 3, split: 4 } as const;
export type Phase = (typeof Phase)[keyof typeof Phase];

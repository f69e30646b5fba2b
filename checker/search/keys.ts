// Keys are runs of words in typed arrays. V8 unrolls no loop, so the first, second and last words are written out.
// In a short key some of these are the same word, which costs less than a branch.

/** Set in the first word of a table's entry that is in use. No key has this bit. */
export const USED = 1 << 31;

function second(words: number): number {
  return (1 - words) >>> 31;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function hashKey(keys: Int32Array, at: number, words: number): number {
  let hash = mix(mix(mix(0x2545f491, keys[at]), keys[at + second(words)]), keys[at + words - 1]);
  for (let word = 2; word < words - 1; word++) hash = mix(hash, keys[at + word]);
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

/** A candidate is a hash and then a key. */
export function hashCandidates(candidates: Int32Array, count: number, words: number): void {
  for (let at = 0; at < count * (words + 1); at += words + 1) candidates[at] = hashKey(candidates, at + 1, words);
}

export function copyKey(from: Int32Array, at: number, into: Int32Array, place: number, words: number): void {
  const next = second(words);
  const last = words - 1;
  into[place] = from[at];
  into[place + next] = from[at + next];
  into[place + last] = from[at + last];
  for (let word = 2; word < last; word++) into[place + word] = from[at + word];
}

/** 0 exactly if two keys are equal, USED aside. */
export function keyDifference(left: Int32Array, at: number, right: Int32Array, place: number, words: number): number {
  const next = second(words);
  const last = words - 1;
  let bits =
    (left[at] ^ right[place]) | (left[at + next] ^ right[place + next]) | (left[at + last] ^ right[place + last]);
  for (let word = 2; word < last; word++) bits |= left[at + word] ^ right[place + word];
  return bits & ~USED;
}

/** On shared memory, `set` is several times as slow as this. */
export function copyWords(from: Int32Array, at: number, into: Int32Array, place: number, length: number): void {
  for (let word = 0; word < length; word++) into[place + word] = from[at + word];
}

const RECENT_WORDS = 1 << 16;

/**
 * The keys that one thread has offered lately. Steps that commute lead to one state from sources that are close
 * in the queue, so this small cache spares the table most of its look-ups.
 */
export class Recent {
  private readonly keys: Int32Array;
  private readonly shift: number;

  constructor(readonly words: number) {
    const bits = Math.max(1, Math.floor(Math.log2(RECENT_WORDS / words)));
    this.keys = new Int32Array(words << bits);
    this.shift = 32 - bits;
  }

  clear(): void {
    this.keys.fill(0);
  }

  /** Remembers some candidates. Lists the offsets of those that it did not know, and returns how many they are. */
  sift(candidates: Int32Array, count: number, offsets: Int32Array): number {
    const { keys, words, shift } = this;
    // No branch or address depends on a comparison here, so the loads of many candidates overlap.
    for (let index = 0, at = 0; index < count; index++, at += words + 1) {
      const place = Math.imul(candidates[at] >>> shift, words);
      const difference = (~keys[place] & USED) | keyDifference(keys, place, candidates, at + 1, words);
      copyKey(candidates, at + 1, keys, place, words);
      keys[place] |= USED;
      offsets[index] = (difference | (0 - difference)) >>> 31;
    }
    let kept = 0;
    for (let index = 0, at = 0; index < count; index++, at += words + 1) {
      const unknown = offsets[index];
      offsets[kept] = at;
      kept += unknown;
    }
    return kept;
  }
}

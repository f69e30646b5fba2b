import { copyKey, hashKey, keyDifference, USED } from "./keys.js";

const SEGMENT_WORDS = 1 << 18;
/** With fewer, chance alone could fill one segment while the table has room. */
const LEAST_ENTRIES = 4096;
/** So many entries are read ahead, so that their cache misses overlap. */
const BATCH = 128;
const PAGE_WORDS = 1024;

export function segmentLength(words: number): number {
  return Math.max(SEGMENT_WORDS, 2 ** Math.ceil(Math.log2(LEAST_ENTRIES * words)));
}

/**
 * A set of keys, kept inline in open-addressed segments. The low bits of a hash choose the segment, so threads
 * that keep to different low bits need no locks. The table doubles by splitting each segment where it is, which
 * leaves no old copy behind, and no single array has to be large.
 */
export class Table {
  private readonly entries: number;
  /** Maps 31 bits of a hash to an entry. */
  private readonly scale: number;
  private readonly places = new Int32Array(BATCH);
  private spare: Int32Array | undefined;
  /** Keeps the reads ahead from being optimised away. */
  touched = 0;

  constructor(
    private readonly segments: readonly Int32Array[],
    private readonly words: number,
  ) {
    this.entries = Math.floor(segments[0].length / words);
    this.scale = this.entries / 2 ** 31;
  }

  /**
   * Looks up the candidates, each a hash and then a key, at the offsets `order[from..to)`, and adds them if `keep`.
   * Moves the offsets of those that were missing to the front, and returns where these end.
   */
  filter(candidates: Int32Array, order: Int32Array, from: number, to: number, keep: boolean): number {
    const { segments, words, scale, places } = this;
    const mask = segments.length - 1;
    const end = this.entries * words;
    let missing = from;
    let touched = 0;
    for (let first = from; first < to; first += BATCH) {
      const count = Math.min(BATCH, to - first);
      for (let k = 0; k < count; k++) {
        const hash = candidates[order[first + k]];
        const place = Math.imul(((hash >>> 1) * scale) | 0, words);
        places[k] = place;
        touched |= segments[hash & mask][place];
      }
      for (let k = 0; k < count; k++) {
        const at = order[first + k];
        const segment = segments[candidates[at] & mask];
        for (let place = places[k]; ; place = place + words === end ? 0 : place + words) {
          if (segment[place] === 0) {
            if (keep) {
              copyKey(candidates, at + 1, segment, place, words);
              segment[place] |= USED;
            }
            order[missing++] = at;
            break;
          }
          if (keyDifference(segment, place, candidates, at + 1, words) === 0) break;
        }
      }
    }
    this.touched = touched;
    return missing;
  }

  /** After the segments have doubled, shares the keys of an old one between it and its new twin. */
  split(index: number): void {
    const { segments, words, scale } = this;
    const mask = segments.length - 1;
    const end = this.entries * words;
    const source = segments[index];
    this.spare ??= new Int32Array(source.length);
    const old = this.spare;
    let length = 0;
    for (let at = 0; at < end; at += words) {
      copyKey(source, at, old, length, words);
      old[length] ^= USED;
      length += words & (source[at] >> 31);
      source[at] = 0;
    }
    // Writing first costs one fault for each new page, where reading first costs two.
    const twin = segments[index + (segments.length >> 1)];
    for (let at = 0; at < end; at += PAGE_WORDS) twin[at] = 0;
    for (let at = 0; at < length; at += words) {
      const hash = hashKey(old, at, words);
      const segment = segments[hash & mask];
      let place = Math.imul(((hash >>> 1) * scale) | 0, words);
      while (segment[place] !== 0) place = place + words === end ? 0 : place + words;
      copyKey(old, at, segment, place, words);
      segment[place] |= USED;
    }
  }
}

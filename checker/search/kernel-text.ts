// The code of a Kernel. It is made of numbers and our own names alone.
//
// Each function names the scratch arrays again before its loops, since only then does V8 take their addresses and
// lengths for constants. `| 0` spares an addition its check for overflow.

import { FROM, MASK, NEXT, PIECE, SHIFT, WORD } from "./layout.js";
import { segmentLength, TOO_MANY, TOO_NARROW } from "./workspace.js";

/** Longer keys are handled by loops. */
export const MOST_UNROLLED = 16;
/** Flips the top bit of the first word of an entry that is in use. No key has this bit. */
const USED = 1 << 31;
const RECENT_WORDS = 1 << 16;
/** So many keys are taken at once, so that their cache misses overlap. */
const BATCH = 256;
/** A probe often runs on into the next cache line, so the word this far on is read ahead too. */
const REACH = 12;
const PAGE_WORDS = 1024;

/** Statements about the key at hand, which is in variables if it is short, and otherwise in the array `key`. */
class KeyText {
  private readonly unrolled: boolean;

  constructor(readonly words: number) {
    this.unrolled = words <= MOST_UNROLLED;
  }

  word(index: number | string): string {
    return this.unrolled ? `k${index}` : `key[${index}]`;
  }

  read(array: string, at: string): string {
    return this.each(0, (j) => `${this.unrolled ? "const " : ""}${this.word(j)} = ${array}[${at} + ${j} | 0];`);
  }

  write(array: string, at: string, mark = 0): string {
    const rest = this.each(1, (j) => `${array}[${at} + ${j} | 0] = ${this.word(j)};`);
    return `${array}[${at} | 0] = ${this.word(0)} ^ ${mark}; ${rest}`;
  }

  /** Makes `difference` 0 exactly if an entry is in use and holds the key. */
  compare(array: string, at: string): string {
    const rest = this.each(1, (j) => `difference |= ${array}[${at} + ${j} | 0] ^ ${this.word(j)};`);
    return `let difference = ${array}[${at}] ^ ${this.word(0)} ^ ${USED}; ${rest}`;
  }

  /** Sets `hash`, to which the mark makes no difference. */
  hash(): string {
    const mix = (word: string): string => `hash = Math.imul(hash ^ ${word}, 0x9e3779b1); hash ^= hash >>> 15;`;
    return `let hash = 0x2545f491; ${mix(`(${this.word(0)} & ${~USED})`)} ${this.each(1, (j) => mix(this.word(j)))}
      hash = Math.imul(hash, 0x85ebca6b); hash ^= hash >>> 13;`;
  }

  private each(first: number, statement: (j: number | string) => string): string {
    if (!this.unrolled) return `for (let j = ${first}; j < ${this.words}; j++) { ${statement("j")} }`;
    return Array.from({ length: this.words - first }, (_, j) => statement(first + j)).join(" ");
  }
}

/** From steps to candidates. */
function offering(key: KeyText): string {
  const { words } = key;
  const recentBits = Math.max(1, Math.floor(Math.log2(RECENT_WORDS / words)));
  const flip = (bits: string): string => `mask = pieces[piece + ${MASK} | 0];
    targets[waiting + pieces[piece + ${WORD} | 0] | 0] ^= (${bits} & mask) << pieces[piece + ${SHIFT} | 0];`;
  return `
const RECENT = new Int32Array(${words << recentBits});
const TARGETS = new Int32Array(${BATCH * words});
let targetsEnd = 0, candidatesEnd = 0;

function copy(keys, count, candidates) {
  const key = KEY;
  for (let index = 0; index < count; index++) {
    const from = index * ${words}, at = from + index;
    ${key.read("keys", "from")}
    ${key.hash()}
    candidates[at] = hash;
    ${key.write("candidates", "at + 1")}
  }
}

function begin() {
  targetsEnd = candidatesEnd = 0;
}

function patch(pieces, data, length, state, keys, from, candidates) {
  const key = KEY, targets = TARGETS;
  let at = 0;
  for (;;) {
    let waiting = targetsEnd | 0;
    ${key.read("keys", "from")}
    while (at < length && waiting < ${BATCH * words}) {
      const last = at + 2 + (data[at + 1 | 0] << 1) | 0;
      at = at + 2 | 0;
      if (at === last) continue;
      ${key.write("targets", "waiting")}
      for (; at < last; at = at + 2 | 0) {
        const slot = data[at], bits = state[slot] ^ data[at + 1 | 0];
        let piece = Math.imul(slot, ${PIECE}), mask;
        ${flip("bits")}
        for (let rest = bits; rest > mask; ) {
          piece = pieces[piece + ${NEXT} | 0];
          if (piece === 0) return ${TOO_NARROW};
          rest = bits >> pieces[piece + ${FROM} | 0];
          ${flip("rest")}
        }
      }
      waiting = waiting + ${words} | 0;
    }
    targetsEnd = waiting;
    if (at === length) return 0;
    if (flush(candidates) < 0) return ${TOO_MANY};
  }
}

// No branch depends on a comparison here, so the loads of many keys overlap.
function flush(candidates) {
  const key = KEY, recent = RECENT, targets = TARGETS, waiting = targetsEnd | 0;
  let end = candidatesEnd | 0;
  if (end + waiting + waiting / ${words} > candidates.length) return -1;
  for (let at = 0; at < waiting; at = at + ${words} | 0) {
    ${key.read("targets", "at")}
    ${key.hash()}
    const place = Math.imul(hash >>> ${32 - recentBits}, ${words});
    ${key.compare("recent", "place")}
    ${key.write("recent", "place", USED)}
    candidates[end] = hash;
    ${key.write("candidates", "end + 1")}
    end = end + (${words + 1} & ((difference | (0 - difference)) >> 31)) | 0;
  }
  targetsEnd = 0;
  return candidatesEnd = end;
}`;
}

/** The table doubles by splitting each segment where it is, which leaves no old copy behind. */
function table(key: KeyText): string {
  const { words } = key;
  const length = segmentLength(words);
  const entries = Math.floor(length / words);
  const home = `Math.imul((hash >>> 1) * ${entries / 2 ** 31} | 0, ${words})`;
  const advance = `place = place === ${(entries - 1) * words} ? 0 : place + ${words} | 0`;
  return `
const PLACES = new Int32Array(${BATCH});
const HOMES = new Int32Array(${BATCH});
const SPARE = new Int32Array(${length + words});

function readAhead(segments, count) {
  const places = PLACES, homes = HOMES;
  let read = 0;
  for (let index = 0; index < count; index++) {
    const segment = segments[homes[index]], place = places[index];
    read |= segment[place] | segment[(place + ${REACH}) & ${length - 1}];
  }
  // Keeps the reads from being optimised away.
  SPARE[0] = read;
}

function filter(segments, candidates, order, from, to, keep) {
  const key = KEY, places = PLACES, homes = HOMES, mask = segments.length - 1;
  let missing = from;
  for (let first = from; first < to; first += ${BATCH}) {
    const count = Math.min(${BATCH}, to - first);
    for (let index = 0; index < count; index++) {
      const hash = candidates[order[first + index | 0]];
      places[index] = ${home};
      homes[index] = hash & mask;
    }
    readAhead(segments, count);
    for (let index = 0; index < count; index++) {
      const at = order[first + index | 0], segment = segments[homes[index]];
      ${key.read("candidates", "at + 1")}
      for (let place = places[index]; ; ${advance}) {
        if (segment[place] === 0) {
          if (keep) { ${key.write("segment", "place", USED)} }
          order[missing++] = at;
          break;
        }
        ${key.compare("segment", "place")}
        if (difference === 0) break;
      }
    }
  }
  return missing;
}

function drain(segment) {
  const key = KEY, spare = SPARE;
  let end = 0;
  for (let at = 0; at < ${entries * words}; at += ${words}) {
    ${key.read("segment", "at")}
    ${key.write("spare", "end")}
    end = end + (${words} & (${key.word(0)} >> 31)) | 0;
    segment[at] = 0;
  }
  return end;
}

function refill(segments, end) {
  const key = KEY, spare = SPARE, mask = segments.length - 1;
  for (let at = 0; at < end; at += ${words}) {
    ${key.read("spare", "at")}
    ${key.hash()}
    const segment = segments[hash & mask];
    let place = ${home};
    while (segment[place] !== 0) ${advance};
    ${key.write("segment", "place")}
  }
}

function split(segments, index) {
  const twin = segments[index + (segments.length >> 1)];
  // Writing first costs one fault for each new page, where reading first costs two.
  for (let at = 0; at < ${length}; at += ${PAGE_WORDS}) twin[at] = 0;
  refill(segments, drain(segments[index]));
}`;
}

export function kernelText(words: number): string {
  const key = new KeyText(words);
  return `"use strict";
const KEY = new Int32Array(${words});
${offering(key)}
${table(key)}
return { recent: RECENT, user: undefined, copy, begin, patch, flush, filter, split };`;
}

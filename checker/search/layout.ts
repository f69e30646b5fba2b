import type { State } from "../../spec/steps.js";

/** The top bit of a word is never used, so that a table can mark its entries with it. */
const WORD_BITS = 31;

// The fields of a piece: a run of a slot's bits that lies within one word.
export const WORD = 0;
export const SHIFT = 1;
export const MASK = 2;
/** Where the slot's next piece is, or 0. */
export const NEXT = 3;
const SLOT = 4;
/** The place of the piece's lowest bit within the slot. */
export const FROM = 5;
export const PIECE = 6;

/** A layout that has lasted for so many states is likely to stay. */
const COMPILE_AFTER = 20_000;
/** V8 does not optimise a longer function. */
const MOST_COMPILED_SLOTS = 500;

type Unpack = (keys: Int32Array, at: number, state: State) => State;

/** Plain data, for threads and checkpoints. */
export interface LayoutData {
  readonly width: number;
  readonly words: number;
  /** Piece k holds the lowest bits of slot k. Further pieces follow those. */
  readonly pieces: readonly number[];
}

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}

/**
 * Packs states into keys of a few words, giving each slot only the bits that its values have needed so far.
 * A slot that outgrows them gets spare bits wherever there are some, so keys made before stay valid.
 */
export class Layout {
  readonly width: number;
  readonly words: number;
  readonly pieces: Int32Array;
  private unpacked = 0;
  private compiled: Unpack | undefined;

  constructor({ width, words, pieces }: LayoutData) {
    this.width = width;
    this.words = words;
    this.pieces = Int32Array.from(pieces);
  }

  /** A word for each slot, which no value outgrows. */
  static loose(width: number): Layout {
    const pieces: number[] = [];
    for (let slot = 0; slot < width; slot++) pieces.push(slot, 0, 2 ** WORD_BITS - 1, 0, slot, 0);
    return new Layout({ width, words: Math.max(1, width), pieces });
  }

  /** As few words as hold values up to `largest`, with slots kept in one piece where they fit. */
  static tight(largest: Int32Array, leastWords = 1): Layout {
    const width = largest.length;
    const bits = largest.reduce((sum, value) => sum + bitLength(value), 0);
    const pieces: number[] = [];
    for (let slot = 0; slot < width; slot++) pieces.push(0, 0, 0, 0, slot, 0);
    const words = Math.max(leastWords, Math.ceil(bits / WORD_BITS));
    return new Layout({ width, words, pieces }).widened(largest) as Layout;
  }

  data(): LayoutData {
    return { width: this.width, words: this.words, pieces: [...this.pieces] };
  }

  /** Whether some slot is in several pieces. */
  get fragmented(): boolean {
    return this.pieces.length > PIECE * this.width;
  }

  /** The largest value that each slot can hold. */
  capacities(): Int32Array {
    const { pieces } = this;
    const largest = new Int32Array(this.width);
    for (let at = 0; at < pieces.length; at += PIECE)
      largest[pieces[at + SLOT]] |= pieces[at + MASK] << pieces[at + FROM];
    return largest;
  }

  /**
   * A layout that also holds values up to `largest`. If it has the same number of words, this layout's keys mean
   * the same in it. Otherwise they must be packed again.
   */
  holding(largest: Int32Array): Layout {
    const capacities = this.capacities().map((capacity, slot) => capacity | largest[slot]);
    return this.widened(largest) ?? Layout.tight(capacities, this.words + 1 + (this.words >> 3));
  }

  private widened(largest: Int32Array): Layout | null {
    const pieces = Array.from(this.pieces);
    const used = new Int32Array(this.words);
    for (let at = 0; at < pieces.length; at += PIECE) used[pieces[at + WORD]] += bitLength(pieces[at + MASK]);
    const have = this.capacities().map(bitLength);
    const lacks = (slot: number): number => bitLength(largest[slot]) - have[slot];
    for (const slot of [...largest.keys()].sort((a, b) => lacks(b) - lacks(a))) {
      while (lacks(slot) > 0) {
        let word = used.findIndex((bits) => bits + lacks(slot) <= WORD_BITS);
        if (word < 0) word = used.reduce((emptiest, bits, at) => (bits < used[emptiest] ? at : emptiest), 0);
        const bits = Math.min(lacks(slot), WORD_BITS - used[word]);
        if (bits === 0) return null;
        let at = PIECE * slot;
        if (have[slot] > 0) {
          while (pieces[at + NEXT] !== 0) at = pieces[at + NEXT];
          at = pieces[at + NEXT] = pieces.length;
        }
        pieces.splice(at, PIECE, word, used[word], 2 ** bits - 1, 0, slot, have[slot]);
        used[word] += bits;
        have[slot] += bits;
      }
    }
    return new Layout({ width: this.width, words: this.words, pieces });
  }

  /** Flips the given bits of a slot in the key at `at`. False if the slot has too few bits. */
  flip(keys: Int32Array, at: number, slot: number, bits: number): boolean {
    const { pieces } = this;
    let piece = Math.imul(PIECE, slot);
    let mask = pieces[piece + MASK];
    keys[at + pieces[piece + WORD]] ^= (bits & mask) << pieces[piece + SHIFT];
    for (let rest = bits; rest > mask; ) {
      piece = pieces[piece + NEXT];
      if (piece === 0) return false;
      rest = bits >> pieces[piece + FROM];
      mask = pieces[piece + MASK];
      keys[at + pieces[piece + WORD]] ^= (rest & mask) << pieces[piece + SHIFT];
    }
    return true;
  }

  /** False if some slot has too few bits. */
  pack(state: State, keys: Int32Array, at: number): boolean {
    for (let word = 0; word < this.words; word++) keys[at + word] = 0;
    for (let slot = 0; slot < this.width; slot++) if (!this.flip(keys, at, slot, state[slot])) return false;
    return true;
  }

  unpack(keys: Int32Array, at: number, state: State): State {
    if (this.compiled !== undefined) return this.compiled(keys, at, state);
    if (++this.unpacked === COMPILE_AFTER && this.width <= MOST_COMPILED_SLOTS) this.compiled = this.compileUnpack();
    const { pieces, width } = this;
    let piece = 0;
    for (let slot = 0; slot < width; slot++, piece += PIECE) {
      state[slot] = (keys[at + pieces[piece + WORD]] >> pieces[piece + SHIFT]) & pieces[piece + MASK];
    }
    for (; piece < pieces.length; piece += PIECE) {
      const bits = (keys[at + pieces[piece + WORD]] >> pieces[piece + SHIFT]) & pieces[piece + MASK];
      state[pieces[piece + SLOT]] |= bits << pieces[piece + FROM];
    }
    return state;
  }

  /** The same as straight-line code, which is several times as fast. Its text is made of numbers alone. */
  private compileUnpack(): Unpack {
    const { pieces } = this;
    const terms = Array.from({ length: this.width }, (): string[] => []);
    for (let at = 0; at < pieces.length; at += PIECE) {
      const bits = `(w${pieces[at + WORD]} >> ${pieces[at + SHIFT]}) & ${pieces[at + MASK]}`;
      terms[pieces[at + SLOT]].push(`((${bits}) << ${pieces[at + FROM]})`);
    }
    const reads = Array.from({ length: this.words }, (_, word) => `const w${word} = keys[at + ${word}];`);
    const writes = terms.map((parts, slot) => `state[${slot}] = ${parts.join(" | ")};`);
    return new Function("keys", "at", "state", [...reads, ...writes, "return state;"].join("\n")) as Unpack;
  }
}

import type { State } from "../../spec/steps.js";
import { type Budget, Stopped } from "./budget.js";
import type { Crew } from "./crew.js";
import { copyWords } from "./keys.js";
import { Layout } from "./layout.js";
import type { StateLog } from "./log.js";
import { Pace } from "./pace.js";
import {
  BEYOND,
  CANDIDATES,
  CHUNKS,
  type Chunk,
  createChunk,
  EPOCH,
  EVENTS,
  MOST_PARTS,
  PARTS,
  Phase,
  SOURCES,
  segmentLength,
  sharedWords,
  TOO_MANY,
  TOO_NARROW,
} from "./workspace.js";

export const MOST_SOURCES = 1024;
const CANDIDATE_WORDS = 1 << 17;
const CHUNKS_PER_THREAD = 8;
const PARTS_PER_THREAD = 4;
/** The table doubles at the first load if memory allows, and cannot go on past the second. */
const USUAL_LOAD = 0.72;
const HIGHEST_LOAD = 0.85;
const MOST_SEGMENTS = 1 << 16;
/** Slots in pieces are slower to patch. At these sizes, joining them is still cheap. */
const TIDY_AT = [1 << 12, 1 << 15, 1 << 18];

/** Tells which successors of the log's states are new. It sizes the layout, the table and the chunks as they fill. */
export class Store {
  readonly pace = new Pace();
  private chunks: Chunk[] = [];
  private segments: Int32Array[] = [];
  private readonly round = sharedWords(EPOCH + 1);
  private readonly overflow: Int32Array;
  /** The entries in the table. Unlike the log, it holds states that were cut. */
  private entries = 0;
  /** The generation of the log whose keys the table holds. */
  private generation = -1;
  private tidied = 0;
  private sourcesPerChunk = 16;
  private candidatesPerChunk = 0;

  constructor(
    private readonly log: StateLog,
    private readonly crew: Crew,
    private readonly budget: Budget,
    private readonly sought: Int32Array,
  ) {
    this.overflow = sharedWords(log.layout.width);
  }

  /** Looks up some start states, MOST_SOURCES at most. */
  async offer(states: readonly State[]): Promise<readonly Chunk[]> {
    const largest = new Int32Array(this.log.layout.width);
    for (const state of states) for (let slot = 0; slot < state.length; slot++) largest[slot] |= state[slot];
    this.widen(largest);
    await this.prepare();
    const { layout } = this.log;
    const [chunk] = this.chunks;
    for (const [index, state] of states.entries()) layout.pack(state, chunk.sources, index * layout.words);
    chunk.head[SOURCES] = states.length;
    await this.generate(Phase.copy, 1);
    return this.lookUp(false);
  }

  /** Expands the first few of the states from `from` up to `to`, and looks up their successors. */
  async expand(from: number, to: number, beyond: boolean): Promise<readonly Chunk[]> {
    for (;;) {
      this.tidy();
      await this.prepare();
      const chunks = await this.generate(Phase.expand, this.load(from, to, this.sourcesPerChunk));
      const events = chunks.reduce((all, { head }) => all | head[EVENTS], 0);
      if (events & TOO_NARROW) this.widen(this.overflow);
      if (events & TOO_MANY) this.makeRoom();
      if (events !== 0) {
        this.round[EPOCH]++;
        continue;
      }
      const branching = chunks.reduce((most, { head }) => Math.max(most, head[CANDIDATES] / head[SOURCES]), 1);
      const fitting = Math.ceil(this.candidatesPerChunk / (2 * branching));
      this.sourcesPerChunk = Math.min(MOST_SOURCES, 2 * this.sourcesPerChunk, fitting);
      return this.lookUp(beyond);
    }
  }

  /** Deals states of the log into chunks, and returns how many it filled. */
  private load(from: number, to: number, most: number): number {
    const threads = this.crew.size;
    const wanted = threads === 1 ? 1 : CHUNKS_PER_THREAD * threads;
    if (this.chunks.length < wanted) this.addChunks(wanted);
    const tasks = Math.max(1, Math.min(wanted, Math.floor((to - from) / this.pace.leastShare)));
    const each = Math.min(most, Math.ceil((to - from) / tasks));
    let count = 0;
    let next = from;
    for (; next < to && count < wanted; count++) {
      const keys = this.log.slice(next, Math.min(to, next + each));
      const { head, sources } = this.chunks[count];
      copyWords(keys, 0, sources, 0, keys.length);
      head[SOURCES] = keys.length / this.log.layout.words;
      next += head[SOURCES];
    }
    this.pace.beginRound(next - from, Math.min(threads, count));
    return count;
  }

  private async generate(phase: Phase, count: number): Promise<readonly Chunk[]> {
    const parts = count === 1 ? 1 : 2 ** Math.ceil(Math.log2(PARTS_PER_THREAD * this.crew.size));
    this.round[CHUNKS] = count;
    this.round[PARTS] = Math.min(parts, MOST_PARTS, this.segments.length);
    await this.crew.run(phase, count, () => this.log.settle());
    return this.chunks.slice(0, count);
  }

  private async lookUp(beyond: boolean): Promise<readonly Chunk[]> {
    const chunks = this.chunks.slice(0, this.round[CHUNKS]);
    const parts = this.round[PARTS];
    if (!beyond) await this.reserve(chunks.reduce((sum, { head }) => sum + head[CANDIDATES], 0));
    this.round[BEYOND] = beyond ? 1 : 0;
    await this.crew.run(Phase.lookUp, parts);
    for (const { groups } of beyond ? [] : chunks) {
      for (let part = 0; part < parts; part++) this.entries += groups[2 * part + 1] - groups[2 * part];
    }
    return chunks;
  }

  private capacity(): number {
    return this.segments.length * Math.floor(this.segments[0].length / this.log.layout.words);
  }

  private async reserve(more: number): Promise<void> {
    for (;;) {
      const count = this.segments.length;
      const must = this.entries + more > HIGHEST_LOAD * this.capacity();
      if (!must && this.entries <= USUAL_LOAD * this.capacity()) return;
      if (!must && (count === MOST_SEGMENTS || !this.budget.fits(count * this.segments[0].byteLength))) return;
      this.doubleSegments();
      this.publish();
      await this.crew.run(Phase.split, count);
    }
  }

  private doubleSegments(): void {
    const [{ length, byteLength }] = this.segments;
    if (this.segments.length === MOST_SEGMENTS) throw new Stopped("states");
    this.budget.claim(this.segments.length * byteLength);
    this.segments = [...this.segments, ...this.segments.map(() => sharedWords(length))];
  }

  private widen(largest: Int32Array): void {
    const { log } = this;
    const layout = log.layout.holding(largest);
    if (layout.words === log.layout.words) {
      log.layout = layout;
      if (this.generation === log.generation) this.publish();
    } else {
      this.budget.claim(4 * layout.words * log.size);
      log.repack(layout);
    }
  }

  private tidy(): void {
    const { log } = this;
    for (; log.size >= TIDY_AT[this.tidied]; this.tidied++) {
      if (!log.layout.fragmented || log.size >= 2 * TIDY_AT[this.tidied]) continue;
      log.repack(Layout.tight(log.layout.capacities(), log.layout.words));
    }
  }

  /** After a chunk's candidates did not fit. */
  private makeRoom(): void {
    if (this.sourcesPerChunk > 1) {
      this.sourcesPerChunk = Math.ceil(this.sourcesPerChunk / 4);
      return;
    }
    this.candidatesPerChunk *= 4;
    this.chunks = [];
    this.addChunks(1);
  }

  private addChunks(count: number): void {
    const { words } = this.log.layout;
    this.budget.claim((count - this.chunks.length) * this.candidatesPerChunk * 8 * (words + 1));
    while (this.chunks.length < count) this.chunks.push(createChunk(words, MOST_SOURCES, this.candidatesPerChunk));
    this.publish();
  }

  private publish(): void {
    const { segments, chunks, round, overflow, sought } = this;
    this.crew.use({ layout: this.log.layout.data(), segments, chunks, round, overflow, sought });
  }

  /** Fills the table from the log, if that has been packed anew or read from a checkpoint. */
  private async prepare(): Promise<void> {
    const { log } = this;
    if (this.generation === log.generation) return;
    const { words } = log.layout;
    const length = segmentLength(words);
    // Shared memory is freed late, so segments are used again where they can be.
    if (this.segments[0]?.length === length) for (const segment of this.segments) segment.fill(0);
    else this.segments = [sharedWords(length)];
    while (log.size > USUAL_LOAD * this.capacity()) this.doubleSegments();
    if (this.chunks[0]?.sources.length !== MOST_SOURCES * words) {
      this.chunks = [];
      this.candidatesPerChunk = Math.max(MOST_SOURCES, Math.floor(CANDIDATE_WORDS / (words + 1)));
    }
    this.addChunks(Math.max(1, this.chunks.length));
    this.entries = 0;
    this.round[EPOCH]++;
    for (let next = 0; next < log.size; ) {
      await this.generate(Phase.copy, this.load(next, log.size, MOST_SOURCES));
      for (const { head } of await this.lookUp(false)) next += head[SOURCES];
    }
    this.generation = log.generation;
  }
}

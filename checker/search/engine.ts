import { isDeepStrictEqual } from "node:util";
import { EvaluationError } from "../../spec/diagnostic.js";
import { type State, Steps } from "../../spec/steps.js";
import type { Budget } from "./budget.js";
import { copyKey, hashCandidates, Recent } from "./keys.js";
import { Layout } from "./layout.js";
import type { Problem } from "./problem.js";
import { Table } from "./table.js";
import {
  ACCEPTED,
  BEYOND,
  CANDIDATES,
  CHUNKS,
  type Chunk,
  CUT_BY_CONSTRAINT,
  CUT_BY_DEPTH,
  EPOCH,
  EVENTS,
  FAILED,
  FAILED_AFTER,
  FOUND,
  PARTS,
  Phase,
  SOURCES,
  TOO_MANY,
  TOO_NARROW,
  type Workspace,
} from "./workspace.js";

/** Something that testing a chunk came upon, after accepting so many of its states. */
export type Sighting = (about: number | "steps" | "constraint", state: State, accepted: number) => void;

/** One thread's share of a search: all the work that is done for each state or step. */
export class Engine {
  private workspace!: Workspace;
  private layout!: Layout;
  private table!: Table;
  private recent!: Recent;
  private epoch = 0;
  private readonly state: State;
  private readonly steps = new Steps();
  /** A bit for each word of a chunk's candidates. */
  private marks = new Int32Array(0);
  private offsets = new Int32Array(0);

  constructor(
    private readonly problem: Problem,
    readonly budget: Budget,
  ) {
    this.state = new Int32Array(problem.space.width);
  }

  use(workspace: Workspace): void {
    this.workspace = workspace;
    // An equal layout is kept, with the code that has been compiled for it.
    if (!isDeepStrictEqual(this.layout?.data(), workspace.layout)) {
      this.layout = new Layout(workspace.layout);
      if (this.recent?.words !== this.layout.words) this.recent = new Recent(this.layout.words);
    }
    this.table = new Table(workspace.segments, this.layout.words);
    const [{ candidates, order }] = workspace.chunks;
    this.marks = new Int32Array((candidates.length >> 5) + 1);
    if (this.offsets.length !== order.length) this.offsets = new Int32Array(order.length);
  }

  /** A task that the budget stops is left half done. */
  run(phase: Phase, task: number): void {
    if (phase === Phase.split) this.table.split(task);
    else if (phase === Phase.lookUp) this.lookUp(task);
    else if (phase === Phase.test) this.test(this.workspace.chunks[task]);
    else if (phase === Phase.copy) this.copy(this.workspace.chunks[task]);
    else this.expand(this.workspace.chunks[task]);
  }

  /** Makes the sources themselves the candidates. */
  private copy(chunk: Chunk): void {
    const { head, sources, candidates } = chunk;
    const { words } = this.layout;
    for (let source = 0; source < head[SOURCES]; source++) {
      copyKey(sources, source * words, candidates, source * (words + 1) + 1, words);
    }
    head[FAILED] = -1;
    head[EVENTS] = 0;
    this.group(chunk, head[SOURCES]);
  }

  private expand(chunk: Chunk): void {
    const { head, sources } = chunk;
    const { layout, state, steps, budget } = this;
    const { space, heap } = this.problem;
    const { words } = layout;
    const count = head[SOURCES];
    let end = 0;
    heap?.sync();
    head[FAILED] = -1;
    head[EVENTS] = 0;
    for (let source = 0; source < count && budget.poll() === null; source++) {
      const key = source * words;
      steps.length = 0;
      try {
        space.steps(layout.unpack(sources, key, state), steps);
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
        if (head[FAILED] < 0) head.set([source, end], FAILED);
        continue;
      }
      end = this.patch(chunk, key, end);
      if (end < 0) {
        head[EVENTS] |= TOO_MANY;
        return;
      }
    }
    this.group(chunk, end / (words + 1));
  }

  /** Adds the targets of the current steps to the candidates, from `start` on. Returns where they end, or -1. */
  private patch({ head, sources, candidates }: Chunk, key: number, start: number): number {
    const { layout, state } = this;
    const { words } = layout;
    const { data, length } = this.steps;
    let end = start;
    for (let at = 0; at < length; ) {
      const last = at + 2 + 2 * data[at + 1];
      at += 2;
      if (at === last) continue;
      if (end === candidates.length) return -1;
      copyKey(sources, key, candidates, end + 1, words);
      for (; at < last; at += 2) {
        const slot = data[at];
        if (layout.flip(candidates, end + 1, slot, state[slot] ^ data[at + 1])) continue;
        Atomics.or(this.workspace.overflow, slot, data[at + 1]);
        head[EVENTS] |= TOO_NARROW;
      }
      end += words + 1;
    }
    return end;
  }

  /** Hashes the candidates, and sorts those that were not offered lately by part of the table. */
  private group({ head, candidates, order, groups }: Chunk, count: number): void {
    const { offsets, recent } = this;
    const { round } = this.workspace;
    const parts = round[PARTS];
    if (this.epoch !== round[EPOCH]) recent.clear();
    this.epoch = round[EPOCH];
    hashCandidates(candidates, count, this.layout.words);
    const kept = recent.sift(candidates, count, offsets);
    head[CANDIDATES] = count;
    groups.fill(0, 0, 2 * parts);
    for (let index = 0; index < kept; index++) groups[2 * (candidates[offsets[index]] & (parts - 1)) + 1]++;
    for (let part = 0, start = 0; part < parts; part++) {
      const size = groups[2 * part + 1];
      groups[2 * part] = groups[2 * part + 1] = start;
      start += size;
    }
    for (let index = 0; index < kept; index++) {
      const at = offsets[index];
      order[groups[2 * (candidates[at] & (parts - 1)) + 1]++] = at;
    }
  }

  /** Goes through the chunks in order, so that of equal candidates the first is the new one, whatever the threads. */
  private lookUp(part: number): void {
    const { chunks, round } = this.workspace;
    for (let index = 0; index < round[CHUNKS]; index++) {
      const { candidates, order, groups } = chunks[index];
      groups[2 * part + 1] = this.table.filter(
        candidates,
        order,
        groups[2 * part],
        groups[2 * part + 1],
        round[BEYOND] === 0,
      );
    }
  }

  /** Tests the new states in order, and keeps those that count. Running it again gives the same. */
  test(chunk: Chunk, onSighting?: Sighting): void {
    const { head, candidates, accepted } = chunk;
    const { layout, state, marks, budget } = this;
    const { words } = layout;
    const { sought, round } = this.workspace;
    const sight: Sighting = (about, where, before) => {
      if (sought[typeof about === "number" ? about : sought.length - 1] === 0) return;
      head[EVENTS] |= FOUND;
      onSighting?.(about, where, before);
    };
    const { constraint, heap } = this.problem;
    const beyond = round[BEYOND] !== 0;
    const length = this.markNew(chunk);
    const failedAfter = head[FAILED_AFTER];
    let failed = head[FAILED];
    let count = 0;
    heap?.sync();
    for (let index = 0; index < length; index++) {
      for (let bits = marks[index]; bits !== 0; bits &= bits - 1) {
        const at = 32 * index + 31 - Math.clz32(bits & -bits);
        if (failed >= 0 && at >= failedAfter) {
          sight("steps", layout.unpack(chunk.sources, failed * words, state), count);
          failed = -1;
        }
        if (budget.poll() !== null) return;
        layout.unpack(candidates, at + 1, state);
        if (beyond) {
          const outside = constraint !== undefined && attempt(constraint, state) === false;
          head[EVENTS] |= outside ? CUT_BY_CONSTRAINT : CUT_BY_DEPTH;
        } else if (this.counts(head, count, sight)) {
          copyKey(candidates, at + 1, accepted, count * words, words);
          count++;
        }
      }
    }
    if (failed >= 0) sight("steps", layout.unpack(chunk.sources, failed * words, state), count);
    head[ACCEPTED] = count;
  }

  /** Sets the marks of the new candidates, and returns how many words of marks are in use. */
  private markNew({ head, order, groups }: Chunk): number {
    const { marks } = this;
    const length = ((head[CANDIDATES] * (this.layout.words + 1)) >> 5) + 1;
    marks.fill(0, 0, length);
    for (let part = 0; part < this.workspace.round[PARTS]; part++) {
      const end = groups[2 * part + 1];
      for (let at = groups[2 * part]; at < end; at++) marks[order[at] >> 5] |= 1 << order[at];
    }
    return length;
  }

  /** Tests the current state against the goals and the constraint. */
  private counts(head: Int32Array, before: number, sight: Sighting): boolean {
    const { goals, constraint } = this.problem;
    const { sought } = this.workspace;
    const { state } = this;
    for (let goal = 0; goal < goals.length; goal++) {
      if (sought[goal] !== 0 && attempt(goals[goal].test, state) !== !goals[goal].wanted) sight(goal, state, before);
    }
    const within = constraint === undefined || attempt(constraint, state);
    if (within === undefined) sight("constraint", state, before);
    else if (!within) head[EVENTS] |= CUT_BY_CONSTRAINT;
    return within === true;
  }
}

/** Undefined where the predicate cannot be evaluated. */
function attempt(predicate: (state: State) => boolean, state: State): boolean | undefined {
  try {
    return predicate(state);
  } catch (error) {
    if (error instanceof EvaluationError) return undefined;
    throw error;
  }
}

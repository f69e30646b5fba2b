import { isDeepStrictEqual } from "node:util";
import { EvaluationError } from "../../spec/diagnostic.js";
import { type State, Steps } from "../../spec/steps.js";
import type { Budget } from "./budget.js";
import { type Kernel, kernelFor } from "./kernel.js";
import { copyKey } from "./keys.js";
import { Layout } from "./layout.js";
import type { Problem } from "./problem.js";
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
  private kernel!: Kernel;
  private readonly self = Symbol();
  private epoch = 0;
  private readonly state: State;
  private readonly steps = new Steps();
  /** A bit for each word of a chunk's candidates. */
  private marks = new Int32Array(0);

  constructor(
    private readonly problem: Problem,
    readonly budget: Budget,
  ) {
    this.state = new Int32Array(problem.space.width);
  }

  use(workspace: Workspace): void {
    this.workspace = workspace;
    const { layout } = workspace;
    if (this.layout?.words !== layout.words) this.kernel = kernelFor(layout.words);
    // An equal layout is kept, with the code that has been compiled for it.
    if (!isDeepStrictEqual(this.layout?.data(), layout)) this.layout = new Layout(layout);
    this.marks = new Int32Array((workspace.chunks[0].candidates.length >> 5) + 1);
  }

  /** A task that the budget stops is left half done. */
  run(phase: Phase, task: number): void {
    if (phase === Phase.split) this.kernel.split(this.workspace.segments, task);
    else if (phase === Phase.lookUp) this.lookUp(task);
    else if (phase === Phase.test) this.test(this.workspace.chunks[task]);
    else if (phase === Phase.copy) this.copy(this.workspace.chunks[task]);
    else this.expand(this.workspace.chunks[task]);
  }

  /** Makes the sources themselves the candidates. */
  private copy(chunk: Chunk): void {
    const { head, sources, candidates } = chunk;
    this.kernel.copy(sources, head[SOURCES], candidates);
    head[FAILED] = -1;
    head[EVENTS] = 0;
    this.group(chunk, head[SOURCES]);
  }

  private expand(chunk: Chunk): void {
    const { head, sources, candidates } = chunk;
    const { layout, kernel, state, steps, budget } = this;
    const { space, heap } = this.problem;
    const { words } = layout;
    const count = head[SOURCES];
    let events = 0;
    heap?.sync();
    this.forgetStaleKeys();
    kernel.begin();
    head[FAILED] = -1;
    for (let source = 0; source < count && !(events & TOO_MANY) && budget.poll() === null; source++) {
      const key = source * words;
      steps.length = 0;
      try {
        space.steps(layout.unpack(sources, key, state), steps);
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
        if (head[FAILED] < 0) head.set([source, kernel.flush(candidates)], FAILED);
        continue;
      }
      const event = kernel.patch(layout.pieces, steps.data, steps.length, state, sources, key, candidates);
      if (event === TOO_NARROW) this.noteOverflow();
      events |= event;
    }
    const end = kernel.flush(candidates);
    head[EVENTS] = end < 0 ? events | TOO_MANY : events;
    if (head[EVENTS] === 0) this.group(chunk, end / (words + 1));
  }

  /** Notes the values of the current steps, of which some did not fit their slots. */
  private noteOverflow(): void {
    const { data, length } = this.steps;
    for (let at = 0; at < length; ) {
      const last = at + 2 + 2 * data[at + 1];
      for (at += 2; at < last; at += 2) Atomics.or(this.workspace.overflow, data[at], data[at + 1]);
    }
  }

  /** A recent key is dropped unseen, so it must be one that is in this search's table, or on its way there. */
  private forgetStaleKeys(): void {
    const { kernel } = this;
    const epoch = this.workspace.round[EPOCH];
    if (kernel.user !== this.self || this.epoch !== epoch) kernel.recent.fill(0);
    kernel.user = this.self;
    this.epoch = epoch;
  }

  /** Sorts the candidates by part of the table. */
  private group({ head, candidates, order, groups }: Chunk, count: number): void {
    const parts = this.workspace.round[PARTS];
    const stride = this.layout.words + 1;
    const end = count * stride;
    head[CANDIDATES] = count;
    groups.fill(0, 0, 2 * parts);
    if (parts === 1) {
      for (let index = 0; index < count; index++) order[index] = index * stride;
      groups[1] = count;
      return;
    }
    for (let at = 0; at < end; at += stride) groups[2 * (candidates[at] & (parts - 1)) + 1]++;
    for (let part = 0, start = 0; part < parts; part++) {
      const size = groups[2 * part + 1];
      groups[2 * part] = groups[2 * part + 1] = start;
      start += size;
    }
    for (let at = 0; at < end; at += stride) order[groups[2 * (candidates[at] & (parts - 1)) + 1]++] = at;
  }

  /** Goes through the chunks in order, so that of equal candidates the first is the new one, whatever the threads. */
  private lookUp(part: number): void {
    const { segments, chunks, round } = this.workspace;
    for (let index = 0; index < round[CHUNKS]; index++) {
      const { candidates, order, groups } = chunks[index];
      groups[2 * part + 1] = this.kernel.filter(
        segments,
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

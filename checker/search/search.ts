import { EvaluationError } from "../../spec/diagnostic.js";
import type { State } from "../../spec/steps.js";
import { Budget, Stopped, stopBehind } from "./budget.js";
import { Crew, type Recipe } from "./crew.js";
import { Engine } from "./engine.js";
import { Hiring } from "./hiring.js";
import { Layout } from "./layout.js";
import type { Limits, Progress, Stop } from "./limits.js";
import { START, StateLog } from "./log.js";
import type { Finding, Problem } from "./problem.js";
import { MOST_SOURCES, Store } from "./store.js";
import {
  ACCEPTED,
  type Chunk,
  CUT_BY_CONSTRAINT,
  CUT_BY_DEPTH,
  EVENTS,
  FAILED,
  FOUND,
  Phase,
  SOURCES,
  sharedWords,
} from "./workspace.js";

const REPORT_MILLISECONDS = 100;

/** How far a search has come. With the log, it is all that a checkpoint needs. */
export interface Position {
  /** The next state to expand. */
  cursor: number;
  /** The level being expanded, which is -1 for the start states, and where it ends in the log. */
  level: number;
  levelEnd: number;
  readonly cut: { constraint: boolean; depth: boolean };
  readonly findings: Finding[];
}

export interface Frontier {
  readonly log: StateLog;
  readonly position: Position;
}

export interface Outcome {
  readonly states: number;
  readonly depth: number;
  readonly cut: Position["cut"];
  /** The first for each goal, and the first failure, in breadth-first order. */
  readonly findings: readonly Finding[];
  readonly log: StateLog;
  readonly stopped: Stop | null;
  /** Every state was expanded, save those that were cut. */
  readonly exhausted: boolean;
}

export interface Saver {
  /** Asked after each round. */
  due(): boolean;
  save(frontier: Frontier, finished: boolean): void;
}

/** `workers` counts the calling thread. With `atOnce`, the search waits for them all before it begins. */
type Parallel = Recipe & { readonly workers: number; readonly atOnce?: boolean };

export interface SearchOptions {
  readonly limits?: Limits;
  readonly parallel?: Parallel;
  readonly from?: Frontier;
  readonly saver?: Saver;
  /** At the end of each level that found something, unless the search ends there. */
  readonly onFindings?: (soFar: Outcome) => void;
  readonly onProgress?: (progress: Omit<Progress, "activity">) => void;
}

class Search {
  private readonly log: StateLog;
  private readonly position: Position;
  private readonly budget: Budget;
  private readonly engine: Engine;
  private readonly crew: Crew;
  private readonly store: Store;
  private readonly sought: Int32Array;
  /** What came before the limit on states in the chunk that passed it. The log holds only whole chunks. */
  private partial: { readonly states: number; readonly findings: readonly Finding[] } = { states: 0, findings: [] };
  /** Until the threads have been started. */
  private hiring: Hiring | undefined;
  private reportAt = Date.now() + REPORT_MILLISECONDS;

  constructor(
    private readonly problem: Problem,
    private readonly options: SearchOptions,
  ) {
    const cut = { constraint: false, depth: false };
    this.log = options.from?.log ?? new StateLog(Layout.tight(new Int32Array(problem.space.width)));
    this.position = options.from?.position ?? { cursor: 0, level: -1, levelEnd: 0, cut, findings: [] };
    this.budget = new Budget(options.limits);
    this.engine = new Engine(problem, this.budget);
    this.crew = new Crew(problem, this.engine);
    this.sought = sharedWords(problem.goals.length + 1).fill(1);
    this.store = new Store(this.log, this.crew, this.budget, this.sought);
    this.hiring = new Hiring(problem.heap, this.store.pace, this.position.cursor, this.log.size);
    for (const { about } of this.position.findings) this.settle(about);
  }

  async run(): Promise<Outcome> {
    let stopped: Stop | null = null;
    let seeded = this.options.from !== undefined;
    try {
      try {
        if (!seeded) await this.seed();
        seeded = true;
        await this.explore();
      } catch (error) {
        stopped = stopBehind(error);
      }
      if (seeded) this.save(stopped === null);
      return this.outcome(stopped);
    } finally {
      await this.crew.dismiss();
    }
  }

  private async seed(): Promise<void> {
    let batch: State[] = [];
    const flush = async (): Promise<void> => {
      await this.accept(await this.store.offer(batch));
      batch = [];
    };
    try {
      for (const state of this.problem.space.initial()) if (batch.push(state.slice()) === MOST_SOURCES) await flush();
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      this.position.findings.push({ about: "start", state: [], origin: START });
      this.settle("start");
    }
    await flush();
  }

  /** A level is always finished, so that the counts are those of whole levels. */
  private async explore(): Promise<void> {
    const { position, log, sought, options } = this;
    const { parallel } = options;
    let announced = 0;
    for (;;) {
      while (position.cursor < position.levelEnd) {
        const { hiring } = this;
        if (parallel && hiring && (parallel.atOnce || hiring.isDue(position.cursor, log.size))) {
          await this.hire(parallel, hiring);
        }
        const beyond = position.level === options.limits?.depth;
        await this.accept(await this.store.expand(position.cursor, position.levelEnd, beyond));
        if (options.saver?.due()) this.save(false);
      }
      const failed = sought[sought.length - 1] === 0;
      if (failed || position.findings.length === this.problem.goals.length || log.size === position.levelEnd) return;
      if (position.findings.length > announced) options.onFindings?.(this.outcome(null));
      announced = position.findings.length;
      position.level++;
      position.levelEnd = log.size;
    }
  }

  private async hire({ workers, atOnce, ...recipe }: Parallel, hiring: Hiring): Promise<void> {
    this.hiring = undefined;
    const count = hiring.affordable(workers - 1, this.budget);
    if (count > 0) this.crew.hire(count, recipe);
    if (atOnce) await this.crew.assembled();
  }

  /** Tests the new states of a round, and appends them to the log in order. */
  private async accept(chunks: readonly Chunk[]): Promise<void> {
    const { log, position } = this;
    // Testing writes over the keys that the last round lent to the log.
    log.settle();
    await this.crew.run(Phase.test, chunks.length);
    for (const chunk of chunks) {
      const { head, accepted } = chunk;
      const origin = position.level < 0 ? START : position.cursor;
      const room = Math.max(0, (this.options.limits?.maxStates ?? Number.POSITIVE_INFINITY) - log.size);
      const findings = head[EVENTS] & FOUND ? this.findingsIn(chunk, origin, room) : [];
      if (head[ACCEPTED] > room) {
        this.partial = { states: room, findings };
        throw new Stopped("states");
      }
      if (head[ACCEPTED] > 0) log.appendLent(accepted, head[ACCEPTED], origin);
      position.findings.push(...findings);
      if (head[EVENTS] & CUT_BY_CONSTRAINT) position.cut.constraint = true;
      if (head[EVENTS] & CUT_BY_DEPTH) position.cut.depth = true;
      if (origin !== START) position.cursor += head[SOURCES];
    }
    if (Date.now() < this.reportAt) return;
    this.reportAt = Date.now() + REPORT_MILLISECONDS;
    this.options.onProgress?.({ states: log.size, depth: position.level + 1 });
    // The threads' tables of values all double at the same time.
    this.budget.claim(this.crew.size * this.budget.comingGrowth());
  }

  /** Tests a chunk again on this thread, to learn what some thread saw in it. */
  private findingsIn(chunk: Chunk, origin: number, room: number): Finding[] {
    const findings: Finding[] = [];
    this.engine.test(chunk, (about, state, before) => {
      if (before > room) return;
      this.settle(about);
      const from = about === "steps" ? this.log.originOf(origin + chunk.head[FAILED]) : origin;
      findings.push({ about, state: [...state], origin: from });
    });
    if (this.budget.stopped === null) return findings;
    this.partial = { states: 0, findings };
    throw new Stopped(this.budget.stopped);
  }

  private settle(about: Finding["about"]): void {
    this.sought[typeof about === "number" ? about : this.sought.length - 1] = 0;
  }

  private save(finished: boolean): void {
    this.crew.catchUp();
    this.options.saver?.save({ log: this.log, position: this.position }, finished);
  }

  private outcome(stopped: Stop | null): Outcome {
    const { log, partial } = this;
    const { cursor, level, levelEnd, cut } = this.position;
    const states = log.size + partial.states;
    const findings = [...this.position.findings, ...partial.findings];
    const exhausted = stopped === null && cursor === states && findings.every(({ about }) => typeof about === "number");
    this.crew.catchUp();
    return {
      states,
      depth: Math.max(0, states > levelEnd ? level + 1 : level),
      cut,
      findings,
      log,
      stopped,
      exhausted,
    };
  }
}

/**
 * Searches breadth-first until each goal is met, comparing whole states. The states come in the same order
 * whatever the number of threads, and whether or not the search was resumed.
 */
export function search(problem: Problem, options: SearchOptions = {}): Promise<Outcome> {
  return new Search(problem, options).run();
}

import { setTimeout } from "node:timers/promises";
import { MessageChannel, type MessagePort, receiveMessageOnPort, resourceLimits, Worker } from "node:worker_threads";
import type { Snapshot } from "../../spec/system.js";
import { threadEntry } from "../threads.js";
import { isOutOfMemory, Stopped } from "./budget.js";
import type { Engine } from "./engine.js";
import { type Limits, STOPS } from "./limits.js";
import type { Problem } from "./problem.js";
import { type Phase, sharedWords, type Workspace } from "./workspace.js";

// The board on which tasks are posted. They are numbered through the whole search, so a late thread takes no stale one.
const NEXT = 0;
const END = 1;
const DONE = 2;
const FIRST = 3;
const PHASE = 4;
/** Counts the workspaces sent. */
const VERSION = 5;
const READY = 6;
/** One more than a task that threw, or 0. */
const THREW = 7;
/** One more than an index into STOPS, or 0. */
const STOPPED = 8;

/** The next phase usually comes sooner than a sleeping thread could wake. */
const SPINS = 4000;
const WAIT_MILLISECONDS = 100;

/** How a thread loads the problem for itself. */
export interface Recipe {
  readonly snapshot: Snapshot;
  readonly places: readonly number[];
}

export interface WorkerData extends Recipe {
  readonly heap: SharedArrayBuffer | undefined;
  readonly limits: Limits;
  readonly board: Int32Array;
  readonly flags: Uint8Array;
  readonly port: MessagePort;
}

/** Claims a task, or returns -1. */
function claim(board: Int32Array): number {
  for (;;) {
    const next = Atomics.load(board, NEXT);
    if (next === Atomics.load(board, END)) return -1;
    if (Atomics.compareExchange(board, NEXT, next, next + 1) === next) return (next - Atomics.load(board, FIRST)) | 0;
  }
}

function perform(board: Int32Array, engine: Engine, task: number): void {
  const { budget } = engine;
  try {
    engine.run(Atomics.load(board, PHASE) as Phase, task);
  } catch (error) {
    if (isOutOfMemory(error)) budget.stopped ??= "memory";
    else Atomics.store(board, THREW, task + 1);
  }
  if (budget.stopped !== null) Atomics.store(board, STOPPED, STOPS.indexOf(budget.stopped) + 1);
}

function finish(board: Int32Array): void {
  if (((Atomics.add(board, DONE, 1) + 1) | 0) === Atomics.load(board, END)) Atomics.notify(board, DONE);
}

/** Whether the field changed in time. */
function waitForChange(board: Int32Array, field: number, value: number, milliseconds?: number): boolean {
  for (let spin = 0; spin < SPINS; spin++) if (Atomics.load(board, field) !== value) return true;
  return Atomics.wait(board, field, value, milliseconds) !== "timed-out";
}

export function mergeFlags(from: ArrayLike<number>, into: Uint8Array): void {
  for (let at = 0; at < from.length; at++) if ((from[at] & ~into[at]) !== 0) Atomics.or(into, at, from[at]);
}

/** The life of a worker thread. */
export function serve({ board, flags, port }: WorkerData, problem: Problem, engine: Engine): never {
  let version = 0;
  Atomics.add(board, READY, 1);
  for (;;) {
    const end = Atomics.load(board, END);
    const task = claim(board);
    if (task < 0) {
      waitForChange(board, END, end);
      continue;
    }
    let workspace: Workspace | undefined;
    for (; version < Atomics.load(board, VERSION); version++) workspace = receiveMessageOnPort(port)?.message;
    if (workspace !== undefined) engine.use(workspace);
    perform(board, engine, task);
    mergeFlags(problem.flags ?? [], flags);
    finish(board);
  }
}

/** The threads of a search, seen from the one that leads it and works beside them. They join when they are ready. */
export class Crew {
  private readonly board = sharedWords(STOPPED + 1);
  private readonly workers: { readonly thread: Worker; readonly port: MessagePort }[] = [];
  private flags: Uint8Array = new Uint8Array(0);
  private workspace: Workspace | undefined;
  private lost: unknown;

  constructor(
    private readonly problem: Problem,
    private readonly engine: Engine,
  ) {}

  /** The threads at work, this one included. */
  get size(): number {
    return this.workers.length === 0 ? 1 : 1 + Atomics.load(this.board, READY);
  }

  /** Starts so many more threads, once. */
  hire(count: number, recipe: Recipe): void {
    const { board } = this;
    const { limits } = this.engine.budget;
    const heap = this.problem.heap?.share();
    this.flags = new Uint8Array(new SharedArrayBuffer(this.problem.flags?.length ?? 0));
    for (let index = 0; index < count; index++) {
      const { port1, port2 } = new MessageChannel();
      const workerData: WorkerData = { ...recipe, heap, limits, board, flags: this.flags, port: port2 };
      const entry = threadEntry("checker/search/search.worker.ts");
      // Workers get this thread's stack and heap, so that no model fails on some threads only.
      const thread = new Worker(entry, { workerData, transferList: [port2], resourceLimits: { ...resourceLimits } });
      thread.on("error", (error) => {
        this.lost ??= error;
      });
      port1.postMessage(this.workspace);
      this.workers.push({ thread, port: port1 });
    }
    Atomics.store(board, VERSION, 1);
  }

  async assembled(): Promise<void> {
    while (this.size <= this.workers.length) {
      await setTimeout(5);
      if (this.lost !== undefined) throw this.lost;
    }
  }

  use(workspace: Workspace): void {
    this.workspace = workspace;
    this.engine.use(workspace);
    for (const { port } of this.workers) port.postMessage(workspace);
    Atomics.add(this.board, VERSION, 1);
  }

  /**
   * Runs the tasks from 0 up to `count`. Throws `Stopped` at a limit, and may then leave some unfinished.
   * If the tasks are shared, this thread does `meanwhile` while the others begin on them.
   */
  async run(phase: Phase, count: number, meanwhile?: () => void): Promise<void> {
    const { engine } = this;
    if (count > 1 && this.size > 1) await this.share(phase, count, meanwhile);
    else for (let task = 0; task < count && engine.budget.check() === null; task++) engine.run(phase, task);
    if (engine.budget.stopped !== null) throw new Stopped(engine.budget.stopped);
  }

  private async share(phase: Phase, count: number, meanwhile?: () => void): Promise<void> {
    const { board, engine } = this;
    if (engine.budget.check() !== null) return;
    const end = (board[END] + count) | 0;
    Atomics.store(board, FIRST, board[END]);
    Atomics.store(board, PHASE, phase);
    Atomics.store(board, END, end);
    Atomics.notify(board, END);
    meanwhile?.();
    for (let task = claim(board); task >= 0; task = claim(board)) {
      perform(board, engine, task);
      finish(board);
    }
    // No task is abandoned, since a thread that is ended in one may hold the lock on the tables of values.
    for (let done = Atomics.load(board, DONE); done !== end; done = Atomics.load(board, DONE)) {
      if (waitForChange(board, DONE, done, WAIT_MILLISECONDS)) continue;
      // Only the event loop tells of a thread that died.
      await setTimeout(0);
      if (this.lost !== undefined) throw this.lost;
    }
    if (board[STOPPED] !== 0) engine.budget.stopped ??= STOPS[board[STOPPED] - 1];
    if (board[THREW] === 0 || engine.budget.stopped !== null) return;
    // An error would lose its class between threads, so the task is run again here to throw it.
    engine.run(phase, board[THREW] - 1);
    throw new Error("a task of the search failed on one thread only");
  }

  /** Brings this thread up to date with what the others have made and seen. */
  catchUp(): void {
    const { heap, flags } = this.problem;
    heap?.sync();
    if (flags !== undefined) mergeFlags(this.flags, flags);
  }

  async dismiss(): Promise<void> {
    await Promise.all(this.workers.map(({ thread }) => thread.terminate()));
    for (const { port } of this.workers) port.close();
    if (this.lost !== undefined && !isOutOfMemory(this.lost)) throw this.lost;
  }
}

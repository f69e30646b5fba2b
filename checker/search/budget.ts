import { freemem } from "node:os";
import { getHeapStatistics, setFlagsFromString } from "node:v8";
import { runInNewContext } from "node:vm";
import { watchGrowth } from "../../spec/index.js";
import { machineMegabytes } from "../threads.js";
import type { Limits, Stop } from "./limits.js";

const MEBIBYTE = 2 ** 20;
/** Reading the clock at every poll would show in a tight loop. */
const POLLS_PER_CHECK = 64;
const MEMORY_CHECK_MILLISECONDS = 10;
/** V8 aborts when its heap is full, and a large Map or array needs room to double before that. */
const HEAP_SHARE = 0.7;
/** The most by which a limit is stretched for freed buffers: a share of it, and the largest block that is reused. */
const REUSE_SHARE = 0.1;
const MOST_REUSED = 64 * MEBIBYTE;

let machineMemory: number | undefined;
let memoryCheckedAt = 0;
let mostInBuffers = 0;

function memoryLimit(limits: Limits): number {
  if (limits.maxMemory !== undefined) return limits.maxMemory;
  machineMemory ??= Math.min(
    0.8 * machineMegabytes() * MEBIBYTE,
    // Elsewhere the free memory leaves out caches that the system would give up.
    process.platform === "linux" ? process.memoryUsage.rss() + 0.9 * freemem() : Number.POSITIVE_INFINITY,
  );
  return machineMemory;
}

function heapIsNearlyFull(): boolean {
  const heap = getHeapStatistics();
  return heap.used_heap_size > HEAP_SHARE * heap.heap_size_limit;
}

function collectGarbage(): void {
  setFlagsFromString("--expose-gc");
  const collect = runInNewContext("gc") as () => void;
  collect();
  // The second waits for the buffers that the first found dead to be freed.
  collect();
}

/** Tells a synchronous loop when its limits are reached. It is cheap to make, and once stopped it stays so. */
export class Budget {
  stopped: Stop | null = null;
  /** The bytes that the tables of values which this work is filling will soon need. */
  readonly comingGrowth = watchGrowth();
  private countdown = 0;
  private collected = false;
  private readonly maxStates: number;
  private readonly earlierBuffers = mostInBuffers;

  constructor(readonly limits: Limits = {}) {
    this.maxStates = limits.maxStates ?? Number.POSITIVE_INFINITY;
  }

  /** Call it for each small piece of work, with the number of states held if that is to be limited. */
  poll(states = 0): Stop | null {
    if (states > this.maxStates) this.stopped ??= "states";
    return --this.countdown < 0 ? this.check() : this.stopped;
  }

  /** Like `poll`, for pieces of work that take a millisecond or more. */
  check(): Stop | null {
    this.countdown = POLLS_PER_CHECK;
    const { interrupt, deadline } = this.limits;
    const now = Date.now();
    if (interrupt !== undefined && Atomics.load(interrupt, 0) !== 0) this.stopped ??= "interrupt";
    if (deadline !== undefined && now >= deadline) this.stopped ??= "time";
    if (Math.abs(now - memoryCheckedAt) >= MEMORY_CHECK_MILLISECONDS) {
      memoryCheckedAt = now;
      if (this.demand("memory", () => this.fitsAfterReuse(this.comingGrowth())))
        this.demand("heap", () => !heapIsNearlyFull());
    }
    return this.stopped;
  }

  /** Ask before a large allocation. A refusal stops the budget. */
  affords(bytes: number): boolean {
    return bytes < MEBIBYTE || this.demand("memory", () => this.fitsAfterReuse(bytes));
  }

  /** Like `affords`, but a refusal throws `Stopped`. */
  claim(bytes: number): void {
    if (!this.affords(bytes)) throw new Stopped("memory");
  }

  /** Whether the process may grow by so much. */
  fits(bytes: number): boolean {
    return process.memoryUsage.rss() + bytes <= memoryLimit(this.limits);
  }

  /** The allocator keeps the buffers of earlier work resident and hands them out again, so the process need not grow. */
  private fitsAfterReuse(bytes: number): boolean {
    const { rss, arrayBuffers } = process.memoryUsage();
    mostInBuffers = Math.max(mostInBuffers, arrayBuffers);
    const limit = memoryLimit(this.limits);
    const freed = Math.max(0, this.earlierBuffers - arrayBuffers);
    return rss + bytes <= limit + Math.min(freed, REUSE_SHARE * limit, MOST_REUSED);
  }

  /** What fills the memory may be left from earlier work, so the first shortage leads to a collection. */
  private demand(shortage: Stop, hasRoom: () => boolean): boolean {
    if (hasRoom()) return true;
    if (!this.collected) {
      this.collected = true;
      collectGarbage();
      if (hasRoom()) return true;
    }
    this.stopped ??= shortage;
    return false;
  }
}

/** Unwinds work that a limit has stopped. */
export class Stopped extends Error {
  constructor(readonly stop: Stop) {
    super(`stopped: ${stop}`);
  }
}

/** Whether the system refused an allocation, a collection reached V8's largest size, or a thread's heap filled. */
export function isOutOfMemory(error: unknown): boolean {
  if (error instanceof RangeError) return /allocation failed|array( buffer)? length|maximum size/i.test(error.message);
  return (error as NodeJS.ErrnoException | undefined)?.code === "ERR_WORKER_OUT_OF_MEMORY";
}

/** The limit behind an error. Any other error is thrown again. */
export function stopBehind(error: unknown): Stop {
  if (error instanceof Stopped) return error.stop;
  if (isOutOfMemory(error)) return error instanceof RangeError ? "memory" : "heap";
  throw error;
}

function formatBytes(bytes: number): string {
  if (bytes < MEBIBYTE) return `${bytes.toLocaleString("en-US")} ${bytes === 1 ? "byte" : "bytes"}`;
  const mebibytes = bytes / MEBIBYTE;
  return mebibytes < 1024 ? `${Number(mebibytes.toFixed(1))} MiB` : `${Number((mebibytes / 1024).toFixed(1))} GiB`;
}

/** The `reason` of an `unknown` result. */
export function describeStop(stop: Stop, limits: Limits = {}): string {
  switch (stop) {
    case "states":
      return limits.maxStates === undefined
        ? "stopped at the most states that a search can hold"
        : `stopped at the limit of ${limits.maxStates.toLocaleString("en-US")} ${limits.maxStates === 1 ? "state" : "states"}`;
    case "memory":
      return `stopped near the memory limit of ${formatBytes(memoryLimit(limits))}`;
    case "heap":
      return `stopped near the limit of a thread's JavaScript heap, ${formatBytes(getHeapStatistics().heap_size_limit)}`;
    case "time":
      return "stopped at the time limit";
    case "interrupt":
      return "interrupted";
  }
}

/** The `reason` of a `bounded` result, or undefined if nothing was cut. `constraint` is the constraint's text. */
export function describeCut(
  cut: { readonly constraint: boolean; readonly depth: boolean },
  limits: Limits = {},
  constraint?: string,
): string | undefined {
  const bounds: string[] = [];
  if (cut.constraint) bounds.push(constraint === undefined ? "the constraint" : `the constraint ${constraint}`);
  if (cut.depth) bounds.push(`depth ${limits.depth}`);
  return bounds.length === 0 ? undefined : `within ${bounds.join(" and ")}`;
}

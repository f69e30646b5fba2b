import { join } from "node:path";
import type { ResourceLimits } from "node:worker_threads";
import { packageRoot, runsFromSource } from "../../spec/package.js";
import type { Limits } from "../search/limits.js";
import { machineMegabytes, threadEntry } from "../threads.js";
import type { ClaimsFile } from "./compile.js";
import { blame } from "./load.js";
import type { Job } from "./plan.js";
import type { Tallies } from "./tally.js";

/** A job's tallies, or the failure that lost them, or the limit that stopped it before it gave any. */
export type Outcome = { readonly tallies: Tallies } | { readonly lost: string } | { readonly stopped: string };

/** Threads or a queue. */
export interface Executor {
  /** Reports each job at most once, by its place in the list. It ends when all are done, or once it is closed. */
  run(jobs: readonly Job[], limits: Limits, report: (job: number, outcome: Outcome) => void): Promise<void>;
  close(): Promise<void>;
}

export interface Pool extends Executor {
  /** The signal ends the job's thread. */
  runOne(job: Job, limits: Limits, signal?: AbortSignal): Promise<Outcome>;
}

const WORKER = "checker/claims/claims.worker.ts";

export async function startPool(file: ClaimsFile, threads: number): Promise<Pool> {
  const { Piscina } = await import("piscina");
  const entry = threadEntry(WORKER).href;
  const pool = new Piscina<{ job: Job; limits: Limits }, Outcome>({
    // Piscina takes only files. From source, the entry is preloaded for the TypeScript loader that it brings.
    ...(runsFromSource ? { filename: join(packageRoot, WORKER), execArgv: ["--import", entry] } : { filename: entry }),
    workerData: file,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    resourceLimits: resourceLimits(),
    // Threads that block between tasks would hold back the output of a claim's `console.log`.
    atomics: "disabled",
    recordTiming: false,
  });
  // A thread that fails with no job may have been unable to start, or have failed late in its last one.
  let onIdleFailure: ((error: Error) => void) | undefined;
  pool.on("error", (error) => onIdleFailure?.(error));
  let closed = false;
  const runOne: Pool["runOne"] = (job, limits, signal) => pool.run({ job, limits }, { signal }).catch(lost);
  return {
    runOne,
    run: (jobs, limits, report) =>
      new Promise((resolve, reject) => {
        onIdleFailure = (error) => reject(blame(error, file));
        const run = async (job: Job, at: number): Promise<void> => {
          const outcome = await runOne(job, limits);
          if (!closed) report(at, outcome);
        };
        Promise.all(jobs.map(run)).then(() => resolve(), reject);
      }),
    close() {
      closed = true;
      return pool.destroy();
    },
  };
}

/**
 * Cases are many and short-lived, and a large young generation spares them the collector. But with one, a full heap can
 * abort the process, so the heap is made larger than the limit that is watched. Node's flag overrides that size.
 */
function resourceLimits(): ResourceLimits {
  const capped = /max[-_]old[-_]space[-_]size/.test(`${process.env.NODE_OPTIONS} ${process.execArgv}`);
  return { maxYoungGenerationSizeMb: capped ? 24 : 192, maxOldGenerationSizeMb: machineMegabytes(), stackSizeMb: 64 };
}

function lost(error: NodeJS.ErrnoException | undefined): Outcome {
  if (error?.code === "ERR_WORKER_OUT_OF_MEMORY") return { stopped: "a thread's JavaScript heap filled" };
  return { lost: `a thread stopped: ${error?.message ?? error}` };
}

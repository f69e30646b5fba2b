import type { Limits } from "../search/limits.js";
import { threadEntry } from "../threads.js";
import type { ClaimsFile } from "./compile.js";
import type { Job } from "./plan.js";
import type { Tallies } from "./tally.js";

/** A job's tallies, or why its thread ended without them. */
export type Outcome = { readonly tallies: Tallies } | { readonly lost: string; readonly outOfMemory: boolean };

/** Threads or a queue. */
export interface Executor {
  /** Reports each job at most once, by its place in the list. It ends when all are done, or once it is closed. */
  run(jobs: readonly Job[], limits: Limits, report: (job: number, outcome: Outcome) => void): Promise<void>;
  close(): Promise<void>;
}

export async function startPool(file: ClaimsFile, threads: number): Promise<Executor> {
  const { Piscina } = await import("piscina");
  const pool = new Piscina<{ job: Job; limits: Limits }, Tallies>({
    filename: threadEntry("checker/claims/claims.worker.ts").href,
    workerData: file,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    // Threads that block between tasks would hold back the output of a claim's `console.log`.
    atomics: "disabled",
    recordTiming: false,
  });
  // A thread that fails between jobs has none to fail with, and the pool replaces it.
  pool.on("error", () => {});
  let closed = false;
  return {
    async run(jobs, limits, report) {
      const run = async (job: Job, at: number): Promise<void> => {
        const outcome = await pool.run({ job, limits }).then((tallies) => ({ tallies }), lost);
        if (!closed) report(at, outcome);
      };
      await Promise.all(jobs.map(run));
    },
    close() {
      closed = true;
      return pool.destroy();
    },
  };
}

function lost(error: NodeJS.ErrnoException): Outcome {
  const outOfMemory = error.code === "ERR_WORKER_OUT_OF_MEMORY";
  return { lost: outOfMemory ? "a thread ran out of memory" : `a thread stopped: ${error.message}`, outOfMemory };
}

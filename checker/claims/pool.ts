import { join } from "node:path";
import { packageRoot, runsFromSource } from "../../spec/package.js";
import type { Limits } from "../search/limits.js";
import { heapMegabytes, threadEntry } from "../threads.js";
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

const WORKER = "checker/claims/claims.worker.ts";

export async function startPool(file: ClaimsFile, threads: number): Promise<Executor> {
  const { Piscina } = await import("piscina");
  const entry = threadEntry(WORKER).href;
  const pool = new Piscina<{ job: Job; limits: Limits }, Tallies>({
    // Piscina takes only files. From source, the entry is preloaded for the TypeScript loader that it brings.
    ...(runsFromSource ? { filename: join(packageRoot, WORKER), execArgv: ["--import", entry] } : { filename: entry }),
    workerData: file,
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    // Cases are many and short-lived, and a large young generation spares them the collector. Specs may recurse deeply.
    resourceLimits: { maxYoungGenerationSizeMb: 192, maxOldGenerationSizeMb: heapMegabytes(), stackSizeMb: 64 },
    // Threads that block between tasks would hold back the output of a claim's `console.log`.
    atomics: "disabled",
    recordTiming: false,
  });
  // A thread that fails with no job, as when it cannot start, would be replaced for ever.
  const broken = new Promise<never>((_, reject) => pool.on("error", reject));
  broken.catch(() => {});
  let closed = false;
  return {
    async run(jobs, limits, report) {
      const run = async (job: Job, at: number): Promise<void> => {
        const outcome = await pool.run({ job, limits }).then((tallies) => ({ tallies }), lost);
        if (!closed) report(at, outcome);
      };
      await Promise.race([Promise.all(jobs.map(run)), broken]);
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

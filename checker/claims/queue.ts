// Jobs across machines, on BullMQ. A job names the code that it needs, and never carries it.

import { randomUUID } from "node:crypto";
import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue, UnrecoverableError, Worker } from "bullmq";
import { Redis } from "ioredis";
import { inputError } from "../../spec/diagnostic.js";
import { packageVersion } from "../../spec/package.js";
import type { Limits } from "../search/limits.js";
import type { ClaimsFile } from "./compile.js";
import type { Job } from "./plan.js";
import type { Executor, Outcome } from "./pool.js";

const QUEUE = "ioacheck";
/** A worker that has not renewed its hold on a job for this long is taken for lost. */
const LOCK_MS = 6000;
/** A job that outlives so many workers is what kills them. */
const MOST_LOSSES = 5;
const POLL_MS = 100;
const PATIENCE_MS = 3000;
/** For what a run that was killed leaves behind. */
const KEEP = { age: 24 * 60 * 60 };

interface Envelope {
  readonly version: string;
  readonly digest: string;
  readonly job: Job;
  readonly limits: Pick<Limits, "maxStates" | "maxMemory">;
  /** Milliseconds, since the clocks of two machines may differ. */
  readonly timeout?: number;
}

type Note = (text: string) => void;

/** Fails at once if there is no server. Later it reconnects for as long as it takes. */
async function connect(url: string, note: Note): Promise<Redis> {
  const parsed = URL.canParse(url) ? new URL(url) : null;
  if (!parsed?.host || !/^rediss?:$/.test(parsed.protocol) || !/^\/?\d*$/.test(parsed.pathname)) {
    throw inputError("bad-queue", "--queue takes a URL such as redis://host:6379 or redis://host:6379/2");
  }
  let cause: Error | undefined;
  let connected = false;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (connected ? 500 : null),
  });
  redis.on("error", (error) => {
    cause ??= error;
  });
  const silence = sleep(10_000, undefined, { ref: false }).then(() => Promise.reject(new Error("no answer")));
  await Promise.race([redis.connect().then(() => redis.ping()), silence]).catch((error) => {
    cause ??= error;
  });
  if (cause !== undefined) {
    redis.disconnect();
    // The URL itself may hold a password.
    throw inputError("no-queue", `cannot use the queue at ${parsed.host}: ${cause.message || "connection refused"}`);
  }
  connected = true;
  const warnOnce = (): void => {
    redis.once("reconnecting", () => {
      note(`lost the queue at ${parsed.host}; trying again`);
      redis.once("ready", warnOnce);
    });
  };
  warnOnce();
  return redis;
}

export async function openQueue(url: string, file: ClaimsFile, note: Note): Promise<Executor> {
  const connection = await connect(url, note);
  const queue = new Queue<Envelope, Outcome>(QUEUE, {
    connection,
    defaultJobOptions: { removeOnComplete: KEEP, removeOnFail: KEEP },
  });
  // `connect` reports a lost connection.
  queue.on("error", () => {});
  const run = randomUUID();
  const pending = new Map<string, number>();
  let closed = false;

  const submit = async (jobs: readonly Job[], { maxStates, maxMemory, deadline }: Limits): Promise<void> => {
    const timeout = deadline === undefined ? undefined : deadline - Date.now();
    const head = { version: packageVersion(), digest: file.digest, limits: { maxStates, maxMemory }, timeout };
    await queue.addBulk(
      [...pending].map(([jobId, at]) => ({ name: "claims", data: { ...head, job: jobs[at] }, opts: { jobId } })),
    );
  };

  // Polling, unlike events, misses nothing while the connection is down.
  const collect = async (report: (job: number, outcome: Outcome) => void): Promise<void> => {
    for (const id of await queue.getRanges(["completed", "failed"], 0, -1)) {
      const at = pending.get(id);
      const job = at === undefined ? undefined : await queue.getJob(id);
      if (at === undefined || job === undefined) continue;
      if (!job.returnvalue) throw inputError("job-failed", `a job on the queue failed: ${job.failedReason}`);
      report(at, job.returnvalue);
      pending.delete(id);
      await queue.remove(id);
    }
  };

  return {
    async run(jobs, limits, report) {
      for (const at of jobs.keys()) pending.set(`${run}-${at}`, at);
      await submit(jobs, limits);
      let checkedAt = Date.now();
      let waiting = false;
      while (pending.size > 0 && !closed) {
        await sleep(POLL_MS);
        await collect(report);
        if (closed || Date.now() - checkedAt < PATIENCE_MS) continue;
        checkedAt = Date.now();
        // A server that restarts may forget jobs. Those that it still has are not added twice.
        if ((await queue.getJobCountByTypes("waiting", "active")) === 0) await submit(jobs, limits);
        const idle = (await queue.getJobCountByTypes("active")) === 0 && pending.size > 0;
        if (idle && !waiting) note("waiting for a worker: start `ioacheck worker` with the same --queue and --claims");
        waiting = idle;
      }
    },
    async close() {
      closed = true;
      const withdrawn = Promise.allSettled([...pending.keys()].map((id) => queue.remove(id)));
      await Promise.race([withdrawn, sleep(PATIENCE_MS, undefined, { ref: false })]);
      connection.disconnect();
    },
  };
}

export interface Service {
  /** Takes no more jobs, and finishes those that it has. */
  close(): Promise<void>;
}

/** Jobs run on `pool`, which leaves this thread free to keep its hold on them. */
export async function serveQueue(
  url: string,
  file: ClaimsFile,
  pool: Executor,
  concurrency: number,
  note: Note,
): Promise<Service> {
  const connection = await connect(url, note);
  const serve = async ({ data }: { data: Envelope }): Promise<Outcome | undefined> => {
    const refusal = mismatch(data, file);
    if (refusal !== null) {
      note(`refused a job: this worker ${refusal}`);
      throw new UnrecoverableError(`the worker on ${hostname()} refused it: it ${refusal}`);
    }
    const { maxStates, maxMemory } = data.limits;
    const deadline = data.timeout === undefined ? undefined : Date.now() + data.timeout;
    let result: Outcome | undefined;
    await pool.run([data.job], { maxStates, maxMemory, deadline }, (_, outcome) => {
      result = outcome;
    });
    return result;
  };
  const worker = new Worker<Envelope, Outcome | undefined>(QUEUE, serve, {
    connection,
    concurrency,
    lockDuration: LOCK_MS,
    stalledInterval: LOCK_MS / 3,
    maxStalledCount: MOST_LOSSES,
  });
  worker.on("error", (error) => connection.status === "ready" && note(`queue: ${error.message}`));
  worker.on("stalled", () => note("a worker was lost; its job will be redone"));
  await worker.waitUntilReady();
  return {
    async close() {
      await worker.close(connection.status !== "ready");
      connection.disconnect();
    },
  };
}

function mismatch({ version, digest }: Partial<Envelope>, file: ClaimsFile): string | null {
  if (version !== packageVersion()) return `runs ioacheck ${packageVersion()}, and the job is from ${version}`;
  if (digest !== file.digest) return `has another claims file (${file.digest}) than the job (${digest})`;
  return null;
}

// The side of a BullMQ queue that runs jobs.

import { hostname } from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import { UnrecoverableError, Worker } from "bullmq";
import type { Redis } from "ioredis";
import type { ClaimsFile } from "./compile.js";
import { type Envelope, QUEUE, refusalOf, withdrawalKey } from "./envelope.js";
import type { Outcome, Pool } from "./pool.js";
import { connect, type Note } from "./redis.js";
import { watchLimits } from "./watch.js";

/** A worker that has not renewed its hold on a job for this long is taken for lost. */
const LOCK_MS = 6000;
/** A job that outlives so many workers is what kills them. */
const MOST_LOSSES = 5;
const WITHDRAWAL_POLL_MS = 500;
/** How BullMQ says that the server has forgotten a job, or has given it to another worker. */
const LOST_HOLD = /^(Missing (key|lock)|could not renew lock|Lock mismatch) for job/;

export interface Service {
  /** Takes no more jobs, and finishes those that it has. */
  close(): Promise<void>;
}

/** Jobs run on `pool`, which leaves this thread free to keep its hold on them. */
export async function serveQueue(
  url: string,
  file: ClaimsFile,
  pool: Pool,
  concurrency: number,
  note: Note,
): Promise<Service> {
  const { redis, failure } = await connect(url, note);
  let lastNote = "";
  // One cause comes back with every job, or on every attempt.
  const noteOnce: Note = (text) => {
    if (text !== lastNote) note(text);
    lastNote = text;
  };
  const serve = async ({ data }: { data: Envelope }): Promise<Outcome> => {
    const refusal = refusalOf(data, file.digest);
    if (refusal !== null) {
      noteOnce(`refused a job: this worker ${refusal}`);
      throw new UnrecoverableError(`the worker on ${hostname()} refused it: it ${refusal}`);
    }
    lastNote = "";
    const outcome = await runWithinLimits(data, pool, redis);
    return "lost" in outcome ? { lost: `${outcome.lost} (on ${hostname()})` } : outcome;
  };
  try {
    const worker = new Worker<Envelope, Outcome>(QUEUE, serve, {
      connection: redis,
      concurrency,
      lockDuration: LOCK_MS,
      stalledInterval: LOCK_MS / 3,
      maxStalledCount: MOST_LOSSES,
    });
    worker.on("error", (error) => {
      if (LOST_HOLD.test(error.message)) noteOnce("a job was taken from this worker, and its answer is dropped");
      else if (redis.status === "ready" || error.name === "ReplyError") noteOnce(failure(error).diagnostics[0].message);
    });
    worker.on("stalled", () => note("a worker was lost; its job will be redone"));
    await worker.waitUntilReady();
    return {
      async close() {
        await worker.close(redis.status !== "ready");
        redis.disconnect();
      },
    };
  } catch (error) {
    redis.disconnect();
    throw failure(error);
  }
}

/** A job that ignores its limits, or that nobody waits for, would keep a thread from every later run. */
async function runWithinLimits(envelope: Envelope, pool: Pool, redis: Redis): Promise<Outcome> {
  const { run, job, timeout } = envelope;
  const { maxStates, maxMemory } = envelope.limits;
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  const limits = {
    maxStates,
    maxMemory,
    interrupt,
    deadline: timeout === undefined ? undefined : Date.now() + timeout,
  };
  const over = new AbortController();
  const { signal } = over;
  const awaitWithdrawal = async (): Promise<void> => {
    do await sleep(WITHDRAWAL_POLL_MS, undefined, { signal });
    while ((await redis.exists(withdrawalKey(run))) === 0);
    Atomics.store(interrupt, 0, 1);
  };
  awaitWithdrawal().catch(() => {});
  const watch = watchLimits(limits);
  try {
    return await Promise.race([pool.runOne(job, limits, signal), watch.reached.then((stopped) => ({ stopped }))]);
  } finally {
    watch.cancel();
    over.abort();
  }
}

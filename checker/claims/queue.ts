// The side of a BullMQ queue that submits jobs and collects their answers.

import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import { Queue } from "bullmq";
import { InputError, inputError } from "../../spec/diagnostic.js";
import type { Limits } from "../search/limits.js";
import type { ClaimsFile } from "./compile.js";
import { type Envelope, isOutcome, QUEUE, VERSION, withdrawalKey } from "./envelope.js";
import type { Job } from "./plan.js";
import type { Executor, Outcome } from "./pool.js";
import { connect, type Note } from "./redis.js";

const POLL_MS = 100;
const PATIENCE_MS = 3000;
/** For what a run that was killed leaves behind. */
const KEEP = { age: 24 * 60 * 60 };

export async function openQueue(url: string, file: ClaimsFile, note: Note): Promise<Executor> {
  const { redis, failure } = await connect(url, note);
  const run = randomUUID();
  const pending = new Map<string, number>();
  let closed = false;
  let queue: Queue<Envelope, unknown>;
  try {
    queue = new Queue(QUEUE, { connection: redis, defaultJobOptions: { removeOnComplete: KEEP, removeOnFail: KEEP } });
  } catch (error) {
    redis.disconnect();
    throw failure(error);
  }
  // `connect` reports a lost connection.
  queue.on("error", () => {});

  const submit = async (jobs: readonly Job[], { maxStates, maxMemory, deadline }: Limits): Promise<void> => {
    const timeout = deadline === undefined ? undefined : deadline - Date.now();
    const head = { version: VERSION, digest: file.digest, run, limits: { maxStates, maxMemory }, timeout };
    await queue.addBulk(
      [...pending].map(([jobId, at]) => ({ name: "claims", data: { ...head, job: jobs[at] }, opts: { jobId } })),
    );
  };

  // Polling, unlike events, misses nothing while the connection is down.
  const collect = async (report: (job: number, outcome: Outcome) => void): Promise<void> => {
    for (const id of await queue.getRanges(["completed", "failed"], 0, -1)) {
      const at = pending.get(id);
      const job = at === undefined ? undefined : await queue.getJob(id);
      // A server that has just restarted may have gone back to before the job was done.
      if (at === undefined || job?.finishedOn === undefined) continue;
      report(at, outcomeOf(job.returnvalue, job.failedReason));
      pending.delete(id);
      await queue.remove(id);
    }
  };

  // A job stays active after its worker has died, until another worker notices.
  const isServed = async (): Promise<boolean> => {
    const locks = (await queue.getRanges(["active"], 0, -1)).map((id) => `${queue.toKey(id)}:lock`);
    return locks.length > 0 && (await redis.exists(locks)) > 0;
  };

  const serve: Executor["run"] = async (jobs, limits, report) => {
    for (const at of jobs.keys()) pending.set(`${run}-${at}`, at);
    await submit(jobs, limits);
    let checkedAt = Date.now();
    let left = pending.size;
    let waiting = false;
    while (pending.size > 0 && !closed) {
      await sleep(POLL_MS);
      await collect(report);
      if (closed || Date.now() - checkedAt < PATIENCE_MS) continue;
      checkedAt = Date.now();
      // A server that restarts may forget jobs. Those that it still has are not added twice.
      if ((await queue.getJobCountByTypes("waiting", "active")) === 0 && !closed) await submit(jobs, limits);
      const idle = pending.size === left && !(await isServed());
      if (idle && !waiting) note("waiting for a worker: start `ioacheck worker` with the same --queue and --claims");
      waiting = idle;
      left = pending.size;
    }
  };

  return {
    run: (jobs, limits, report) =>
      serve(jobs, limits, report).catch((error) => {
        throw error instanceof InputError ? error : failure(error);
      }),
    async close() {
      closed = true;
      const withdrawn = Promise.allSettled([
        // Jobs that are running cannot be removed, so their workers are told.
        pending.size > 0 && redis.set(withdrawalKey(run), "", "EX", KEEP.age),
        ...[...pending.keys()].map((id) => queue.remove(id)),
      ]);
      await Promise.race([withdrawn, sleep(PATIENCE_MS, undefined, { ref: false })]);
      redis.disconnect();
    },
  };
}

function outcomeOf(answer: unknown, failure: string | undefined): Outcome {
  if (isOutcome(answer)) return answer;
  // Most likely it uses up their memory, which says nothing of the other jobs.
  if (failure?.startsWith("job stalled")) return { stopped: "every worker that took one of its jobs was lost" };
  throw inputError("job-failed", `a job on the queue failed: ${failure ?? "its answer cannot be read"}`);
}

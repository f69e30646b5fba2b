// What goes on a queue. A job names the code that it needs, and never carries it.

import { packageVersion } from "../../spec/package.js";
import type { Limits } from "../search/limits.js";
import { isRecord } from "./fields.js";
import type { Job } from "./plan.js";
import type { Outcome } from "./pool.js";

export const QUEUE = "ioacheck";

/** Read once, since the package may be upgraded under a worker that still runs the old code. */
export const VERSION: string = packageVersion();

export interface Envelope {
  readonly version: string;
  readonly digest: string;
  /** Of one `verify`. */
  readonly run: string;
  readonly job: Job;
  readonly limits: Pick<Limits, "maxStates" | "maxMemory">;
  /** Milliseconds, since the clocks of two machines may differ. */
  readonly timeout?: number;
}

/** The key that says that nobody waits for a run's jobs any more. */
export function withdrawalKey(run: string): string {
  return `${QUEUE}:withdrawn:${run}`;
}

/** Why a worker with this digest must not run what it was given, or null. */
export function refusalOf(data: unknown, ownDigest: string): string | null {
  const unreadable = "cannot read the job";
  if (!isRecord(data) || typeof data.version !== "string") return unreadable;
  const { version, digest, run, job, limits, timeout } = data;
  if (version !== VERSION) return `runs ioacheck ${VERSION}, and the job is from ${version}`;
  if (digest !== ownDigest) return `has another claims file (${ownDigest}) than the job (${digest})`;
  if (typeof run !== "string" || !isRecord(limits) || !isRecord(job)) return unreadable;
  const amounts = [timeout, limits.maxStates, limits.maxMemory];
  if (!amounts.every((amount) => amount === undefined || typeof amount === "number")) return unreadable;
  return isRecord(job.selection) && Array.isArray(job.items) ? null : unreadable;
}

export function isOutcome(answer: unknown): answer is Outcome {
  if (!isRecord(answer) || Object.keys(answer).length !== 1) return false;
  const { tallies, lost, stopped } = answer;
  if (!Array.isArray(tallies)) return typeof (lost ?? stopped) === "string";
  return tallies.every((pair) => Array.isArray(pair) && isRecord(pair[1]) && Number.isInteger(pair[1].cases));
}

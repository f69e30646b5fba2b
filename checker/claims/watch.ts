// The limits of a run, for claims that look at them and for those that do not.

import { getHeapStatistics } from "node:v8";
import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";

const LOOK_MS = 50;
/** How long running jobs get to notice a limit and hand back what they have. Meanwhile the memory goes on filling. */
const GRACE_MS = 1000;
const MEMORY_GRACE_MS = 300;
/** A budget gives up on a heap that is a little fuller than this. */
const FULL_HEAP = 0.65;

export interface Watch {
  /** With the reason, once a limit has been reached and the jobs have had their time. */
  readonly reached: Promise<string>;
  cancel(): void;
}

/** Ends a run even if a claim never returns. `onStop` hears of the limit at once. */
export function watchLimits(limits: Limits, onStop?: (reason: string) => void): Watch {
  let timer: NodeJS.Timeout;
  const reached = new Promise<string>((resolve) => {
    const look = (): void => {
      const stop = new Budget(limits).check();
      if (stop === null) timer = setTimeout(look, LOOK_MS);
      else {
        const reason = nameShortage(describeStop(stop, limits), limits);
        timer = setTimeout(resolve, stop === "memory" ? MEMORY_GRACE_MS : GRACE_MS, reason);
        onStop?.(reason);
      }
    };
    look();
  });
  return { reached, cancel: () => clearTimeout(timer) };
}

/** Corrects a reason that blames the process's memory limit, where it is this thread's heap that is full. */
export function nameShortage(reason: string, limits: Limits): string {
  const { used_heap_size: used, heap_size_limit: most } = getHeapStatistics();
  if (used < FULL_HEAP * most || !new Budget(limits).fits(0)) return reason;
  const size = Math.round(most / 2 ** 20).toLocaleString("en-US");
  return reason.replace(
    describeStop("memory", limits),
    `stopped near the limit of a thread's JavaScript heap, ${size} MiB`,
  );
}

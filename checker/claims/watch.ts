// The limits of a run, for claims that look at them and for those that do not.

import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";

const LOOK_MS = 50;
/** How long running jobs get to notice a limit and hand back what they have. Meanwhile the memory goes on filling. */
const GRACE_MS = 1000;
const MEMORY_GRACE_MS = 300;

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
        const reason = describeStop(stop, limits);
        timer = setTimeout(resolve, stop === "memory" || stop === "heap" ? MEMORY_GRACE_MS : GRACE_MS, reason);
        onStop?.(reason);
      }
    };
    look();
  });
  return { reached, cancel: () => clearTimeout(timer) };
}

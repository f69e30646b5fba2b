// The question in clause (a) of crash extension: is a finite sequence a prefix of one of a detector's traces?

import type { Detector } from "../../spec/system.js";
import { outputAfterCrash } from "./membership.js";
import { MAX_WALKS } from "./operations.js";
import { Summaries } from "./summaries.js";
import { crash, crashedIn, everyLocation, locationBit, locationsIn, shortest, type Trace } from "./trace.js";
import { eventsOf, searchWalks, TOO_MANY, type Walker } from "./walks.js";

export type Completion =
  | { readonly verdict: "completed"; readonly trace: Trace }
  /** `unknown` if the search was too large. */
  | { readonly verdict: "impossible" | "unknown" };

/** Beyond so many outputs, their sets are too many to try as loops. */
const MAX_RECURRING = 16;

/** Every set of outputs that has some at each live location and none elsewhere, or undefined if they are too many. */
function possibleLoops({ outputs }: Detector, live: number): number[][] | undefined {
  const usable = outputs.flatMap(({ location }, output) => (live & locationBit(location) ? [output] : []));
  if (usable.length > MAX_RECURRING) return undefined;
  const sets: number[][] = [[]];
  for (const output of usable) sets.push(...sets.map((set) => [...set, output]));
  return sets.filter(
    (set) => set.reduce((served, output) => served | locationBit(outputs[output].location), 0) === live,
  );
}

/**
 * Looks for a trace of the detector that starts with `prefix`, and in which the locations `spared` are live.
 * `impossible` is exact: it covers continuations of every length.
 */
export function complete(detector: Detector, prefix: readonly number[], spared: readonly number[] = []): Completion {
  const safe = crashedIn(spared.map(crash));
  if (crashedIn(prefix) & safe || outputAfterCrash(detector, { stem: prefix, loop: [] }) >= 0) {
    return { verdict: "impossible" };
  }
  const summaries = new Summaries(detector);
  const loops = new Map<number, number[][] | undefined>();
  const walker: Walker<0, Trace> = {
    start: 0,
    key: () => 0,
    visit(walk, move) {
      const live = everyLocation(detector.n) & ~walk.summary.crashed;
      if (!loops.has(live)) loops.set(live, possibleLoops(detector, live));
      const loop = loops.get(live)?.find((candidate) => summaries.allowsFrom(walk.summary, candidate));
      if (loop) return shortest({ stem: [...prefix, ...eventsOf(walk)], loop });
      for (const location of locationsIn(live & ~safe)) move(0, crash(location));
      detector.outputs.forEach(({ location }, output) => {
        if (live & locationBit(location)) move(0, output);
      });
      return undefined;
    },
  };
  const trace = searchWalks(summaries, walker, MAX_WALKS, summaries.run(summaries.start, prefix));
  if (trace !== undefined && trace !== TOO_MANY) return { verdict: "completed", trace };
  return { verdict: trace === TOO_MANY || [...loops.values()].includes(undefined) ? "unknown" : "impossible" };
}

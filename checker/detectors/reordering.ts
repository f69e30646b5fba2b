// Constrained reorderings of a valid lasso. Each location goes through its own outputs at its own pace, any number
// of passes ahead of the others, so this too reaches the summary of every reordering.

import { type Change, select } from "./changes.js";
import { MAX_WALKS, type Operation } from "./operations.js";
import type { Summary } from "./summaries.js";
import {
  type Alphabet,
  crash,
  crashedIn,
  isCrash,
  locationBit,
  locationOf,
  mincrash,
  type Trace,
  unroll,
} from "./trace.js";
import { eventsOf, searchWalks, type Walker } from "./walks.js";

/** One location's outputs, each with the crashes that must come before it. */
interface Lane {
  readonly outputs: { readonly output: number; readonly crashed: number }[];
  /** How many are in the stem. */
  loop: number;
}

function lanesOf(alphabet: Alphabet, { stem, loop }: Trace): Lane[] {
  const lanes = Array.from({ length: alphabet.n }, (): Lane => ({ outputs: [], loop: 0 }));
  let crashed = 0;
  [...stem, ...loop].forEach((event, at) => {
    const lane = lanes[locationOf(alphabet, event) - 1];
    if (isCrash(event)) crashed |= locationBit(-event);
    else lane.outputs.push({ output: event, crashed });
    if (at < stem.length) lane.loop = lane.outputs.length;
  });
  return lanes;
}

/** The change that starts with `events`, lets the locations that lag catch up, and leaves the rest alone. */
function startingWith(alphabet: Alphabet, trace: Trace, events: readonly number[]): Change {
  const long = unroll(trace, events.length).stem;
  const taken = new Set<number>();
  // A location's crash follows all its outputs, so the next event of a location is always its first one left.
  for (const event of events) {
    const location = locationOf(alphabet, event);
    taken.add(long.findIndex((other, at) => !taken.has(at) && locationOf(alphabet, other) === location));
  }
  const origins = [...new Set([...taken, ...long.keys()])];
  const length = Math.max(trace.stem.length, origins.findLastIndex((origin, at) => origin !== at) + 1);
  const endless = unroll(trace, events.length + 1).stem;
  const end = length + trace.loop.length;
  const original = { stem: long.slice(0, length), loop: endless.slice(length, end) };
  return select(
    original,
    Array.from({ length: end }, (_, at) => origins[at] ?? at),
  );
}

/** Extra crashes only add constraints and show in no summary, so it starts from the trace without them. */
export const findReordering: Operation = (given, summaries, sought) => {
  const { detector } = summaries;
  const { reads } = detector;
  // Recurring events look the same in any order.
  if (!reads.outputs || !(reads.crashed || reads.before)) {
    return sought(summaries.run(summaries.start, given.stem), given.loop)
      ? startingWith(detector, given, [])
      : undefined;
  }
  const trace = mincrash(given);
  const faulty = crashedIn(trace.stem);
  const lanes = lanesOf(detector, trace);
  const hasSeenAll = ({ crashed, before }: Summary): boolean =>
    crashed === faulty && (!reads.before || trace.loop.every((output) => before.items.includes(output)));
  const walker: Walker<readonly number[], Change> = {
    start: lanes.map(() => 0),
    key: (done) => done.join(),
    visit(walk, move) {
      const { control: done, summary } = walk;
      if (hasSeenAll(summary) && lanes.every(({ loop }, at) => done[at] === loop) && sought(summary, trace.loop)) {
        return startingWith(detector, trace, eventsOf(walk));
      }
      lanes.forEach(({ outputs, loop }, at) => {
        const next = outputs[done[at]];
        if (next === undefined) move(done, crash(at + 1));
        else if ((next.crashed & ~summary.crashed) === 0) {
          move(done.with(at, done[at] + 1 === outputs.length ? loop : done[at] + 1), next.output);
        }
      });
      return undefined;
    },
  };
  return searchWalks(summaries, walker, MAX_WALKS);
};

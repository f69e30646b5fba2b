// Searches of everything that one operation can make of a valid lasso. Each reaches the summary of every result,
// including results that treat each pass of the loop differently and so are not lassos at all.

import { ADDED, type Change, type SamplingReading, select } from "./changes.js";
import type { Summaries, Summary } from "./summaries.js";
import {
  type Alphabet,
  crash,
  crashedIn,
  everyLocation,
  faultyMask,
  isCrash,
  locationBit,
  locationOf,
  locationsIn,
  type Trace,
  unroll,
} from "./trace.js";
import { type Move, movesOf, searchWalks, type TOO_MANY, type Walk, type Walker } from "./walks.js";

/** Says whether the trace that goes on from `summary` by repeating `loop` is the one sought. */
export type Sought = (summary: Summary, loop: readonly number[]) => boolean;

/** Summaries from which an earlier search, for the same thing, found nothing: by what can follow them. */
export type Cleared = Map<string, Set<Summary>>;

export type Operation = (
  trace: Trace,
  summaries: Summaries,
  sought: Sought,
  cleared?: Cleared,
) => Change | undefined | typeof TOO_MANY;

export const MAX_WALKS = 200_000;

function places(events: readonly unknown[], offset = 0): number[] {
  return events.map((_, at) => offset + at);
}

/** Of a walk that makes one move for each event, which it keeps or drops. */
function keptPlaces(walk: Walk<unknown>): number[] {
  return movesOf(walk).flatMap((event, at) => (event === null ? [] : [at]));
}

/** Extra crashes are kept, since no summary shows whether they are there. */
export const findSampling: Operation = (trace, summaries, sought) => {
  const { stem, loop } = trace;
  const faulty = faultyMask(trace);
  const walker: Walker<{ at: number; cutShort: number }, Change> = {
    start: { at: 0, cutShort: 0 },
    key: ({ at, cutShort }) => cutShort * (stem.length + 1) + at,
    visit(walk, move) {
      const { at, cutShort } = walk.control;
      if (at === stem.length) {
        return sought(walk.summary, loop) ? select(trace, [...keptPlaces(walk), ...places(loop, at)]) : undefined;
      }
      const bit = isCrash(stem[at]) ? 0 : locationBit(locationOf(summaries.detector, stem[at]));
      if (!(cutShort & bit)) move({ at: at + 1, cutShort }, stem[at]);
      if (faulty & bit) move({ at: at + 1, cutShort: cutShort | bit }, null);
      return undefined;
    },
  };
  return searchWalks(summaries, walker, MAX_WALKS);
};

/** The loop without any of some of its outputs, in every way that leaves each live location one. Longest first. */
function thinnedLoops(alphabet: Alphabet, loop: readonly number[]): (readonly number[])[] {
  const loops = [loop];
  for (const output of new Set(loop.filter((event) => !isCrash(event)))) {
    const location = locationOf(alphabet, output);
    const thinner = loops.map((events) => events.filter((event) => event !== output));
    loops.push(...thinner.filter((events) => events.some((event) => locationOf(alphabet, event) === location)));
  }
  return loops.sort((a, b) => b.length - a.length);
}

/** Keeps or drops each event for any number of passes, and then settles on the outputs that are to recur. */
export function strongSamplings(reading: SamplingReading): Operation {
  return (trace, summaries, sought, cleared = new Map()) => {
    const { stem, loop } = trace;
    const events = [...stem, ...loop];
    const mustCrashFirst = faultyMask(trace) & ~crashedIn(loop);
    const loops = thinnedLoops(summaries.detector, loop);
    // Every word over a loop's events is a subsequence of its passes, so their order and number do not matter.
    const future = `${mustCrashFirst} ${[...new Set(loop)].sort()}`;
    const known = cleared.get(future) ?? new Set();
    cleared.set(future, known);
    const mustKeep = reading === "repaired" ? crashedIn(loop) : 0;
    const finish = (walk: Walk<number>, thinned: readonly number[]): Change => {
      const original = unroll(trace, loop.length && (movesOf(walk).length - stem.length) / loop.length);
      const recurring = loop.flatMap((event, at) => (thinned.includes(event) ? [original.stem.length + at] : []));
      return select(original, [...keptPlaces(walk), ...recurring]);
    };
    const visit = (walk: Walk<number>, move: Move<number>): Change | undefined => {
      const { control: at, summary } = walk;
      if (at === stem.length) {
        if (mustCrashFirst & ~summary.crashed || known.has(summary)) return undefined;
        if ((mustKeep & ~summary.crashed) === 0) known.add(summary);
        const thinned = loops.find((candidate) => sought(summary, candidate));
        if (thinned) return finish(walk, thinned);
      }
      if (at === events.length) return undefined;
      const next = at + 1 === events.length ? stem.length : at + 1;
      move(next, events[at]);
      if (reading === "printed" || !isCrash(events[at])) move(next, null);
      return undefined;
    };
    return searchWalks(summaries, { start: 0, key: (at: number) => at, visit }, MAX_WALKS);
  };
}

/**
 * Crashes everyone after each prefix. That is clause (b) of crash extension, and it settles clause (a) too: a finite
 * crash extension is a prefix of the one that goes on to crash the rest.
 */
export const findCrashExtension: Operation = (trace, summaries, sought) => {
  const everyone = everyLocation(summaries.detector.n);
  const events = unroll(trace, 2).stem;
  let summary = summaries.start;
  for (let length = 0; ; length++) {
    const crashes = locationsIn(everyone & ~summary.crashed).map(crash);
    if (sought(summaries.run(summary, crashes), [])) {
      const prefix = events.slice(0, length);
      const passes = length > trace.stem.length ? Math.ceil((length - trace.stem.length) / trace.loop.length) : 0;
      const origins = [...places(prefix), ...crashes.map(() => ADDED)];
      return { original: unroll(trace, passes), result: { stem: [...prefix, ...crashes], loop: [] }, origins };
    }
    if (length === events.length) return undefined;
    summary = summaries.step(summary, events[length]);
  }
};

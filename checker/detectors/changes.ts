// The relations between traces that section 5.2 defines, each checked on a stated correspondence of events.

import { isValid } from "./membership.js";
import { type Alphabet, faultyMask, isCrash, locationBit, locationOf, type Trace } from "./trace.js";

/** Stands for the origin of an event that is new. */
export const ADDED = -1;

/** One trace made from another: the stem from the stem, and each pass of the loop from a pass of the loop. */
export interface Change {
  readonly original: Trace;
  readonly result: Trace;
  /** For each event of the result's stem and loop, its place in the original's stem and loop. */
  readonly origins: readonly number[];
}

/** As printed, a strong sampling may drop a location's first crash. As repaired, it may not. */
export type SamplingReading = "printed" | "repaired";

export function writtenEvents({ stem, loop }: Trace): number[] {
  return [...stem, ...loop];
}

/** The change that takes the events at these places of stem and loop, in this order. */
export function select(original: Trace, origins: readonly number[]): Change {
  const events = writtenEvents(original);
  const part = (inStem: boolean): number[] =>
    origins.filter((at) => at < original.stem.length === inStem).map((at) => events[at]);
  return { original, result: { stem: part(true), loop: part(false) }, origins };
}

function corresponds({ original, result, origins }: Change): boolean {
  const [from, to] = [writtenEvents(original), writtenEvents(result)];
  const sameSide = (origin: number, at: number): boolean => origin < original.stem.length === at < result.stem.length;
  return (
    new Set(origins).size === to.length &&
    origins.every((origin, at) => from[origin] === to[at] && sameSide(origin, at))
  );
}

function isSubsequence(change: Change): boolean {
  return corresponds(change) && change.origins.every((origin, at) => at === 0 || change.origins[at - 1] < origin);
}

function keepsFirstCrashes({ original, origins }: Change): boolean {
  const events = writtenEvents(original);
  return events.filter(isCrash).every((event) => origins.includes(events.indexOf(event)));
}

export function isSampling(alphabet: Alphabet, change: Change): boolean {
  const faulty = faultyMask(change.original);
  let cutShort = 0;
  const keepsPrefixes = writtenEvents(change.original).every((event, at) => {
    if (isCrash(event)) return true;
    const bit = locationBit(locationOf(alphabet, event));
    if (change.origins.includes(at)) return (cutShort & bit) === 0;
    cutShort |= bit;
    return (faulty & bit) !== 0;
  });
  return keepsPrefixes && isSubsequence(change) && keepsFirstCrashes(change);
}

export function isStrongSampling(alphabet: Alphabet, change: Change, reading: SamplingReading): boolean {
  return (
    isSubsequence(change) && isValid(alphabet, change.result) && (reading === "printed" || keepsFirstCrashes(change))
  );
}

export function isConstrainedReordering(alphabet: Alphabet, change: Change): boolean {
  const { origins } = change;
  const events = writtenEvents(change.original);
  const mustPrecede = (first: number, second: number): boolean =>
    !isCrash(second) && (isCrash(first) || locationOf(alphabet, first) === locationOf(alphabet, second));
  const overtakes = (origin: number, at: number): boolean =>
    origins.slice(at + 1).some((passed) => passed < origin && mustPrecede(events[passed], events[origin]));
  return (
    origins.length === events.length &&
    corresponds(change) &&
    isValid(alphabet, change.result) &&
    !origins.some(overtakes)
  );
}

/** Whether the result is a prefix of the original's stem, followed by crashes alone. */
export function isCrashExtension(_alphabet: Alphabet, { original, result, origins }: Change): boolean {
  const kept = origins.filter((origin) => origin !== ADDED).length;
  return (
    kept <= result.stem.length &&
    writtenEvents(result).every((event, at) => (at < kept ? event === original.stem[at] : isCrash(event)))
  );
}

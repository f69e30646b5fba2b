// Validity and membership, straight from their definitions. Searches use `Summaries`, and replay with these.

import type { Detector } from "../../spec/system.js";
import { type Alphabet, everyLocation, isCrash, liveIn, locationBit, locationOf, type Trace, unroll } from "./trace.js";

/** The place in stem and loop of the first output that follows its location's crash, or -1. */
export function outputAfterCrash(alphabet: Alphabet, trace: Trace): number {
  let crashed = 0;
  const at = unroll(trace, 2).stem.findIndex((event) => {
    const bit = locationBit(locationOf(alphabet, event));
    if (isCrash(event)) crashed |= bit;
    return !isCrash(event) && (crashed & bit) !== 0;
  });
  return at < trace.stem.length + trace.loop.length ? at : at - trace.loop.length;
}

/** The locations that neither crash nor get outputs for ever. */
export function starvedLocations(alphabet: Alphabet, trace: Trace): number[] {
  return liveIn(alphabet, trace).filter((live) => !trace.loop.some((event) => locationOf(alphabet, event) === live));
}

export function isValid(alphabet: Alphabet, trace: Trace): boolean {
  return outputAfterCrash(alphabet, trace) < 0 && starvedLocations(alphabet, trace).length === 0;
}

/** Whether the trace is one of the detector's. May throw an EvaluationError. */
export function isAllowed(detector: Detector, trace: Trace): boolean {
  if (!isValid(detector, trace)) return false;
  const before = new Set<number>();
  let crashed = 0;
  const pass = (events: readonly number[]): number[] =>
    events.flatMap((event) => {
      if (isCrash(event)) {
        crashed |= locationBit(-event);
        return [];
      }
      const seen = detector.event(event, crashed, [...before]);
      before.add(event);
      return [seen];
    });
  // After one pass of the loop nothing new crashes or is output, so every later pass looks the same.
  const early = pass(unroll(trace, 1).stem);
  const recurring = pass(trace.loop);
  return detector.allows(everyLocation(detector.n) & ~crashed, [...early, ...recurring], recurring);
}

// Lays the two traces of a change side by side.

import type { Detector } from "../../spec/system.js";
import { ADDED, type Change, writtenEvents } from "./changes.js";
import type { Column } from "./results.js";
import { formatEvent } from "./text.js";
import { isCrash, locationOf } from "./trace.js";

/** The most origins that are still in order. The rest are shown as having moved. */
function unmoved(origins: readonly number[]): Set<number> {
  const runs: number[][] = [[]];
  const longest = (candidates: readonly number[][]): number[] =>
    candidates.reduce((a, b) => (b.length > a.length ? b : a));
  for (const origin of origins) {
    if (origin !== ADDED) runs.push([...longest(runs.filter((run) => (run.at(-1) ?? -1) < origin)), origin]);
  }
  return new Set(longest(runs));
}

export function align({ original, result, origins }: Change, detector: Detector): Column[] {
  const columns: Column[] = [];
  const add = (event: number, change: Column["change"], inLoop: boolean): void => {
    const location = locationOf(detector, event);
    const action = isCrash(event)
      ? { name: "crash", args: [location] }
      : { name: "fd", args: [...detector.outputs[event].values, location] };
    columns.push({ text: formatEvent(event, detector), location, action, change, inLoop });
  };
  const from = writtenEvents(original);
  const fixed = unmoved(origins);
  let next = 0;
  const passOver = (end: number): void => {
    for (; next < end; next++) {
      add(from[next], origins.includes(next) ? "moved-from" : "dropped", next >= original.stem.length);
    }
  };
  writtenEvents(result).forEach((event, at) => {
    const inLoop = at >= result.stem.length;
    if (inLoop) passOver(original.stem.length);
    if (fixed.has(origins[at])) {
      passOver(origins[at]);
      next++;
      add(event, "kept", inLoop);
    } else add(event, origins[at] === ADDED ? "added" : "moved-to", inLoop);
  });
  passOver(from.length);
  return columns;
}

export function isInAllowed({ change }: Column): boolean {
  return change !== "added" && change !== "moved-to";
}

export function isInTransformed({ change }: Column): boolean {
  return change !== "dropped" && change !== "moved-from";
}

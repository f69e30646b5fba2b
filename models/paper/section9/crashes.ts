// Puts crashes into a branch where a compatible trace has them, as the proof of 9.33 does, and judges the result.

import type { Detector } from "ioacheck";
import {
  crash,
  type ExecutionTree,
  isAllowed,
  isBottom,
  isCrash,
  locationOf,
  type Trace,
  type Vertex,
} from "ioacheck/theory";
import type { Branch } from "./branches.js";
import { type Point, runsOf } from "./runs.js";

/** Whether a trace, whose crashes are all in its stem, crashes a location before the event of a vertex. */
export function crashesBefore(
  detector: Detector,
  { stem }: Trace,
  location: number,
  vertex: Pick<Vertex, "location" | "index">,
): boolean {
  const end = stem.indexOf(crash(location));
  let outputs = 0;
  for (let at = 0; at < end; at++)
    if (!isCrash(stem[at]) && locationOf(detector, stem[at]) === vertex.location) outputs++;
  return end >= 0 && outputs < vertex.index;
}

/** An infinite sequence of the system's actions, with its crashes and detector outputs as a trace of their own. */
export interface Schedule {
  readonly stem: readonly number[];
  readonly loop: readonly number[];
  readonly detectorTrace: Trace;
}

/** Each crash goes just before the first event of the branch that follows it in `compatible`. */
export function insertCrashes(tree: ExecutionTree, branch: Branch, compatible: Trace): Schedule {
  const { detector } = tree.algorithm;
  const runs = runsOf(tree.algorithm);
  const steps = (from: number, to?: number) => branch.edges.slice(from, to).filter((edge) => !isBottom(edge));
  const loop = steps(branch.loop);
  const due = new Set(compatible.stem.filter(isCrash).map((event) => locationOf(detector, event)));
  const stem: number[] = [];
  const events: number[] = [];
  for (let pass = 0; pass === 0 || (due.size > 0 && branch.blocks > 0); pass++) {
    for (const { label, tag, action } of steps(pass === 0 ? 0 : branch.loop)) {
      if (label.kind === "FD" && tag !== null) {
        const index = tag.index + pass * branch.blocks * tree.observation.period[tag.location - 1];
        for (const location of due) {
          if (!crashesBefore(detector, compatible, location, { location: tag.location, index })) continue;
          due.delete(location);
          stem.push(runs.crash(location));
          events.push(crash(location));
        }
        events.push(tag.output);
      }
      stem.push(action);
    }
  }
  const recurring = loop.flatMap(({ label, tag }) => (label.kind === "FD" && tag !== null ? [tag.output] : []));
  return { stem, loop: loop.map(({ action }) => action), detectorTrace: { stem: events, loop: recurring } };
}

/** Why a schedule is not that of a fair execution whose detector trace is allowed, or null if it is. */
export function flawOf({ algorithm }: ExecutionTree, { stem, loop, detectorTrace }: Schedule): string | null {
  const { system, detector } = algorithm;
  let point = runsOf(algorithm).start;
  const perform = (actions: readonly number[], visited: Point[] = []): string | null => {
    for (const action of actions) {
      const next = point.after(action);
      if (next === undefined) return `${system.actions.text(action)} is not enabled in its turn`;
      point = next;
      visited.push(point);
    }
    return null;
  };
  // After a crash the loop may take several passes to come back to a state.
  const passes: Point[][] = [];
  let stuck = perform(stem);
  while (stuck === null && !passes.some(([start]) => start === point)) {
    passes.push([point]);
    stuck = perform(loop, passes.at(-1));
  }
  if (stuck !== null) return stuck;
  const cycle = passes.slice(passes.findIndex(([start]) => start === point)).flat();
  const taken = loop.flatMap((action) => system.tasksOf(action));
  const starved = system.tasks.find((_, task) => !taken.includes(task) && cycle.every(({ tasks }) => tasks.has(task)));
  if (starved !== undefined) return `the task ${starved.name} stays enabled and is never taken`;
  return isAllowed(detector, detectorTrace) ? null : "the detector does not allow its trace";
}

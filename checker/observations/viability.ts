// Compatible traces and viability (section 8.2).

import type { Detector } from "../../spec/system.js";
import { isAllowed } from "../detectors/membership.js";
import { Summaries } from "../detectors/summaries.js";
import { type Alphabet, crash, locationBit, outputsOnly, shortest, type Trace } from "../detectors/trace.js";
import { eventsOf, searchWalks, TOO_MANY, type Walker } from "../detectors/walks.js";
import { findVertex, isInfinite, type Observation, type Vertex } from "./observation.js";

/** How many vertices of each location a topological ordering has listed. */
type Cut = readonly number[];

export type Viability =
  | { readonly verdict: "viable"; readonly trace: Trace }
  /** `unknown` if the search was too large. */
  | { readonly verdict: "not-viable" | "unknown" };

const MAX_WALKS = 500_000;

/** The cut after the stem and so many blocks. */
function cutAfter({ byLocation, period }: Observation, blocks: number): Cut {
  return byLocation.map(({ length }, at) => length + (blocks - 1) * period[at]);
}

function emptyCut({ n }: Observation): Cut {
  return new Array<number>(n).fill(0);
}

function readyAt(observation: Observation, cut: Cut, location: number): Vertex | undefined {
  const vertex = findVertex(observation, location, cut[location - 1] + 1);
  return vertex?.clock.every((seen, at) => seen <= cut[at]) ? vertex : undefined;
}

function advance(cut: Cut, { location, index }: Vertex): Cut {
  return cut.with(location - 1, index);
}

/** Goes back a block once a whole one is listed. No location gets far ahead, so folded cuts are finitely many. */
function fold({ byLocation, period }: Observation, cut: Cut): Cut {
  return cut.every((count, at) => count >= byLocation[at].length) ? cut.map((count, at) => count - period[at]) : cut;
}

function blockOutputs({ vertices, loop }: Observation): number[] {
  return vertices.slice(loop).map(({ output }) => output);
}

/** The events that can come next in a valid trace, each with the cut that it leads to. */
function nextEvents(observation: Observation, cut: Cut, crashed: number): [event: number, cut: Cut][] {
  return observation.byLocation.flatMap(({ length }, at): [number, Cut][] => {
    const vertex = readyAt(observation, cut, at + 1);
    if (vertex) return [[vertex.output, advance(cut, vertex)]];
    const finished = observation.period[at] === 0 && cut[at] === length;
    return finished && !(crashed & locationBit(at + 1)) ? [[crash(at + 1), cut]] : [];
  });
}

/** Whether the listing has come to `end`, with every location that is not live crashed. */
function hasReached({ period }: Observation, end: Cut, cut: Cut, crashed: number): boolean {
  return cut.every((count, at) => count === end[at] && (period[at] > 0 || (crashed & locationBit(at + 1)) !== 0));
}

/** Whether the trace's outputs are those of a topological ordering of the observation. Exact. */
export function isCompatible(observation: Observation, alphabet: Alphabet, trace: Trace): boolean {
  const { stem, loop } = outputsOnly(trace);
  let cut = emptyCut(observation);
  const list = (output: number): boolean => {
    const vertex = readyAt(observation, cut, alphabet.outputs[output].location);
    if (vertex) cut = fold(observation, advance(cut, vertex));
    return vertex?.output === output;
  };
  if (!stem.every(list)) return false;
  if (loop.length === 0) return !isInfinite(observation) && stem.length === observation.vertices.length;
  for (const seen = new Set<string>(); !seen.has(cut.join()); ) {
    seen.add(cut.join());
    if (!loop.every(list)) return false;
  }
  return true;
}

/**
 * Searches all topological orderings with all placements of crashes, however late, for a trace of the detector.
 * Pass the same `summaries` to judge many observations faster. May throw an EvaluationError.
 */
export function viability(
  observation: Observation,
  detector: Detector,
  summaries = new Summaries(detector),
): Viability {
  const loop = blockOutputs(observation);
  const end = cutAfter(observation, 0);
  // Once all crashes and all outputs have been seen, the order of the rest is invisible to `allows`.
  const walker: Walker<Cut, Trace> = {
    start: emptyCut(observation),
    key: (cut) => cut.join(),
    visit(walk, move) {
      const { control, summary } = walk;
      if (hasReached(observation, end, control, summary.crashed) && summaries.allowsFrom(summary, loop)) {
        return shortest({ stem: eventsOf(walk), loop });
      }
      for (const [event, cut] of nextEvents(observation, control, summary.crashed)) move(fold(observation, cut), event);
      return undefined;
    },
  };
  const trace = searchWalks(summaries, walker, MAX_WALKS);
  if (trace === TOO_MANY) return { verdict: "unknown" };
  if (trace === undefined) return { verdict: "not-viable" };
  if (isAllowed(detector, trace) && isCompatible(observation, detector, trace)) return { verdict: "viable", trace };
  throw new Error("the witness of viability does not replay");
}

/**
 * The detector's compatible traces that crash each faulty location once, and that after the stem and `blocks`
 * repetitions have crashed them all and follow the written order. Each is given with just that much as its stem.
 */
export function* compatibleTraces(observation: Observation, detector: Detector, blocks = 1): Generator<Trace> {
  const loop = blockOutputs(observation);
  const end = cutAfter(observation, blocks);
  function* extend(stem: readonly number[], cut: Cut, crashed: number): Generator<Trace> {
    if (hasReached(observation, end, cut, crashed) && isAllowed(detector, { stem, loop })) yield { stem, loop };
    for (const [event, next] of nextEvents(observation, cut, crashed)) {
      if (next.some((count, at) => count > end[at])) continue;
      yield* extend([...stem, event], next, event < 0 ? crashed | locationBit(-event) : crashed);
    }
  }
  yield* extend([], emptyCut(observation), 0);
}

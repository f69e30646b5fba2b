// What `extract` finds, as plain data.

import type { Algorithm } from "../../spec/system.js";
import { formatEvent, formatTrace } from "../detectors/text.js";
import { liveIn, locationOf, mincrash, type Trace, unroll } from "../detectors/trace.js";
import { isPrefix } from "../observations/operations.js";
import { formatObservation } from "../observations/text.js";
import { exploreWhole } from "../search/graph.js";
import { type GadgetNames, type GadgetReading, gadgetNames } from "../trees/gadgets.js";
import { ExtractionAutomaton, eventAt } from "./automaton.js";
import { Extraction, type ExtractionOptions, traceElector } from "./extraction.js";
import type { Schedule } from "./run.js";

interface Heading {
  readonly algorithm: string;
  readonly n: number;
  readonly trace: string;
  readonly live: readonly number[];
  readonly reading: GadgetReading;
}

/** An event of the detector's trace. The fields after `event` are null for a crash. */
export interface TimelineEntry {
  /** From 1. */
  readonly time: number;
  readonly location: number;
  readonly event: string;
  /** In the location's observation. */
  readonly vertices: number | null;
  /** That observation's first gadget. Without one, the location keeps its leader. */
  readonly gadget: GadgetNames | null;
  /** Null also if the location crashed before it named the leader. */
  readonly leader: number | null;
}

export interface RunReport extends Heading {
  readonly schedule: Schedule;
  readonly timeline: readonly TimelineEntry[];
  /** The limit of the live locations' graphs, as `tree` reads it. */
  readonly limit: string | null;
  readonly first: (GadgetNames & { readonly critical: number }) | null;
  /**
   * From time `from`, every live location names only `leader`. From time `provedAt` each holds the certificate of
   * the limit's first gadget, so that is true for ever. Null where the limit has no gadget.
   */
  readonly settled: { readonly leader: number; readonly from: number; readonly provedAt: number } | null;
}

export interface ExplorationReport extends Heading {
  readonly outputs: number;
  readonly states: number;
  readonly depth: number;
  /** The distinct graphs that processes hold. */
  readonly observations: number;
  /** For each output, the leaders that its location may name in answer. */
  readonly choices: readonly {
    readonly time: number;
    readonly location: number;
    readonly event: string;
    readonly leaders: readonly number[];
  }[];
}

function heading({ name, n, detector }: Algorithm, trace: Trace, { reading = "repaired" }: ExtractionOptions): Heading {
  return { algorithm: name, n, trace: formatTrace(trace, detector), live: liveIn(detector, trace), reading };
}

export function reportRun(
  algorithm: Algorithm,
  given: Trace,
  schedule: Schedule,
  options: ExtractionOptions,
): RunReport {
  const { detector } = algorithm;
  const extraction = new Extraction(algorithm, given, schedule, options);
  const { trace, run, live, tree, first, certificate } = extraction;
  const ballots = extraction.finish();
  const timeline = Array.from({ length: run.time }, (_, at): TimelineEntry => {
    const event = eventAt(trace, at) as number;
    const ballot = ballots.find(({ time }) => time === at + 1);
    return {
      time: at + 1,
      location: locationOf(detector, event),
      event: formatEvent(event, detector),
      vertices: ballot?.observation.vertices.length ?? null,
      gadget: ballot?.election?.gadget ?? null,
      leader: ballot?.leader ?? null,
    };
  });
  let settled: RunReport["settled"] = null;
  if (first !== null && certificate !== null) {
    const counted = ballots.filter(({ location }) => live.includes(location));
    const proofs = live.map((i) =>
      counted.find(({ location, observation }) => location === i && isPrefix(certificate, observation)),
    );
    const dissent = counted.findLastIndex(({ leader }) => leader !== first.critical);
    const belied = counted.some(
      ({ leader, observation }) => leader !== first.critical && isPrefix(certificate, observation),
    );
    if (belied || proofs.includes(undefined)) throw new Error("the run does not bear out its certificate");
    const provedAt = Math.max(...proofs.map((ballot) => ballot?.time ?? 0));
    settled = { leader: first.critical, from: (counted[dissent]?.time ?? 0) + 1, provedAt };
  }
  return {
    ...heading(algorithm, given, options),
    schedule,
    timeline,
    limit: tree && formatObservation(tree.observation, detector),
    first: first && { ...gadgetNames(first), critical: first.critical },
    settled,
  };
}

/** The trace up to its so-manieth output, and the crashes that follow it at once. */
export function traceUpTo(given: Trace, outputs: number): Trace {
  const { stem } = unroll(mincrash(given), outputs);
  let seen = 0;
  const end = stem.findIndex((event) => event >= 0 && ++seen > outputs);
  return { stem: end < 0 ? stem : stem.slice(0, end), loop: [] };
}

/** Explores every schedule of the trace's first outputs. */
export function reportExploration(
  algorithm: Algorithm,
  given: Trace,
  outputs: number,
  options: ExtractionOptions,
): ExplorationReport {
  const { detector } = algorithm;
  const trace = traceUpTo(given, outputs);
  const automaton = new ExtractionAutomaton(detector, trace, traceElector(algorithm, given, options));
  const graph = exploreWhole(automaton, { limits: options.limits });
  const held = new Set<number>();
  const leaders = trace.stem.map(() => new Set<number>());
  const state = new Int32Array(automaton.width);
  for (let id = 0; id < graph.size; id++) {
    graph.state(id, state);
    for (const location of automaton.locations) held.add(automaton.graph(state, location));
    const time = automaton.time(state);
    // A leader changes only with an output at its own location.
    if (time > 0) leaders[time - 1].add(automaton.leader(state, locationOf(detector, trace.stem[time - 1])));
  }
  const choices = trace.stem.flatMap((event, at) => {
    const entry = { time: at + 1, location: locationOf(detector, event), event: formatEvent(event, detector) };
    return event < 0 ? [] : [{ ...entry, leaders: [...leaders[at]].sort((a, b) => a - b) }];
  });
  const counts = { outputs: choices.length, states: graph.size, depth: graph.depth, observations: held.size };
  return { ...heading(algorithm, given, options), ...counts, choices };
}

// Runs Algorithm 3 until its leaders provably stay as they are.

import type { Algorithm } from "../../spec/system.js";
import { liveIn, mincrash, outputsOnly, type Trace } from "../detectors/trace.js";
import { makeObservation, type Observation, prefixOfSize } from "../observations/observation.js";
import { isPrefix } from "../observations/operations.js";
import type { Limits } from "../search/limits.js";
import { admit } from "../trees/admission.js";
import { firstGadget, type RankedGadget } from "../trees/first.js";
import type { GadgetReading } from "../trees/gadgets.js";
import { certify } from "../trees/stabilisation.js";
import { ExecutionTree } from "../trees/tree.js";
import { type Election, type Elector, elector } from "./election.js";
import { Run, type Schedule } from "./run.js";

export interface ExtractionOptions {
  readonly reading?: GadgetReading;
  readonly limits?: Limits;
}

/** What a process made of one detector output. */
export interface Ballot {
  readonly time: number;
  readonly location: number;
  readonly observation: Observation;
  readonly election: Election | null;
  /** Undefined if the process has not named it yet, or crashed first. */
  readonly leader: number | undefined;
}

/** The trace's outputs in their order, which has every vertex and edge that a process can get. */
function chainOf({ detector }: Algorithm, trace: Trace): Observation {
  const draft = (output: number): { location: number; output: number } => ({
    location: detector.outputs[output].location,
    output,
  });
  const { stem, loop } = outputsOnly(trace);
  return makeObservation(detector.n, stem.map(draft), loop.map(draft));
}

/** An elector for the graphs of any run on the trace. Throws AlgorithmRejected if the trace shows a fault. */
export function traceElector(
  algorithm: Algorithm,
  trace: Trace,
  { reading = "repaired", limits }: ExtractionOptions,
): Elector {
  const chain = new ExecutionTree(algorithm, chainOf(algorithm, trace), { limits });
  admit(chain);
  return elector(algorithm, reading, { limits, guide: chain.infinite ? chain : undefined });
}

export class Extraction {
  /** Without its extra crashes. */
  readonly trace: Trace;
  readonly live: readonly number[];
  readonly run: Run;
  /** Of the limit of the first live location's graphs. Null if all crash. */
  readonly tree: ExecutionTree | null;
  private readonly reading: GadgetReading;
  private found: RankedGadget | null | undefined;
  private certified: Observation | undefined;

  /** The trace is valid. */
  constructor(
    readonly algorithm: Algorithm,
    trace: Trace,
    schedule: Schedule,
    options: ExtractionOptions = {},
  ) {
    this.trace = mincrash(trace);
    this.live = liveIn(algorithm.detector, trace);
    this.reading = options.reading ?? "repaired";
    this.run = new Run(algorithm.detector, this.trace, schedule, traceElector(algorithm, this.trace, options));
    const [witness] = this.live;
    this.tree =
      witness === undefined ? null : new ExecutionTree(algorithm, this.run.limit(witness), { limits: options.limits });
  }

  get first(): RankedGadget | null {
    if (this.found === undefined) this.found = this.tree && firstGadget(this.tree, this.reading);
    return this.found;
  }

  /** A prefix of the limit, such that every prefix that includes it has the limit's first gadget. */
  get certificate(): Observation | null {
    const { tree, first } = this;
    if (tree === null || first === null) return null;
    this.certified ??= prefixOfSize(tree.observation, certify(tree, first).size);
    return this.certified;
  }

  /** Runs until every live location has held a ballot on a graph that includes the certificate, and a loop more. */
  finish(): Ballot[] {
    const { run, certificate, trace } = this;
    // A vertex of the limit is made within so many events of its place in the limit's order, and then reaches all.
    const end = 2 * run.periodicFrom + (certificate?.vertices.length ?? 0) + 2 * trace.loop.length;
    const covered = (time: number): boolean =>
      certificate !== null &&
      this.live.every((i) => isPrefix(certificate, run.automaton.graphs.observation(run.graphAt(time, i))));
    let time = Math.max(trace.stem.length, run.periodicFrom - 1);
    while (time < end && certificate !== null && !covered(time)) time++;
    run.graphAt(time + 1 + trace.loop.length, 1);
    return this.ballots();
  }

  private ballots(): Ballot[] {
    const { automaton, steps } = this.run;
    const named = automaton.locations.map((i) =>
      steps.flatMap(({ event }) => (event.kind === "leader" && event.location === i ? [event.leader] : [])),
    );
    return steps.flatMap(({ time, event: { kind, location }, state }) => {
      if (kind !== "fd") return [];
      const graph = automaton.graph(state, location);
      const observation = automaton.graphs.observation(graph);
      return [
        { time, location, observation, election: automaton.election(graph), leader: named[location - 1].shift() },
      ];
    });
  }
}

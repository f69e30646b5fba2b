// One fair execution of Algorithm 3. Every schedule ends up periodic, so that the limit of each graph is exact.

import type { State, Step } from "../../spec/steps.js";
import { type Alphabet, crash, locationOf, type Trace } from "../detectors/trace.js";
import { makeObservation, type Observation } from "../observations/observation.js";
import { limit, sameObservation } from "../observations/operations.js";
import { type Random, seededRandom } from "../simulation/random.js";
import { ExtractionAutomaton, type ExtractionEvent, eventAt } from "./automaton.js";
import type { Elector } from "./election.js";

/** Time counts the events of the detector's trace. After each, every process empties its queue. */
export type Schedule = {
  /** A message is delivered after so many further events. */
  readonly delay: number;
  /** Makes the start random: up to time `until`, any steps may be taken between two events. */
  readonly random?: { readonly seed: number; readonly until: number };
  /** A process crashes when it has done only so much of what its last output asked for. */
  readonly lastErrands?: number;
};

export interface RunStep {
  /** How many events of the trace have occurred, this one included. */
  readonly time: number;
  readonly event: ExtractionEvent;
  readonly state: State;
}

/** The same graph, with its block starting as early as the order of `unrolled` allows. */
function withShortStem(observation: Observation, unrolled: Observation): Observation {
  const block = observation.vertices.length - observation.loop;
  const { n, vertices } = unrolled;
  for (let stem = 0; stem < observation.loop; stem++) {
    const shorter = makeObservation(n, vertices.slice(0, stem), vertices.slice(stem, stem + block));
    if (sameObservation(shorter, observation)) return shorter;
  }
  return observation;
}

export class Run {
  readonly automaton: ExtractionAutomaton;
  readonly steps: RunStep[] = [];
  /** Entry t is the state just before event t + 1. */
  private readonly states: State[];
  private state: State;
  private inTransit: { readonly from: number; readonly to: number; readonly sent: number }[] = [];
  private readonly random: Random;

  /** The trace is valid, and has no extra crashes. */
  constructor(
    private readonly alphabet: Alphabet,
    private readonly trace: Trace,
    private readonly schedule: Schedule,
    elect: Elector,
  ) {
    this.automaton = new ExtractionAutomaton(alphabet, trace, elect);
    this.states = this.automaton.initial();
    this.state = this.states[0];
    this.random = seededRandom(schedule.random?.seed ?? 0);
  }

  get time(): number {
    return this.states.length - 1;
  }

  /** From here on, each pass of the trace's loop adds to each graph what the one before added. */
  get periodicFrom(): number {
    const { delay, random } = this.schedule;
    // What was in transit arrives, is passed on within one loop, and arrives again. From then on a new vertex comes
    // after just those that are `delay` older, and one more delay brings such vertices everywhere.
    return Math.max(this.trace.stem.length, random?.until ?? 0) + this.trace.loop.length + 3 * delay + 1;
  }

  /** Runs on as far as needed. A finite trace ends earlier. */
  graphAt(time: number, location: number): number {
    while (this.time < time && this.advance());
    return this.automaton.graph(this.states[Math.min(time, this.time)], location);
  }

  /** The limit of a location's graphs. */
  limit(location: number): Observation {
    const after = (passes: number): Observation =>
      this.automaton.graphs.observation(this.graphAt(this.periodicFrom + passes * this.trace.loop.length, location));
    return withShortStem(limit(after(0), after(1)), after(1));
  }

  /** Performs the trace's next event and what the schedule puts after it, unless the trace is over. */
  advance(): boolean {
    const step = this.automaton.detectorStep(this.state);
    if (step === null) return false;
    const time = this.states.length;
    this.take(step, time);
    if (time < (this.schedule.random?.until ?? 0)) this.wander(time);
    else this.tidy(time);
    this.states.push(this.state);
    return true;
  }

  private wander(time: number): void {
    for (;;) {
      const steps = this.automaton.taskSteps(this.state);
      const step = steps[this.random(steps.length + 1)];
      if (step === undefined) return;
      this.take(step, time);
    }
  }

  private tidy(time: number): void {
    const { automaton, schedule } = this;
    for (const location of automaton.locations) {
      const doomed = schedule.lastErrands !== undefined && this.crashesNext(location, time);
      const current = locationOf(this.alphabet, eventAt(this.trace, time - 1) as number) === location;
      let errands = doomed ? (current ? (schedule.lastErrands as number) : 0) : Number.POSITIVE_INFINITY;
      while (errands-- > 0) {
        const step = automaton.processStep(this.state, location);
        if (step === null) break;
        this.take(step, time);
      }
    }
    for (const { from, to } of this.inTransit.filter(({ sent }) => sent + schedule.delay <= time)) {
      this.take(automaton.channelStep(this.state, from, to) as Step, time);
    }
  }

  private crashesNext(location: number, time: number): boolean {
    return (
      this.trace.stem.slice(time).find((event) => locationOf(this.alphabet, event) === location) === crash(location)
    );
  }

  private take({ action, state }: Step, time: number): void {
    const event = this.automaton.event(action);
    if (event.kind === "send") this.inTransit.push({ from: event.location, to: event.peer, sent: time });
    if (event.kind === "receive") {
      const oldest = this.inTransit.findIndex(({ from, to }) => from === event.peer && to === event.location);
      this.inTransit = this.inTransit.toSpliced(oldest, 1);
    }
    this.state = state;
    this.steps.push({ time, event, state });
  }
}

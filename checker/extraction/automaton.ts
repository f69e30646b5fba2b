// Algorithm 3 of the paper, composed with reliable FIFO channels and with a detector that follows a given trace.

import type { Space, State, Step, Steps } from "../../spec/steps.js";
import { type Alphabet, isCrash, locationOf, type Trace } from "../detectors/trace.js";
import type { Election, Elector } from "./election.js";
import { EMPTY_GRAPH, Graphs } from "./graphs.js";
import { Interned } from "./interned.js";

/** `location` is where it occurs. */
export type ExtractionEvent = { readonly location: number } & (
  | { readonly kind: "crash" }
  | { readonly kind: "fd"; readonly output: number }
  | { readonly kind: "send" | "receive"; readonly peer: number }
  | { readonly kind: "leader"; readonly leader: number }
);

/** What a process has yet to do: send a graph, or name a leader. */
type Errand = { readonly graph: number; readonly to: number } | { readonly leader: number };

// Slot 0 counts the trace's events so far. Then come each process's variables, then the channels.
const GRAPH = 0;
const COUNTER = 1;
const SENDQ = 2;
const FDOUT = 3;
const FAULTY = 4;
const VARIABLES = 5;

export function eventAt({ stem, loop }: Trace, time: number): number | undefined {
  return time < stem.length ? stem[time] : loop[(time - stem.length) % loop.length];
}

export class ExtractionAutomaton implements Space {
  readonly width: number;
  readonly graphs: Graphs;
  readonly locations: readonly number[];
  private readonly events = new Interned<ExtractionEvent>();
  private readonly sendqs = new Interned<readonly Errand[]>();
  private readonly queues = new Interned<readonly number[]>();
  private readonly elections: (Election | null)[] = [];

  constructor(
    private readonly alphabet: Alphabet,
    private readonly trace: Trace,
    private readonly elect: Elector,
  ) {
    const { n } = alphabet;
    this.width = 1 + VARIABLES * n + n * n;
    this.graphs = new Graphs(n);
    this.locations = Array.from({ length: n }, (_, at) => at + 1);
    this.sendqs.id([]);
    this.queues.id([]);
  }

  initial(): State[] {
    const state = new Int32Array(this.width);
    for (const i of this.locations) {
      state[this.process(i) + GRAPH] = EMPTY_GRAPH;
      state[this.process(i) + FDOUT] = i;
    }
    return [state];
  }

  steps(state: State, out: Steps): void {
    for (const step of [this.detectorStep(state), ...this.taskSteps(state)]) {
      if (step !== null) out.add(step.action, state, step.state);
    }
  }

  event(action: number): ExtractionEvent {
    return this.events.items[action];
  }

  graph(state: State, location: number): number {
    return state[this.process(location) + GRAPH];
  }

  counter(state: State, location: number): number {
    return state[this.process(location) + COUNTER];
  }

  leader(state: State, location: number): number {
    return state[this.process(location) + FDOUT];
  }

  /** How many events of the trace have occurred. */
  time(state: State): number {
    return state[0];
  }

  election(graph: number): Election | null {
    if (this.elections[graph] === undefined) this.elections[graph] = this.elect(this.graphs.observation(graph));
    return this.elections[graph];
  }

  /** The steps of processes and channels. */
  taskSteps(state: State): Step[] {
    const { locations } = this;
    const steps = locations.flatMap((i) => [
      this.processStep(state, i),
      ...locations.map((j) => this.channelStep(state, i, j)),
    ]);
    return steps.filter((step) => step !== null);
  }

  /** The trace's next event. */
  detectorStep(source: State): Step | null {
    const event = eventAt(this.trace, source[0]);
    if (event === undefined) return null;
    const location = locationOf(this.alphabet, event);
    const own = this.process(location);
    const state = source.slice();
    state[0]++;
    if (isCrash(event)) {
      state[own + FAULTY] = 1;
      return { action: this.events.id({ kind: "crash", location }), state };
    }
    if (!state[own + FAULTY]) {
      const index = ++state[own + COUNTER];
      const graph = this.graphs.insert(state[own + GRAPH], { location, index, output: event });
      const others = this.locations.filter((to) => to !== location);
      const leader = this.election(graph)?.critical ?? state[own + FDOUT];
      const errands = [...others.map((to) => ({ graph, to })), { leader }];
      state[own + GRAPH] = graph;
      state[own + FDOUT] = leader;
      state[own + SENDQ] = this.sendqs.id([...this.sendqs.items[state[own + SENDQ]], ...errands]);
    }
    return { action: this.events.id({ kind: "fd", location, output: event }), state };
  }

  processStep(source: State, location: number): Step | null {
    const own = this.process(location);
    const sendq = this.sendqs.items[source[own + SENDQ]];
    if (source[own + FAULTY] || sendq.length === 0) return null;
    const [errand] = sendq;
    const state = source.slice();
    state[own + SENDQ] = this.sendqs.id(sendq.slice(1));
    if ("leader" in errand)
      return { action: this.events.id({ kind: "leader", location, leader: errand.leader }), state };
    const channel = this.channel(location, errand.to);
    state[channel] = this.queues.id([...this.queues.items[state[channel]], errand.graph]);
    return { action: this.events.id({ kind: "send", location, peer: errand.to }), state };
  }

  channelStep(source: State, from: number, location: number): Step | null {
    const channel = this.channel(from, location);
    const queue = this.queues.items[source[channel]];
    if (queue.length === 0) return null;
    const own = this.process(location);
    const state = source.slice();
    state[channel] = this.queues.id(queue.slice(1));
    if (!state[own + FAULTY]) state[own + GRAPH] = this.graphs.union(state[own + GRAPH], queue[0]);
    return { action: this.events.id({ kind: "receive", location, peer: from }), state };
  }

  private process(location: number): number {
    return 1 + VARIABLES * (location - 1);
  }

  private channel(from: number, to: number): number {
    const { n } = this.alphabet;
    return 1 + VARIABLES * n + n * (from - 1) + (to - 1);
  }
}

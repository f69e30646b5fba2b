// The fair executions of a system, searched together with as much of their trace as a detector can see.

import { attempt, type EvaluationError } from "../../spec/diagnostic.js";
import type { Detector } from "../../spec/system.js";
import type { Budget } from "../search/budget.js";
import type { Graph } from "../search/graph.js";
import { type EdgeTest, entryOf, type Region, withoutEdges } from "../temporal/components.js";
import { type Candidate, FairCycles } from "../temporal/cycles.js";
import type { Look } from "../temporal/driver.js";
import { lassoAlong, type Run, runAlong, shorter } from "../temporal/explored.js";
import { type Fairness, isQuiescent, liftFairness, taskFairness } from "../temporal/fairness.js";
import { EMPTY_SET, type Sets } from "../temporal/interning.js";
import { pathBelow } from "../temporal/monitor.js";
import { allocate, spend } from "../temporal/spend.js";
import type { TraceReader } from "./solves-events.js";
import { everyLocation, isCrash, locationBit, locationsIn } from "./trace.js";

// The slots of a product state after the system's: a mask of locations, a set of outputs and a set of events.
export const CRASHED = 1;
export const BEFORE = 2;
export const OUTPUTS = 3;

export interface Question {
  readonly look: Look;
  readonly detector: Detector;
  readonly reader: TraceReader;
  readonly sets: Sets;
}

/** A trace as `allows` sees it. Its outputs are the events that were `recorded`, and those that recur. */
export interface View {
  readonly live: number;
  readonly recorded: readonly number[];
  readonly recurring: readonly number[];
}

export function judge(detector: Detector, { live, recorded, recurring }: View): boolean | EvaluationError {
  return attempt(() => detector.allows(live, [...recorded, ...recurring], recurring));
}

/** Whether a valid prefix with this view, in which nothing recurs yet, is sure to be disallowed however it goes on. */
export function isHopeless(detector: Detector, view: View): boolean {
  const { antitone } = detector;
  if (view.live !== 0 && !(antitone.outputs && antitone.recurring)) return false;
  // More events cannot help, so it remains to try each set of survivors.
  for (let live = view.live; judge(detector, { ...view, live }) === false; live = (live - 1) & view.live) {
    if (live === 0) return true;
  }
  return false;
}

/** Of the components that a detector does not allow, the nearest so many are searched for a short lasso. */
const COMPONENTS_NARROWED = 4;

/** The monitor's slots only grow, so they are the same all over a component. */
export class TraceProduct {
  readonly cycles: FairCycles;
  private readonly below: Int32Array;
  private readonly crashed: Int32Array;
  private readonly fairness: Fairness;
  private readonly verdicts = new Map<string, boolean>();

  constructor(
    private readonly question: Question,
    readonly graph: Graph,
    private readonly budget: Budget,
  ) {
    const state = graph.size === 0 ? undefined : graph.state(0);
    this.below = allocate(graph.size, budget);
    this.crashed = allocate(graph.size, budget);
    for (let node = 0; node < graph.size; node++) [this.below[node], this.crashed[node]] = graph.state(node, state);
    this.fairness = taskFairness(question.look.graph, question.look.system);
    const lifted = liftFairness(
      this.fairness,
      (node) => this.below[node],
      (edge) => graph.edgeAction[edge],
    );
    this.cycles = new FairCycles(graph, lifted, budget);
  }

  /** The index of the output that an edge takes, or -1. */
  output(edge: number): number {
    const event = this.question.reader.event(this.question.look.graph.edgeAction[this.graph.edgeAction[edge]]);
    return event === undefined || isCrash(event) ? -1 : event;
  }

  /** A fair execution in which a location neither crashes nor gets outputs for ever. */
  findStarvation(): Run | null {
    const { detector } = this.question;
    const all = everyLocation(detector.n);
    const lassos = locationsIn(all).map((location) => {
      const region = this.cycles.region(
        (node) => (this.crashed[node] & locationBit(location)) === 0,
        (edge) => this.output(edge) < 0 || detector.outputs[this.output(edge)].location !== location,
      );
      return this.lasso(Array.from(this.cycles.components(region), (component) => ({ component })));
    });
    return lassos.reduce(shorter, this.endAt(this.findEnd((node) => this.crashed[node] !== all)));
  }

  /** A fair execution of which `allows` is false or undefined, given that all have valid traces. */
  findDisallowed(): Run | null {
    const candidates = this.disallowedParts().map((part) => this.narrow(part));
    return shorter(this.endAt(this.disallowedEnd()), this.lasso(candidates));
  }

  /** What `allows` is given for one of the nearest such executions. */
  findDisallowedView(): View | null {
    const [part] = this.disallowedParts();
    if (part !== undefined) return this.view(part.states[0], this.outputsIn(this.narrow(part).component));
    const end = this.disallowedEnd();
    return end < 0 ? null : this.view(end, []);
  }

  /** A shortest prefix that is hopeless. In a whole graph it would go on to a fair execution, so none is sought. */
  findHopeless(): { readonly run: Run; readonly view: View } | null {
    const { look, detector } = this.question;
    if (look.extent === "whole") return null;
    const tried = new Set<string>();
    for (let node = 0; node < this.graph.size; node++) {
      spend(this.budget);
      const key = this.graph.state(node).subarray(CRASHED).join();
      if (tried.has(key)) continue;
      tried.add(key);
      const view = this.view(node, []);
      if (isHopeless(detector, view)) return { run: runAlong(look.graph, pathBelow(this.graph, node)), view };
    }
    return null;
  }

  outputsIn(region: Region): number[] {
    const found = new Set<number>();
    this.cycles.someEdge(region, (edge) => {
      found.add(this.output(edge));
      return false;
    });
    return [...found].filter((output) => output >= 0).sort((left, right) => left - right);
  }

  private takes(output: number): EdgeTest {
    return (edge) => this.output(edge) === output;
  }

  private disallowedEnd(): number {
    return this.findEnd((node) => !this.allows(node, []));
  }

  private disallowedParts(): Region[] {
    const { reads, antitone } = this.question.detector;
    const parts: { readonly part: Region; readonly entry: number }[] = [];
    for (const component of this.cycles.components()) {
      const part = this.disallowedPart(component, [], reads.recurring && !antitone.recurring);
      if (part === null) continue;
      parts.push({ part, entry: entryOf(part) });
      parts.sort((left, right) => left.entry - right.entry).splice(COMPONENTS_NARROWED);
    }
    return parts.map(({ part }) => part);
  }

  /**
   * A fair component whose outputs are not allowed to recur, among those inside this one that keep some outputs.
   * `allows` may be any predicate, so each set of outputs that a fair cycle can have is tried, once.
   */
  private disallowedPart(component: Region, kept: readonly number[], descends: boolean): Region | null {
    const outputs = this.outputsIn(component);
    if (!kept.every((output) => outputs.includes(output))) return null;
    if (!this.allows(component.states[0], outputs)) return component;
    const optional = descends ? outputs.filter((output) => !kept.includes(output)) : [];
    for (const [at, dropped] of optional.entries()) {
      for (const smaller of this.cycles.components(withoutEdges(component, this.takes(dropped)))) {
        const part = this.disallowedPart(smaller, [...kept, ...optional.slice(0, at)], true);
        if (part !== null) return part;
      }
    }
    return null;
  }

  /** Drops outputs that the violation does not need. The loop must then take all that are left. */
  private narrow(whole: Region): Candidate {
    let component = whole;
    for (const dropped of this.outputsIn(whole).reverse()) {
      for (const smaller of this.cycles.components(withoutEdges(component, this.takes(dropped)))) {
        if (this.disallowedPart(smaller, [], false) === null) continue;
        component = smaller;
        break;
      }
    }
    return { component, required: this.outputsIn(component).map((output) => this.takes(output)) };
  }

  private view(node: number, recurring: readonly number[]): View {
    const { detector, sets } = this.question;
    const [, crashed, before = EMPTY_SET, outputs = EMPTY_SET] = this.graph.state(node);
    return {
      live: everyLocation(detector.n) & ~crashed,
      recorded: sets.members(outputs),
      recurring: recurring.map((output) => detector.event(output, crashed, sets.members(before))),
    };
  }

  private allows(node: number, recurring: readonly number[]): boolean {
    const { detector } = this.question;
    // What recurs is among the outputs too, and the monitor may not have recorded it.
    const isSeen = detector.reads.recurring || detector.reads.outputs;
    const key = [...this.graph.state(node).subarray(CRASHED), ...(isSeen ? recurring : [])].join();
    spend(this.budget);
    if (!this.verdicts.has(key)) this.verdicts.set(key, judge(detector, this.view(node, recurring)) === true);
    return this.verdicts.get(key) as boolean;
  }

  /** The nearest quiescent state that passes a test, or -1. */
  private findEnd(test: (node: number) => boolean): number {
    const { graph } = this.question.look;
    return this.below.findIndex(
      (state, node) => state < graph.expanded && isQuiescent(graph, this.fairness, state) && test(node),
    );
  }

  private endAt(node: number): Run | null {
    if (node < 0) return null;
    const path = pathBelow(this.graph, node);
    return runAlong(this.question.look.graph, path, path.edges.length);
  }

  private lasso(candidates: readonly Candidate[]): Run | null {
    const cycle = this.cycles.shortest(candidates, (node) => this.graph.pathTo(node).actions.length);
    if (cycle === null) return null;
    const loop = cycle.edges.map((edge) => this.graph.edgeAction[edge]);
    return lassoAlong(this.question.look.graph, pathBelow(this.graph, cycle.start), loop);
  }
}

import { Budget } from "../search/budget.js";
import type { Graph } from "../search/graph.js";
import { Components, type Digraph, type EdgeTest, entryOf, type Region } from "./components.js";
import { type Fairness, Ledger } from "./fairness.js";
import { allocate, spend } from "./spend.js";
import { type Cycle, shortCycle } from "./tour.js";

/** A fair component, and the kinds of edge of which a cycle in it must have one each. */
export interface Candidate {
  readonly component: Region;
  readonly required?: readonly EdgeTest[];
}

/** Cycles are built in this many components, the nearest, to choose the shortest lasso. */
const CANDIDATES_TRIED = 16;

/** Finds the fair cycles of a graph. Its methods throw Stopped when the budget runs out. */
export class FairCycles {
  private readonly finder: Components;
  private readonly ledger: Ledger;
  /** Set for the states of the region at hand, and clear between calls. */
  private readonly inside: Uint8Array;

  constructor(
    private readonly graph: Digraph,
    private readonly fairness: Fairness,
    private readonly budget: Budget = new Budget(),
  ) {
    this.finder = new Components(graph, budget);
    this.ledger = new Ledger(fairness);
    this.inside = new Uint8Array(graph.size);
  }

  /** All expanded states, or those that pass a test. */
  region(keepsState?: (state: number) => boolean, keeps?: EdgeTest): Region {
    const states = allocate(this.graph.expanded, this.budget);
    for (let state = 0; state < states.length; state++) states[state] = state;
    return { states: keepsState === undefined ? states : states.filter((state) => keepsState(state)), keeps };
  }

  /**
   * The largest parts of a region that are strongly connected, and fair to a run that takes all their edges for ever.
   * Every fair cycle of the region lies in one. The caller may search within each before it asks for the next.
   */
  *components(region: Region = this.region()): Generator<Region> {
    const { keeps } = region;
    const { conditions, enabled } = this.fairness;
    const pending = [region.states];
    for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
      const { states, ends } = this.finder.split({ states: part, keeps });
      for (let index = 0; index < ends.length; index++) {
        const from = index === 0 ? 0 : ends[index - 1];
        const owed = this.owedBy(states, from, ends[index], keeps);
        // A smaller cycle takes no more, so it can only escape a strong condition, by avoiding where it is enabled.
        if (owed.some((condition) => conditions[condition] !== "strong")) continue;
        const members = states.subarray(from, ends[index]);
        if (owed.length === 0) yield { states: members, keeps };
        else pending.push(members.filter((state) => !enabled(state).some((condition) => owed.includes(condition))));
      }
    }
  }

  /** Visits the edges of a region until `test` is true of one. The test may not use this object. */
  someEdge({ states, keeps }: Region, test: EdgeTest): boolean {
    return this.scan(states, 0, states.length, keeps, test);
  }

  /** The cycle of a short lasso, or null if there is no candidate. States must be numbered breadth-first. */
  shortest(candidates: Iterable<Candidate>, depth: (state: number) => number): Cycle | null {
    const nearest: (Candidate & { readonly entry: number })[] = [];
    for (const candidate of candidates) {
      const entry = entryOf(candidate.component);
      if (nearest.length === CANDIDATES_TRIED && entry >= nearest[CANDIDATES_TRIED - 1].entry) continue;
      nearest.push({ ...candidate, entry });
      nearest.sort((left, right) => left.entry - right.entry).splice(CANDIDATES_TRIED);
    }
    let best: Cycle | null = null;
    let bestLength = Number.POSITIVE_INFINITY;
    for (const { component, required = [], entry } of nearest) {
      if (depth(entry) + 1 >= bestLength) break;
      const cycle = shortCycle(this.graph, this.fairness, component, entry, required, this.budget);
      const length = depth(cycle.start) + cycle.edges.length;
      if (length < bestLength) [best, bestLength] = [cycle, length];
    }
    return best;
  }

  private readonly enter: EdgeTest = (edge) => {
    this.ledger.take(edge);
    return false;
  };

  private owedBy(states: Int32Array, from: number, to: number, keeps: EdgeTest | undefined): number[] {
    this.ledger.clear();
    for (let at = from; at < to; at++) this.ledger.visit(states[at]);
    this.scan(states, from, to, keeps, this.enter);
    return this.ledger.owed();
  }

  private scan(states: Int32Array, from: number, to: number, keeps: EdgeTest | undefined, test: EdgeTest): boolean {
    const { inside } = this;
    const { edgeStart, edgeTarget } = this.graph;
    let found = false;
    for (let at = from; at < to; at++) inside[states[at]] = 1;
    for (let at = from; at < to && !found; at++) {
      spend(this.budget);
      for (let edge = edgeStart[states[at]]; edge < edgeStart[states[at] + 1] && !found; edge++) {
        const target = edgeTarget[edge];
        found = target >= 0 && inside[target] === 1 && (keeps === undefined || keeps(edge)) && test(edge);
      }
    }
    for (let at = from; at < to; at++) inside[states[at]] = 0;
    return found;
  }
}

/** A path from a start state, with one state more than it has actions. The last state is the one at `loop`. */
export interface Lasso {
  readonly states: number[];
  readonly actions: number[];
  readonly loop: number;
}

/** A shortest path to a cycle, and the cycle. */
export function lassoThrough(graph: Graph, { start, edges }: Cycle): Lasso {
  const { states, actions } = graph.pathTo(start);
  return {
    states: [...states, ...edges.map((edge) => graph.edgeTarget[edge])],
    actions: [...actions, ...edges.map((edge) => graph.edgeAction[edge])],
    loop: actions.length,
  };
}

// Builds a short fair cycle in a component that is known to have one. The shortest is NP-hard to find.

import type { Budget } from "../search/budget.js";
import type { Digraph, EdgeTest, Region } from "./components.js";
import { type Fairness, Ledger } from "./fairness.js";
import { allocate, spend } from "./spend.js";

export interface Cycle {
  readonly start: number;
  /** At least one. The last leads back to `start`. */
  readonly edges: readonly number[];
}

/** Trimming takes quadratic time, and nobody reads a loop longer than this. */
const LONGEST_TRIMMED = 1000;

function indexIn(sorted: Int32Array, value: number): number {
  let low = 0;
  let high = sorted.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (sorted[middle] < value) low = middle + 1;
    else high = middle;
  }
  return sorted[low] === value ? low : -1;
}

class Tour {
  private readonly members: Int32Array;
  private readonly ledger: Ledger;

  constructor(
    private readonly graph: Digraph,
    private readonly fairness: Fairness,
    private readonly component: Region,
    private readonly required: readonly EdgeTest[],
    private readonly budget: Budget,
  ) {
    this.members = component.states.toSorted();
    this.ledger = new Ledger(fairness);
  }

  /** Walks to the nearest edge that pays a debt, until none is left, and then home. The way may bring new debts. */
  walk(start: number): number[] {
    const { edgeTarget } = this.graph;
    const { conditions, taken, enabled } = this.fairness;
    const edges: number[] = [];
    let missing = this.required;
    let here = start;
    this.ledger.clear();
    this.ledger.visit(start);
    for (;;) {
      const owed = this.ledger.owed();
      const weak = owed.filter((condition) => conditions[condition] === "weak");
      const done = owed.length + missing.length === 0;
      if (done && here === start && edges.length > 0) return edges;
      const pays = (edge: number, isNew: boolean): boolean => {
        if (taken(edge).some((condition) => owed.includes(condition)) || missing.some((test) => test(edge)))
          return true;
        if (!isNew || weak.length === 0) return false;
        const there = enabled(edgeTarget[edge]);
        return weak.some((condition) => !there.includes(condition));
      };
      for (const edge of this.nearest(here, start, done ? (edge) => edgeTarget[edge] === start : pays)) {
        edges.push(edge);
        here = edgeTarget[edge];
        this.ledger.take(edge);
        this.ledger.visit(here);
        missing = missing.filter((test) => !test(edge));
      }
    }
  }

  /** Where a cycle meets itself it is two cycles, and one of them may do. */
  trim(cycle: number[]): number[] {
    const { edgeTarget } = this.graph;
    let edges = cycle;
    for (let from = 0; from < edges.length && edges.length <= LONGEST_TRIMMED; from++) {
      const to = edges.findIndex((edge, at) => at > from && edgeTarget[edge] === edgeTarget[edges[from]]);
      if (to < 0) continue;
      const parts = [edges.slice(from + 1, to + 1), edges.toSpliced(from + 1, to - from)];
      const enough = parts.sort((left, right) => left.length - right.length).find((part) => this.suffices(part));
      if (enough !== undefined) [edges, from] = [enough, -1];
    }
    return edges;
  }

  private suffices(edges: readonly number[]): boolean {
    this.ledger.clear();
    for (const edge of edges) {
      spend(this.budget);
      this.ledger.take(edge);
      this.ledger.visit(this.graph.edgeTarget[edge]);
    }
    return this.ledger.owed().length === 0 && this.required.every((test) => edges.some((edge) => test(edge)));
  }

  /** A shortest path that ends in a goal, at `home` if there is the choice. `isNew` marks the first edge to a state. */
  private nearest(source: number, home: number, isGoal: (edge: number, isNew: boolean) => boolean): number[] {
    const { members, budget } = this;
    const { edgeStart, edgeTarget } = this.graph;
    const { keeps } = this.component;
    const seen = new Uint8Array(members.length);
    const [queue, parent, via] = [0, 1, 2].map(() => allocate(members.length, budget));
    queue[0] = source;
    seen[indexIn(members, source)] = 1;
    for (let head = 0, tail = 1; head < tail; head++) {
      spend(budget);
      let goal = -1;
      for (let edge = edgeStart[queue[head]]; edge < edgeStart[queue[head] + 1]; edge++) {
        const member = indexIn(members, edgeTarget[edge]);
        if (member < 0 || (keeps !== undefined && !keeps(edge))) continue;
        const isBetter = goal < 0 || (edgeTarget[edge] === home && edgeTarget[goal] !== home);
        if (isBetter && isGoal(edge, seen[member] === 0)) goal = edge;
        if (seen[member] === 1) continue;
        seen[member] = 1;
        parent[tail] = head;
        via[tail] = edge;
        queue[tail++] = edgeTarget[edge];
      }
      if (goal < 0) continue;
      const path = [goal];
      for (let at = head; at > 0; at = parent[at]) path.push(via[at]);
      return path.reverse();
    }
    throw new Error("a fair component has no fair cycle");
  }
}

/** A fair cycle with an edge of each required kind, built from `entry` and turned to start at its least state. */
export function shortCycle(
  graph: Digraph,
  fairness: Fairness,
  component: Region,
  entry: number,
  required: readonly EdgeTest[],
  budget: Budget,
): Cycle {
  const tour = new Tour(graph, fairness, component, required, budget);
  const edges = tour.trim(tour.walk(entry));
  const states = edges.map((edge) => graph.edgeTarget[edge]);
  const start = states.reduce((least, state) => Math.min(least, state));
  const first = states.lastIndexOf(start) + 1;
  return { start, edges: [...edges.slice(first), ...edges.slice(0, first)] };
}

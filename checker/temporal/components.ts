import type { Budget } from "../search/budget.js";
import { allocate, IntList, spend } from "./spend.js";

/** What the search for cycles reads of a Graph. Edges with a negative target lead nowhere. */
export interface Digraph {
  readonly size: number;
  readonly expanded: number;
  readonly edgeStart: Uint32Array | Int32Array;
  readonly edgeTarget: Int32Array;
}

export type EdgeTest = (edge: number) => boolean;

/** Some expanded states, with those of the edges between them that pass `keeps`. */
export interface Region {
  readonly states: Int32Array;
  readonly keeps?: EdgeTest;
}

export function withoutEdges({ states, keeps }: Region, drops: EdgeTest): Region {
  return { states, keeps: keeps === undefined ? (edge) => !drops(edge) : (edge) => keeps(edge) && !drops(edge) };
}

/** The state nearest to the start, where states are numbered breadth-first. */
export function entryOf({ states }: Region): number {
  return states.reduce((least, state) => Math.min(least, state));
}

/** Components lie side by side in `states`, and each stops at its entry in `ends`. */
export interface Partition {
  readonly states: Int32Array;
  readonly ends: Int32Array;
}

const OUTSIDE = 0;
const UNSEEN = -1;

/** Tarjan's algorithm with its own stack. A call costs time for its region alone, however large the graph. */
export class Components {
  /** The place on `open` plus one. Between calls, all are OUTSIDE. */
  private readonly rank: Int32Array;
  private readonly open: IntList;
  /** For each suspended state: itself, its next edge, and the least rank that it reaches. */
  private readonly frames: IntList;

  constructor(
    private readonly graph: Digraph,
    private readonly budget: Budget,
  ) {
    this.rank = allocate(graph.size, budget);
    this.open = new IntList(budget);
    this.frames = new IntList(budget);
  }

  /** The strongly connected components that have a cycle. */
  split({ states, keeps }: Region): Partition {
    const found = new IntList(this.budget);
    const ends = new IntList(this.budget);
    for (let at = 0; at < states.length; at++) this.rank[states[at]] = UNSEEN;
    // Later states tend to be nearer the leaves, so starting from them keeps the search shallow and local.
    for (let at = states.length - 1; at >= 0; at--) {
      if (this.rank[states[at]] === UNSEEN) this.descend(states[at], keeps, found, ends);
    }
    return { states: found.items(), ends: ends.items() };
  }

  private descend(root: number, keeps: EdgeTest | undefined, found: IntList, ends: IntList): void {
    const { rank, open, frames } = this;
    const { edgeStart, edgeTarget } = this.graph;
    let state = root;
    let edge = edgeStart[state];
    let low = this.enter(state);
    for (;;) {
      if (edge < edgeStart[state + 1]) {
        const target = edgeTarget[edge++];
        if (target < 0 || rank[target] === OUTSIDE || rank[target] >= low) continue;
        if (keeps !== undefined && !keeps(edge - 1)) continue;
        if (rank[target] !== UNSEEN) {
          low = rank[target];
          continue;
        }
        frames.push(state);
        frames.push(edge);
        frames.push(low);
        state = target;
        edge = edgeStart[state];
        low = this.enter(state);
        continue;
      }
      if (low === rank[state]) {
        const cyclic = open.length > low || this.loops(state, keeps);
        while (open.length >= low) {
          const member = open.data[--open.length];
          rank[member] = OUTSIDE;
          if (cyclic) found.push(member);
        }
        if (cyclic) ends.push(found.length);
      }
      if (frames.length === 0) return;
      low = Math.min(low, frames.data[--frames.length]);
      edge = frames.data[--frames.length];
      state = frames.data[--frames.length];
    }
  }

  private enter(state: number): number {
    spend(this.budget);
    this.open.push(state);
    this.rank[state] = this.open.length;
    return this.open.length;
  }

  private loops(state: number, keeps: EdgeTest | undefined): boolean {
    const { edgeStart, edgeTarget } = this.graph;
    for (let edge = edgeStart[state]; edge < edgeStart[state + 1]; edge++) {
      if (edgeTarget[edge] === state && (keeps === undefined || keeps(edge))) return true;
    }
    return false;
  }
}

import { EvaluationError } from "../../spec/diagnostic.js";
import type { Space, State } from "../../spec/steps.js";
import { Batch } from "./batch.js";
import { Budget, Stopped, stopBehind } from "./budget.js";
import type { Limits, Progress, Stop } from "./limits.js";
import { enlarged, MISSING, Numbering } from "./numbering.js";

/** The target of an edge whose state was cut by the constraint or by the depth bound. */
export const CUT = -1;

/** The states of a space in breadth-first order, with every step, those that change nothing included. */
export interface Graph {
  readonly size: number;
  /** The start states are the first so many. */
  readonly initial: number;
  readonly depth: number;
  /** The states below this have their edges. It is `size` unless `stopped`, `error` or `onLevel` ended it. */
  readonly expanded: number;
  /** The edges of state s are those from `edgeStart[s]` up to `edgeStart[s + 1]`. */
  readonly edgeStart: Uint32Array;
  readonly edgeAction: Int32Array;
  readonly edgeTarget: Int32Array;
  readonly cut: { readonly constraint: boolean; readonly depth: boolean };
  readonly stopped: Stop | null;
  /** `state` is the nearest whose steps, or the constraint after one, failed; -1 if the start states did. */
  readonly error: { readonly state: number; readonly cause: EvaluationError } | null;
  state(id: number, into?: State): State;
  /** -1 if the state was not found. */
  find(state: State): number;
  /** A shortest path from a start state, with one state more than it has actions. */
  pathTo(id: number): { readonly states: number[]; readonly actions: number[] };
}

export interface GraphOptions {
  readonly limits?: Limits;
  readonly constraint?: (state: State) => boolean;
  /** Given the graph so far whenever a level has been expanded and states remain. True ends the exploration. */
  readonly onLevel?: (graph: Graph) => boolean;
  readonly onProgress?: (progress: Omit<Progress, "activity">) => void;
}

const STATES_PER_REPORT = 1 << 15;

class Explorer implements Graph {
  initial = 0;
  depth = 0;
  expanded = 0;
  edgeStart = new Uint32Array(64);
  edgeAction = new Int32Array(128);
  edgeTarget = new Int32Array(128);
  readonly cut = { constraint: false, depth: false };
  stopped: Stop | null = null;
  error: Graph["error"] = null;
  /** The state from which each was first reached. */
  private parent = new Int32Array(64);
  private readonly budget: Budget;
  private readonly numbering: Numbering;
  private readonly source: State;
  private readonly target: State;

  constructor(
    private readonly space: Space,
    private readonly options: GraphOptions,
  ) {
    this.budget = new Budget(options.limits);
    this.numbering = new Numbering(space.width, this.budget);
    this.source = new Int32Array(space.width);
    this.target = new Int32Array(space.width);
  }

  get size(): number {
    return this.numbering.size;
  }

  state(id: number, into?: State): State {
    return this.numbering.state(id, into);
  }

  find(state: State): number {
    return this.numbering.find(state);
  }

  pathTo(id: number): { states: number[]; actions: number[] } {
    const states = [id];
    const actions: number[] = [];
    for (let state = id; state >= this.initial; state = this.parent[state]) {
      states.push(this.parent[state]);
      actions.push(this.edgeAction[this.edgeTarget.indexOf(state, this.edgeStart[this.parent[state]])]);
    }
    return { states: states.reverse(), actions: actions.reverse() };
  }

  explore(): void {
    let started = false;
    try {
      for (const state of this.space.initial()) {
        if (this.find(state) < 0) this.admit(state, -1, 0);
        this.initial = this.size;
        if (this.budget.poll() !== null) break;
      }
      started = true;
      this.expandAll();
      this.stopped = this.budget.stopped;
    } catch (cause) {
      if (cause instanceof EvaluationError) this.error = { state: started ? this.expanded : -1, cause };
      else this.stopped = stopBehind(cause);
    }
  }

  private expandAll(): void {
    const { space, numbering, budget } = this;
    const batch = new Batch(space, numbering, budget);
    let level = 0;
    let levelEnd = numbering.size;
    while (this.expanded < numbering.size && budget.poll() === null) {
      if (this.expanded === levelEnd) {
        if (this.options.onLevel?.(this)) return;
        level++;
        levelEnd = numbering.size;
      }
      this.addEdges(batch, batch.fill(this.expanded, levelEnd), level + 1);
    }
  }

  private addEdges({ steps, ends, known }: Batch, count: number, level: number): void {
    const { numbering, source, target } = this;
    const { data } = steps;
    const first = this.edgeStart[this.expanded];
    this.reserve(first + (steps.length >> 1));
    const { edgeAction, edgeTarget } = this;
    let at = 0;
    let step = 0;
    for (let index = 0; index < count; index++) {
      const id = this.expanded;
      for (let unpacked = false; at < ends[index]; step++) {
        const from = at + 2;
        const to = from + 2 * data[at + 1];
        let found = known[step];
        if (found < 0) {
          if (!unpacked) numbering.state(id, source);
          unpacked = true;
          found = numbering.findPatched(id, source, data, from, to);
        }
        if (found < 0) {
          target.set(source);
          for (let change = from; change < to; change += 2) target[data[change]] = data[change + 1];
          found = this.admit(target, id, level, found === MISSING);
          if (this.budget.stopped !== null) return;
        }
        edgeAction[first + step] = data[at];
        edgeTarget[first + step] = found;
        at = to;
      }
      this.edgeStart[++this.expanded] = first + step;
      if (this.expanded % STATES_PER_REPORT === 0) this.options.onProgress?.({ states: this.size, depth: this.depth });
    }
  }

  private reserve(edges: number): void {
    if (edges > this.edgeAction.length) this.edgeAction = enlarged(this.edgeAction, edges, this.budget);
    if (edges > this.edgeTarget.length) this.edgeTarget = enlarged(this.edgeTarget, edges, this.budget);
  }

  /** Numbers a new state, unless it is cut or the budget has run out. */
  private admit(state: State, parent: number, level: number, patched = false): number {
    const { constraint, limits } = this.options;
    if (constraint !== undefined && !constraint(state)) {
      this.cut.constraint = true;
      return CUT;
    }
    if (limits?.depth !== undefined && level > limits.depth) {
      this.cut.depth = true;
      return CUT;
    }
    const id = this.size;
    if (this.budget.poll(id + 1) !== null) return CUT;
    if (id + 2 > this.parent.length) {
      this.parent = enlarged(this.parent, id + 2, this.budget);
      this.edgeStart = enlarged(this.edgeStart, id + 2, this.budget);
    }
    this.parent[id] = parent;
    this.numbering.add(state, patched);
    this.depth = level;
    return id;
  }
}

/** Explores a space on this thread and keeps its edges. The edge arrays may be longer than what they hold. */
export function exploreGraph(space: Space, options: GraphOptions = {}): Graph {
  const explorer = new Explorer(space, options);
  explorer.explore();
  return explorer;
}

/** For a caller that has no use for part of a graph: it throws at a limit or an error, and is cut only at `depth`. */
export function exploreWhole(
  space: Space,
  { limits, onProgress }: Pick<GraphOptions, "limits" | "onProgress">,
  depth?: number,
): Graph {
  const graph = exploreGraph(space, { limits: { ...limits, depth }, onProgress });
  if (graph.stopped !== null) throw new Stopped(graph.stopped);
  if (graph.error !== null) throw graph.error.cause;
  return graph;
}

// An execution tree as a finite graph. A node's subtree depends only on its configuration, the values decided so far
// and the future of its vertex tag, so nodes that agree on those form one class.

import type { Space, State, Steps } from "../../spec/steps.js";
import { CUT, exploreWhole, type Graph, type GraphOptions } from "../search/graph.js";
import { BOTTOM, type Configurations, START } from "./configurations.js";
import type { Futures } from "./futures.js";
import type { Bit, Label } from "./labels.js";
import type { Tag } from "./tags.js";

/** What decides a node's subtree, up to its height. */
export interface Situation {
  /** The number of a state of the system. */
  readonly configuration: number;
  /** Bit v is set if the execution so far decides v. */
  readonly decided: number;
  readonly tag: Tag;
}

const CONFIGURATION = 0;
const DECIDED = 1;
const FUTURE = 2;
const UNREACHED = -1;

/** An edge's action is its task's order, or for a detector output the number of tasks plus its index. */
class QuotientSpace implements Space {
  readonly width = 3;
  private readonly target = new Int32Array(3);

  constructor(
    private readonly configurations: Configurations,
    private readonly futures: Futures,
  ) {}

  initial(): State[] {
    return [Int32Array.of(START, 0, this.futures.numberOf(null))];
  }

  steps(state: State, out: Steps): void {
    const { configurations } = this;
    const configuration = state[CONFIGURATION];
    const { tasks, moves } = this.futures.all[state[FUTURE]];
    const { target } = this;
    target[FUTURE] = state[FUTURE];
    for (const task of tasks) {
      const action = configurations.enabled(configuration, task);
      if (action === BOTTOM) continue;
      target[CONFIGURATION] = configurations.afterTask(configuration, task);
      target[DECIDED] = state[DECIDED] | configurations.decides(action);
      out.add(task.order, state, target);
    }
    target[DECIDED] = state[DECIDED];
    for (const { output, future } of moves) {
      target[CONFIGURATION] = configurations.afterOutput(configuration, output);
      target[FUTURE] = future;
      out.add(configurations.tasks.length + output, state, target);
    }
  }
}

/** The classes of a tree, and each one's distance to either decision. Bottom edges, which stay in a class, are left out. */
export class Quotient {
  /** Its states are the classes, and the root's is 0. A finite tree's is cut at the tree's height. */
  readonly graph: Graph;
  private readonly distances: readonly Int32Array[];
  private readonly scratch = new Int32Array(3);

  constructor(
    private readonly configurations: Configurations,
    private readonly futures: Futures,
    height: number,
    options: Omit<GraphOptions, "constraint">,
  ) {
    const depth = Number.isFinite(height) ? height : undefined;
    this.graph = exploreWhole(new QuotientSpace(configurations, futures), options, depth);
    const incoming = reversed(this.graph);
    this.distances = [0, 1].map((value) => this.distancesTo(1 << value, incoming));
  }

  get size(): number {
    return this.graph.size;
  }

  classOf({ configuration, decided, tag }: Situation): number {
    this.scratch[CONFIGURATION] = configuration;
    this.scratch[DECIDED] = decided;
    this.scratch[FUTURE] = this.futures.numberOf(tag);
    const id = this.graph.find(this.scratch);
    // Read as a class, -1 would have no distance, and so pass for one that never decides.
    if (id < 0) throw new RangeError("the node is not one of this tree");
    return id;
  }

  configuration(id: number): number {
    return this.graph.state(id, this.scratch)[CONFIGURATION];
  }

  /** Bit v is set if the class has decided v. */
  decided(id: number): number {
    return this.graph.state(id, this.scratch)[DECIDED];
  }

  /** The fewest steps to a node that has decided `value`, or Infinity. */
  distance(id: number, value: Bit): number {
    const steps = this.distances[value][id];
    return steps === UNREACHED ? Number.POSITIVE_INFINITY : steps;
  }

  /** For each class, a mask of the values that can be decided below its shallowest node in a tree of this height. */
  decidable(height: number): Uint8Array {
    const { size, edgeStart, edgeTarget } = this.graph;
    const masks = new Uint8Array(size);
    // Classes are numbered breadth first, so a level ends with the last class that the level before it leads to.
    for (let id = 0, depth = 0, levelEnd = 1, found = 1; id < size; id++) {
      if (id === levelEnd) [depth, levelEnd] = [depth + 1, found];
      for (let edge = edgeStart[id]; edge < edgeStart[id + 1]; edge++) found = Math.max(found, edgeTarget[edge] + 1);
      this.distances.forEach((distances, value) => {
        if (distances[id] !== UNREACHED && depth + distances[id] <= height) masks[id] |= 1 << value;
      });
    }
    return masks;
  }

  /** The label of one of the graph's edge actions. */
  label(edgeAction: number): Label {
    const { labels, tasks, algorithm } = this.configurations;
    if (edgeAction < tasks.length) return tasks[edgeAction];
    return labels[tasks.length + algorithm.detector.outputs[edgeAction - tasks.length].location - 1];
  }

  /** The system's action on an edge out of a class. */
  action(id: number, edgeAction: number): number {
    const { tasks, algorithm } = this.configurations;
    if (edgeAction < tasks.length) return this.configurations.enabled(this.configuration(id), tasks[edgeAction]);
    return algorithm.detector.outputs[edgeAction - tasks.length].action;
  }

  /** The actions of a shortest execution that ends in a class. */
  actionsTo(id: number): number[] {
    const { states, actions } = this.graph.pathTo(id);
    return actions.map((edgeAction, at) => this.action(states[at], edgeAction));
  }

  private distancesTo(mask: number, { start, source }: Incoming): Int32Array {
    const distances = new Int32Array(this.size).fill(UNREACHED);
    const queue = new Int32Array(this.size);
    let end = 0;
    for (let id = 0; id < this.size; id++) {
      if ((this.decided(id) & mask) === 0) continue;
      distances[id] = 0;
      queue[end++] = id;
    }
    for (let head = 0; head < end; head++) {
      const id = queue[head];
      for (let edge = start[id]; edge < start[id + 1]; edge++) {
        if (distances[source[edge]] !== UNREACHED) continue;
        distances[source[edge]] = distances[id] + 1;
        queue[end++] = source[edge];
      }
    }
    return distances;
  }
}

interface Incoming {
  readonly start: Uint32Array;
  readonly source: Int32Array;
}

function reversed({ size, edgeStart, edgeTarget }: Graph): Incoming {
  const start = new Uint32Array(size + 1);
  for (let edge = 0; edge < edgeStart[size]; edge++) if (edgeTarget[edge] !== CUT) start[edgeTarget[edge]]++;
  for (let id = 0; id < size; id++) start[id + 1] += start[id];
  const source = new Int32Array(start[size]);
  for (let id = 0; id < size; id++) {
    for (let edge = edgeStart[id]; edge < edgeStart[id + 1]; edge++) {
      if (edgeTarget[edge] !== CUT) source[--start[edgeTarget[edge]]] = id;
    }
  }
  return { start, source };
}

// An execution tree as a finite graph. A node's subtree depends only on its configuration, the values decided so far
// and the future of its vertex tag, so nodes that agree on those form one class.

import type { Space, State, Steps } from "../../spec/steps.js";
import { futureClass, isInfinite, vertexCount } from "../observations/observation.js";
import { Budget, Stopped } from "../search/budget.js";
import { CUT, exploreGraph, type Graph, type GraphOptions } from "../search/graph.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM, type Configurations, START } from "./configurations.js";
import type { Bit, Label } from "./labels.js";
import { sameTag, type Tag, type Tags } from "./tags.js";

/** What decides a node's subtree, up to its height. */
export interface Situation {
  /** The number of a state of the system. */
  readonly configuration: number;
  /** Bit v is set if the execution so far decides v. */
  readonly decided: number;
  readonly tag: Tag;
}

/** All that can still happen under a tag. */
interface Future {
  readonly tasks: readonly Label[];
  /** Pairs of a detector output and the future after it. */
  readonly moves: readonly (readonly [output: number, future: number])[];
}

const CONFIGURATION = 0;
const DECIDED = 1;
const FUTURE = 2;
const UNREACHED = -1;

/** An edge's action is its task's order, or for a detector output the number of tasks plus its index. */
class QuotientSpace implements Space {
  readonly width = 3;
  private readonly futures: Future[] = [];
  /** By position, for the vertices as written. */
  private readonly futureAt: number[] = [];
  private readonly target = new Int32Array(3);
  private readonly rootFuture: number;

  constructor(
    private readonly configurations: Configurations,
    private readonly tags: Tags,
    budget: Budget,
  ) {
    const { vertices, loop } = tags.observation;
    const numbers = new Map<string, number>();
    const number = (tag: Tag): number => {
      spend(budget);
      const future = this.findFuture(tag);
      const key = `${future.tasks.map(({ order }) => order)} ${future.moves}`;
      if (!numbers.has(key)) numbers.set(key, this.futures.push(future) - 1);
      return numbers.get(key) as number;
    };
    // Every vertex of the block has all of the block's outputs ahead of it, and nothing else: they share future 0.
    for (let position = loop; position < vertices.length; position++) this.futureAt[position] = 0;
    if (loop < vertices.length) number(vertices[loop]);
    for (let position = loop - 1; position >= 0; position--) this.futureAt[position] = number(vertices[position]);
    this.rootFuture = number(null);
  }

  futureOf(tag: Tag): number {
    return tag === null ? this.rootFuture : this.futureAt[futureClass(this.tags.observation, tag.position)];
  }

  initial(): State[] {
    return [Int32Array.of(START, 0, this.rootFuture)];
  }

  steps(state: State, out: Steps): void {
    const { configurations } = this;
    const configuration = state[CONFIGURATION];
    const { tasks, moves } = this.futures[state[FUTURE]];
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
    for (const [output, future] of moves) {
      target[CONFIGURATION] = configurations.afterOutput(configuration, output);
      target[FUTURE] = future;
      out.add(configurations.tasks.length + output, state, target);
    }
  }

  private findFuture(tag: Tag): Future {
    const moves = new Map<string, [number, number]>();
    for (const { tag: next } of this.tags.turns(tag)) {
      if (next === null || sameTag(next, tag)) continue;
      moves.set(`${next.output} ${this.futureOf(next)}`, [next.output, this.futureOf(next)]);
    }
    return {
      tasks: this.configurations.tasks.filter((task) => this.tags.mayAct(tag, task)),
      moves: [...moves.values()].sort((a, b) => a[0] - b[0] || a[1] - b[1]),
    };
  }
}

/** The classes of a tree, and each one's distance to either decision. Bottom edges, which stay in a class, are left out. */
export class Quotient {
  /** Its states are the classes, and the root's is 0. A finite tree's is cut at the tree's height. */
  readonly graph: Graph;
  private readonly space: QuotientSpace;
  private readonly distances: readonly Int32Array[];
  private readonly scratch = new Int32Array(3);

  constructor(
    private readonly configurations: Configurations,
    tags: Tags,
    { limits = {}, onProgress }: Omit<GraphOptions, "constraint">,
  ) {
    const depth = isInfinite(tags.observation) ? undefined : vertexCount(tags.observation);
    this.space = new QuotientSpace(configurations, tags, new Budget(limits));
    this.graph = exploreGraph(this.space, { limits: { ...limits, depth }, onProgress });
    if (this.graph.stopped !== null) throw new Stopped(this.graph.stopped);
    if (this.graph.error !== null) throw this.graph.error.cause;
    const incoming = reversed(this.graph);
    this.distances = [0, 1].map((value) => this.distancesTo(1 << value, incoming));
  }

  get size(): number {
    return this.graph.size;
  }

  classOf({ configuration, decided, tag }: Situation): number {
    this.scratch[CONFIGURATION] = configuration;
    this.scratch[DECIDED] = decided;
    this.scratch[FUTURE] = this.space.futureOf(tag);
    return this.graph.find(this.scratch);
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

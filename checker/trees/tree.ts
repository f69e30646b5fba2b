// The execution tree of an algorithm on an observation (sections 9.2 and 9.3), and the valence of its nodes (10.5).

import type { Algorithm } from "../../spec/system.js";
import {
  hasEdge,
  isInfinite,
  isLive,
  type Observation,
  prefixOfSize,
  type Vertex,
  vertexCount,
} from "../observations/observation.js";
import { Budget } from "../search/budget.js";
import type { GraphOptions } from "../search/graph.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM, type Configurations, configurationsOf, START } from "./configurations.js";
import { Futures } from "./futures.js";
import type { Bit, Label } from "./labels.js";
import { type Child, isBottom, pathTo, type TreeNode } from "./node.js";
import { Prospects } from "./prospects.js";
import { Quotient, type Situation } from "./quotient.js";
import { sweepDecisions } from "./sweep.js";
import { sameTag, type Tag, Tags, tagId } from "./tags.js";

/** `none` is for a node below which nothing is decided, as happens near the leaves of a finite tree. */
export type Valence = "none" | "0-valent" | "1-valent" | "bivalent";

export const VALENCES: readonly Valence[] = ["none", "0-valent", "1-valent", "bivalent"];

export interface TreeOptions extends Omit<GraphOptions, "constraint"> {
  /**
   * An infinite tree of the same algorithm, whose observation has all the vertices and edges of this finite one.
   * Its distances steer and cut the search for valences. The answers are the same without it.
   */
  readonly guide?: ExecutionTree;
}

export interface WalkOptions {
  /** By default the root. */
  readonly from?: TreeNode;
  /** The greatest depth, counted from the root. */
  readonly depth?: number;
  /** As for `children`. */
  readonly horizon?: number;
  /** Keeps to a finite part of the tree that holds every node whose depth and index add up to no more than this. */
  readonly weight?: number;
  /** Whether bottom edges are followed. */
  readonly bottom?: boolean;
  /**
   * Keeps only the first of several nodes. `twins` have one configuration, set of decisions, tag and depth, and so
   * equal subtrees. `classes` are those of the quotient.
   */
  readonly merge?: "twins" | "classes";
  /** A node that fails this is left out, with its subtree. */
  readonly keep?: (node: TreeNode) => boolean;
}

/** Work on a tree throws Stopped at a limit, and AlgorithmRejected where a step is not well defined. */
export class ExecutionTree {
  readonly configurations: Configurations;
  readonly tags: Tags;
  readonly labels: readonly Label[];
  /** The number of vertices, which may be Infinity. */
  readonly height: number;
  readonly root: TreeNode;
  readonly budget: Budget;
  private explored: Quotient | undefined;
  private readonly prospects: Prospects[] = [];
  /** By depth, the last node that was looked for here, and its replica. Nodes in a row share most of their paths. */
  private readonly originals: TreeNode[] = [];
  private readonly replicas: (TreeNode | null)[] = [];

  constructor(
    readonly algorithm: Algorithm,
    readonly observation: Observation,
    private readonly options: TreeOptions = {},
  ) {
    if (options.guide !== undefined && !options.guide.covers(algorithm, observation)) {
      throw new RangeError("a guide must be an infinite tree that has all the vertices and edges of the one it guides");
    }
    this.configurations = configurationsOf(algorithm);
    this.tags = new Tags(observation);
    this.labels = this.configurations.labels;
    this.height = vertexCount(observation);
    this.budget = new Budget(options.limits);
    // Spelt out in the order of `follow`, so that all nodes have one shape.
    this.root = {
      configuration: START,
      decided: 0,
      tag: null,
      parent: null,
      label: null,
      action: BOTTOM,
      depth: 0,
      nonBottom: true,
    };
  }

  get infinite(): boolean {
    return isInfinite(this.observation);
  }

  get quotient(): Quotient {
    this.explored ??= new Quotient(this.configurations, this.futures(), this.height, this.options);
    return this.explored;
  }

  /** `quotient.decided` of each class in turn, in a small part of the memory that the quotient would take. */
  decisions(): Generator<number> {
    return sweepDecisions(this.configurations, this.futures(), this.height, this.budget);
  }

  isLive(location: number): boolean {
    return isLive(this.observation, location);
  }

  /** The tree of the first `size` vertices. If `guided`, it leans on this tree's distances. */
  prefix(size: number, guided = false): ExecutionTree {
    const guide = guided && this.infinite ? this : undefined;
    return new ExecutionTree(this.algorithm, prefixOfSize(this.observation, size), { ...this.options, guide });
  }

  isLeaf(node: TreeNode): boolean {
    return node.depth >= this.height;
  }

  /**
   * In the order of the metric. A finite tree gives them all. Of the infinitely many FD edges of a live location,
   * the default gives the first that covers each class of the quotient. A `horizon` gives instead those to vertices
   * that have at most that index, or an edge to one that has.
   */
  children(node: TreeNode, horizon?: number, wanted?: (label: Label) => boolean): Child[] {
    const children: Child[] = [];
    if (this.isLeaf(node)) return children;
    for (const { label, tag } of this.tags.turns(node.tag, horizon)) {
      if (wanted === undefined || wanted(label)) children.push(this.follow(node, label, tag));
    }
    return children;
  }

  /** The child by an edge with this label and vertex tag, if there is one. The tag may be another observation's. */
  child(node: TreeNode, label: Label, tag: Tag = node.tag): Child | null {
    if (this.isLeaf(node)) return null;
    const first = label.kind === "FD" ? this.tags.firstSuccessor(node.tag, label.location) : undefined;
    if (first === undefined) return sameTag(tag, node.tag) ? this.follow(node, label, node.tag) : null;
    if (tag === null || tag.location !== label.location || tag.index < first.index) return null;
    const vertex = this.tags.vertex(tag.location, tag.index);
    return vertex === undefined ? null : this.follow(node, label, vertex);
  }

  /** Breadth first, and within a level in the order of the metric. Without bounds, an infinite tree's never ends. */
  *nodes(options: WalkOptions = {}): Generator<TreeNode> {
    const { from = this.root, depth = this.height, weight, bottom = false, merge, keep } = options;
    const seen = new Set<number>();
    const admits = (node: TreeNode): boolean => {
      if (weight !== undefined && node.depth + this.tags.leastIndex(node.tag) > weight) return false;
      if (merge !== undefined) {
        const key = merge === "classes" ? this.quotient.classOf(node) : twinKey(node);
        if (seen.has(key)) return false;
        seen.add(key);
      }
      return keep?.(node) ?? true;
    };
    if (!admits(from)) return;
    yield from;
    for (let level = [from]; level.length > 0 && level[0].depth < depth; ) {
      const horizon = weight === undefined ? options.horizon : weight - level[0].depth - 1;
      const next: TreeNode[] = [];
      if (merge === "twins") seen.clear();
      for (const node of level) {
        spend(this.budget, next.length);
        for (const child of this.children(node, horizon)) {
          if ((!bottom && isBottom(child)) || !admits(child)) continue;
          next.push(child);
          yield child;
        }
      }
      level = next;
    }
  }

  /** The execution that a node stands for: numbers of configurations, and of the actions between them. */
  exe(node: TreeNode): { readonly configurations: number[]; readonly actions: number[] } {
    const steps = pathTo(node).filter((edge) => !isBottom(edge));
    return {
      configurations: [this.root, ...steps].map(({ configuration }) => configuration),
      actions: steps.map(({ action }) => action),
    };
  }

  /** The node of this tree that has the labels and vertex tags of a node of another, if there is one. */
  replica(node: TreeNode): TreeNode | null {
    const { originals, replicas } = this;
    const edges: Child[] = [];
    let known = node;
    for (; known.parent !== null && originals[known.depth] !== known; known = known.parent) edges.push(known as Child);
    let replica = known.parent === null ? this.root : replicas[known.depth];
    for (let edge = edges.pop(); edge !== undefined; edge = edges.pop()) {
      replica = replica && this.child(replica, edge.label, edge.tag);
      originals[edge.depth] = edge;
      replicas[edge.depth] = replica;
    }
    return replica;
  }

  isPostCrash(node: TreeNode, location: number): boolean {
    return this.tags.isPostCrash(node.tag, location);
  }

  /** Section 9.5. It is not symmetric: `second` may have more messages on the way from `location`. */
  similarModulo(first: TreeNode, second: TreeNode, location: number): boolean {
    return (
      sameTag(first.tag, second.tag) &&
      this.configurations.similarModulo(first.configuration, second.configuration, location)
    );
  }

  /** Whether the node or a descendant has decided `value`. A finite tree builds no quotient just for this. */
  canDecide(node: TreeNode, value: Bit): boolean {
    if (this.infinite || this.explored !== undefined) return this.fits(node, this.distance(node, value));
    this.prospects[value] ??= this.prospectsOf(value);
    return this.prospects[value].within(node, this.height - node.depth);
  }

  valence(node: TreeNode): Valence {
    return VALENCES[Number(this.canDecide(node, 0)) + 2 * Number(this.canDecide(node, 1))];
  }

  isBivalent(node: TreeNode): boolean {
    return this.canDecide(node, 0) && this.canDecide(node, 1);
  }

  /** The v for which a node is v-valent, or null. */
  univalence(node: TreeNode): Bit | null {
    const one = this.canDecide(node, 1);
    return this.canDecide(node, 0) === one ? null : one ? 1 : 0;
  }

  /** The first of the nearest descendants that have decided `value`. */
  nearestDecision(node: TreeNode, value: Bit): TreeNode | null {
    let steps = this.distance(node, value);
    if (!this.fits(node, steps)) return null;
    let at = node;
    while (steps-- > 0) at = this.children(at).find((child) => this.distance(child, value) === steps) as Child;
    return at;
  }

  private futures(): Futures {
    return new Futures(this.configurations.tasks, this.tags, this.budget);
  }

  private prospectsOf(value: Bit): Prospects {
    const { guide } = this.options;
    const lowerBound =
      guide &&
      (({ configuration, decided, tag }: Situation): number =>
        guide.distance({ configuration, decided, tag: guide.counterpart(tag) }, value));
    return new Prospects(this.configurations, this.tags, value, this.budget, lowerBound);
  }

  private fits(node: TreeNode, steps: number): boolean {
    return steps < Number.POSITIVE_INFINITY && node.depth + steps <= this.height;
  }

  private distance(situation: Situation, value: Bit): number {
    return this.quotient.distance(this.quotient.classOf(situation), value);
  }

  private counterpart(tag: Tag): Tag {
    return tag && (this.tags.vertex(tag.location, tag.index) as Vertex);
  }

  private covers(algorithm: Algorithm, observation: Observation): boolean {
    if (algorithm !== this.algorithm || !this.infinite || isInfinite(observation)) return false;
    return observation.vertices.every(({ location, index, output, clock }) => {
      const own = this.tags.vertex(location, index);
      const precedes = (seen: number, at: number): boolean =>
        seen === 0 || hasEdge(observation.byLocation[at][seen - 1], own as Vertex);
      return own?.output === output && clock.every(precedes);
    });
  }

  private follow(parent: TreeNode, label: Label, tag: Tag): Child {
    const { configurations } = this;
    let { configuration } = parent;
    let action = BOTTOM;
    if (label.kind !== "FD") {
      if (this.tags.mayAct(tag, label)) action = configurations.enabled(configuration, label);
      if (action !== BOTTOM) configuration = configurations.afterTask(configuration, label);
    } else if (tag !== null && tagId(tag) !== tagId(parent.tag)) {
      action = this.algorithm.detector.outputs[tag.output].action;
      configuration = configurations.afterOutput(configuration, tag.output);
    }
    const decided = parent.decided | configurations.decides(action);
    const nonBottom = parent.nonBottom && action !== BOTTOM;
    return { configuration, decided, tag, parent, label, action, depth: parent.depth + 1, nonBottom };
  }
}

function twinKey({ configuration, decided, tag }: TreeNode): number {
  // Tags take the low bits while they fit, which keeps the usual key a small integer.
  const id = tagId(tag);
  return (id % 256) + 256 * (4 * configuration + decided) + 2 ** 41 * Math.floor(id / 256);
}

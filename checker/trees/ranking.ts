// The order of non-bottom nodes, and the metric of gadgets (section 10.9). The quotient does not preserve ranks, so
// nodes are counted by dynamic programming over configurations, actual vertices and depths.

import type { Vertex } from "../observations/observation.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM } from "./configurations.js";
import type { Gadget } from "./gadgets.js";
import { type Child, isBottom, pathTo, type TreeNode, weightOf } from "./node.js";
import { type Tag, tagId, tagIndex } from "./tags.js";
import type { ExecutionTree } from "./tree.js";

export function cantor(first: bigint, second: bigint): bigint {
  return ((first + second) * (first + second + 1n)) / 2n + second;
}

/** The sum of the two numbers that `cantor` pairs to `code`. No pair with a smaller code has a larger sum. */
export function cantorSum(code: bigint): bigint {
  const square = 8n * code + 1n;
  let root = square;
  for (let next = (root + 1n) / 2n; next < root; next = (root + square / root) / 2n) root = next;
  return (root - 1n) / 2n;
}

export type Ranks = readonly [base: bigint, l: bigint, last: bigint];

export function metricOf([base, l, last]: Ranks): bigint {
  return cantor(base, cantor(l, last));
}

/** The nodes whose ranks make a gadget's metric. The upper end of a bottom last edge lends its rank. */
export function rankedNodes({ base, l, r, last }: Gadget): readonly [TreeNode, TreeNode, TreeNode] {
  return [base, l, r !== null && isBottom(last) ? r : last];
}

/** By the weight still to go, then by tag, then by configuration. */
type Table = Map<number, bigint>[][];

/** Counts the non-bottom nodes of a given weight whose index is at least `floor`. */
class Counter {
  private readonly below: Table = [];
  private readonly onwards: Table = [];
  private size = 0;

  constructor(
    private readonly tree: ExecutionTree,
    private readonly floor: number,
  ) {}

  /** Whether a node with this tag counts itself when `weight` is left. */
  own(tag: Tag, weight: number): bigint {
    return tagIndex(tag) === weight && weight >= this.floor ? 1n : 0n;
  }

  /** Among a node and its descendants, those whose distance from it and index add up to `weight`. */
  count(configuration: number, tag: Tag, weight: number): bigint {
    const { configurations, tags, algorithm, budget } = this.tree;
    if (tags.leastIndex(tag) > weight || weight < this.floor) return 0n;
    if (weight === 0) return this.own(tag, weight);
    const known = row(this.below, weight, tag);
    let total = known.get(configuration);
    if (total !== undefined) return total;
    spend(budget, ++this.size);
    total = this.own(tag, weight);
    for (const task of configurations.tasks) {
      if (configurations.enabled(configuration, task) === BOTTOM || !tags.mayAct(tag, task)) continue;
      total += this.count(configurations.afterTask(configuration, task), tag, weight - 1);
    }
    for (let location = 1; location <= algorithm.n; location++) {
      total += this.countOnwards(configuration, tags.firstSuccessor(tag, location), weight - 1);
    }
    known.set(configuration, total);
    return total;
  }

  /** The sum of `count` over the FD edges to `vertex` and to all later ones at its location. */
  private countOnwards(configuration: number, vertex: Vertex | undefined, weight: number): bigint {
    const { configurations, tags } = this.tree;
    if (vertex === undefined || tags.leastIndex(vertex) > weight) return 0n;
    const known = row(this.onwards, weight, vertex);
    let total = known.get(configuration);
    if (total !== undefined) return total;
    total =
      this.count(configurations.afterOutput(configuration, vertex.output), vertex, weight) +
      this.countOnwards(configuration, tags.vertex(vertex.location, vertex.index + 1), weight);
    known.set(configuration, total);
    return total;
  }
}

function row(table: Table, weight: number, tag: Tag): Map<number, bigint> {
  table[weight] ??= [];
  table[weight][tagId(tag)] ??= new Map();
  return table[weight][tagId(tag)];
}

/** Ranks count from 0, among the non-bottom nodes of one tree. */
export class Ranking {
  /** No node weighs more. */
  readonly heaviest: number;
  private readonly counters = new Map<number, Counter>();
  /** The number of nodes that are lighter than each weight. */
  private readonly lighter: bigint[] = [0n];
  private readonly ranks = new WeakMap<TreeNode, bigint>();

  constructor(private readonly tree: ExecutionTree) {
    this.heaviest = tree.height + Math.max(...tree.observation.byLocation.map(({ length }) => length));
  }

  /** The number of non-bottom nodes that weigh less than `weight`. */
  countLighter(weight: number): bigint {
    const { configuration, tag } = this.tree.root;
    for (let next = this.lighter.length - 1; next < weight; next++) {
      this.lighter.push(this.lighter[next] + this.counter(next).count(configuration, tag, next));
    }
    return this.lighter[weight];
  }

  /** The weight of the node that has a rank, or of the last node if there are too few. */
  weightAt(rank: bigint): number {
    let weight = 0;
    while (weight < this.heaviest && this.countLighter(weight + 1) <= rank) weight++;
    return weight;
  }

  /** Null for a node below a bottom edge, which has no rank. */
  rank(node: TreeNode): bigint | null {
    if (!node.nonBottom) return null;
    let rank = this.ranks.get(node);
    if (rank === undefined) {
      const weight = weightOf(node);
      rank = pathTo(node).reduce((sum, edge) => sum + this.countBefore(edge, weight), this.countLighter(weight));
      this.ranks.set(node, rank);
    }
    return rank;
  }

  /** Null where one of `rankedNodes` has no rank. */
  gadgetRanks(gadget: Gadget): Ranks | null {
    const [base, l, last] = rankedNodes(gadget).map((node) => this.rank(node));
    return base === null || l === null || last === null ? null : [base, l, last];
  }

  /** The nodes of a weight that sort before all that lie under an edge: its upper end, and its earlier siblings'. */
  private countBefore(edge: Child, weight: number): bigint {
    const counter = this.counter(weight);
    const left = weight - edge.depth;
    let total = counter.own(edge.parent.tag, left + 1);
    for (const sibling of this.tree.children(edge.parent, left)) {
      if (sibling.label === edge.label && tagId(sibling.tag) === tagId(edge.tag)) break;
      if (!isBottom(sibling)) total += counter.count(sibling.configuration, sibling.tag, left);
    }
    return total;
  }

  private counter(weight: number): Counter {
    // A node is no deeper than the tree is high, so its index makes up the rest of its weight.
    const floor = Math.max(0, weight - this.tree.height);
    const counter = this.counters.get(floor) ?? new Counter(this.tree, floor);
    this.counters.set(floor, counter);
    return counter;
  }
}

/** A ranking hangs on its tree. In a WeakMap it would keep every short-lived tree until a full collection. */
const RANKING = Symbol("ranking");

export function rankingOf(tree: ExecutionTree): Ranking {
  const holder: ExecutionTree & { [RANKING]?: Ranking } = tree;
  holder[RANKING] ??= new Ranking(tree);
  return holder[RANKING];
}

// Trees and observations as plain data, for reports to tell and pages to draw.

import type { Detector } from "../../spec/system.js";
import { formatOutput } from "../detectors/text.js";
import { firstVertices, immediatePredecessors, type Observation } from "../observations/observation.js";
import type { Gadget } from "./gadgets.js";
import { type Child, edgeName, isBottom, pathTo, type TreeNode } from "./node.js";
import { tagId } from "./tags.js";
import type { ExecutionTree, Valence } from "./tree.js";

export interface DrawnVertex {
  readonly location: number;
  readonly index: number;
  readonly value: string;
  /** The immediate predecessors, by their places in the list. */
  readonly after: readonly number[];
  /** Whether it belongs to a round of the repeating block. */
  readonly repeats: boolean;
}

export interface DrawnEdge {
  /** `Proc(1)` or `FD(2)#3`. */
  readonly name: string;
  /** Null on a bottom edge. */
  readonly action: string | null;
  /** Of the node that it leads to. */
  readonly valence: Valence;
}

/** Nodes with equal subtrees are listed once, so a page unfolds the tree by following `to` from node 0. */
export interface DrawnNode {
  readonly valence: Valence;
  /** The values decided on the way to it. */
  readonly decided: readonly number[];
  /** Null where the drawing ends and the tree goes on. Of a live location's FD edges, the first few. */
  readonly edges: readonly (DrawnEdge & { readonly to: number })[] | null;
}

/** The first `size` vertices: by default the stem and two rounds of the block. */
export function drawObservation(
  observation: Observation,
  detector: Detector,
  size = 2 * observation.vertices.length - observation.loop,
): DrawnVertex[] {
  return firstVertices(observation, size).map((vertex) => ({
    location: vertex.location,
    index: vertex.index,
    value: formatOutput(vertex.output, detector),
    after: immediatePredecessors(observation, vertex).map(({ position }) => position),
    repeats: vertex.position >= observation.loop,
  }));
}

export function drawEdge(tree: ExecutionTree, edge: Child): DrawnEdge {
  const action = isBottom(edge) ? null : tree.algorithm.system.actions.text(edge.action);
  return { name: edgeName(edge), action, valence: tree.valence(edge) };
}

/** About `size` nodes, the nearest to the root or to a gadget's edges, which are always among them. */
export function drawTree(tree: ExecutionTree, gadget: Gadget | null, size: number): DrawnNode[] {
  const key = ({ configuration, decided, tag, depth }: TreeNode): string =>
    `${configuration} ${decided} ${tagId(tag)} ${tree.infinite ? 0 : depth}`;
  const nodes: TreeNode[] = [];
  const places = new Map<string, number>();
  const place = (node: TreeNode): number => {
    if (!places.has(key(node))) places.set(key(node), nodes.push(node) - 1);
    return places.get(key(node)) as number;
  };
  const marked = gadget === null ? [] : [...pathTo(gadget.last), gadget.l];
  for (const node of [tree.root, ...marked]) place(node);
  const drawn: DrawnNode[] = [];
  for (const node of nodes) {
    const own = marked.filter(({ parent }) => key(parent) === key(node));
    let edges: DrawnNode["edges"] = null;
    if (own.length > 0 || nodes.length < size || tree.isLeaf(node)) {
      const byName = new Map([...tree.children(node), ...own].map((edge) => [edgeName(edge), edge]));
      edges = [...byName.values()].map((edge) => ({ ...drawEdge(tree, edge), to: place(edge) }));
    }
    drawn.push({ valence: tree.valence(node), decided: [0, 1].filter((v) => node.decided & (1 << v)), edges });
  }
  return drawn;
}

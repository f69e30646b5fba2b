// What the claims of section 10 range over, each part worked out once for a tree.

import type { Exhibit, Finding } from "ioacheck";
import {
  type Child,
  decisionGadgets,
  type ExecutionTree,
  type Gadget,
  type GadgetReading,
  isBottom,
  type Tag,
  type TreeNode,
} from "ioacheck/theory";
import { pathExhibit } from "../cases/exhibits.js";
import { once } from "../cases/memo.js";
import { type TreeCase, treeFamily } from "../cases/trees.js";

/** For claims whose cases are too many to take on every tree. */
export const shortTrees = treeFamily({ infinite: true, shorter: 1 });
export const shortestTrees = treeFamily({ infinite: true, shorter: 2, mostLocations: 2 });

/** The first node of each class, nearest first. Every node of an infinite tree has the subtree of one of these. */
export const classes = once((tree: ExecutionTree) => [...tree.nodes({ merge: "classes" })]);

export const bivalentClasses = once((tree: ExecutionTree) => [
  ...tree.nodes({ merge: "classes", keep: (node) => tree.isBivalent(node) }),
]);

export const gadgets: Record<GadgetReading, (tree: ExecutionTree) => Gadget[]> = {
  printed: once((tree: ExecutionTree) => [...decisionGadgets(tree, "printed")]),
  repaired: once((tree: ExecutionTree) => [...decisionGadgets(tree, "repaired")]),
};

/** Where an edge's action occurs: at the process that takes part in it. Null for a bottom edge. */
export function actionLocation({ algorithm: { system }, configurations }: ExecutionTree, edge: Child): number | null {
  if (isBottom(edge)) return null;
  const participants = system.participants(configurations.state(edge.parent.configuration), edge.action);
  const process = participants.map(({ component }) => system.components[component]).find(({ name }) => name[0] === "P");
  return process === undefined ? null : Number(process.indices[0]);
}

/** The most steps that any class needs to reach a decision that it can reach. */
function farthestDecision({ quotient }: ExecutionTree): number {
  let farthest = 0;
  for (let id = 0; id < quotient.size; id++) {
    for (const steps of [quotient.distance(id, 0), quotient.distance(id, 1)]) {
      if (Number.isFinite(steps)) farthest = Math.max(farthest, steps);
    }
  }
  return farthest;
}

/** How many prefixes in a row stand for "all longer ones". */
export const WINDOW = 3;
/** The depth to which nodes are followed from one tree to another. */
export const DEPTH = 3;

/**
 * The x of "there is a prefix x such that": one that holds the path to any class, a gadget there, and a shortest way
 * on to either decision, with the vertices that open their gates. If any prefix will do, this one does.
 */
const ampleSize = once((tree: ExecutionTree) => {
  const steps = Math.max(DEPTH, tree.quotient.graph.depth) + 2 + farthestDecision(tree);
  const reached = new Map<number, Tag>([[-1, null]]);
  for (let step = 0, fresh = [...reached.values()]; step <= steps; step++) {
    const next = fresh.flatMap((tag) => tree.tags.turns(tag)).map(({ tag }) => tag);
    fresh = next.filter((tag) => tag !== null && !reached.has(tag.position) && reached.set(tag.position, tag));
  }
  return Math.max(steps, 1 + Math.max(...reached.keys()));
});

/** Their valences are searched with no help from the limit's, since the claims compare the two. */
export const longPrefixes = once(({ tree, prefix }: TreeCase): ExecutionTree[] =>
  Array.from({ length: WINDOW }, (_, more) => prefix(ampleSize(tree) + more)),
);

/** The prefixes from the first that is tall enough for the root to reach both decisions. Their valences still change. */
export function shortPrefixes({ tree, prefix }: TreeCase, count = WINDOW): ExecutionTree[] {
  const distances = [tree.quotient.distance(0, 0), tree.quotient.distance(0, 1)].filter(Number.isFinite);
  return Array.from({ length: count }, (_, more) => prefix(Math.max(1, ...distances) + more));
}

export function treeName({ infinite, height }: ExecutionTree): string {
  return infinite ? "the infinite tree" : `the tree of the prefix of size ${height}`;
}

export function showNode(summary: string, tree: ExecutionTree, node: TreeNode): Finding {
  return { summary, exhibits: [pathExhibit("node", tree, node, { valences: true })] };
}

export function showGadget(summary: string, tree: ExecutionTree, { kind, l, last }: Gadget): Finding {
  const side = (label: string, end: Child): Exhibit => pathExhibit(label, tree, end, { valences: true });
  const [one, other] = kind === "fork" ? ["one edge", "the other"] : ["l", "r, then l"];
  return { summary, exhibits: [side(one, l), side(other, last)] };
}

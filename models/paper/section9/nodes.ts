// The nodes, edges and pairs of a tree that the claims of section 9 range over.

import type { Finding } from "ioacheck";
import { type Child, type ExecutionTree, isBottom, pathTo, sameTag, type TreeNode, type Vertex } from "ioacheck/theory";
import { pathExhibit } from "../cases/exhibits.js";
import { once } from "../cases/memo.js";
import { type TreeCase, treeFamily } from "../cases/trees.js";

/** For claims over pairs of nodes. */
export const smallTrees = treeFamily({ finite: true, infinite: true, shorter: 1 });
/** For claims that compare whole executions for every pair or edge. */
export const tinyTrees = treeFamily({ finite: true, infinite: true, shorter: 2 });

const MOST_NODES = 1000;
const UNROLLED = 3;

export const NODE_BOUNDS = { "nodes of a tree": MOST_NODES };
/** For a claim that takes only the top nodes of an infinite tree. */
export const TOP_BOUNDS = { ...NODE_BOUNDS, "depth in an infinite tree": UNROLLED };

export function take<T>(items: Iterable<T>, most: number): T[] {
  const taken: T[] = [];
  for (const item of items) if (taken.push(item) === most) break;
  return taken;
}

/**
 * The first nodes of a finite tree, or of the top of an infinite one, bottom edges included. Of twins, which have the same
 * tags and depth, only the first is taken.
 */
export const topNodes = once((tree: ExecutionTree): TreeNode[] =>
  take(tree.nodes({ bottom: true, merge: "twins", depth: tree.infinite ? UNROLLED : undefined }), MOST_NODES),
);

/** The top nodes, and below them a node for each further class of an infinite tree's quotient. */
export const nodesOf = once((tree: ExecutionTree): TreeNode[] => {
  const deep = tree.infinite ? take(tree.nodes({ merge: "classes" }), MOST_NODES) : [];
  return [...topNodes(tree), ...deep.filter(({ depth }) => depth > UNROLLED)].slice(0, MOST_NODES);
});

/** A node that is not a leaf, with its outgoing edges. */
export interface Fan {
  readonly node: TreeNode;
  readonly edges: readonly Child[];
}

export const fansOf = once((tree: ExecutionTree): Fan[] =>
  nodesOf(tree)
    .filter((node) => !tree.isLeaf(node))
    .map((node) => ({ node, edges: tree.children(node) })),
);

export function edgesOf({ tree }: TreeCase): Child[] {
  const all: Child[] = [];
  for (const { edges } of fansOf(tree)) all.push(...edges);
  return all;
}

export interface Descent {
  readonly ancestor: TreeNode;
  readonly node: TreeNode;
}

export function* descentsOf({ tree }: TreeCase): Generator<Descent> {
  for (const node of nodesOf(tree)) {
    for (let ancestor = node.parent; ancestor !== null; ancestor = ancestor.parent) yield { ancestor, node };
  }
}

/** Whether an edge is a turn of a location's process or environment. */
export function isStepOf(location: number, { label }: Child): boolean {
  return label.location === location && (label.kind === "Proc" || label.kind === "Env");
}

/** The vertex tags along a node's path, each once. */
export function verticesAlong(node: TreeNode): Vertex[] {
  const vertices: Vertex[] = [];
  for (const { tag } of pathTo(node))
    if (tag !== null && tag.position !== vertices.at(-1)?.position) vertices.push(tag);
  return vertices;
}

/** The actions on the way to a node from its ancestor at `depth`. */
export function actionsBelow(node: TreeNode, depth: number): number[] {
  return pathTo(node, depth)
    .filter((edge) => !isBottom(edge))
    .map(({ action }) => action);
}

/** Where edges with these labels and vertex tags lead from a node, if the tree has them. */
export function follow(tree: ExecutionTree, from: TreeNode, edges: readonly Child[]): TreeNode | null {
  let node: TreeNode | null = from;
  for (const { label, tag } of edges) node = node && tree.child(node, label, tag);
  return node;
}

/** Every node of the tree whose path has the labels and vertex tags of `model`'s, found among all children. */
export function nodesLike(tree: ExecutionTree, model: TreeNode): TreeNode[] {
  let nodes = [tree.root];
  for (const { label, tag } of pathTo(model)) {
    const parents = nodes;
    nodes = [];
    for (const parent of parents) {
      for (const edge of tree.children(parent, tag?.index ?? 0)) {
        if (edge.label === label && sameTag(edge.tag, tag)) nodes.push(edge);
      }
    }
  }
  return nodes;
}

export function startsWith(whole: readonly number[], part: readonly number[]): boolean {
  return part.length <= whole.length && part.every((item, at) => item === whole[at]);
}

export function sameList(a: readonly number[], b: readonly number[]): boolean {
  return a.length === b.length && startsWith(a, b);
}

/** Nodes of any two trees of one algorithm. */
export function sameExe(tree: ExecutionTree, a: TreeNode, b: TreeNode): boolean {
  const [first, second] = [tree.exe(a), tree.exe(b)];
  return sameList(first.actions, second.actions) && sameList(first.configurations, second.configurations);
}

export function groupBy<T, Key>(items: readonly T[], keyOf: (item: T) => Key): T[][] {
  const groups = new Map<Key, T[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (groups.get(key)?.push(item) === undefined) groups.set(key, [item]);
  }
  return [...groups.values()];
}

/** A finding that shows the paths to some nodes, under the names that the summary gives them. */
export function withPaths(summary: string, tree: ExecutionTree, nodes: Readonly<Record<string, TreeNode>>): Finding {
  return { summary, exhibits: Object.entries(nodes).map(([name, node]) => pathExhibit(name, tree, node)) };
}

export const showNode = (node: TreeNode, { tree }: TreeCase): Finding => withPaths("It fails at N.", tree, { N: node });

export const showEdge = (edge: Child, { tree }: TreeCase): Finding =>
  withPaths("It fails on the last edge of this path.", tree, { path: edge });

export const showFan = ({ node }: Fan, subject: TreeCase): Finding => showNode(node, subject);

export const showDescent = ({ ancestor, node }: Descent, { tree }: TreeCase): Finding =>
  withPaths("It fails for N and its descendant M.", tree, { N: ancestor, M: node });

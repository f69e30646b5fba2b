// Section 9.4: nodes with the same configuration and vertex tag.

import { claim } from "ioacheck";
import { type Child, type ExecutionTree, edgeName, isBottom, pathTo, sameTag, type TreeNode } from "ioacheck/theory";
import type { TreeCase } from "../cases/trees.js";
import {
  actionsBelow,
  descentsOf,
  follow,
  groupBy,
  NODE_BOUNDS,
  nodesOf,
  sameExe,
  sameList,
  showDescent,
  showNode,
  smallTrees,
  TOP_BOUNDS,
  tinyTrees,
  topNodes,
  withPaths,
} from "./nodes.js";

export interface Pair {
  readonly first: TreeNode;
  readonly second: TreeNode;
}

export const LEAVES =
  "In a finite tree the second node may lie deeper than the first, with too few levels left below it.";

/** The repair of 9.18, 9.19, 9.22 and 9.23. */
export function hasRoom({ first, second }: Pair, tree: ExecutionTree): boolean {
  return tree.infinite || second.depth <= first.depth;
}

const DISTANCE = 2;

function* pairsOf(nodes: readonly TreeNode[]): Generator<Pair> {
  for (const alike of groupBy(nodes, ({ configuration, tag }) => `${configuration} ${tag?.position}`)) {
    for (const first of alike) for (const second of alike) if (first !== second) yield { first, second };
  }
}

function sameTags(a: TreeNode, b: TreeNode): boolean {
  return a.configuration === b.configuration && sameTag(a.tag, b.tag);
}

function unmatchedChild({ first, second }: Pair, tree: ExecutionTree): Child | undefined {
  const others = tree.children(second);
  const matches = (a: Child, b: Child): boolean => a.label === b.label && a.action === b.action && sameTags(a, b);
  return tree.children(first).find((child) => !others.some((other) => matches(child, other)));
}

function hasCounterpart({ first, second }: Pair, below: TreeNode, tree: ExecutionTree): boolean {
  const depth = second.depth + below.depth - first.depth;
  const fits = (other: TreeNode | null): boolean =>
    other?.depth === depth &&
    sameTags(other, below) &&
    sameList(actionsBelow(other, second.depth), actionsBelow(below, first.depth));
  return (
    fits(follow(tree, second, pathTo(below, first.depth))) ||
    [...tree.nodes({ from: second, depth, bottom: true })].some(fits)
  );
}

/** The descendant of `from` that takes the steps from `ancestor` to `node`, and none of the bottom edges. */
export function withoutBottoms(tree: ExecutionTree, from: TreeNode, node: TreeNode): TreeNode | null {
  const steps = pathTo(node, from.depth).filter((edge) => !isBottom(edge));
  return follow(tree, from, steps);
}

const areEqual = ({ first, second }: Pair): boolean => sameTags(first, second);
const areEqualWithRoom = (pair: Pair, { tree }: TreeCase): boolean => areEqual(pair) && hasRoom(pair, tree);

export default [
  claim("9.18", {
    statement:
      "If N and N' have the same configuration and tag, each child of N has a child of N' with the same label and tags.",
    over: smallTrees,
    bounds: TOP_BOUNDS,
    cases: ({ tree }) => pairsOf(topNodes(tree)),
    hypothesis: areEqual,
    conclusion: (pair, { tree }) => unmatchedChild(pair, tree) === undefined,
    show: (pair, { tree }) =>
      withPaths(`N has a child by ${edgeName(unmatchedChild(pair, tree) as Child)}, and N' has none like it.`, tree, {
        N: pair.first,
        "N'": pair.second,
      }),
    erratum: LEAVES,
    repaired: {
      statement: "The same, if the tree is infinite or N' is no deeper than N.",
      hypothesis: areEqualWithRoom,
    },
  }),

  claim<TreeCase, Pair & { readonly below: TreeNode }>("9.19", {
    statement:
      "If N and N' have the same configuration and tag, each descendant of N has one of N' with the same tags, distance and actions on the way.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, depth: DISTANCE, distance: DISTANCE },
    *cases({ tree }) {
      for (const pair of pairsOf(topNodes(tree).filter(({ depth }) => depth <= DISTANCE))) {
        const walk = { from: pair.first, depth: pair.first.depth + DISTANCE, bottom: true, merge: "twins" } as const;
        for (const below of tree.nodes(walk)) yield { first: pair.first, second: pair.second, below };
      }
    },
    hypothesis: areEqual,
    conclusion: (pair, { tree }) => hasCounterpart(pair, pair.below, tree),
    show: ({ first, second, below }, { tree }) =>
      withPaths("No descendant of N' matches M, a descendant of N.", tree, { N: first, "N'": second, M: below }),
    erratum: LEAVES,
    repaired: {
      statement: "The same, if the tree is infinite or N' is no deeper than N.",
      hypothesis: areEqualWithRoom,
    },
  }),

  claim("9.20", {
    statement: "Whatever tag and actions a path from a node leads to, a path with no bottom edge leads to them too.",
    over: tinyTrees,
    bounds: NODE_BOUNDS,
    cases: descentsOf,
    conclusion({ ancestor, node }, { tree }) {
      const other = withoutBottoms(tree, ancestor, node);
      if (other === null || pathTo(other, ancestor.depth).some(isBottom)) return false;
      return sameTag(other.tag, node.tag) && sameExe(tree, other, node);
    },
    show: showDescent,
  }),

  claim("9.21", {
    statement: "Each node has a non-bottom node with the same exe and tag.",
    over: smallTrees,
    bounds: NODE_BOUNDS,
    cases: ({ tree }) => nodesOf(tree),
    conclusion(node, { tree }) {
      const other = withoutBottoms(tree, tree.root, node);
      return other?.nonBottom === true && sameTag(other.tag, node.tag) && sameExe(tree, other, node);
    },
    show: showNode,
  }),
];

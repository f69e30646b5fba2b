// Section 10.5: valence, in the infinite tree and along the chain of its prefixes.

import { type Claim, claim, type Finding } from "ioacheck";
import type { Child, ExecutionTree, TreeNode } from "ioacheck/theory";
import { once } from "../cases/memo.js";
import { infiniteTrees, type TreeCase } from "../cases/trees.js";
import {
  bivalentClasses,
  classes,
  DEPTH,
  longPrefixes,
  shortestTrees,
  shortPrefixes,
  shortTrees,
  showNode,
  treeName,
  WINDOW,
} from "./common.js";

interface Placed {
  readonly tree: ExecutionTree;
  readonly node: TreeNode;
}

const shallowNodes = once((tree: ExecutionTree) => [...tree.nodes({ depth: DEPTH, merge: "twins" })]);

function* nodesOfShortPrefixes(subject: TreeCase): Generator<Placed> {
  for (const tree of shortPrefixes(subject)) for (const node of shallowNodes(tree)) yield { tree, node };
}

function isNonBottomBivalent(tree: ExecutionTree, node: TreeNode): boolean {
  const replica = tree.replica(node);
  return replica?.nonBottom === true && tree.isBivalent(replica);
}

function isUnivalent(tree: ExecutionTree, node: TreeNode): boolean {
  const replica = tree.replica(node);
  return replica !== null && tree.univalence(replica) !== null;
}

function showChange({ tree, node }: Placed, others: readonly ExecutionTree[]): Finding {
  const fates = others.map((other) => {
    const replica = other.replica(node);
    const fate = replica === null ? "missing" : `${other.valence(replica)}${replica.nonBottom ? "" : " and bottom"}`;
    return `${fate} in ${treeName(other)}`;
  });
  return showNode(`The node is ${tree.valence(node)} in ${treeName(tree)}, and ${fates.join(", ")}.`, tree, node);
}

/** A node that is bivalent and non-bottom in the tree of a prefix is so in each of some later trees. */
function staysBivalent(
  id: string,
  statement: string,
  later: (size: number, subject: TreeCase) => ExecutionTree[],
): Claim {
  return claim(id, {
    statement,
    over: shortestTrees,
    bounds: { "depth of a node": DEPTH, "prefixes in a row": WINDOW },
    cases: nodesOfShortPrefixes,
    hypothesis: ({ tree, node }) => node.nonBottom && tree.isBivalent(node),
    conclusion: ({ tree, node }, subject) =>
      later(tree.height, subject).every((other) => isNonBottomBivalent(other, node)),
    show: (placed, subject) => showChange(placed, later(placed.tree.height, subject)),
  });
}

const showInPrefixes = (node: TreeNode, subject: TreeCase): Finding =>
  showChange({ tree: subject.tree, node }, longPrefixes(subject));

export default [
  claim("10.7", {
    statement: "A bivalent node has decided nothing, in the infinite tree or in that of a prefix.",
    over: shortestTrees,
    *cases(subject): Generator<Placed> {
      for (const node of classes(subject.tree)) yield { tree: subject.tree, node };
      for (const tree of shortPrefixes(subject)) {
        for (const node of tree.nodes({ merge: "twins", keep: (each) => tree.isBivalent(each) })) yield { tree, node };
      }
    },
    bounds: { "prefixes in a row": WINDOW },
    hypothesis: ({ tree, node }) => tree.isBivalent(node),
    conclusion: ({ node }) => node.decided === 0,
    show: ({ tree, node }) => showNode(`A bivalent node of ${treeName(tree)} has decided.`, tree, node),
  }),
  staysBivalent(
    "10.8",
    "A non-bottom node that is bivalent in a prefix's tree is both in the next prefix's.",
    (size, { prefix }) => [prefix(size + 1)],
  ),
  staysBivalent(
    "10.9",
    "A non-bottom node that is bivalent in a prefix's tree is both in every later prefix's.",
    (size, subject) => [1, 2, 3].map((more) => subject.prefix(size + more)).concat(longPrefixes(subject)),
  ),
  staysBivalent(
    "10.10",
    "A non-bottom node that is bivalent in a prefix's tree is both in the infinite tree.",
    (_, { tree }) => [tree],
  ),
  claim("10.11", {
    statement: "A non-bottom node that is bivalent in the infinite tree is both in some prefix's tree.",
    over: shortestTrees,
    cases: ({ tree }) => bivalentClasses(tree),
    hypothesis: (node, { tree }) => node.nonBottom && tree.isBivalent(node),
    conclusion: (node, subject) => longPrefixes(subject).some((prefix) => isNonBottomBivalent(prefix, node)),
    show: showInPrefixes,
  }),
  claim("10.12", {
    statement: "A non-bottom node that is bivalent in the infinite tree is both in the trees of all long prefixes.",
    over: shortestTrees,
    bounds: { "prefixes in a row": WINDOW },
    cases: ({ tree }) => bivalentClasses(tree),
    hypothesis: (node, { tree }) => node.nonBottom && tree.isBivalent(node),
    conclusion: (node, subject) => longPrefixes(subject).every((prefix) => isNonBottomBivalent(prefix, node)),
    show: showInPrefixes,
  }),
  claim<TreeCase, TreeNode>("10.13", {
    statement: "A node that is univalent in the infinite tree is univalent in the trees of all long prefixes.",
    erratum: "Only a non-bottom node has a replica, so the statement has no meaning for a node below a bottom edge.",
    over: shortestTrees,
    bounds: { "prefixes in a row": WINDOW },
    *cases({ tree }) {
      for (const node of classes(tree)) {
        yield node;
        const below = tree.children(node).find(({ nonBottom }) => !nonBottom);
        if (below !== undefined) yield below;
      }
    },
    hypothesis: (node, { tree }) => tree.univalence(node) !== null,
    conclusion: (node, subject) => node.nonBottom && longPrefixes(subject).every((each) => isUnivalent(each, node)),
    show: (node, subject) =>
      node.nonBottom
        ? showInPrefixes(node, subject)
        : showNode("This univalent node lies below a bottom edge, so no other tree has it.", subject.tree, node),
    repaired: {
      statement: "The same, where the labels and vertex tags of its path name any node, bottom or not, in every tree.",
      conclusion: (node, subject) => longPrefixes(subject).every((prefix) => isUnivalent(prefix, node)),
      show: showInPrefixes,
    },
  }),
  claim("10.14", {
    statement: "Every node of the infinite tree is bivalent or univalent.",
    over: shortTrees,
    cases: ({ tree }) => classes(tree),
    conclusion: (node, { tree }) => tree.isBivalent(node) || tree.univalence(node) !== null,
    show: (node, { tree }) => showNode("Nothing is decided below this node.", tree, node),
  }),
  claim("10.15", {
    statement: "The root of the infinite tree is bivalent.",
    over: infiniteTrees,
    conclusion: ({ tree }) => tree.isBivalent(tree.root),
    show: ({ tree }) => ({ summary: `The valence of the root is ${tree.valence(tree.root)}.` }),
  }),
  claim("10.16", {
    statement: "In the infinite tree, the descendants of a v-valent node are v-valent.",
    over: shortTrees,
    // Every edge of every class is a case, and descendants follow by induction.
    *cases({ tree }): Generator<Child> {
      for (const node of classes(tree)) yield* tree.children(node);
    },
    hypothesis: ({ parent }, { tree }) => tree.univalence(parent) !== null,
    conclusion: (child, { tree }) => tree.valence(child) === tree.valence(child.parent),
    show: (child, { tree }) => showNode("The last edge leaves its parent's valence.", tree, child),
  }),
];

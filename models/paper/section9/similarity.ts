// Section 9.5: nodes that only a crashed location could tell apart.

import { claim } from "ioacheck";
import { type Child, type ExecutionTree, isBottom, type TreeNode } from "ioacheck/theory";
import { once } from "../cases/memo.js";
import { locations } from "../cases/observations.js";
import type { TreeCase } from "../cases/trees.js";
import { hasRoom, LEAVES, type Pair } from "./equal-nodes.js";
import { groupBy, NODE_BOUNDS, smallTrees, take, topNodes, withPaths } from "./nodes.js";

interface CrashPair extends Pair {
  readonly location: number;
}

const MOST_NODES = 400;
const DISTANCE = 3;

/** Similar nodes have one tag, so an infinite tree is followed under the written vertices to any depth. */
function candidates(tree: ExecutionTree): TreeNode[] {
  if (!tree.infinite) return topNodes(tree);
  const { length } = tree.observation.vertices;
  const seen = new Set<number>();
  const keep = ({ configuration, tag }: TreeNode): boolean => {
    const position = tag?.position ?? -1;
    return position < length && seen.size < seen.add(configuration * (length + 1) + position).size;
  };
  return take(tree.nodes({ keep }), MOST_NODES);
}

/** Pairs of post-crash nodes with one tag, and the same states at the other processes. */
const pairsOf = once(({ tree, algorithm }: TreeCase): CrashPair[] => {
  const faulty = locations(algorithm.n).filter((location) => !tree.isLive(location));
  const nodes = faulty.length === 0 ? [] : candidates(tree);
  return faulty.flatMap((location) => {
    const slots = algorithm.system.components.map(
      ({ name, indices }) => name.startsWith("P[") && indices[0] !== location,
    );
    const view = ({ configuration, tag }: TreeNode): string =>
      `${tag?.position} ${tree.configurations.state(configuration).filter((_, slot) => slots[slot])}`;
    const crashed = nodes.filter((node) => tree.isPostCrash(node, location));
    return groupBy(crashed, view).flatMap((alike) =>
      alike.flatMap((first) => alike.flatMap((second) => (first === second ? [] : [{ first, second, location }]))),
    );
  });
});

function areAlike(tree: ExecutionTree, first: TreeNode, second: TreeNode, location: number): boolean {
  return (
    tree.isPostCrash(first, location) &&
    tree.isPostCrash(second, location) &&
    tree.similarModulo(first, second, location)
  );
}

/** The node that keeps up with a child of a similar one: `second` itself, or its child by the same label. */
function partner(tree: ExecutionTree, child: Child, second: TreeNode, location: number): TreeNode | undefined {
  if (tree.similarModulo(child, second, location)) return second;
  const other = tree.child(second, child.label, child.tag);
  return other !== null && areAlike(tree, child, other, location) ? other : undefined;
}

function childWithoutPartner({ first, second, location }: CrashPair, tree: ExecutionTree): Child | undefined {
  return tree.children(first).find((child) => partner(tree, child, second, location) === undefined);
}

const keptUp = once((_: ExecutionTree) => new Map<string, boolean>());

/** Whether `second` can keep up with all that `first` does in so many steps. It spares most pairs the full search. */
function keepsUp(tree: ExecutionTree, { first, second, location }: CrashPair, steps: number): boolean {
  if (steps === 0) return true;
  const depths = tree.infinite ? "" : `${first.depth} ${second.depth}`;
  const key = `${first.configuration} ${second.configuration} ${first.tag?.position} ${location} ${steps} ${depths}`;
  const known = keptUp(tree);
  const answer =
    known.get(key) ??
    tree.children(first).every((child) => {
      if (isBottom(child)) return true;
      const other = partner(tree, child, second, location);
      return other !== undefined && keepsUp(tree, { first: child, second: other, location }, steps - 1);
    });
  known.set(key, answer);
  return answer;
}

function descendantWithoutPartner(pair: CrashPair, tree: ExecutionTree): TreeNode | undefined {
  const { first, second, location } = pair;
  if (tree.similarModulo(first, second, location) && keepsUp(tree, pair, DISTANCE)) return undefined;
  const below = (from: TreeNode): TreeNode[] => [...tree.nodes({ from, depth: from.depth + DISTANCE, merge: "twins" })];
  const others = below(second);
  return below(first).find((node) => !others.some((other) => areAlike(tree, node, other, location)));
}

const areSimilar = ({ first, second, location }: CrashPair, { tree }: TreeCase): boolean =>
  areAlike(tree, first, second, location);

const repaired = {
  statement: "The same, if the tree is infinite or N' is no deeper than N.",
  hypothesis: (pair: CrashPair, subject: TreeCase) => hasRoom(pair, subject.tree) && areSimilar(pair, subject),
};

export default [
  claim("9.22", {
    statement:
      "If N is similar to N' modulo i, both after i's crash, each child of N is so to N' or to a child of N' with its label.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, "nodes of an infinite tree": MOST_NODES },
    cases: pairsOf,
    hypothesis: areSimilar,
    conclusion: (pair, { tree }) => childWithoutPartner(pair, tree) === undefined,
    show: (pair, { tree }) =>
      withPaths(`N is similar to N' modulo ${pair.location}, but its child M is not, nor to a child of N'.`, tree, {
        N: pair.first,
        "N'": pair.second,
        M: childWithoutPartner(pair, tree) as Child,
      }),
    erratum: LEAVES,
    repaired,
  }),

  claim("9.23", {
    statement:
      "If N is similar to N' modulo i, both after i's crash, each descendant of N is so to some descendant of N'.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, "nodes of an infinite tree": MOST_NODES, distance: DISTANCE },
    cases: pairsOf,
    hypothesis: areSimilar,
    conclusion: (pair, { tree }) => descendantWithoutPartner(pair, tree) === undefined,
    show: (pair, { tree }) =>
      withPaths(
        `N is similar to N' modulo ${pair.location}, but its descendant M is so to no descendant of N'.`,
        tree,
        {
          N: pair.first,
          "N'": pair.second,
          M: descendantWithoutPartner(pair, tree) as TreeNode,
        },
      ),
    erratum: LEAVES,
    repaired,
  }),
];

// Branches of infinite trees, as lassos.

import { type Child, type ExecutionTree, fairTreeBranches, type Label, pathTo, type TreeNode } from "ioacheck/theory";
import { once } from "../cases/memo.js";
import { take } from "./nodes.js";

/** The edges from `loop` on repeat for ever, each time `blocks` repetitions later in the observation. */
export interface Branch {
  readonly end: TreeNode;
  readonly edges: readonly Child[];
  readonly loop: number;
  readonly blocks: number;
}

const FREE_EDGES = 1;
const MOST_ENDINGS = 8;

export const BRANCH_BOUNDS = { "free first edges": FREE_EDGES, "fair endings": MOST_ENDINGS };

/** Gives the labels their turns, round after round, until a round starts as an earlier one did. */
function inRounds(tree: ExecutionTree, from: TreeNode, labels: readonly Label[]): Branch {
  const { vertices, loop } = tree.observation;
  const position = ({ tag }: TreeNode): number => tag?.position ?? -1;
  const blocksBetween = (a: TreeNode, b: TreeNode): number => (position(b) - position(a)) / (vertices.length - loop);
  const starts: TreeNode[] = [];
  for (let end = from; ; ) {
    const repeats = (start: TreeNode): boolean =>
      start.configuration === end.configuration &&
      (position(start) === position(end) || (position(start) >= loop && Number.isInteger(blocksBetween(start, end))));
    const start = starts.find(repeats);
    if (start !== undefined) return { end, edges: pathTo(end), loop: start.depth, blocks: blocksBetween(start, end) };
    starts.push(end);
    for (const label of labels) {
      const next = label.kind === "FD" ? tree.tags.firstSuccessor(end.tag, label.location) : undefined;
      end = tree.child(end, label, next ?? end.tag) as Child;
    }
  }
}

/**
 * Branches that go round all labels: after any first edge, and after the way into each set of classes where a fair
 * branch can stay. Then unfair ones, which leave out one label.
 */
export const branchesOf = once((tree: ExecutionTree): Branch[] => {
  const { labels, root } = tree;
  const endings = take(fairTreeBranches(tree), MOST_ENDINGS).map(({ edges, loop }) => edges[loop].parent);
  return [
    ...[...tree.nodes({ depth: FREE_EDGES }), ...endings].map((node) => inRounds(tree, node, labels)),
    ...labels.map((_, omitted) => inRounds(tree, root, labels.toSpliced(omitted, 1))),
  ];
});

export function isFair({ edges, loop }: Branch, tree: ExecutionTree): boolean {
  return new Set(edges.slice(loop).map(({ label }) => label)).size === tree.labels.length;
}

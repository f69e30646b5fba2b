// Fair branches of an infinite tree (section 9.7). A branch takes every label infinitely often, bottom edges
// included, so fair branches are the cycles of the quotient that are weakly fair to every label.

import { fairLassos } from "./lassos.js";
import { type Child, isBottom, pathTo, type TreeNode } from "./node.js";
import type { ExecutionTree } from "./tree.js";

/** A path from the root. The edges from `loop` on repeat for ever, with the same actions and ever later vertices. */
export interface TreeBranch {
  readonly edges: readonly Child[];
  readonly loop: number;
}

/**
 * One branch for each strongly connected set of classes in which a fair branch can stay, nearest first. Every fair
 * branch ends up in one of these sets, and so decides what that set's branch decides.
 */
export function* fairTreeBranches(tree: ExecutionTree): Generator<TreeBranch> {
  if (!tree.infinite) return;
  const { quotient, labels, budget } = tree;
  const labelOf = (edgeAction: number): number => quotient.label(edgeAction).order;
  for (const { states, actions, loop } of fairLassos(quotient.graph, labels.length, labelOf, budget)) {
    const taken = new Set(actions.slice(loop).map((edgeAction) => quotient.label(edgeAction)));
    let node: TreeNode = tree.root;
    actions.forEach((edgeAction, at) => {
      for (const label of at < loop ? [] : labels) {
        const edge = taken.has(label) ? null : tree.child(node, label);
        if (edge === null || !isBottom(edge)) continue;
        taken.add(label);
        node = edge;
      }
      const action = quotient.action(states[at], edgeAction);
      node = tree
        .children(node)
        .find((edge) => edge.action === action && quotient.classOf(edge) === states[at + 1]) as Child;
    });
    yield { edges: pathTo(node), loop };
  }
}

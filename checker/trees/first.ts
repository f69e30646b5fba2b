// The first decision gadget of a tree: the non-bottom one of least metric.

import { criticalLocation, decisionGadgets, decisionGadgetsAt, type Gadget, type GadgetReading } from "./gadgets.js";
import { isBottom, type TreeNode, weightOf } from "./node.js";
import { cantorSum, metricOf, type Ranks, rankedNodes, rankingOf } from "./ranking.js";
import type { ExecutionTree } from "./tree.js";

export type RankedGadget = Gadget & {
  readonly critical: number;
  readonly ranks: Ranks;
  readonly metric: bigint;
};

/** In a gadget whose metric is no larger than `metric`, neither l-edge has a ranked node heavier than this. */
export function rivalWeight(tree: ExecutionTree, metric: bigint): number {
  return rankingOf(tree).weightAt(cantorSum(cantorSum(metric)));
}

/** The least gadget among those whose l-edges are ranked by nodes of at most `weight`, if it beats `best`. */
function leastWithin(
  tree: ExecutionTree,
  reading: GadgetReading,
  weight: number,
  best: RankedGadget | null,
): RankedGadget | null {
  const ranking = rankingOf(tree);
  let least = best;
  const light = (node: TreeNode): boolean => node.nonBottom && weightOf(node) <= weight;
  const mayWin = (base: number, l: number, last: number): boolean =>
    least === null ||
    metricOf([ranking.countLighter(base), ranking.countLighter(l), ranking.countLighter(last)]) < least.metric;
  // Twins have equal subtrees, and under the first of them every rank is smaller.
  for (const base of tree.nodes({ weight: weight - 1, merge: "twins", keep: (node) => tree.isBivalent(node) })) {
    const lightest = base.depth + 1 + tree.tags.leastIndex(base.tag);
    if (!mayWin(weightOf(base), lightest, lightest)) continue;
    const gadgets = decisionGadgetsAt(tree, base, reading, {
      horizon: weight - base.depth - 1,
      wantsL: (l) => light(l) && mayWin(weightOf(base), weightOf(l), lightest),
      wantsLast: (last) => light(isBottom(last) ? last.parent : last),
    });
    for (const gadget of gadgets) {
      const [a, b, c] = rankedNodes(gadget).map(weightOf);
      if (!mayWin(a, b, c)) continue;
      const ranks = ranking.gadgetRanks(gadget) as Ranks;
      const metric = metricOf(ranks);
      if (least === null || metric < least.metric) {
        least = { ...gadget, critical: criticalLocation(gadget, reading), ranks, metric };
      }
    }
  }
  return least;
}

function hasRankedGadget(tree: ExecutionTree, reading: GadgetReading): boolean {
  for (const gadget of decisionGadgets(tree, reading)) {
    if (rankedNodes(gadget).every(({ nonBottom }) => nonBottom)) return true;
  }
  return false;
}

/**
 * Null if the tree has none. The printed metric is undefined on a gadget with a bottom edge, so both readings use
 * the repaired one, and pass over a printed hook whose l-edge is bottom.
 */
export function firstGadget(tree: ExecutionTree, reading: GadgetReading = "repaired"): RankedGadget | null {
  if (!tree.isBivalent(tree.root) || (tree.infinite && !hasRankedGadget(tree, reading))) return null;
  for (let weight = 1; weight <= rankingOf(tree).heaviest; weight++) {
    const found = leastWithin(tree, reading, weight, null);
    if (found === null) continue;
    const enough = rivalWeight(tree, found.metric);
    return enough > weight ? leastWithin(tree, reading, enough, found) : found;
  }
  return null;
}

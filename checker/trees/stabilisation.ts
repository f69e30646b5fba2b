// From which prefix on an infinite observation's first gadget is found, with a certificate in place of a window.
//
// A prefix's tree has only nodes that the limit's has, so its ranks and its sets of decisions only grow with its
// size, up to the limit's. Once a prefix agrees with the limit on the finitely many nodes that could make a gadget
// no later than the limit's first, every longer prefix does too, and they all have that first gadget.

import { spend } from "../temporal/spend.js";
import { firstGadget, type RankedGadget, rivalWeight } from "./first.js";
import { type GadgetReading, sameGadget } from "./gadgets.js";
import { weightOf } from "./node.js";
import type { Tag } from "./tags.js";
import type { ExecutionTree } from "./tree.js";

export interface Certificate {
  /** Every prefix of at least this size has the limit's first gadget. */
  readonly size: number;
  /** No node heavier than this ranks an l-edge of a rival. */
  readonly weight: number;
  /** The nodes, with twins merged, whose valences were compared with the limit's. */
  readonly nodes: number;
}

export interface Stabilisation {
  /** The first gadgets of the prefixes of size 1, 2, and so on, as far as the certificate's. */
  readonly prefixes: readonly (RankedGadget | null)[];
  /** The least size from which every prefix's first gadget has the limit's path and edges. */
  readonly stableFrom: number;
  readonly certificate: Certificate;
}

/** The least size that gives each node up to a weight its limit edges: it holds their tags, and a vertex to open each gate. */
function sizeForShape(tree: ExecutionTree, weight: number): number {
  const { tags, algorithm } = tree;
  // Below a node of this weight, a hook needs one more edge, which may be bottom.
  let size = weight + 1;
  const reached: Tag[] = [null, ...tags.turns(null, weight - 1).map(({ tag }) => tag)];
  for (const tag of reached) {
    for (let location = 1; location <= algorithm.n; location++) {
      size = Math.max(size, 1 + (tags.firstSuccessor(tag, location)?.position ?? 0));
    }
  }
  return size;
}

/** `first` is the first gadget of `tree`, which is infinite. */
export function certify(tree: ExecutionTree, first: RankedGadget): Certificate {
  const weight = rivalWeight(tree, first.metric);
  const nodes = [...tree.nodes({ weight, merge: "twins" })];
  // Indices can fall along a path, so a base may be heavier than its children. Its rank must be the limit's too.
  const ranked = nodes.reduce((most, node) => (tree.isBivalent(node) ? Math.max(most, weightOf(node)) : most), weight);
  let prefix = tree.prefix(sizeForShape(tree, ranked), true);
  for (const node of nodes.reverse()) {
    // A level to spare covers the lower ends of the node's bottom edges.
    const lower = { ...node, depth: node.depth + 1 };
    for (const value of [0, 1] as const) {
      if (!tree.canDecide(node, value)) continue;
      while (!prefix.canDecide(lower, value)) {
        spend(tree.budget, prefix.height);
        prefix = tree.prefix(prefix.height + 1, true);
      }
    }
  }
  return { size: prefix.height, weight, nodes: nodes.length };
}

/** `first` is the first gadget of `tree`, which is infinite, in the same reading. */
export function stabilisation(
  tree: ExecutionTree,
  first: RankedGadget,
  reading: GadgetReading = "repaired",
): Stabilisation {
  const certificate = certify(tree, first);
  const prefixes = Array.from({ length: certificate.size }, (_, at) => firstGadget(tree.prefix(at + 1, true), reading));
  const stableFrom = 2 + prefixes.findLastIndex((found) => !sameGadget(found, first));
  if (stableFrom > certificate.size) throw new Error(`the prefix of size ${certificate.size} belies its certificate`);
  return { prefixes, stableFrom, certificate };
}

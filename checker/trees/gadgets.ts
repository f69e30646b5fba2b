// Gadgets, forks and hooks, and their critical locations (section 10.6), as printed and as repaired.

import { type Child, edgeName, isBottom, pathTo, type TreeNode } from "./node.js";
import { sameTag } from "./tags.js";
import type { ExecutionTree } from "./tree.js";

/**
 * As printed, a hook's two l-edges are unrelated, and its critical location is taken to be that of l. As repaired,
 * its l-edge is not bottom, two FD edges carry one vertex, and the critical location is that of r.
 */
export type GadgetReading = "printed" | "repaired";

/** `kind` is its shape. Whether it is a decision gadget, and so really a fork or a hook, depends on valences. */
export type Gadget = {
  readonly base: TreeNode;
  /** An l-edge of the base. */
  readonly l: Child;
  /** The other l-edge: of the base in a fork, of the lower end of `r` in a hook. */
  readonly last: Child;
} & ({ readonly kind: "fork"; readonly r: null } | { readonly kind: "hook"; readonly r: Child });

/** A gadget by the names of its edges, which mean the same in every tree that has them. */
export interface GadgetNames {
  readonly kind: "fork" | "hook";
  readonly path: readonly string[];
  readonly l: string;
  readonly r: string | null;
  /** Null for a bottom edge. */
  readonly last: string | null;
}

export function gadgetNames({ kind, base, l, r, last }: Gadget): GadgetNames {
  const path = pathTo(base).map(edgeName);
  return { kind, path, l: edgeName(l), r: r && edgeName(r), last: isBottom(last) ? null : edgeName(last) };
}

export function sameGadget(first: Gadget | null, second: Gadget | null): boolean {
  return JSON.stringify(first && gadgetNames(first)) === JSON.stringify(second && gadgetNames(second));
}

/** The gadget of `tree` with the labels and vertex tags of another tree's, if there is one. */
export function gadgetReplica(tree: ExecutionTree, gadget: Gadget): Gadget | null {
  const base = tree.replica(gadget.base);
  const below = (node: TreeNode | null, { label, tag }: Child): Child | null => node && tree.child(node, label, tag);
  const l = below(base, gadget.l);
  const r = gadget.r && below(base, gadget.r);
  const last = below(gadget.kind === "fork" ? base : r, gadget.last);
  if (base === null || l === null || last === null) return null;
  return r === null ? { kind: "fork", base, l, r, last } : { kind: "hook", base, l, r, last };
}

function isWellFormed({ l, r, last }: Gadget, reading: GadgetReading): boolean {
  if (r === null) return true;
  if (isBottom(r)) return false;
  if (reading === "printed") return true;
  return !isBottom(l) && (l.label.kind !== "FD" || isBottom(last) || sameTag(l.tag, last.tag));
}

export function isDecisionGadget(tree: ExecutionTree, gadget: Gadget, reading: GadgetReading = "repaired"): boolean {
  if (!isWellFormed(gadget, reading) || !tree.isBivalent(gadget.base)) return false;
  const value = tree.univalence(gadget.l);
  return value !== null && tree.univalence(gadget.last) === 1 - value;
}

export function criticalLocation({ l, r }: Gadget, reading: GadgetReading = "repaired"): number {
  return (r === null || reading === "printed" ? l : r).label.location;
}

export interface GadgetOptions {
  /** Which FD edges are taken, as for `children`. By default every gadget has a like one among those found. */
  readonly horizon?: number;
  /** Which l-edges of the base are wanted. */
  readonly wanted?: (l: Child) => boolean;
}

/** The gadgets at a node, whatever their valences. */
export function* gadgetsAt(tree: ExecutionTree, base: TreeNode, options: GadgetOptions = {}): Generator<Gadget> {
  const { horizon, wanted = () => true } = options;
  const children = tree.children(base, horizon);
  const byLabel: Child[][] = tree.labels.map(() => []);
  const lEdges = children.filter(wanted);
  if (lEdges.length === 0) return;
  for (const l of lEdges) {
    byLabel[l.label.order].push(l);
    for (const last of children) {
      if (last !== l && last.label === l.label) yield { kind: "fork", base, l, r: null, last };
    }
  }
  for (const r of children) {
    for (const last of tree.children(r, horizon)) {
      if (last.label === r.label) continue;
      const edges = byLabel[last.label.order];
      for (const l of edges) yield { kind: "hook", base, l, r, last };
      // An FD edge under r may reach past the base's own window, and then the edge to the same vertex is missing.
      if (edges.length === 0 || last.label.kind !== "FD" || horizon !== undefined) continue;
      const l = edges.some(({ tag }) => sameTag(tag, last.tag)) ? null : tree.child(base, last.label, last.tag);
      if (l !== null && wanted(l)) yield { kind: "hook", base, l, r, last };
    }
  }
}

/** The forks and hooks at a node. */
export function* decisionGadgetsAt(
  tree: ExecutionTree,
  base: TreeNode,
  reading: GadgetReading = "repaired",
  { horizon, wanted = () => true }: GadgetOptions = {},
): Generator<Gadget> {
  if (!tree.isBivalent(base)) return;
  for (const gadget of gadgetsAt(tree, base, { horizon, wanted: (l) => wanted(l) && tree.univalence(l) !== null })) {
    if (isDecisionGadget(tree, gadget, reading)) yield gadget;
  }
}

/** The forks and hooks at the first node of each class, nearest first. In an infinite tree every other is like one. */
export function* decisionGadgets(tree: ExecutionTree, reading: GadgetReading = "repaired"): Generator<Gadget> {
  for (const base of tree.nodes({ merge: "classes", keep: (node) => tree.isBivalent(node) })) {
    yield* decisionGadgetsAt(tree, base, reading);
  }
}

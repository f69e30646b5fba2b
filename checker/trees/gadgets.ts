// Gadgets, forks and hooks, and their critical locations (section 10.6), as printed and as repaired.

import type { Bit, Label } from "./labels.js";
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

/** The tests keep gadgets that are not wanted from being made at all, which is most of the work. */
export interface GadgetOptions {
  /** Which FD edges are taken, as for `children`. By default every gadget has a like one among those found. */
  readonly horizon?: number;
  readonly wantsL?: (l: Child) => boolean;
  readonly wantsR?: (r: Child) => boolean;
  readonly wantsLast?: (last: Child) => boolean;
}

const any = (): boolean => true;

/** The gadgets at a node, whatever their valences. */
export function gadgetsAt(tree: ExecutionTree, base: TreeNode, options: GadgetOptions = {}): Gadget[] {
  const { horizon, wantsL = any, wantsR = any, wantsLast = any } = options;
  const children = tree.children(base, horizon);
  const gadgets: Gadget[] = [];
  const byLabel = new Map<Label, Child[]>();
  for (const l of children) {
    if (!wantsL(l)) continue;
    byLabel.set(l.label, [...(byLabel.get(l.label) ?? []), l]);
    for (const last of children) {
      if (last !== l && last.label === l.label && wantsLast(last))
        gadgets.push({ kind: "fork", base, l, r: null, last });
    }
  }
  for (const r of byLabel.size === 0 ? [] : children.filter(wantsR)) {
    for (const last of tree.children(r, horizon, (label) => label !== r.label && byLabel.has(label))) {
      if (!wantsLast(last)) continue;
      const edges = byLabel.get(last.label) as Child[];
      for (const l of edges) gadgets.push({ kind: "hook", base, l, r, last });
      // An FD edge under r may reach past the base's own window, and then the edge to the same vertex is missing.
      if (last.label.kind !== "FD" || horizon !== undefined) continue;
      const l = edges.some(({ tag }) => sameTag(tag, last.tag)) ? null : tree.child(base, last.label, last.tag);
      if (l !== null && wantsL(l)) gadgets.push({ kind: "hook", base, l, r, last });
    }
  }
  return gadgets;
}

/** The forks and hooks at a node. */
export function decisionGadgetsAt(
  tree: ExecutionTree,
  base: TreeNode,
  reading: GadgetReading = "repaired",
  { horizon, wantsL = any, wantsLast = any }: Omit<GadgetOptions, "wantsR"> = {},
): Gadget[] {
  if (!tree.isBivalent(base)) return [];
  // The values that some l-child rules out. Every l-edge is tested before any r-edge.
  const opposite = [false, false];
  const leadsTo = (edge: Child, value: Bit): boolean => opposite[value] && tree.canDecide(edge, value);
  const candidates = gadgetsAt(tree, base, {
    horizon,
    wantsL: (l) => {
      const value = wantsL(l) ? tree.univalence(l) : null;
      if (value !== null) opposite[1 - value] = true;
      return value !== null;
    },
    wantsR: (r) => !isBottom(r) && (leadsTo(r, 0) || leadsTo(r, 1)),
    wantsLast: (last) => wantsLast(last) && tree.univalence(last) !== null,
  });
  return candidates.filter((gadget) => isDecisionGadget(tree, gadget, reading));
}

/** The forks and hooks at the first node of each class, nearest first. In an infinite tree every other is like one. */
export function* decisionGadgets(tree: ExecutionTree, reading: GadgetReading = "repaired"): Generator<Gadget> {
  for (const base of tree.nodes({ merge: "classes", keep: (node) => tree.isBivalent(node) })) {
    yield* decisionGadgetsAt(tree, base, reading);
  }
}

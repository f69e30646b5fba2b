// The nodes of an explicit execution tree. An edge is named by its lower end, which holds its label and tags.

import { BOTTOM } from "./configurations.js";
import type { Label } from "./labels.js";
import type { Situation } from "./quotient.js";
import { tagIndex } from "./tags.js";

/** Nodes are made on demand, so one node may be several objects. Its path identifies it. */
export interface TreeNode extends Situation {
  readonly parent: TreeNode | null;
  readonly label: Label | null;
  /** The number of the action on the edge from the parent, or BOTTOM. */
  readonly action: number;
  readonly depth: number;
  /** Whether no edge from the root to here is bottom. */
  readonly nonBottom: boolean;
}

/** Any node but the root, and so also the edge that leads to it. */
export interface Child extends TreeNode {
  readonly parent: TreeNode;
  readonly label: Label;
}

export function isBottom(edge: Child): boolean {
  return edge.action === BOTTOM;
}

/** The edges down to a node from its ancestor at `depth`, by default the root. */
export function pathTo(node: TreeNode, depth = 0): Child[] {
  const path: Child[] = [];
  for (let at = node; at.parent !== null && at.depth > depth; at = at.parent) path.push(at as Child);
  return path.reverse();
}

/** `Proc(1)`, or `FD(2)#3` for the edge to the third vertex at location 2. */
export function edgeName(edge: Child): string {
  return edge.label.kind === "FD" && !isBottom(edge) ? `${edge.label.name}#${tagIndex(edge.tag)}` : edge.label.name;
}

/** Depth plus the index of the tag, by which the metric orders nodes first. */
export function weightOf(node: TreeNode): number {
  return node.depth + tagIndex(node.tag);
}

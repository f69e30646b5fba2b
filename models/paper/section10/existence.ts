// Sections 10.7 and 10.8: decision gadgets exist, and the trees of long prefixes agree with the limit on them.

import { claim, type Finding } from "ioacheck";
import {
  type Child,
  type ExecutionTree,
  edgeName,
  type Gadget,
  gadgetReplica,
  gadgetsAt,
  isBottom,
  isDecisionGadget,
  type Label,
  pathTo,
  type TreeNode,
} from "ioacheck/theory";
import { infiniteTrees, type TreeCase } from "../cases/trees.js";
import {
  actionLocation,
  bivalentClasses,
  gadgets,
  longPrefixes,
  shortestTrees,
  shortTrees,
  showGadget,
  showNode,
  WINDOW,
} from "./common.js";
import { bothAreLive, criticalIsLive, showLocations } from "./gadgets.js";

const BASE_DEPTH = 1;

/** The l-children of a node and of all its descendants, nearest first. */
function* childrenBelow(tree: ExecutionTree, node: TreeNode, l: Label): Generator<Child> {
  for (const descendant of tree.nodes({ from: node, merge: "classes" })) {
    yield* tree.children(descendant).filter(({ label }) => label === l);
  }
}

/** Each bivalent node and label for which all children by that label, at the node or below it, are univalent. */
function* settlingLabels(tree: ExecutionTree): Generator<{ node: TreeNode; children: Child[] }> {
  // The deepest are likeliest to serve.
  for (const node of bivalentClasses(tree).toReversed()) {
    labels: for (const l of tree.labels) {
      const children: Child[] = [];
      for (const child of childrenBelow(tree, node, l)) {
        if (tree.univalence(child) === null) continue labels;
        children.push(child);
      }
      yield { node, children };
    }
  }
}

function settlesBothWays(tree: ExecutionTree): boolean {
  for (const { node, children } of settlingLabels(tree)) {
    const own = children.filter(({ parent }) => parent === node).map((child) => tree.univalence(child));
    if (children.some((child) => own.some((value) => value !== tree.univalence(child)))) return true;
  }
  return false;
}

/** A tree without a gadget is a case too, as null. */
const orNone = (found: Gadget[]): (Gadget | null)[] => (found.length === 0 ? [null] : found);

const lacks = (what: string) => (): Finding => ({ summary: `The tree has no ${what}.` });

function isNonBottomDecisionGadget(tree: ExecutionTree, gadget: Gadget): boolean {
  return gadget.base.nonBottom && isDecisionGadget(tree, gadget, "printed");
}

/** The first long prefix in which a gadget is missing, or is or is not a non-bottom decision gadget against the limit. */
function dissenter(gadget: Gadget, subject: TreeCase, expected: boolean): ExecutionTree | undefined {
  return longPrefixes(subject).find((prefix) => {
    const replica = gadgetReplica(prefix, gadget);
    return replica === null || isNonBottomDecisionGadget(prefix, replica) !== expected;
  });
}

const showDissent =
  (expected: boolean) =>
  (gadget: Gadget, subject: TreeCase): Finding => {
    const size = dissenter(gadget, subject, expected)?.height;
    return showGadget(`The tree of the prefix of size ${size} judges this gadget otherwise.`, subject.tree, gadget);
  };

export default [
  claim("10.25", {
    statement: "For some bivalent node and label, every child by that label, at the node or below it, is univalent.",
    over: shortTrees,
    conclusion: ({ tree }) => !settlingLabels(tree).next().done,
    show: lacks("such node and label"),
  }),
  claim("10.26", {
    statement:
      "Such a node and label can be chosen so that a child at the node and one below it have opposite valences.",
    over: shortTrees,
    conclusion: ({ tree }) => settlesBothWays(tree),
    show: lacks("such node and label"),
  }),
  claim("10.27", {
    statement: "The infinite tree has a fork or a hook.",
    over: infiniteTrees,
    conclusion: ({ tree }) => gadgets.printed(tree).length > 0,
    show: lacks("fork and no hook"),
  }),
  claim("10.28", {
    statement:
      "The tree of a viable observation with n - f live locations has a decision gadget, and each one's critical location is live.",
    erratum: "A hook's two actions can occur at different locations, and either of them can be faulty.",
    over: infiniteTrees,
    cases: ({ tree }) => orNone(gadgets.printed(tree)),
    conclusion: (gadget, subject) => gadget !== null && bothAreLive(gadget, subject),
    show: (gadget, subject) => (gadget === null ? lacks("decision gadget")() : showLocations(gadget, subject)),
    repaired: {
      statement: "The same, with hooks and their critical locations repaired as in 10.24.",
      cases: ({ tree }) => orNone(gadgets.repaired(tree)),
      conclusion: (gadget, subject) => gadget !== null && criticalIsLive(gadget, subject),
    },
  }),
  claim("10.29", {
    statement: "Such a tree has a decision gadget that no bottom edge leads to.",
    over: infiniteTrees,
    conclusion: ({ tree }) => gadgets.printed(tree).some(({ base }) => !pathTo(base).some(isBottom)),
    show: lacks("non-bottom decision gadget"),
  }),
  claim<TreeCase, Child>("10.transition", {
    statement: "A step from a bivalent node to a univalent one occurs at a live location.",
    erratum: "A faulty location's proposal, if it equals all the others, leaves only one value to decide.",
    over: shortTrees,
    *cases({ tree }) {
      for (const node of bivalentClasses(tree)) yield* tree.children(node);
    },
    hypothesis: (step, { tree }) => tree.univalence(step) !== null,
    conclusion: (step, { tree }) => tree.isLive(actionLocation(tree, step) ?? 0),
    show: (step, { tree }) => {
      const summary = `${edgeName(step)}, at the faulty location ${step.label.location}, makes a bivalent node ${tree.valence(step)}.`;
      return showNode(summary, tree, step);
    },
    repaired: {
      statement:
        "The step that turns a repaired decision gadget from one value to the other occurs at a live location.",
      cases: ({ tree }) => gadgets.repaired(tree).map(({ r, last }) => r ?? last),
      hypothesis: undefined,
      show: (step, { tree }) => showNode(`${edgeName(step)} turns a gadget at a faulty location.`, tree, step),
    },
  }),
  claim("10.30", {
    statement: "A non-bottom decision gadget of the infinite tree is one in the trees of all long prefixes.",
    over: shortestTrees,
    bounds: { "prefixes in a row": WINDOW },
    cases: ({ tree }) => gadgets.printed(tree),
    hypothesis: ({ base }) => base.nonBottom,
    conclusion: (gadget, subject) => dissenter(gadget, subject, true) === undefined,
    show: showDissent(true),
  }),
  claim<TreeCase, Gadget>("10.31", {
    statement:
      "Any other gadget of the infinite tree is in the trees of all long prefixes, and is no non-bottom decision gadget there.",
    erratum: "Only a non-bottom node has a replica, so the statement has no meaning for a gadget below a bottom edge.",
    over: shortestTrees,
    bounds: { "depth of a base": BASE_DEPTH, "prefixes in a row": WINDOW },
    *cases({ tree }) {
      for (const base of tree.nodes({ depth: BASE_DEPTH, bottom: true, merge: "twins" })) yield* gadgetsAt(tree, base);
    },
    hypothesis: (gadget, { tree }) => !isNonBottomDecisionGadget(tree, gadget),
    conclusion: (gadget, subject) => gadget.base.nonBottom && dissenter(gadget, subject, false) === undefined,
    show: (gadget, subject) =>
      gadget.base.nonBottom
        ? showDissent(false)(gadget, subject)
        : showGadget("This gadget's base lies below a bottom edge, so no other tree has it.", subject.tree, gadget),
    repaired: {
      statement: "The same, where the labels and vertex tags of its path name any node, bottom or not, in every tree.",
      conclusion: (gadget, subject) => dissenter(gadget, subject, false) === undefined,
      show: showDissent(false),
    },
  }),
];

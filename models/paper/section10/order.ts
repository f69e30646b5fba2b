// Section 10.9, first part: the order of labels and of non-bottom nodes. The metric is written out here as the paper
// has it, and so is independent of the ranks that the checker counts.

import { claim, type Finding, family } from "ioacheck";
import {
  type ExecutionTree,
  type Label,
  labelsFor,
  pathTo,
  rankingOf,
  type Tag,
  type TreeNode,
  weightOf,
} from "ioacheck/theory";
import { pathExhibit } from "../cases/exhibits.js";
import { once } from "../cases/memo.js";
import { locations } from "../cases/observations.js";
import type { TreeCase } from "../cases/trees.js";
import { shortestTrees, showNode } from "./common.js";

const MOST_LOCATIONS = 8;
const WEIGHT = 4;
/** How much further a window is opened, to see that it already held all there is. */
const MARGIN = 2;

function printedNumber(label: Label, n: number): number {
  const { location } = label;
  if (label.kind === "Env") return n + 2 * location - 1 + label.value;
  if (label.kind === "Chan") return 3 * n + n * (label.sender - 1) + location;
  return label.kind === "Proc" ? location : n * n + 2 * n + location;
}

function repairedNumber(label: Label, n: number): number {
  if (label.kind !== "Chan") return printedNumber(label, n);
  return 3 * n + (n - 1) * (label.sender - 1) + label.location - Number(label.location > label.sender);
}

/** What is wrong with a numbering of the labels, which should run from 1 to n^2 + 3n in their order. */
function numberingFault(n: number, number: typeof printedNumber): string | undefined {
  const labels = labelsFor(n);
  for (const label of labels) {
    const twin = labels.find((other) => other !== label && number(other, n) === number(label, n));
    if (twin !== undefined) return `With n = ${n}, ${label.name} and ${twin.name} both get ${number(label, n)}.`;
  }
  const stray = labels.find((label, at) => number(label, n) !== at + 1);
  if (stray !== undefined) return `With n = ${n}, ${stray.name} gets ${number(stray, n)}, not ${stray.order + 1}.`;
  return labels.length === n * n + 3 * n ? undefined : `With n = ${n} there are ${labels.length} labels.`;
}

function nodeMetric(node: TreeNode, n: number): number[] {
  const vertexNumber = (tag: Tag): number => (tag === null ? 0 : tag.index * n + tag.location);
  return [weightOf(node), ...pathTo(node).flatMap(({ tag, label }) => [vertexNumber(tag), printedNumber(label, n)])];
}

interface Measured {
  readonly node: TreeNode;
  readonly metric: readonly number[];
}

function compare({ metric: first }: Measured, { metric: second }: Measured): number {
  const at = first.findIndex((number, place) => number !== second[place]);
  return at < 0 || at >= second.length ? first.length - second.length : first[at] - second[at];
}

function measure(tree: ExecutionTree, nodes: Iterable<TreeNode>, weight: number): Measured[] {
  const light = [...nodes].filter((node) => weightOf(node) <= weight);
  return light.map((node) => ({ node, metric: nodeMetric(node, tree.algorithm.n) }));
}

const lightNodes = once((tree: ExecutionTree) => measure(tree, tree.nodes({ weight: WEIGHT }), WEIGHT));

/** Found with a wider window, and with no reliance on the walk's own bound on weights. */
const lightNodesOfWiderWindow = once((tree: ExecutionTree) => {
  const keep = ({ depth, tag }: TreeNode): boolean => depth + (tag === null ? 0 : 1) <= WEIGHT;
  return measure(tree, tree.nodes({ horizon: WEIGHT + MARGIN, depth: WEIGHT, keep }), WEIGHT);
});

type Subset = readonly [name: string, has: (node: TreeNode) => boolean];

function subsets({ tree }: TreeCase): Subset[] {
  return [
    ["bivalent nodes", (node) => tree.isBivalent(node)],
    ["univalent nodes", (node) => tree.univalence(node) !== null],
    ["nodes at an odd depth", ({ depth }) => depth % 2 === 1],
    ...tree.labels.map((label): Subset => [`${label.name}-children`, (node) => node.label === label]),
  ];
}

const members = ([, has]: Subset, nodes: readonly Measured[]): Measured[] => nodes.filter(({ node }) => has(node));
const isInhabited = (subset: Subset, { tree }: TreeCase): boolean => members(subset, lightNodes(tree)).length > 0;

function showPair(summary: string, { tree }: TreeCase, one: Measured, other?: Measured): Finding {
  const pair = other === undefined ? [one] : [one, other];
  return {
    summary,
    exhibits: pair.map(({ node }, at) => pathExhibit(at === 0 ? "one node" : "the other", tree, node)),
  };
}

function twinOf(one: Measured, { tree }: TreeCase): Measured | undefined {
  return lightNodes(tree).find((other) => other !== one && compare(one, other) === 0);
}

/** A node against which the metric and the ranks, which are integers and so totally ordered, disagree. */
function outOfOrder(one: Measured, { tree }: TreeCase): Measured | undefined {
  const rank = ({ node }: Measured): bigint => rankingOf(tree).rank(node) as bigint;
  return lightNodes(tree).find((other) => other !== one && compare(one, other) * Number(rank(one) - rank(other)) <= 0);
}

const overNodes = {
  over: shortestTrees,
  bounds: { "depth plus index of a node": WEIGHT },
  cases: ({ tree }: TreeCase) => lightNodes(tree),
};
const overSubsets = { ...overNodes, cases: subsets, hypothesis: isInhabited };
const FINITE =
  "Each location has one vertex of an index, so every representation has finitely many nodes of a depth and an index.";

export default [
  claim("10.label-metric", {
    statement: "The metric of labels is a bijection onto 1 to n^2 + 3n.",
    erratum: "The formula for channels leaves room for Chan(i,i), and so runs into the numbers of the FD labels.",
    over: family({ bounds: { n: MOST_LOCATIONS }, inputs: () => locations(MOST_LOCATIONS), label: (n) => `n=${n}` }),
    conclusion: (n) => numberingFault(n, printedNumber) === undefined,
    show: (n) => ({ summary: numberingFault(n, printedNumber) ?? "" }),
    repaired: {
      statement: "The same, where Chan(i,j) gets 3n + (n - 1)(i - 1) + j, less 1 if j > i.",
      conclusion: (n) => numberingFault(n, repairedNumber) === undefined,
      show: (n) => ({ summary: numberingFault(n, repairedNumber) ?? "" }),
    },
  }),
  claim("10.32", {
    statement: "Different non-bottom nodes have different metrics.",
    ...overNodes,
    conclusion: (one, subject) => twinOf(one, subject) === undefined,
    show: (one, subject) => showPair(`Two nodes have the metric ${one.metric}.`, subject, one, twinOf(one, subject)),
  }),
  claim("10.33", {
    statement: "The metric orders the non-bottom nodes totally.",
    ...overNodes,
    conclusion: (one, subject) => outOfOrder(one, subject) === undefined,
    show: (one, subject) =>
      showPair("The metric does not order these two as their ranks do.", subject, one, outOfOrder(one, subject)),
  }),
  claim("10.34", {
    statement: "The metric orders every non-empty set of non-bottom nodes totally.",
    ...overSubsets,
    conclusion: (subset, { tree }) =>
      members(subset, lightNodes(tree))
        .sort(compare)
        .every((one, at, sorted) => sorted.slice(at + 1).every((later) => compare(one, later) < 0)),
    show: ([name]) => ({ summary: `The ${name} do not form a chain.` }),
  }),
  claim("10.35", {
    statement: "Only finitely many nodes have a depth plus index of at most that of a given non-bottom node.",
    byConstruction: FINITE,
    over: shortestTrees,
    bounds: { "depth plus index of a node": WEIGHT - 1 },
    cases: () => locations(WEIGHT - 1),
    conclusion: (weight, { tree }) => {
      const count = (horizon: number): number =>
        [...tree.nodes({ depth: weight, horizon, bottom: true, merge: "twins" })].filter(
          (node) => weightOf(node) <= weight,
        ).length;
      return count(weight) === count(weight + MARGIN);
    },
    show: (weight) => ({ summary: `Later vertices add nodes whose depth plus index is at most ${weight}.` }),
  }),
  claim("10.36", {
    statement: "Only finitely many non-bottom nodes come before a given one.",
    byConstruction: FINITE,
    ...overNodes,
    conclusion: (one, { tree }) =>
      BigInt(lightNodesOfWiderWindow(tree).filter((other) => compare(other, one) < 0).length) ===
      rankingOf(tree).rank(one.node),
    show: ({ node }, { tree }) => showNode("The nodes before this one are not as many as its rank.", tree, node),
  }),
  claim("10.37", {
    statement: "In any set of non-bottom nodes, only finitely many come before a given member.",
    byConstruction: FINITE,
    ...overSubsets,
    conclusion: (subset, { tree }) => {
      const last = members(subset, lightNodes(tree)).sort(compare).at(-1) as Measured;
      const before = (nodes: readonly Measured[]): number =>
        members(subset, nodes).filter((other) => compare(other, last) < 0).length;
      return before(lightNodes(tree)) === before(lightNodesOfWiderWindow(tree));
    },
    show: ([name]) => ({ summary: `Later vertices add ${name} before a given one.` }),
  }),
  claim("10.38", {
    statement: "Every non-empty set of non-bottom nodes has exactly one member whose metric is below all the others'.",
    ...overSubsets,
    // The members left out weigh more, and so come after all of these.
    conclusion: (subset, { tree }) => {
      const set = members(subset, lightNodes(tree));
      return set.filter((one) => set.every((other) => other === one || compare(one, other) < 0)).length === 1;
    },
    show: ([name]) => ({ summary: `The ${name} have no least member.` }),
  }),
];

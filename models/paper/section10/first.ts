// Section 10.9, second part: the metric of gadgets, and the first decision gadget.

import { claim, type Finding } from "ioacheck";
import {
  certify,
  decisionGadgetsAt,
  type ExecutionTree,
  firstGadget,
  type Gadget,
  gadgetNames,
  metricOf,
  rankedNodes,
  rankingOf,
  rivalWeight,
  sameGadget,
  weightOf,
} from "ioacheck/theory";
import { once } from "../cases/memo.js";
import { infiniteTrees, type TreeCase } from "../cases/trees.js";
import { gadgets, shortestTrees, shortPrefixes, shortTrees, showGadget, treeName, WINDOW } from "./common.js";

const WEIGHT = 5;
const NO_RANK = "The metric uses the rank of the last edge's lower end, and a node below a bottom edge has none.";
const LENT = "with repaired hooks, where the upper end of a bottom last edge lends its rank";

interface Measured {
  readonly tree: ExecutionTree;
  readonly gadget: Gadget;
  /** Null where it is undefined. */
  readonly metric: bigint | null;
}

function heaviestEnd(gadget: Gadget): number {
  return Math.max(...rankedNodes(gadget).slice(1).map(weightOf));
}

/** All non-bottom decision gadgets whose l-edges are ranked by light nodes. No two nodes are merged. */
const lightGadgets = once((tree: ExecutionTree): (Measured & { readonly metric: bigint })[] =>
  [...tree.nodes({ weight: WEIGHT - 1, keep: (node) => tree.isBivalent(node) })]
    .flatMap((base) => decisionGadgetsAt(tree, base, "repaired", { horizon: WEIGHT - base.depth - 1 }))
    .filter((gadget) => heaviestEnd(gadget) <= WEIGHT)
    .flatMap((gadget) => {
      const ranks = rankingOf(tree).gadgetRanks(gadget);
      return ranks === null ? [] : [{ tree, gadget, metric: metricOf(ranks) }];
    }),
);

const first = once((tree: ExecutionTree) => firstGadget(tree));

function hasPrintedMetric({ base, l, last }: Gadget): boolean {
  return base.nonBottom && l.nonBottom && last.nonBottom;
}

/** As printed, a gadget has the same metric, or none. */
function asPrinted(measured: readonly Measured[]): Measured[] {
  return measured.map((each) => (hasPrintedMetric(each.gadget) ? each : { ...each, metric: null }));
}

function twinOf({ tree, gadget, metric }: Measured): Measured | undefined {
  return lightGadgets(tree).find((other) => other.gadget !== gadget && other.metric === metric);
}

/** The gadgets before one are finitely many if a weight bounds them. This is one that lies beyond that weight. */
function strayBefore({ tree, metric }: Measured): Measured | undefined {
  if (metric === null) return undefined;
  const bound = rivalWeight(tree, metric);
  return lightGadgets(tree).find((other) => other.metric < metric && heaviestEnd(other.gadget) > bound);
}

function showUndefined(tree: ExecutionTree, gadget: Gadget): Finding {
  return showGadget(
    `The last edge of this hook in ${treeName(tree)} is bottom, so the hook has no metric.`,
    tree,
    gadget,
  );
}

/** For a claim that fails on a gadget without a metric, or on one that `culprit` finds fault with. */
function ofEachGadget(culprit: (measured: Measured) => Measured | undefined, fault: string) {
  return {
    over: shortestTrees,
    erratum: NO_RANK,
    bounds: { "depth plus index of a gadget's ends": WEIGHT },
    conclusion: (measured: Measured): boolean => measured.metric !== null && culprit(measured) === undefined,
    show: (measured: Measured): Finding =>
      measured.metric === null
        ? showUndefined(measured.tree, measured.gadget)
        : showGadget(`This gadget ${fault} ${measured.metric}.`, measured.tree, (culprit(measured) as Measured).gadget),
  };
}

const finitelyManyBefore = ofEachGadget(strayBefore, "lies beyond the weight that bounds all below the metric");

function inLimitAndPrefixes(subject: TreeCase): Measured[] {
  return [subject.tree, ...shortPrefixes(subject)].flatMap((tree) => lightGadgets(tree));
}

function withoutMetric(tree: ExecutionTree): Gadget | undefined {
  return gadgets.printed(tree).find((gadget) => !hasPrintedMetric(gadget));
}

function rivalOfFirst(tree: ExecutionTree): Measured | undefined {
  const least = first(tree);
  return lightGadgets(tree).find(
    ({ gadget, metric }) => least === null || (metric <= least.metric && !sameGadget(gadget, least)),
  );
}

function hasLeast({ tree }: TreeCase): boolean {
  return first(tree) !== null && rivalOfFirst(tree) === undefined;
}

function showRival({ tree }: TreeCase): Finding {
  const rival = rivalOfFirst(tree);
  if (rival === undefined) return { summary: "The tree has no decision gadget." };
  return showGadget(`This gadget's metric, ${rival.metric}, is not above the first's.`, tree, rival.gadget);
}

/** The certificate gives the x. The prefixes from there on are then searched afresh. */
const unsettledPrefix = once((tree: ExecutionTree) => {
  const least = first(tree);
  if (least === null) return tree;
  const { size } = certify(tree, least);
  const prefixes = [size, size + 1].map((each) => tree.prefix(each));
  return prefixes.find((prefix) => !sameGadget(first(prefix), least));
});

function showUnsettled({ tree }: TreeCase): Finding {
  const prefix = unsettledPrefix(tree) as ExecutionTree;
  const found = first(prefix);
  if (found === null) return { summary: `There is no decision gadget in ${treeName(prefix)}.` };
  const summary = `In ${treeName(prefix)}, past the certificate, another ${gadgetNames(found).kind} is first.`;
  return showGadget(summary, prefix, found);
}

/** For a claim about the first gadget, which as printed needs a metric on all of them. */
function ofTheFirst(
  statement: string,
  conclusion: (subject: TreeCase) => boolean,
  show: (subject: TreeCase) => Finding,
) {
  return {
    statement,
    erratum: NO_RANK,
    conclusion: (subject: TreeCase): boolean => withoutMetric(subject.tree) === undefined && conclusion(subject),
    show: (subject: TreeCase): Finding => {
      const gadget = withoutMetric(subject.tree);
      return gadget === undefined ? show(subject) : showUndefined(subject.tree, gadget);
    },
    repaired: { statement: `The same, ${LENT}.`, conclusion, show },
  };
}

export default [
  claim<TreeCase, Measured>("10.39", {
    statement: "Different non-bottom gadgets have different metrics.",
    ...ofEachGadget(twinOf, "shares with another the metric"),
    cases: ({ tree }) => asPrinted(lightGadgets(tree)),
    repaired: { statement: `The same for decision gadgets, ${LENT}.`, cases: ({ tree }) => lightGadgets(tree) },
  }),
  claim<TreeCase, Measured>("10.40", {
    statement: "Only finitely many non-bottom gadgets come before a given one.",
    ...finitelyManyBefore,
    cases: ({ tree }) => asPrinted(lightGadgets(tree)),
    repaired: { statement: `The same for decision gadgets, ${LENT}.`, cases: ({ tree }) => lightGadgets(tree) },
  }),
  claim<TreeCase>("10.41", {
    ...ofTheFirst("One non-bottom decision gadget has a smaller metric than every other.", hasLeast, showRival),
    over: shortTrees,
    bounds: { "depth plus index of a rival's ends": WEIGHT },
  }),
  claim<TreeCase, Measured>("10.42", {
    statement:
      "In the infinite tree and in each prefix's, only finitely many non-bottom gadgets come before a given one.",
    ...finitelyManyBefore,
    bounds: { ...finitelyManyBefore.bounds, "prefixes in a row": WINDOW },
    cases: (subject) => asPrinted(inLimitAndPrefixes(subject)),
    repaired: { statement: `The same for decision gadgets, ${LENT}.`, cases: inLimitAndPrefixes },
  }),
  claim<TreeCase>("10.43", {
    ...ofTheFirst(
      "The first decision gadget of the infinite tree is first in the trees of all long prefixes.",
      ({ tree }) => unsettledPrefix(tree) === undefined,
      showUnsettled,
    ),
    over: infiniteTrees,
  }),
];

// All that `tree` reports on one algorithm and one observation, as plain data.

import type { Diagnostic } from "../../spec/diagnostic.js";
import { liveLocations } from "../observations/observation.js";
import { formatObservation } from "../observations/text.js";
import { viability } from "../observations/viability.js";
import type { Valuation } from "../results.js";
import { admit } from "./admission.js";
import { firstGadget, type RankedGadget } from "./first.js";
import {
  criticalLocation,
  decisionGadgetsAt,
  type GadgetNames,
  type GadgetReading,
  gadgetNames,
  gadgetReplica,
  isDecisionGadget,
} from "./gadgets.js";
import type { Bit } from "./labels.js";
import { type Child, pathTo, type TreeNode } from "./node.js";
import { type DrawnEdge, type DrawnNode, type DrawnVertex, drawEdge, drawObservation, drawTree } from "./picture.js";
import type { Ranks } from "./ranking.js";
import { type Certificate, stabilisation } from "./stabilisation.js";
import { type ExecutionTree, VALENCES, type Valence } from "./tree.js";

export interface GadgetSummary extends GadgetNames {
  readonly critical: number;
  readonly ranks: Ranks;
  readonly metric: bigint;
}

/** One of the two ways on from a gadget's base. */
export interface GadgetSide {
  readonly edges: readonly DrawnEdge[];
  /** The one value that can be decided after them. */
  readonly value: Bit;
  readonly state: Valuation;
  /** A shortest way on to that decision. */
  readonly decision: readonly DrawnEdge[];
}

export interface GadgetStory extends GadgetSummary {
  /** From the root to the base. */
  readonly steps: readonly DrawnEdge[];
  readonly sides: readonly [GadgetSide, GadgetSide];
}

export interface PrefixRow {
  readonly size: number;
  readonly first: GadgetSummary | null;
  /** Whether that gadget is no decision gadget in the tree of the whole observation. */
  readonly pseudo: boolean;
  /** Whether its critical location is not live in the whole observation, which is infinite. */
  readonly faultyLeader: boolean;
}

/** Counts of the quotient's classes. In a finite tree a class is judged at its shallowest node. */
export interface Census {
  readonly classes: number;
  readonly valences: Readonly<Record<Valence, number>>;
  /** The classes that are the base of some gadget of a kind with a critical location. */
  readonly gadgets: readonly { readonly kind: "fork" | "hook"; readonly critical: number; readonly bases: number }[];
}

export interface TreeAnalysis {
  readonly algorithm: string;
  readonly n: number;
  readonly f: number;
  readonly reading: GadgetReading;
  /** `vertices` reach at least as far as `prefixes`. */
  readonly observation: { readonly text: string; readonly vertices: readonly DrawnVertex[] };
  readonly live: readonly number[];
  readonly configurations: number;
  readonly root: Valence;
  readonly census: Census;
  readonly first: GadgetStory | null;
  readonly prefixes: readonly PrefixRow[];
  /** Null for a finite observation, and for a bivalent root without a gadget, where nothing is certified. */
  readonly stableFrom: number | null;
  readonly certificate: Certificate | null;
  /** Empty unless asked for. */
  readonly nodes: readonly DrawnNode[];
}

export interface AnalysisOptions {
  readonly reading?: GadgetReading;
  /** The least number of prefixes to list. */
  readonly prefixes?: number;
  /** About how many nodes to draw. */
  readonly nodes?: number;
}

/** Where the observation falls outside what the paper's section 10 assumes. */
export function observationWarnings({ algorithm, observation, infinite }: ExecutionTree): Diagnostic[] {
  const { detector, n, f } = algorithm;
  const warnings: Diagnostic[] = [];
  const warn = (code: string, message: string, help?: string): void =>
    void warnings.push({ severity: "warning", code, message, help });
  const { verdict } = viability(observation, detector);
  if (verdict === "not-viable") {
    const message = `the observation is not viable: no trace of ${detector.name} is compatible with it`;
    warn("not-viable", message, "a correct algorithm may then disagree, or never decide");
  } else if (verdict === "unknown") {
    warn("viability-unknown", `the observation is too large to tell whether it is viable for ${detector.name}`);
  }
  const live = liveLocations(observation).length;
  if (live < n - f) {
    const message = `the observation has ${live} live location${live === 1 ? "" : "s"}, fewer than n - f = ${n - f}`;
    warn("too-few-live", message, infinite ? undefined : "it is finite: what follows a | repeats for ever");
  }
  return warnings;
}

function countConfigurations({ quotient }: ExecutionTree): number {
  const configurations = new Set<number>();
  for (let id = 0; id < quotient.size; id++) configurations.add(quotient.configuration(id));
  return configurations.size;
}

function takeCensus(tree: ExecutionTree, reading: GadgetReading): Census {
  const { quotient } = tree;
  const valences = { none: 0, "0-valent": 0, "1-valent": 0, bivalent: 0 };
  for (const values of quotient.decidable(tree.height)) valences[VALENCES[values]]++;
  const rows = (["fork", "hook"] as const).flatMap((kind) =>
    Array.from({ length: tree.algorithm.n }, (_, at) => ({ kind, critical: at + 1, bases: 0 })),
  );
  for (const base of tree.nodes({ merge: "classes", keep: (node) => tree.isBivalent(node) })) {
    const found = new Set<number>();
    for (const gadget of decisionGadgetsAt(tree, base, reading)) {
      found.add((gadget.kind === "fork" ? 0 : tree.algorithm.n) + criticalLocation(gadget, reading) - 1);
    }
    for (const row of found) rows[row].bases++;
  }
  return { classes: quotient.size, valences, gadgets: rows.filter(({ bases }) => bases > 0) };
}

function summarise(gadget: RankedGadget): GadgetSummary {
  return { ...gadgetNames(gadget), critical: gadget.critical, ranks: gadget.ranks, metric: gadget.metric };
}

function tell(tree: ExecutionTree, gadget: RankedGadget): GadgetStory {
  const draw = (node: TreeNode, depth: number): DrawnEdge[] => pathTo(node, depth).map((edge) => drawEdge(tree, edge));
  const side = (end: Child): GadgetSide => {
    const value = tree.univalence(end) as Bit;
    const state = tree.algorithm.system.decode(tree.configurations.state(end.configuration));
    const decision = draw(tree.nearestDecision(end, value) as TreeNode, end.depth);
    return { edges: draw(end, gadget.base.depth), value, state, decision };
  };
  return { ...summarise(gadget), steps: draw(gadget.base, 0), sides: [side(gadget.l), side(gadget.last)] };
}

function prefixRow(tree: ExecutionTree, reading: GadgetReading, size: number, first: RankedGadget | null): PrefixRow {
  if (first === null) return { size, first, pseudo: false, faultyLeader: false };
  const replica = gadgetReplica(tree, first);
  const pseudo = replica === null || !isDecisionGadget(tree, replica, reading);
  return { size, first: summarise(first), pseudo, faultyLeader: tree.infinite && !tree.isLive(first.critical) };
}

/** Throws AlgorithmRejected, or Stopped. */
export function analyse(tree: ExecutionTree, options: AnalysisOptions = {}): TreeAnalysis {
  const { algorithm, observation } = tree;
  const { reading = "repaired", nodes = 0 } = options;
  admit(tree);
  const first = firstGadget(tree, reading);
  const stable = tree.infinite && first !== null ? stabilisation(tree, first, reading) : null;
  // A prefix's root can be bivalent only if the limit's is.
  const stableFrom = stable?.stableFrom ?? (tree.infinite && !tree.isBivalent(tree.root) ? 1 : null);
  const rows = Math.min(tree.height, Math.max(options.prefixes ?? 0, stableFrom ?? observation.vertices.length));
  const firstOfPrefix = (size: number): RankedGadget | null => {
    if (stable === null) return firstGadget(tree.prefix(size, true), reading);
    return size > stable.certificate.size ? first : stable.prefixes[size - 1];
  };
  const prefixes = Array.from({ length: rows }, (_, at) => prefixRow(tree, reading, at + 1, firstOfPrefix(at + 1)));
  const drawn = Math.max(rows, 2 * observation.vertices.length - observation.loop);
  return {
    algorithm: algorithm.name,
    n: algorithm.n,
    f: algorithm.f,
    reading,
    observation: {
      text: formatObservation(observation, algorithm.detector),
      vertices: drawObservation(observation, algorithm.detector, drawn),
    },
    live: liveLocations(observation),
    configurations: countConfigurations(tree),
    root: tree.valence(tree.root),
    census: takeCensus(tree, reading),
    first: first && tell(tree, first),
    prefixes,
    stableFrom,
    certificate: stable?.certificate ?? null,
    nodes: nodes > 0 ? drawTree(tree, first, nodes) : [],
  };
}

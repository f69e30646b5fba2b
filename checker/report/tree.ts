// The text report of `tree`.

import { formatValue } from "../../spec/value.js";
import type { Census, GadgetSide, GadgetStory, PrefixRow, TreeAnalysis } from "../trees/analysis.js";
import type { GadgetNames } from "../trees/gadgets.js";
import type { DrawnEdge } from "../trees/picture.js";
import type { Rejection } from "../trees/rejection.js";
import { changes } from "./changes.js";
import { formatExcerpt, formatPosition } from "./diagnostics.js";
import { formatCounterexample } from "./execution.js";
import { formatVerdict, style } from "./style.js";
import { fill, formatNumber, formatTable, indent, plural } from "./text.js";

const LINE_WIDTH = 100;

const REJECTIONS: Record<Rejection["reason"], string> = {
  "not-deterministic": "a process is not deterministic",
  "acts-after-crash": "a process acts after its crash",
  "decides-both": "it decides both values in this tree",
  error: "a term has no value",
};

export function formatRejection(algorithm: string, { reason, witness, span }: Rejection): string {
  const heading = `${style.bold(algorithm)} is ${style.red("rejected")}: ${REJECTIONS[reason]}`;
  const place = span === undefined ? "" : `\n${formatPosition(span)}\n${formatExcerpt(span)}`;
  return `${heading}\n\n${indent(formatCounterexample(witness) + place)}`;
}

export function formatStopped(algorithm: string, reason: string): string {
  return `${style.bold(algorithm)}: ${formatVerdict("unknown")}, ${reason}`;
}

/** `hook at FD(1)#5: l Env(2,1), r Env(2,0)`. */
export function describeGadget({ kind, path, l, r, last }: GadgetNames): string {
  const base = path.length === 0 ? "the root" : path.join(" ");
  if (r === null) return `${kind} at ${base}: ${l} or ${last}`;
  return `${kind} at ${base}: l ${l}, r ${r}${last === null || last === l ? "" : `, then ${last}`}`;
}

function locationStatus({ live }: TreeAnalysis, location: number): string {
  if (live.length === 0) return String(location);
  return live.includes(location) ? `${location} (live)` : style.red(`${location} (faulty)`);
}

function formatCensus(analysis: TreeAnalysis, { classes, valences, gadgets }: Census): string {
  const counts = (["bivalent", "0-valent", "1-valent", "none"] as const)
    .filter((valence) => valences[valence] > 0)
    .map((valence) => `${formatNumber(valences[valence])} ${valence === "none" ? "without valence" : valence}`);
  const root = analysis.root === "none" ? "has no valence" : `is ${analysis.root}`;
  const lines = [
    `${plural(analysis.configurations, "configuration")} in ${plural(classes, "class", "classes")} of nodes: ${counts.join(", ")}`,
    `The root ${root}.`,
  ];
  if (gadgets.length === 0) return lines.join("\n");
  const rows = gadgets.map(({ kind, critical, bases }) => [
    kind,
    locationStatus(analysis, critical),
    formatNumber(bases),
  ]);
  const table = formatTable(rows, { header: ["gadget", "critical location", "classes with one"], right: [2] });
  return `${lines.join("\n")}\n\n${indent(table)}`;
}

function formatEdges(edges: readonly DrawnEdge[]): string {
  return formatTable(edges.map(({ name, action, valence }) => [name, action ?? style.dim("(bottom)"), valence]));
}

function formatSide(lead: string, { edges, value, decision }: GadgetSide): string {
  const count = decision.length;
  const actions = fill(
    decision.map(({ action }) => action ?? ""),
    LINE_WIDTH,
  ).join("\n");
  const soonest =
    count === 0 ? "It has been decided." : `The soonest takes ${plural(count, "step")}:\n${indent(actions)}`;
  const outcome = `Then ${style.bold(String(value))} can be decided, and ${1 - value} no longer. ${soonest}`;
  return `${lead}\n${indent(`${formatEdges(edges)}\n${outcome}`)}`;
}

function formatDifference([one, other]: GadgetStory["sides"]): string {
  const rows = changes(one.state, other.state).map(({ path, before, after }) => [
    path,
    formatValue(before),
    formatValue(after),
  ]);
  if (rows.length === 0) return "The two sides have one configuration, and differ in what can still follow.";
  const header = ["", `${one.value}-valent`, `${other.value}-valent`];
  return `The configurations of the two sides differ in:\n${indent(formatTable(rows, { header }))}`;
}

function formatFirst(analysis: TreeAnalysis, first: GadgetStory): string {
  const [one, other] = first.sides;
  const story = [
    ...(first.steps.length === 0 ? [] : [`From the root:\n${indent(formatEdges(first.steps))}`]),
    formatSide(first.r === null ? "Either one output:" : "Either l at once:", one),
    formatSide(first.r === null ? "Or another:" : "Or r, and l after it:", other),
    formatDifference(first.sides),
  ];
  return [
    `${style.bold("First gadget:")} ${describeGadget(first)}`,
    `Critical location ${locationStatus(analysis, first.critical)}. Ranks ${first.ranks.join(", ")}; metric ${first.metric}.`,
    "",
    indent(story.join("\n")),
  ].join("\n");
}

function formatPrefix({ observation }: TreeAnalysis, { size, first, pseudo, faultyLeader }: PrefixRow): string[] {
  const { location, value } = observation.vertices[size - 1];
  const marks = [...(pseudo ? [style.yellow("pseudo")] : []), ...(faultyLeader ? [style.red("faulty leader")] : [])];
  const found = first === null ? ["", style.dim("none")] : [String(first.critical), describeGadget(first)];
  return [String(size), `${location}:${value}`, ...found, marks.join(", ")];
}

function formatStability({ stableFrom, certificate, live, first }: TreeAnalysis): string[] {
  if (live.length === 0) return [];
  if (stableFrom === null) return ["With no gadget in the limit, nothing is known of longer prefixes."];
  if (first === null || certificate === null) return ["No prefix has a gadget, as the root is not bivalent."];
  return [
    `${style.bold(`Stable from ${stableFrom}:`)} every prefix of that size or more has the first gadget above.`,
    `This is computed for sizes up to ${certificate.size}, and proved beyond: at that size every node that could be in a rival`,
    "already has the edges, the rank and the valence that it has in the limit.",
  ];
}

export function formatTree(analysis: TreeAnalysis): string {
  const { algorithm, n, f, reading, observation, live, first, prefixes } = analysis;
  const hooks = reading === "printed" ? ", hooks as printed" : "";
  const header = ["prefix", "adds", "leader", "first gadget", ""];
  const rows = prefixes.map((row) => formatPrefix(analysis, row));
  return [
    [
      `${style.bold(algorithm)} (n = ${n}, f = ${f}${hooks}) on ${observation.text || "the empty observation"}`,
      live.length === 0 ? "The observation is finite, so no location is live." : `Live: ${live.join(", ")}`,
      formatCensus(analysis, analysis.census),
    ].join("\n"),
    first === null ? "The tree has no decision gadget." : formatFirst(analysis, first),
    rows.length === 0 ? "" : indent(formatTable(rows, { header, right: [0] })),
    formatStability(analysis).join("\n"),
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}

// The text report of `verify`.

import type { Bounds } from "../claims/claim.js";
import type { GuardResult } from "../claims/guard.js";
import { type ClaimResult, standing } from "../claims/results.js";
import { formatVerdict, style } from "./style.js";
import { formatNumber, formatTable, indent, plural } from "./text.js";
import { formatClaimCounterexample } from "./verify-exhibits.js";

export interface VerifyReport {
  readonly results: readonly ClaimResult[];
  /** Errata and vacuous claims do not count against this run. */
  readonly informs: boolean;
  readonly guard?: GuardResult;
}

/** With more results than this, only those that went wrong are told in full. */
const MOST_IN_FULL = 12;

export function formatVerification({ results, informs, guard }: VerifyReport): string {
  const wrong = results.filter((result) => ["violated", "error", "vacuous"].includes(standing(result, informs)));
  const open = results.some(({ verdict, reason }) => verdict === "error" || (verdict !== "by-construction" && reason));
  const parts = results.length <= MOST_IN_FULL ? details(results) : [overview(results), ...details(wrong)];
  return [...parts, summary(results, wrong), ...(guard === undefined ? [] : [formatGuard(guard, open)])].join("\n\n");
}

function formatBounds(bounds: Bounds): string {
  const parts = Object.entries(bounds)
    .filter(([, bound]) => typeof bound === "number" || bound.length > 0)
    .map(([name, bound]) => `${name}: ${typeof bound === "number" ? formatNumber(bound) : bound.join(", ")}`);
  return parts.join("; ") || "none stated";
}

function title({ subject, name }: ClaimResult, results: readonly ClaimResult[]): string {
  const alone = name === "printed" && results.filter((other) => other.subject === subject).length === 1;
  return alone ? subject : `${subject} ${name}`;
}

function remark({ erratum, verdict, reason }: ClaimResult): string {
  if (verdict === "unknown") return reason ?? "";
  if (erratum === undefined || verdict === "error") return "";
  return verdict === "violated" ? "a known erratum" : "a known erratum, but no counterexample was found";
}

/** Numbers the distinct bounds from 1, and words each as briefly as an earlier one allows. */
export function boundsNotes(all: readonly Bounds[]): { readonly numbers: number[]; readonly notes: string[] } {
  const distinct = [...new Map(all.map((bounds) => [formatBounds(bounds), bounds]))];
  const notes = distinct.map(([text, bounds], at) => {
    const relative = distinct.slice(0, at).map(([, base], number) => `as [${number + 1}], ${changeFrom(base, bounds)}`);
    return relative.reduce(
      (best, other) => (2 * other.length < text.length && other.length < best.length ? other : best),
      text,
    );
  });
  return { numbers: all.map((bounds) => 1 + distinct.findIndex(([text]) => text === formatBounds(bounds))), notes };
}

function changeFrom(base: Bounds, bounds: Bounds): string {
  const known = new Map(Object.entries(base));
  const changed = Object.entries(bounds).filter(([name, bound]) => `${known.get(name)}` !== `${bound}`);
  const dropped = [...known.keys()].filter((name) => !Object.hasOwn(bounds, name));
  return [
    ...(dropped.length > 0 ? [`without ${dropped.map((name) => `"${name}"`).join(", ")}`] : []),
    ...(changed.length > 0 ? [`with ${formatBounds(Object.fromEntries(changed))}`] : []),
  ].join(", ");
}

function overview(results: readonly ClaimResult[]): string {
  const { numbers, notes } = boundsNotes(results.map(({ bounds }) => bounds));
  const rows = results.map((result, at) => [
    result.subject,
    result.name,
    formatVerdict(result.verdict),
    formatNumber(result.cases),
    `[${numbers[at]}]`,
    remark(result),
  ]);
  const table = formatTable(rows, { header: ["claim", "reading", "verdict", "cases", "bounds", ""], right: [3] });
  return `${table}\n\n${style.dim(notes.map((text, at) => `[${at + 1}] ${text}`).join("\n"))}`;
}

/** Results that share a counterexample, as all do when an algorithm is rejected, are told once. */
function details(results: readonly ClaimResult[]): string[] {
  const groups = new Map<unknown, ClaimResult[]>();
  for (const result of results) {
    const key = result.verdict === "error" ? result.counterexample?.summary : result;
    groups.set(key, [...(groups.get(key) ?? []), result]);
  }
  return [...groups.values()].map(([result, ...alike]) => {
    const { verdict, cases, statement, bounds, erratum, reason, counterexample } = result;
    const note = erratum === undefined || verdict === "unknown" ? "" : remark(result);
    const head = [`${style.bold(title(result, results))}: ${formatVerdict(verdict)}`, plural(cases, "case"), note];
    const lines = [
      statement,
      `${style.dim("bounds:")} ${formatBounds(bounds)}`,
      erratum && `${style.dim("erratum:")} ${erratum}`,
      reason && `${style.dim(verdict === "by-construction" ? "because:" : "left open:")} ${reason}`,
      verdict === "vacuous" && "No case met the hypothesis, so nothing was checked.",
      counterexample && `\n${formatClaimCounterexample(counterexample)}`,
      alike.length > 0 && `\nThe same error stops ${[...new Set(alike.map(({ subject }) => subject))].join(", ")}.`,
    ];
    return `${head.filter(Boolean).join(", ")}\n${indent(lines.filter(Boolean).join("\n"))}`;
  });
}

function summary(results: readonly ClaimResult[], wrong: readonly ClaimResult[]): string {
  const counts = new Map<string, number>();
  for (const { verdict, erratum } of results) {
    const kind = verdict === "violated" && erratum !== undefined ? "violated as known" : verdict;
    counts.set(kind, (counts.get(kind) ?? 0) + 1);
  }
  const claims = plural(new Set(results.map(({ subject }) => subject)).size, "claim");
  const tally = [...counts].map(([kind, count]) => `${count} ${kind}`).join(", ");
  const known = results.length > MOST_IN_FULL && counts.has("violated as known");
  return [
    `${claims}, ${plural(results.length, "reading")}: ${tally}.`,
    ...(known ? ["Name a claim to see its statement and its counterexample."] : []),
    ...(wrong.length > 0 ? [style.red(`Failed: ${[...new Set(wrong.map(({ subject }) => subject))].join(", ")}`)] : []),
  ].join("\n");
}

function formatGuard({ lock, outcome, differences }: GuardResult, open: boolean): string {
  const grown = differences.length === 0 ? "" : " Run with --update to record what has grown:";
  const advice = `. If this is intended, run with --update to rewrite ${lock}`;
  const head = {
    passed: `The guard passed: nothing in ${lock} was lost.${grown}`,
    failed: style.red(`The guard failed${open ? ", in a run that left some cases open" : advice}:`),
    updated: `Wrote ${lock}.`,
    "not-updated": style.red(`${lock} was not written, since some cases were left open.`),
  }[outcome];
  const rows = differences.map(({ id, reading, regression, change }) => [
    regression ? style.red("-") : style.green("+"),
    id,
    reading,
    change,
  ]);
  return rows.length === 0 || outcome === "not-updated" ? head : `${head}\n${indent(formatTable(rows))}`;
}

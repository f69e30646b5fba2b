// The report of `ioacheck detector`, as text.

import { isInAllowed, isInTransformed } from "../detectors/alignment.js";
import { type ClosureResult, type Column, isAboutStrongSampling, type TracePair } from "../detectors/results.js";
import { formatDiagnostic } from "./diagnostics.js";
import { formatVerdict, style } from "./style.js";
import { formatNumber, formatTable, indent, plural } from "./text.js";

function formatPair({ summary, columns }: TracePair): string {
  const loop = columns.findIndex(({ inLoop }) => inLoop);
  const row = (title: string, cells: string[], bar: boolean): string[] => [
    title,
    ...(loop < 0 ? cells : cells.toSpliced(loop, 0, bar ? "|" : "")),
  ];
  const trace = (title: string, has: (column: Column) => boolean): string[] => {
    const cell = (column: Column): string => (column.change === "kept" ? column.text : style.bold(column.text));
    const cells = columns.map((column) => (has(column) ? cell(column) : ""));
    return row(
      style.dim(title),
      cells,
      columns.some((column) => column.inLoop && has(column)),
    );
  };
  const marks = columns.map(({ change }) => (change === "kept" ? "" : style.red(change.replace(/-.*/, ""))));
  const rows = [trace("allowed:", isInAllowed), trace("not allowed:", isInTransformed), row("", marks, false)];
  return `${summary}\n${formatTable(rows)}`;
}

function formatEvidence({ name, counterexample, error }: ClosureResult): string[] {
  if (counterexample) return [`${style.bold(name)}: ${formatPair(counterexample)}`];
  if (error === undefined) return [];
  const { message, span, trace } = error;
  return [`${formatDiagnostic({ severity: "error", code: "evaluation", message, span })}\non the trace ${trace}`];
}

/** What the rows come to, in a few words. */
function conclusion(results: readonly ClosureResult[]): string {
  const defining = results.filter(({ name }) => !isAboutStrongSampling(name)).map(({ verdict }) => verdict);
  if (defining.includes("violated")) return "not an AFD";
  if (defining.includes("vacuous")) return "allows nothing within the bound";
  if (defining.includes("error") || defining.includes("unknown")) return "undecided";
  return "has the closure properties of an AFD, within the bound";
}

/** Of the results for one detector. */
export function formatDetector(results: readonly ClosureResult[]): string {
  const { subject, n, depth } = results[0];
  const rows = results.map(({ name, verdict, reason, cases, lassos }) => {
    const note = verdict === "bounded" ? `${formatNumber(cases)} allowed of ${plural(lassos, "lasso")}` : reason;
    return [name, formatVerdict(verdict), style.dim(note ?? "")];
  });
  const heading = `${style.bold(subject)} (n = ${n}, lassos of up to ${plural(depth, "event")}): ${conclusion(results)}`;
  // One error can stop every row, and is told once.
  const evidence = new Set(results.flatMap(formatEvidence));
  return `${heading}\n${indent([formatTable(rows), ...evidence].join("\n\n"))}`;
}

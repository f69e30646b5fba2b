import { isInAllowed, isInTransformed } from "../../detectors/alignment.js";
import type { ClosureResult, Column } from "../../detectors/results.js";
import { formatNumber } from "../text.js";
import { excerpt } from "./execution.js";
import { html, type Markup, prose } from "./markup.js";
import { page, verdictMark } from "./page.js";
import { resultTable, type TraceCell, traceTable } from "./results.js";

function evidence({ counterexample, error }: ClosureResult): Markup | undefined {
  if (error !== undefined)
    return html`<p>${error.message}, on <code>${error.trace}</code></p>${excerpt(error.span, true)}`;
  if (counterexample === undefined) return undefined;
  const { summary, columns } = counterexample;
  const cells = (has: (column: Column) => boolean): TraceCell[] =>
    columns.map((column) => ({
      text: has(column) ? column.text : null,
      changed: column.change !== "kept",
      looping: column.inLoop,
    }));
  const notes = columns.map(({ change }) => (change === "kept" ? "" : change.replace(/-.*/, "")));
  return html`<p>${summary}</p>${traceTable(
    [
      ["allowed", cells(isInAllowed)],
      ["not allowed", cells(isInTransformed)],
    ],
    notes,
  )}`;
}

export function detectorPage(file: string, results: readonly ClosureResult[]): string {
  const rows = results.map((result) => {
    const { subject, name, verdict, cases, reason } = result;
    return {
      verdict,
      cells: [subject, name, verdictMark(verdict), formatNumber(cases), prose(reason)],
      evidence: evidence(result),
    };
  });
  const headings = [
    ["detector", "tight"],
    ["closure under", "tight"],
    ["verdict", ""],
    ["allowed lassos", "number tight"],
    ["", "dim"],
  ] as const;
  return page(`${file}: closure properties`, resultTable(headings, rows));
}

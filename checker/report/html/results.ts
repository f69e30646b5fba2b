// The table that `detector` and `verify` share.

import type { Verdict } from "../../results.js";
import { type Content, html, type Markup } from "./markup.js";

export interface ResultRow {
  readonly verdict: Verdict;
  readonly cells: readonly Content[];
  /** What the row opens to show. */
  readonly evidence: Markup | undefined;
}

/** A heading is a title and the class of its column. */
export function resultTable(headings: readonly (readonly [string, string])[], results: readonly ResultRow[]): Markup {
  const verdicts = [...new Set(results.map(({ verdict }) => verdict))];
  const bodies = results.map(
    ({ verdict, cells, evidence }) => html`<tbody data-verdict="${verdict}">
      <tr>${cells.map((cell, at) => html`<td class="${headings[at][1]}">${cell}</td>`)}
        <td class="tight">${evidence && html`<button type="button" aria-expanded="false">Show</button>`}</td></tr>
      ${evidence && html`<tr class="evidence" hidden><td colspan="${cells.length + 1}">${evidence}</td></tr>`}</tbody>`,
  );
  return html`<div class="controls filter"><input type="search" placeholder="Filter" aria-label="Filter by text">
      <select aria-label="Filter by verdict"><option value="">every verdict</option>${verdicts.map((verdict) => html`<option>${verdict}</option>`)}</select>
      <output class="dim" aria-live="polite"></output></div>
    <table class="results"><thead><tr>${headings.map(([title, style]) => html`<th class="${style}">${title}</th>`)}<td></td></tr></thead>${bodies}</table>`;
}

export interface TraceCell {
  readonly text: string | null;
  readonly changed: boolean;
  readonly looping: boolean;
}

/** Traces one above another, with the part that repeats shaded. A cell without text is a gap. */
export function traceTable(
  rows: readonly (readonly [title: string, cells: readonly TraceCell[]])[],
  notes: readonly string[] = [],
): Markup {
  const drawn = rows.map(([title, cells]) => {
    const events = cells.map(
      ({ text, changed, looping }) =>
        html`<td class="${looping && "looping"}">${text !== null && html`<span class="chip${changed && " changed"}">${text}</span>`}</td>`,
    );
    const repeats = cells.some(({ text, looping }) => looping && text !== null);
    return html`<tr><th scope="row">${title}</th>${events}<td class="dim">${repeats ? "↻ for ever" : cells.length === 0 && "empty"}</td></tr>`;
  });
  return html`<div class="scroll"><table class="trace code">${drawn}<tr><td></td>${notes.map((note) => html`<td class="bad">${note}</td>`)}</tr></table></div>`;
}

import type { Exhibit } from "../../claims/exhibit.js";
import type { ClaimCounterexample, ClaimResult } from "../../claims/results.js";
import { formatNumber } from "../text.js";
import { commandLine } from "../verify-exhibits.js";
import { counterexample } from "./execution.js";
import { type Content, html, type Markup, prose } from "./markup.js";
import { figure, page, verdictMark } from "./page.js";
import { observationPicture, pathsPicture } from "./pictures.js";
import { resultTable, traceTable } from "./results.js";

function line(label: string, text: string): Markup {
  return html`<p><span class="dim">${label}:</span> <code class="lines">${text}</code></p>`;
}

function picture(exhibit: Exhibit, all: readonly Exhibit[]): Content {
  switch (exhibit.kind) {
    case "text":
      return line(exhibit.label, exhibit.text);
    case "command":
      return line(exhibit.label, commandLine(exhibit.arguments));
    case "trace": {
      const { label, events, loop } = exhibit;
      return traceTable([
        [
          label,
          events.map(({ text, changed = false }, at) => ({ text, changed, looping: loop !== null && at >= loop })),
        ],
      ]);
    }
    case "observation":
      return figure(html`${exhibit.label}: <code>${exhibit.text}</code>`, observationPicture(exhibit.vertices));
    case "path": {
      const { tree } = exhibit;
      const together =
        tree === undefined
          ? [exhibit]
          : all.flatMap((each) => (each.kind === "path" && each.tree === tree ? [each] : []));
      return (
        together[0] === exhibit &&
        figure(tree !== undefined && html`in the tree of <code>${tree}</code>`, pathsPicture(together))
      );
    }
    case "execution":
      return html`<h3>${exhibit.label}</h3>${counterexample(exhibit)}`;
  }
}

function evidence(
  { summary, exhibits, command, case: label }: ClaimCounterexample,
  erratum: string | undefined,
): Markup {
  return html`<p><b>${prose(summary)}</b> ${prose(erratum)}</p>${line("case", label)}
    ${exhibits.map((exhibit) => picture(exhibit, exhibits))}${line("again", commandLine(command))}`;
}

export function verifyPage(title: string, results: readonly ClaimResult[]): string {
  const rows = results.map(
    ({ subject, name, statement, verdict, cases, bounds, erratum, reason, counterexample: found }) => {
      const limits = Object.entries(bounds).map(
        ([key, bound]) => `${key}: ${typeof bound === "number" ? bound : bound.join(", ")}`,
      );
      const text = html`${prose(statement)} <span class="dim">${prose(reason)}</span>
      ${limits.length > 0 && html`<details class="dim bounds"><summary>bounds</summary>${limits.join("; ")}</details>`}`;
      const mark = html`${verdictMark(verdict)}${erratum !== undefined && html` <span class="dim">erratum</span>`}`;
      return {
        verdict,
        cells: [subject, name, mark, formatNumber(cases), text],
        evidence: found && evidence(found, erratum),
      };
    },
  );
  const headings = [
    ["claim", "tight"],
    ["reading", "tight"],
    ["verdict", "tight"],
    ["cases", "number tight"],
    ["statement", ""],
  ] as const;
  return page(
    title,
    html`<p class="dim">“bounded” is evidence within the stated bounds, and no proof.</p>${resultTable(headings, rows)}`,
  );
}

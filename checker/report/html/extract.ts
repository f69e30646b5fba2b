import type { RunReport } from "../../extraction/report.js";
import { describeOutcome, describeSchedule } from "../extract.js";
import { describeGadget } from "../tree.js";
import { clip, cross, html, type Markup, svg, textWidth } from "./markup.js";
import { figure, page } from "./page.js";

const CELL = 30;
const LEFT = 52;
const TOP = 46;
const COLOURS = 6;

/** A row for each location. A cell is pale where the location only keeps the leader that it had. */
function leadersPicture({ n, timeline, settled }: RunReport): Markup {
  const x = (time: number): number => LEFT + CELL * (time - 1);
  const bottom = TOP + CELL * n;
  const rows = Array.from({ length: n }, (_, row) => {
    const y = TOP + CELL * row;
    let current: number | null = row + 1;
    const cells = timeline.map(({ time, location, vertices, leader }) => {
      const own = location === row + 1;
      if (own) current = vertices === null ? null : (leader ?? current);
      if (current === null) return own && cross([x(time) + CELL / 2, y + CELL / 2]);
      return html`<rect class="leader c${(current - 1) % COLOURS}${!own && " kept"}" x="${x(time)}" y="${y}" width="${CELL}" height="${CELL}" rx="5"/>
        <text class="middle ${own ? "on-colour" : "dim"}" x="${x(time) + CELL / 2}" y="${y + CELL / 2}">${current}</text>`;
    });
    return html`<text class="strong" x="4" y="${y + CELL / 2}">at ${row + 1}</text>${cells}`;
  });
  const events = timeline.map(({ event }) => clip(event, 24));
  const labels = timeline.map(
    ({ time }, at) => html`<text class="middle small dim" x="${x(time) + CELL / 2}" y="${TOP - 10}">${time}</text>
      <text class="small dim" transform="translate(${x(time) + CELL / 2} ${bottom + 8}) rotate(60)">${events[at]}</text>`,
  );
  const note = settled && `settled on ${settled.leader} →`;
  const marker =
    settled &&
    html`<path class="back" d="M${x(settled.from)} 4V${bottom + 2}"/>
    <text class="looping strong" x="${x(settled.from) + 6}" y="12">${note}</text>`;
  const width = Math.max(
    x(timeline.length + 1) + textWidth(events) / 2,
    x(settled?.from ?? 0) + 16 + textWidth([note ?? ""]),
  );
  return svg(width, bottom + 16 + textWidth(events), "Each location's leader over time", [rows, labels, marker]);
}

export function extractPage(report: RunReport): string {
  const { algorithm, n, reading, trace, live, schedule, timeline, limit, first, settled } = report;
  const rows = timeline.map(
    ({
      time,
      event,
      vertices,
      gadget,
      leader,
    }) => html`<tr><td class="number">${time}</td><td class="code">${event}</td>
      <td class="number">${vertices}</td><td class="code">${vertices !== null && (gadget ? describeGadget(gadget) : "none")}</td>
      <td class="${leader !== null && !live.includes(leader) && "bad"}">${leader}${leader !== null && !live.includes(leader) && ", faulty"}</td></tr>`,
  );
  return page(
    `${algorithm}: extracting Omega`,
    html`<p>n = ${n}${reading === "printed" && ", hooks as printed"}, on <code>${trace}</code>. Live: ${live.join(", ") || "none"}.
        Schedule: ${describeSchedule(schedule)}.</p>
      <p><b>${describeOutcome(report)}</b>
        ${settled && `By time ${settled.provedAt} each holds a prefix of the limit that fixes its first gadget for ever.`}</p>
      <h2>Leaders over time</h2>
      ${figure("A strong cell is a location's answer to an output of its own. A cross is its crash.", leadersPicture(report))}
      ${limit !== null && html`<p>Limit: <code>${limit}</code></p>`}
      ${first && html`<p>Its first gadget: <code>${describeGadget(first)}</code></p>`}
      <h2>Elections</h2>
      <table><tr><th class="number">time</th><th>event</th><th class="number">vertices</th><th>first gadget</th><th>leader</th></tr>${rows}</table>`,
  );
}

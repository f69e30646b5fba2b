// The text report of `extract`.

import type { ExplorationReport, RunReport } from "../extraction/report.js";
import type { Schedule } from "../extraction/run.js";
import { style } from "./style.js";
import { formatTable, indent, plural } from "./text.js";
import { describeGadget } from "./tree.js";

export function describeSchedule({ delay, random }: Schedule): string {
  const periodic =
    delay === 0 ? "every message arrives before the next event" : `every message takes ${plural(delay, "event")}`;
  return random === undefined
    ? periodic
    : `random with seed ${random.seed} for ${plural(random.until, "event")}, then ${periodic}`;
}

/** What the run shows, in a sentence. */
export function describeOutcome({ live, settled }: RunReport): string {
  if (live.length === 0) return "Every location crashes, so Omega asks for no leader.";
  if (settled === null) return "The limit's tree has no decision gadget, so nothing is known of later leaders.";
  const status = live.includes(settled.leader) ? "which is live" : "which has crashed";
  return `From time ${settled.from} on, every live location elects ${settled.leader}, ${status}.`;
}

function heading({ algorithm, n, trace, live, reading }: RunReport | ExplorationReport): string[] {
  const hooks = reading === "printed" ? ", hooks as printed" : "";
  return [`${style.bold(algorithm)} (n = ${n}${hooks}) on ${trace}`, `Live: ${live.join(", ") || "none"}`];
}

function leaderText(leader: number, live: readonly number[]): string {
  return live.includes(leader) ? String(leader) : style.red(`${leader}!`);
}

export function formatRun(report: RunReport): string {
  const { n, live, timeline, limit, first, settled } = report;
  const leaders = Array.from({ length: n }, (_, at) => leaderText(at + 1, live));
  const rows = timeline.map(({ time, location, event, vertices, gadget, leader }) => {
    if (vertices === null) leaders[location - 1] = "-";
    else if (leader !== null) leaders[location - 1] = leaderText(leader, live);
    const cells = leaders.map((text, at) => (at === location - 1 ? text : style.dim(text)));
    const found = vertices === null ? "" : gadget === null ? style.dim("none") : describeGadget(gadget);
    return [String(time), event, ...cells, String(vertices ?? ""), found];
  });
  const header = ["time", "event", ...leaders.map((_, at) => `at ${at + 1}`), "vertices", "first gadget"];
  const ending = [
    ...(limit === null ? [] : [`Limit: ${limit}`]),
    ...(first === null ? [] : [`Its first gadget: ${describeGadget(first)}`]),
    style.bold(describeOutcome(report)),
    ...(settled === null
      ? []
      : [
          `This is for ever: by time ${settled.provedAt} each holds a prefix of the limit that fixes its first gadget.`,
        ]),
  ];
  return [
    [...heading(report), `Schedule: ${describeSchedule(report.schedule)}`].join("\n"),
    `The leader at each location${live.length < n ? " (! marks one that crashes)" : ""}:\n${indent(formatTable(rows, { header, right: [0, n + 2] }))}`,
    ending.join("\n"),
  ].join("\n\n");
}

export function formatExploration(report: ExplorationReport): string {
  const { outputs, states, depth, observations, choices, live } = report;
  const rows = choices.map(({ time, event, leaders }) => [
    String(time),
    event,
    leaders.map((leader) => leaderText(leader, live)).join(", "),
  ]);
  const counts = `${plural(states, "state")}, depth ${depth}, ${plural(observations, "distinct observation")}`;
  return [
    [...heading(report), `All schedules of the first ${plural(outputs, "output")}: ${counts}`].join("\n"),
    indent(formatTable(rows, { header: ["time", "event", "possible leaders"], right: [0] })),
    "A bounded exploration does not show where the leaders settle. A run without --all-schedules does.",
  ].join("\n\n");
}

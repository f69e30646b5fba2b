// The parts of the docs that are made from a run of `ioacheck verify --json`.

import { formatNumber } from "../../../checker/report/text.js";
import { boundsNotes } from "../../../checker/report/verify.js";
import { formatExhibits } from "../../../checker/report/verify-exhibits.js";

export const LOCK = "models/paper/paper.lock.json";

const GENERATED = "<!-- From here on, `npm run paper` writes this page. -->";

const cell = (text) => text.replace(/[\\|<*_[]/g, "\\$&");

function statements(page: string, results): string {
  const { numbers, notes } = boundsNotes(results.map(({ bounds }) => bounds));
  const row = ({ subject, name, statement, verdict, cases, erratum, reason }, at) => {
    const claim = name === "printed" ? subject : `${subject} repaired`;
    const text = verdict === "by-construction" ? `${statement} By construction: ${reason}` : statement;
    const shown = erratum === undefined ? verdict : `[**${verdict}**](errata.md)`;
    return `| ${claim} | ${cell(text)} | ${shown} | ${formatNumber(cases)} | ${numbers[at]} |`;
  };
  const sectionOf = ({ subject }) => subject.split(".")[0];
  const sections = [...new Set(results.map(sectionOf))].flatMap((section) => [
    `## Section ${section}\n`,
    "| claim | statement | verdict | cases | bounds |\n|---|---|---|--:|--:|",
    ...results.flatMap((result, at) => (sectionOf(result) === section ? [row(result, at)] : [])),
    "",
  ]);
  const bounds = ["## Bounds\n", ...notes.map((note, at) => `${at + 1}. ${cell(note)}`), ""];
  return [`${page.slice(0, page.indexOf(GENERATED))}${GENERATED}\n`, ...sections, ...bounds].join("\n");
}

/** An execution is given by its actions alone. */
function brief(exhibit) {
  if (exhibit.kind !== "execution") return exhibit;
  const { label, actions, loop } = exhibit;
  const words = loop === null ? actions : actions.toSpliced(loop, 0, "|");
  return { kind: "text", label, text: words.join(" ").replace(/(.{70,96}\)) /g, "$1\n") };
}

export const COUNTEREXAMPLE = /^```text claim=(\S+)\n[\s\S]*?^```$/gm;

function errata(page: string, results): string {
  return page.replace(COUNTEREXAMPLE, (_, id) => {
    const found = results.find(({ subject, verdict }) => subject === id && verdict === "violated");
    if (found === undefined) throw new Error(`docs/errata.md shows ${id}, which is not violated`);
    const { summary, exhibits, command } = found.counterexample;
    const shown = exhibits.filter(({ kind }) => kind !== "command").map(brief);
    const body = formatExhibits([...shown, { kind: "text", label: "again", text: command }]);
    return `\`\`\`text claim=${id}\n${id}: ${summary}\n${body}\n\`\`\``;
  });
}

/** Each page, with what brings its text up to date. */
export const PAGES = [
  ["docs/statements.md", statements],
  ["docs/errata.md", errata],
] as const;

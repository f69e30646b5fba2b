// A claim's counterexample as text.

import type { Exhibit, PathEdge } from "../claims/exhibit.js";
import type { ClaimCounterexample } from "../claims/results.js";
import { formatCounterexample } from "./execution.js";
import { displayWidth, style } from "./style.js";
import { indent } from "./text.js";

/** Quoted for a POSIX shell. */
export function commandLine(words: readonly string[]): string {
  const quote = (word: string): string => (/^[\w./=:@+-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`);
  return ["ioacheck", ...words.map(quote)].join(" ");
}

export function formatClaimCounterexample({ summary, exhibits, command, case: label }: ClaimCounterexample): string {
  const shown: Exhibit[] = [
    { kind: "text", label: "case", text: label },
    ...exhibits,
    { kind: "command", label: "again", arguments: command },
  ];
  return `${summary}\n${formatExhibits(shown)}`;
}

export function formatExhibits(shown: readonly Exhibit[]): string {
  const width = Math.max(...shown.map((exhibit) => (exhibit.kind === "execution" ? 0 : displayWidth(exhibit.label))));
  const lines = shown.map((exhibit) => {
    const title = style.dim(`${exhibit.label}:`);
    if (exhibit.kind === "execution") return `${title}\n${indent(formatCounterexample(exhibit))}`;
    return `${title}${indent(formatExhibit(exhibit), width + 2).slice(displayWidth(exhibit.label) + 1)}`;
  });
  return lines.join("\n");
}

function formatExhibit(exhibit: Exclude<Exhibit, { kind: "execution" }>): string {
  switch (exhibit.kind) {
    case "command":
      return commandLine(exhibit.arguments);
    case "trace": {
      const events = exhibit.events.map(({ text, changed }) => (changed ? style.bold(text) : text));
      return (exhibit.loop === null ? events : events.toSpliced(exhibit.loop, 0, "|")).join(" ") || "(empty)";
    }
    case "path":
      return formatPath(exhibit.edges, exhibit.loop);
    default:
      return exhibit.text || "(empty)";
  }
}

const PATH_COLUMNS = 96;

function formatPath(edges: readonly PathEdge[], loop: number | undefined): string {
  const lines = ["root"];
  edges.forEach(({ name, action }, at) => {
    const step = `${at === loop ? "| " : ""}> ${name} ${style.dim(action ?? "⊥")}`;
    if (displayWidth(lines[lines.length - 1] + step) > PATH_COLUMNS) lines.push("    ");
    lines[lines.length - 1] += ` ${step}`;
  });
  const valence = edges.at(-1)?.valence;
  return lines.join("\n") + (valence === undefined ? "" : `, ${valence}`);
}

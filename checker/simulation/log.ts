import { inputError, type Source } from "../../spec/diagnostic.js";
import type { System } from "../../spec/system.js";
import { ActionReader } from "./actions.js";
import type { Entry, Script } from "./script.js";

/** A line up to its comment. Inside a string nothing starts a comment. */
function withoutComment(line: string): string {
  let quoted = false;
  for (let at = 0; at < line.length; at++) {
    if (line[at] === '"') quoted = !quoted;
    else if (quoted) at += line[at] === "\\" ? 1 : 0;
    else if (line[at] === "%" || line[at] === "#" || line.startsWith("//", at)) return line.slice(0, at);
  }
  return line;
}

/** Space of any kind, and what editors and spreadsheets leave at the ends of a line. */
const PADDING = /[\s\u200b;,]/;

/** Reads a log: an action on each line. */
export function readLog(source: Source, system: System): Script {
  const reader = new ActionReader(system);
  const steps: Entry[] = [];
  for (const match of source.text.matchAll(/[^\r\n]+/g)) {
    const line = withoutComment(match[0]);
    let [start, end] = [0, line.length];
    while (start < end && PADDING.test(line[start])) start++;
    while (start < end && PADDING.test(line[end - 1])) end--;
    if (start === end) continue;
    const span = { source, start: match.index + start, end: match.index + end };
    steps.push({ span, action: reader.read(line.slice(start, end), span) });
  }
  reader.finish();
  // Every automaton can follow an empty log, which would hide a program that wrote nothing.
  if (steps.length === 0) throw inputError("empty-log", `${source.name} has no actions, so there is nothing to replay`);
  return { kind: "log", start: { span: steps[0].span }, steps, loop: null };
}

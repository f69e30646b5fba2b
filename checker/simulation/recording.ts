import { createScanner } from "jsonc-parser";
import type { Source } from "../../spec/diagnostic.js";
import type { System } from "../../spec/system.js";
import { readLog } from "./log.js";
import type { Script } from "./script.js";
import { TraceFile } from "./trace.js";

/** A trace or a log, before it is matched with an automaton. */
export interface Recording {
  /** As it was made with, if it says. */
  readonly automaton?: string;
  readonly defines?: Readonly<Record<string, string>>;
  script(system: System): Script;
}

/** No action starts with a bracket, and all JSON that could be a trace does. */
function isJson(text: string): boolean {
  const scanner = createScanner(text, true);
  scanner.scan();
  return ["{", "["].includes(text[scanner.getTokenOffset()]);
}

export function readRecording({ name, text }: Source): Recording {
  // Text that was pasted from Markdown keeps its positions.
  const source = { name, text: text.replace(/^```\w*$/gm, (fence) => " ".repeat(fence.length)) };
  return isJson(source.text) ? new TraceFile(source) : { script: (system) => readLog(source, system) };
}

import { formatAction } from "../../spec/value.js";
import type { Execution } from "../results.js";
import { itfState, TRACE_VERSION } from "../simulation/itf.js";
import { harmless } from "./style.js";

export { type ItfState, itfState } from "../simulation/itf.js";

export interface TraceOrigin {
  /** The spec's file. */
  readonly source: string;
  readonly automaton: string;
  readonly description: string;
  /** The terms that -D gave to constants. */
  readonly defines: Readonly<Record<string, string>>;
}

/** The text of an `.itf.json` file, with a state on each line. */
export function formatItfTrace({ steps, states, loop }: Execution, origin: TraceOrigin): string {
  const { source, description, automaton, defines } = origin;
  const meta = {
    format: "ITF",
    "format-description": "https://apalache-mc.org/docs/adr/015adr-trace.html",
    source,
    description,
    ioacheck: { version: TRACE_VERSION, automaton, defines },
  };
  const lines = states.map((state, index) => {
    const action = index === 0 ? undefined : formatAction(steps[index - 1].action);
    return `    ${JSON.stringify({ "#meta": { index, action }, ...itfState(state) })}`;
  });
  const fields = [
    `"#meta": ${JSON.stringify(meta)}`,
    `"vars": ${JSON.stringify(states[0]?.map(([name]) => name) ?? [])}`,
    `"states": [\n${lines.join(",\n")}\n  ]`,
    ...(loop === null ? [] : [`"loop": ${loop}`]),
  ];
  return harmless(`{\n  ${fields.join(",\n  ")}\n}\n`);
}

import type { CommandDefinition } from "./command.js";

interface Entry {
  readonly summary: string;
  /** For a command that reads standard input or handles signals itself. */
  readonly onMainThread?: true;
}

export const COMMANDS: ReadonlyMap<string, Entry> = new Map<string, Entry>([
  ["check", { summary: "check the assertions of a spec" }],
  ["simulate", { summary: "test the invariants of a spec on seeded random runs" }],
  ["step", { summary: "step through an automaton by hand", onMainThread: true }],
  ["replay", { summary: "validate a saved trace, or a log of external actions" }],
  ["detector", { summary: "test whether each detector of a spec is an asynchronous failure detector" }],
  ["tree", { summary: "find the valences and decision gadgets of an algorithm on an observation" }],
  ["extract", { summary: "extract Omega from a consensus algorithm, and show the leaders elected" }],
  ["verify", { summary: "check claims, by default the statements of Lynch and Sastry's paper" }],
  ["worker", { summary: "serve a queue of verify's jobs", onMainThread: true }],
  ["lsp", { summary: "serve an editor over standard input and output", onMainThread: true }],
]);

export async function loadCommand(name: string): Promise<CommandDefinition> {
  return (await import(`./commands/${name}.ts`)).default;
}

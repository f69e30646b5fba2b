import type { CommandDefinition } from "./command.js";

interface Entry {
  readonly summary: string;
  /** For a command that reads standard input or handles signals itself. */
  readonly onMainThread?: true;
  load(): Promise<{ default: CommandDefinition }>;
}

export const COMMANDS: ReadonlyMap<string, Entry> = new Map(
  Object.entries<Entry>({
    check: { summary: "check the assertions of a spec", load: () => import("./commands/check.js") },
    simulate: {
      summary: "test the invariants of a spec on seeded random runs",
      load: () => import("./commands/simulate.js"),
    },
    step: {
      summary: "step through an automaton by hand",
      onMainThread: true,
      load: () => import("./commands/step.js"),
    },
    replay: {
      summary: "validate a saved trace, or a log of external actions",
      load: () => import("./commands/replay.js"),
    },
    detector: {
      summary: "test whether each detector of a spec is an asynchronous failure detector",
      load: () => import("./commands/detector.js"),
    },
    tree: {
      summary: "find the valences and decision gadgets of an algorithm on an observation",
      load: () => import("./commands/tree.js"),
    },
    extract: {
      summary: "extract Omega from a consensus algorithm, and show the leaders elected",
      load: () => import("./commands/extract.js"),
    },
    verify: {
      summary: "check claims, by default the statements of Lynch and Sastry's paper",
      load: () => import("./commands/verify.js"),
    },
    worker: {
      summary: "serve a queue of verify's jobs",
      onMainThread: true,
      load: () => import("./commands/worker.js"),
    },
    lsp: {
      summary: "serve an editor over standard input and output",
      onMainThread: true,
      load: () => import("./commands/lsp.js"),
    },
  }),
);

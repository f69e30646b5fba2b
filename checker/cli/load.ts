import { inputError } from "../../spec/diagnostic.js";
import { loadSpec } from "../../spec/index.js";
import type { Spec, System } from "../../spec/system.js";
import { withCrashes } from "../detectors/solves-events.js";
import type { Context } from "./command.js";
import type { CommonOptions } from "./options.js";

/** Loads a spec with the constants of -D, and shows its warnings. */
export function openSpec(file: string, options: CommonOptions, context: Context): Spec {
  const spec = loadSpec(file, { defines: options.define });
  context.warn(spec.warnings);
  return spec;
}

/** The automaton that was asked for, or else the only one that the file asserts anything of, or declares. */
export function chooseAutomaton(spec: Spec, name: string | undefined, assertions = spec.assertions): System {
  const subjects = [...new Set(assertions.map(({ subject }) => subject))];
  const chosen = name ?? [subjects, spec.automata].find((names) => names.length === 1)?.[0];
  if (chosen !== undefined) return spec.system(chosen);
  const candidates = [...new Set([...spec.automata, ...subjects])];
  if (candidates.length === 0) {
    const help = "compose one with `components`, or name an imported one with --automaton";
    throw inputError("no-automaton", "the file has no automaton without parameters", undefined, help);
  }
  const help = `choose with --automaton NAME, from ${candidates.join(", ")}`;
  throw inputError("ambiguous-automaton", "the file has several automata", undefined, help);
}

/** The chosen automaton, with the crashes that it does not hear of but that a counterexample to `solves` may have. */
export function automatonToFollow(spec: Spec, name: string | undefined): System {
  let system = chooseAutomaton(spec, name);
  for (const each of spec.assertions) {
    if (each.kind === "solves" && each.subject === system.name) system = withCrashes(system, each.detector);
  }
  return system;
}

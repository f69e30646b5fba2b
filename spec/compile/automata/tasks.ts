import { spanText } from "../../diagnostic.js";
import type { Task } from "../../system.js";
import { formatValue } from "../../value.js";
import { constantValue } from "../code/conversions.js";
import { eachInstance } from "./hierarchy.js";
import type { Instance } from "./instance.js";
import { compileMatcher } from "./patterns.js";
import type { Wiring } from "./wiring.js";

export interface CompiledTask extends Task {
  /** For an action that the task's component controls. */
  has(action: number): boolean;
}

export function compileTasks(instance: Instance, component: number, wiring: Wiring): CompiledTask[] {
  const { automaton, compiler, leaf, scope } = instance;
  if (automaton.tasks === null) {
    const controls = automaton.signature.some(({ kind }) => kind !== "input");
    return controls ? [{ name: leaf.name, strong: false, component, has: () => true }] : [];
  }
  const tasks: CompiledTask[] = [];
  for (const { patterns, formals, where, strong } of automaton.tasks) {
    eachInstance(compiler.terms(), formals, where, scope, (values, inner) => {
      const matchers = patterns.map((pattern) =>
        compileMatcher(compiler, pattern, wiring.family(leaf.rename(pattern.action)), inner),
      );
      const bindings = values.map((value, k) => `${formals[k].name} = ${formatValue(constantValue(value))}`);
      const set = `{${patterns.map(({ span }) => spanText(span)).join(", ")}}`;
      const name = `${leaf.name} ${set}${bindings.length === 0 ? "" : ` for ${bindings.join(", ")}`}`;
      tasks.push({ name, strong, component, has: (action) => matchers.some((matches) => matches(action)) });
    });
  }
  return tasks;
}

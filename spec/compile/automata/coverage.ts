import { type Diagnostic, spanText } from "../../diagnostic.js";
import type { Primitive, Transition } from "../../types/typed.js";

/** Flags that generated code raises: a definition was enabled, or named a value outside a parameter's type. */
export class Coverage {
  readonly flags: Uint8Array;
  private readonly automata: readonly Primitive[];
  private readonly places = new Map<Transition, number>();

  constructor(automata: Iterable<Primitive>) {
    this.automata = [...new Set(automata)];
    let next = 0;
    for (const transition of this.automata.flatMap(({ transitions }) => transitions)) {
      if (transition.kind === "input") continue;
      this.places.set(transition, next);
      next += 1 + transition.pattern.args.length;
    }
    this.flags = new Uint8Array(next);
  }

  enabled(transition: Transition): number {
    return this.places.get(transition) as number;
  }

  outside(transition: Transition, parameter: number): number {
    return this.enabled(transition) + 1 + parameter;
  }

  warnings(exploredAll: boolean): Diagnostic[] {
    const warnings: Diagnostic[] = [];
    for (const { name, signature, transitions } of this.automata) {
      for (const transition of transitions.filter(({ kind }) => kind !== "input")) {
        const { args, span } = transition.pattern;
        const action = `\`${spanText(span)}\` of ${name}`;
        args.forEach((arg, k) => {
          if (!this.flags[this.outside(transition, k)]) return;
          const parameter = arg.kind === "bind" ? `\`${arg.variable.name}\`` : `parameter ${k + 1}`;
          const message = `${action} gave no step where ${parameter} would have been outside its type`;
          warnings.push({ severity: "warning", code: "parameter-outside-type", message, span });
        });
        if (exploredAll && !this.flags[this.enabled(transition)]) {
          warnings.push({ severity: "warning", code: "never-enabled", message: `${action} was never enabled`, span });
        }
      }
      for (const { kind, name: action, span } of exploredAll ? signature : []) {
        if (kind === "input" || transitions.some((each) => each.kind === kind && each.pattern.action === action))
          continue;
        const message = `\`${action}\` of ${name} was never enabled, since it has no definition`;
        warnings.push({ severity: "warning", code: "never-enabled", message, span });
      }
    }
    return warnings;
  }
}

import { inputError } from "../../spec/diagnostic.js";
import type { State, Step } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Execution } from "../results.js";
import { replay } from "../search/replay.js";
import { type Path, stepsFor } from "./follow.js";
import { listableSteps } from "./validate.js";

/** More start states than this are not offered. */
const MOST_STARTS = 10_000;

function distinct(steps: readonly Step[]): Step[] {
  return [...new Map(steps.map((step) => [`${step.action} ${step.state.join()}`, step])).values()];
}

/** An execution that is built by hand, a step at a time. */
export class Stepper {
  readonly starts: State[] = [];
  private states: State[];
  private actions: number[] = [];

  constructor(readonly system: System) {
    for (const state of system.initial()) if (this.starts.push(state.slice()) === MOST_STARTS) break;
    this.states = [this.starts[0]];
  }

  get length(): number {
    return this.actions.length;
  }

  get state(): State {
    return this.states[this.length];
  }

  /** The steps from the current state, each once. */
  enabled(): Step[] {
    return distinct(listableSteps(this.system, this.state));
  }

  /** The steps of an action, written as in `send(0, 1, 2)`: at least one. */
  stepsOf(text: string): Step[] {
    const action = this.system.parseAction(text);
    const steps = distinct(stepsFor(this.system, this.state, { action }));
    if (steps.length === 0) throw inputError("not-enabled", `${this.system.actions.text(action)} is not enabled`);
    return steps;
  }

  take({ action, state }: Step): void {
    this.actions.push(action);
    this.states.push(state);
  }

  undo(steps: number): void {
    if (steps > this.length) {
      throw inputError(
        "nothing-to-undo",
        this.length === 0 ? "there is no step to undo" : `undo takes ${this.length} at most`,
      );
    }
    this.actions.length -= steps;
    this.states.length -= steps;
  }

  restart({ states, actions }: Path): void {
    this.states = [...states];
    this.actions = [...actions];
  }

  execution(): Execution {
    return replay(this.system, this.states, this.actions);
  }
}

import type { Automaton, Term } from "../../spec/types/typed.js";
import { type Machine, machineOf, type NaiveAction, type NaiveState, type NaiveStep } from "./automata.js";
import { evaluate, TOP } from "./evaluate.js";
import { callText, stateText } from "./text.js";
import { type Plain, toValue } from "./values.js";

export const actionText = ({ name, args, shapes }: NaiveAction): string =>
  callText({ name, args: args.map((arg, k) => toValue(arg, shapes[k])) });

/** A closed automaton, whose remaining inputs may occur at any time. */
export class NaiveSystem {
  readonly machine: Machine;
  private readonly inputs: NaiveAction[];

  constructor(automaton: Automaton) {
    this.machine = machineOf(automaton);
    this.inputs = this.machine.inputs();
  }

  initial(): NaiveState[] {
    return this.machine.start(new Map());
  }

  steps(source: NaiveState): NaiveStep[] {
    const reactions = (action: NaiveAction) => this.machine.react(source, action).map((state) => ({ action, state }));
    return [...this.machine.controlled(source), ...this.inputs.flatMap(reactions)];
  }

  evaluate(term: Term, state: NaiveState): Plain {
    const forced = ({ action }: NaiveStep): boolean => this.machine.tasks.some((task) => task.has(action));
    const quiescent = (): boolean => !this.machine.controlled(state).some(forced);
    return evaluate(term, { ...TOP, read: (path) => state.get(path), quiescent });
  }

  text(state: NaiveState): string {
    return stateText(this.machine.variables.map(([path, shape]) => [path, toValue(state.get(path) as Plain, shape)]));
  }
}

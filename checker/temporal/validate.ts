// Checks a counterexample before it is shown. It shares nothing with the search: it asks the system itself what is
// enabled, and evaluates the formula as written, position by position.

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { successors } from "../../spec/steps.js";
import { type Atom, type Formula, NO_ACTION, type System } from "../../spec/system.js";
import type { Counterexample, TaskFairness } from "../results.js";
import { replay } from "../search/replay.js";
import { type Run, stepsOrNull } from "./explored.js";

/** Replays a run, and says why its loop or its end is fair to each task. Throws if it is not real, closed and fair. */
export function replayFair(system: System, run: Run): Pick<Counterexample, "execution" | "fairness"> {
  const { states, actions, loop } = run;
  const execution = replay(system, states, actions, loop);
  if (loop === null) return { execution };
  const enabled = states
    .slice(loop, Math.max(actions.length, loop + 1))
    .map((state) => new Set(successors(system, state).flatMap(({ action }) => system.tasksOf(action))));
  const taken = actions.slice(loop).map((action) => system.tasksOf(action));
  const fairness = system.tasks.map(({ name: task, strong }, index): TaskFairness => {
    const takenAt = taken.findIndex((tasks) => tasks.includes(index));
    if (takenAt >= 0) return { task, strong, reason: "taken", at: loop + takenAt };
    if (!enabled.some((tasks) => tasks.has(index))) return { task, strong, reason: "never-enabled" };
    const disabledAt = enabled.findIndex((tasks) => !tasks.has(index));
    if (disabledAt >= 0 && !strong) return { task, strong, reason: "disabled", at: loop + disabledAt };
    throw new Error(`a counterexample for ${system.name} is not fair to the task ${task}`);
  });
  return { execution, fairness };
}

export interface Failure {
  readonly cause: EvaluationError;
  readonly position: number;
}

/** What a formula may come to. Only after the end of a finite prefix is more than one thing possible. */
export interface Possible {
  readonly true: boolean;
  readonly false: boolean;
  readonly failure?: Failure;
}

const YES: Possible = { true: true, false: false };
const NO: Possible = { true: false, false: true };
const EITHER: Possible = { true: true, false: true };

const not = (value: Possible): Possible => ({ true: value.false, false: value.true, failure: value.failure });

function branch(condition: Possible, ifTrue: Possible, ifFalse: Possible): Possible {
  const taken = [...(condition.true ? [ifTrue] : []), ...(condition.false ? [ifFalse] : [])];
  return {
    true: taken.some((value) => value.true),
    false: taken.some((value) => value.false),
    failure: condition.failure ?? taken.find((value) => value.failure)?.failure,
  };
}

/** Position k is state k with the step taken from it. A finite prefix is followed by one of which nothing is known. */
export class Evaluation {
  readonly length: number;
  /** The position that follows the last. */
  readonly loop: number;
  private readonly known = new Map<Formula, Possible[]>();

  /** With the system, what can follow a finite prefix is known for one step. */
  constructor(
    readonly run: Run,
    private readonly system?: System,
  ) {
    const steps = run.actions.length;
    this.loop = run.loop ?? steps + 1;
    this.length = Math.max(steps, this.loop + 1);
  }

  values(formula: Formula): Possible[] {
    const values = this.known.get(formula) ?? this.evaluate(formula);
    this.known.set(formula, values);
    return values;
  }

  private evaluate(formula: Formula): Possible[] {
    const everywhere = (value: (position: number) => Possible): Possible[] =>
      Array.from({ length: this.length }, (_, position) => value(position));
    if (formula.kind === "atom") return everywhere((at) => this.atom(formula, at));
    if ("operand" in formula) {
      const operand = this.values(formula.operand);
      if (formula.kind === "not") return operand.map(not);
      return formula.kind === "always"
        ? this.backwards(YES, (at, later) => branch(operand[at], later, NO))
        : this.backwards(NO, (at, later) => branch(operand[at], YES, later));
    }
    if ("operands" in formula) {
      const operands = formula.operands.map((operand) => this.values(operand));
      return formula.kind === "and"
        ? everywhere((at) => operands.reduce((soFar, next) => branch(soFar, next[at], NO), YES))
        : everywhere((at) => operands.reduce((soFar, next) => branch(soFar, YES, next[at]), NO));
    }
    const [left, right] = [this.values(formula.left), this.values(formula.right)];
    if (formula.kind === "until")
      return this.backwards(NO, (at, later) => branch(right[at], YES, branch(left[at], later, NO)));
    return everywhere((at) => branch(left[at], right[at], formula.kind === "iff" ? not(right[at]) : YES));
  }

  /** One turn of the loop settles the value at its start; `undecided` is the value if nothing in it does. */
  private backwards(undecided: Possible, value: (position: number, later: Possible) => Possible): Possible[] {
    const values = new Array<Possible>(this.length);
    let later = undecided;
    for (let at = this.length - 1; at >= this.loop; at--) later = value(at, later);
    for (let at = this.length - 1; at >= 0; at--) later = values[at] = value(at, later);
    return values;
  }

  private atom(atom: Atom, position: number): Possible {
    const { states, actions, loop } = this.run;
    const last = actions.length;
    const state = states[Math.min(position, last)];
    const valueFor = (action: number): Possible => {
      const value = attempt(() => atom.holds(state, action));
      if (value instanceof EvaluationError) return { true: false, false: false, failure: { cause: value, position } };
      return value ? YES : NO;
    };
    const isOpen = loop === null && ((atom.readsAction && position >= last) || (atom.readsState && position > last));
    if (!isOpen) return valueFor(actions[position] ?? NO_ACTION);
    const next = position === last && atom.readsState && this.system ? stepsOrNull(this.system, state) : null;
    if (next === null) return EITHER;
    const value = valueFor(NO_ACTION);
    const agrees = next
      .map(({ action }) => valueFor(action))
      .every((other) => other.true === value.true && other.false === value.false);
    return agrees ? value : EITHER;
  }
}

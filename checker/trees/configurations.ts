// The states of an algorithm's processes, channels and environment, numbered, with each step computed once.
// Nothing here depends on an observation, so all trees of an algorithm share it.

import { EvaluationError } from "../../spec/diagnostic.js";
import { type State, Steps } from "../../spec/steps.js";
import type { Algorithm, System } from "../../spec/system.js";
import { formatValue, type Value } from "../../spec/value.js";
import { Budget } from "../search/budget.js";
import { enlarged, Numbering } from "../search/numbering.js";
import { type Label, labelsFor } from "./labels.js";
import { AlgorithmRejected, witness } from "./rejection.js";

/** The action tag of an edge on which nothing happens. */
export const BOTTOM = -1;

/** The number of the start state. */
export const START = 0;

const NO_TARGETS: Int32Array = new Int32Array(0);

interface ActionRole {
  readonly label: Label;
  /** Bit v is set if the action is `decide(v, i)`. */
  readonly decides: number;
}

interface Move {
  readonly action: number;
  readonly target: number;
}

export class Configurations {
  readonly system: System;
  readonly labels: readonly Label[];
  /** The labels other than FD. They come first. */
  readonly tasks: readonly Label[];
  // It outlives any one run, so only the machine's memory limits it.
  private readonly budget = new Budget();
  private readonly numbering: Numbering;
  private readonly steps = new Steps();
  private readonly source: State;
  private readonly target: State;
  private readonly roles: ActionRole[] = [];
  private readonly queues = new Map<string, readonly string[]>();
  /** For each configuration, the one that it was first reached from, and by which action. */
  private origins = new Int32Array(64);
  /** For each configuration and task, the action and its target. A target is stored plus one, and 0 is not yet known. */
  private taskSteps = new Int32Array(0);
  /** By input action, the targets, stored likewise. */
  private readonly inputSteps: Int32Array[] = [];

  constructor(readonly algorithm: Algorithm) {
    this.system = algorithm.system;
    this.labels = labelsFor(algorithm.n);
    this.tasks = this.labels.filter(({ kind }) => kind !== "FD");
    this.source = new Int32Array(this.system.width);
    this.target = new Int32Array(this.system.width);
    this.numbering = new Numbering(this.system.width, this.budget);
    for (const state of this.system.initial()) {
      if (this.numbering.size === 0) this.numbering.add(state);
      else if (this.numbering.find(state) < 0) {
        const summary = "a process has more than one start state";
        throw this.notDeterministic(START, summary, [["another", this.difference(this.state(START), state)]]);
      }
    }
  }

  state(configuration: number, into?: State): State {
    return this.numbering.state(configuration, into);
  }

  /** The one action of a task that is enabled, or BOTTOM. */
  enabled(configuration: number, task: Label): number {
    const at = this.taskEntry(configuration, task);
    return this.taskSteps[at];
  }

  afterTask(configuration: number, task: Label): number {
    const at = this.taskEntry(configuration, task);
    return this.taskSteps[at + 1] - 1;
  }

  /** `output` is an index into the detector's outputs. */
  afterOutput(configuration: number, output: number): number {
    return this.afterInput(configuration, this.algorithm.detector.outputs[output].action);
  }

  /** The number of a location's crash action, which no tree takes. */
  crash(location: number): number {
    return this.system.actions.id({ name: "crash", args: [location] });
  }

  afterInput(configuration: number, action: number): number {
    let targets = this.inputSteps[action] ?? NO_TARGETS;
    if (configuration >= targets.length) {
      targets = enlarged(targets, configuration + 1, this.budget);
      this.inputSteps[action] = targets;
    }
    if (targets[configuration] === 0) {
      const moves = this.movesFrom(configuration, action);
      for (const other of moves) this.requireSame(configuration, moves[0], other);
      // An action outside the signature leaves the system as it is.
      targets[configuration] = 1 + (moves[0]?.target ?? configuration);
    }
    return targets[configuration] - 1;
  }

  /** The value that an action tag decides, as a mask. */
  decides(action: number): number {
    return action === BOTTOM ? 0 : (this.roles[action]?.decides ?? 0);
  }

  /** Whether only the process at `location` can tell two configurations apart: conditions 2 to 5 of section 9.5. */
  similarModulo(first: number, second: number, location: number): boolean {
    const left = this.state(first);
    const right = this.state(second);
    return this.system.components.every(({ name, indices }, slot) => {
      if (left[slot] === right[slot]) return true;
      if (!name.startsWith("C[")) return indices[0] === location;
      if (indices[1] === location) return true;
      if (indices[0] !== location) return false;
      const longer = this.queue(right, slot);
      return this.queue(left, slot).every((message, at) => message === longer[at]);
    });
  }

  /** The actions of some execution that ends in a configuration. */
  actionsTo(configuration: number): number[] {
    const actions: number[] = [];
    for (let at = configuration; at !== START; at = this.origins[2 * at]) actions.push(this.origins[2 * at + 1]);
    return actions.reverse();
  }

  private queue(state: State, slot: number): readonly string[] {
    const key = `${slot} ${state[slot]}`;
    let messages = this.queues.get(key);
    if (messages === undefined) {
      const queue = new Map(this.system.decode(state)).get(`${this.system.components[slot].name}.queue`);
      messages = (queue as Extract<Value, { items: unknown }>).items.map(formatValue);
      this.queues.set(key, messages);
    }
    return messages;
  }

  private taskEntry(configuration: number, task: Label): number {
    const at = 2 * (configuration * this.tasks.length + task.order);
    if (at >= this.taskSteps.length || this.taskSteps[at + 1] === 0) this.expand(configuration);
    return at;
  }

  private expand(configuration: number): void {
    const byTask: Move[] = [];
    for (const move of this.movesFrom(configuration, null)) {
      this.roles[move.action] ??= this.findRole(move.action, this.state(configuration));
      const { order } = this.roles[move.action].label;
      if (byTask[order] === undefined) byTask[order] = move;
      else this.requireSame(configuration, byTask[order], move);
    }
    const width = 2 * this.tasks.length;
    if ((configuration + 1) * width > this.taskSteps.length) {
      this.taskSteps = enlarged(this.taskSteps, (configuration + 1) * width, this.budget);
    }
    for (const { order } of this.tasks) {
      const at = configuration * width + 2 * order;
      this.taskSteps[at] = byTask[order]?.action ?? BOTTOM;
      this.taskSteps[at + 1] = 1 + (byTask[order]?.target ?? configuration);
    }
  }

  /** The steps of an input, or without one the locally controlled steps. */
  private movesFrom(configuration: number, input: number | null): Move[] {
    const { system, steps, numbering } = this;
    const source = this.state(configuration, this.source);
    steps.length = 0;
    try {
      if (input === null) system.controlled(source, steps);
      else if (system.kind(input) === "input") system.react(source, input, steps);
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      const next = input === null ? "in the next step" : `on ${system.actions.text(input)}`;
      const execution = witness(system, this.actionsTo(configuration), `${error.message}, ${next}`);
      throw new AlgorithmRejected({ reason: "error", witness: execution, span: error.span });
    }
    const moves: Move[] = [];
    for (let at = 0, { data } = steps; at < steps.length; at += 2 + 2 * data[at + 1]) {
      const end = at + 2 + 2 * data[at + 1];
      let target = numbering.findPatched(configuration, source, data, at + 2, end);
      if (target < 0) {
        this.target.set(source);
        for (let change = at + 2; change < end; change += 2) this.target[data[change]] = data[change + 1];
        target = this.add(this.target, configuration, data[at]);
      }
      moves.push({ action: data[at], target });
    }
    return moves;
  }

  private add(state: State, origin: number, action: number): number {
    const at = 2 * this.numbering.size;
    if (at + 2 > this.origins.length) this.origins = enlarged(this.origins, at + 2, this.budget);
    this.origins[at] = origin;
    this.origins[at + 1] = action;
    return this.numbering.add(state);
  }

  private findRole(action: number, state: State): ActionRole {
    const { name, args } = this.system.actions.get(action);
    const owner = this.system.components[this.system.participants(state, action)[0].component];
    const [i, j] = owner.indices;
    let task = `Proc(${i})`;
    if (owner.name.startsWith("E[")) task = `Env(${i},${args[0]})`;
    if (owner.name.startsWith("C[")) task = `Chan(${i},${j})`;
    const label = this.tasks.find((candidate) => candidate.name === task) as Label;
    return { label, decides: name === "decide" ? 1 << Number(args[0]) : 0 };
  }

  private requireSame(configuration: number, first: Move, second: Move): void {
    if (first.action === second.action && first.target === second.target) return;
    const source = this.state(configuration);
    const [one, other] = [first, second].map(({ action }) => this.system.actions.text(action));
    const summary =
      one === other ? `${one} has more than one outcome` : `one process has both ${one} and ${other} enabled`;
    throw this.notDeterministic(configuration, summary, [
      ["either", `${one}: ${this.difference(source, this.state(first.target))}`],
      ["or", `${other}: ${this.difference(source, this.state(second.target))}`],
    ]);
  }

  private notDeterministic(configuration: number, summary: string, details: [string, string][]): AlgorithmRejected {
    const execution = witness(this.system, this.actionsTo(configuration), summary);
    return new AlgorithmRejected({ reason: "not-deterministic", witness: { ...execution, details } });
  }

  private difference(source: State, target: State): string {
    const before = this.system.decode(source).map(([, value]) => formatValue(value));
    const changed = this.system
      .decode(target)
      .flatMap(([name, value], at) => (formatValue(value) === before[at] ? [] : [`${name} = ${formatValue(value)}`]));
    return changed.length === 0 ? "no change" : changed.join(", ");
  }
}

const shared = new WeakMap<Algorithm, Configurations>();

export function configurationsOf(algorithm: Algorithm): Configurations {
  const configurations = shared.get(algorithm) ?? new Configurations(algorithm);
  shared.set(algorithm, configurations);
  return configurations;
}

// Searches for an execution that matches a log or a trace.

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { type State, type Step, Steps, successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import { Budget, stopBehind } from "../search/budget.js";
import type { Limits, Stop } from "../search/limits.js";
import { Numbering } from "../search/numbering.js";
import { sameState, targets } from "../search/replay.js";
import { canonical } from "./canonical.js";
import { itfValue } from "./itf.js";
import type { Entry, Script } from "./script.js";

export interface Path {
  readonly states: readonly State[];
  readonly actions: readonly number[];
}

export interface Difference {
  readonly variable: string;
  readonly recorded: string;
  readonly actual: string;
}

export function differences(system: System, state: State, { values }: Entry): Difference[] {
  if (values === undefined) return [];
  return system.decode(state).flatMap(([variable, value]) => {
    const recorded = values.get(variable);
    const actual = canonical(itfValue(value));
    return recorded === undefined || recorded === actual ? [] : [{ variable, recorded, actual }];
  });
}

const buffer = new Steps();

export function controlledSteps(system: System, state: State): Step[] {
  buffer.length = 0;
  system.controlled(state, buffer);
  return buffer.list(state);
}

/** The steps with an entry's action. An input is asked for by name, since its parameters may range without end. */
export function stepsFor(system: System, state: State, { action }: Pick<Entry, "action">): Step[] {
  if (action === undefined) return successors(system, state);
  return targets(system, state, action).map((target) => ({ action, state: target }));
}

/** Enabled tasks are those with a step. */
export function isQuiescent(system: System, state: State): boolean {
  return controlledSteps(system, state).every(({ action }) => system.tasksOf(action).length === 0);
}

/**
 * A breadth-first search of the system's states, each with two slots more: how many entries lie behind it, and
 * the node at which its loop began. It finds a match with the fewest hidden steps, even if they could go on for ever.
 */
export class Follower {
  /** The node that completes the script, or -1. */
  match = -1;
  /** The most entries that were followed, and the nodes that follow so many. -1 if no start state fits. */
  followed = -1;
  frontier: number[] = [];
  /** The first evaluation that failed. Its node is -1 if the start states did. */
  failure: { readonly node: number; readonly cause: EvaluationError } | null = null;
  stopped: Stop | null = null;
  private readonly budget: Budget;
  private readonly nodes: Numbering;
  private readonly extended: Int32Array;
  private readonly parents: number[] = [];
  private readonly actions: number[] = [];

  constructor(
    private readonly system: System,
    private readonly script: Script,
    limits: Limits,
  ) {
    this.budget = new Budget(limits);
    this.extended = new Int32Array(system.width + 2);
    this.nodes = new Numbering(system.width + 2, this.budget);
  }

  search(onProgress?: (followed: number) => void): void {
    try {
      this.guard(-1, () => this.begin());
      for (let node = 0; node < this.nodes.size && this.goesOn(); node++) {
        this.guard(node, () => this.expand(node));
        if (node % 1024 === 0) onProgress?.(this.followed);
      }
      this.stopped = this.budget.stopped;
    } catch (error) {
      this.stopped = stopBehind(error);
    }
  }

  state(node: number): State {
    return this.nodes.state(node).slice(0, this.system.width);
  }

  pathTo(node: number): Path {
    const path: number[] = [];
    for (let at = node; at >= 0; at = this.parents[at]) path.push(at);
    path.reverse();
    return { states: path.map((at) => this.state(at)), actions: path.slice(1).map((at) => this.actions[at]) };
  }

  private goesOn(): boolean {
    return this.match < 0 && this.budget.poll(this.nodes.size) === null;
  }

  /** One way failing to evaluate does not rule the others out. */
  private guard(node: number, work: () => void): void {
    const cause = attempt(work);
    if (cause instanceof EvaluationError) this.failure ??= { node, cause };
  }

  private begin(): void {
    for (const state of this.system.initial()) {
      if (differences(this.system, state, this.script.start).length === 0) this.add(-1, { action: -1, state }, 0, 0);
      if (!this.goesOn()) return;
    }
  }

  private expand(node: number): void {
    const { system, script } = this;
    const { width } = system;
    const slots = this.nodes.state(node);
    const [state, position, anchor] = [slots.slice(0, width), slots[width], slots[width + 1]];
    if (position === script.steps.length) {
      if (this.closes(state, anchor)) this.match = node;
      return;
    }
    const entry = script.steps[position];
    const { action } = entry;
    const isControlled = action !== undefined && system.kind(action) !== "input";
    const controlled = isControlled || script.kind === "log" ? controlledSteps(system, state) : [];
    for (const step of isControlled
      ? controlled.filter((own) => own.action === action)
      : stepsFor(system, state, entry)) {
      if (differences(system, step.state, entry).length > 0) continue;
      this.add(node, step, position + 1, position === script.loop ? node : anchor);
    }
    if (script.kind === "trace") return;
    for (const step of controlled) if (system.kind(step.action) === "internal") this.add(node, step, position, anchor);
  }

  private closes(state: State, anchor: number): boolean {
    const { loop, steps } = this.script;
    if (loop === null) return true;
    return loop === steps.length ? isQuiescent(this.system, state) : sameState(state, this.state(anchor));
  }

  private add(parent: number, { action, state }: Step, position: number, anchor: number): void {
    const { extended } = this;
    extended.set(state);
    extended[state.length] = position;
    extended[state.length + 1] = anchor;
    if (this.nodes.find(extended) >= 0) return;
    const node = this.nodes.add(extended);
    this.parents.push(parent);
    this.actions.push(action);
    if (position > this.followed) [this.followed, this.frontier] = [position, []];
    if (position === this.followed) this.frontier.push(node);
  }
}

import { type State, Steps } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Budget } from "../search/budget.js";
import { Numbering } from "../search/numbering.js";
import { IntList, spend } from "../temporal/spend.js";

const HIDDEN = -1;

/**
 * The right side of a refinement. Its states are numbered as they are asked for, and no constraint applies to them.
 * Methods may throw an EvaluationError, or Stopped.
 */
export class Target {
  /** The outputs that were enabled in some state. */
  readonly outputs = new Set<number>();
  private readonly numbering: Numbering;
  private readonly buffer = new Steps();
  private startCount = -1;
  // By state: how it was found, and where its locally controlled steps start and end in `known`, if they are there.
  private readonly parent: IntList;
  private readonly via: IntList;
  private readonly range: IntList;
  /** Pairs of an action, or HIDDEN, and a state. */
  private readonly known: IntList;

  constructor(
    readonly system: System,
    private readonly budget: Budget,
  ) {
    this.numbering = new Numbering(system.width, budget);
    [this.parent, this.via, this.range, this.known] = [0, 1, 2, 3].map(() => new IntList(budget));
  }

  get size(): number {
    return this.numbering.size;
  }

  state(id: number, into?: State): State {
    return this.numbering.state(id, into);
  }

  starts(): number[] {
    if (this.startCount < 0) {
      for (const state of this.system.initial()) this.number(state, -1, -1);
      this.startCount = this.size;
    }
    return Array.from({ length: this.startCount }, (_, id) => id);
  }

  /** Where one internal step leads. */
  hidden(id: number): number[] {
    return this.controlled(id, HIDDEN);
  }

  /** Where an action leads that the left side shows. */
  external(id: number, action: number): number[] {
    const kind = this.system.kind(action);
    if (kind === "output") return this.controlled(id, action);
    if (kind !== "input") return [];
    return this.follow(id, (state, out) => this.system.react(state, action, out)).map(([, target]) => target);
  }

  /** Numbers the target of every step. Throws an InputError if the inputs cannot be listed. */
  expand(id: number): void {
    this.follow(id, (state, out) => this.system.steps(state, out));
  }

  /** The states that internal steps lead to, the given ones included. */
  closure(ids: Iterable<number>): Set<number> {
    const found = new Set(ids);
    for (const id of found) for (const next of this.hidden(id)) found.add(next);
    return found;
  }

  /** The outputs that are enabled in any of some states. */
  enabledOutputs(ids: Iterable<number>): number[] {
    const states = [...ids];
    for (const id of states) this.hidden(id);
    return [...this.outputs].filter((action) => states.some((id) => this.controlled(id, action).length > 0));
  }

  /** An execution by which a state was found. */
  runTo(id: number): { states: State[]; actions: number[] } {
    const ids = [id];
    for (let at = id; this.parent.data[at] >= 0; at = this.parent.data[at]) ids.push(this.parent.data[at]);
    ids.reverse();
    return { states: ids.map((at) => this.state(at)), actions: ids.slice(1).map((at) => this.via.data[at]) };
  }

  private controlled(id: number, label: number): number[] {
    const { range, known, system } = this;
    spend(this.budget);
    if (range.data[2 * id] < 0) {
      const steps = this.follow(id, (state, out) => system.controlled(state, out));
      range.data[2 * id] = known.length;
      for (const [action, target] of steps) {
        const isHidden = system.kind(action) === "internal";
        if (!isHidden) this.outputs.add(action);
        known.push(isHidden ? HIDDEN : action);
        known.push(target);
      }
      range.data[2 * id + 1] = known.length;
    }
    const targets: number[] = [];
    for (let at = range.data[2 * id]; at < range.data[2 * id + 1]; at += 2) {
      if (known.data[at] === label) targets.push(known.data[at + 1]);
    }
    return targets;
  }

  private follow(id: number, list: (state: State, out: Steps) => void): [action: number, target: number][] {
    const source = this.state(id);
    this.buffer.length = 0;
    list(source, this.buffer);
    return this.buffer.list(source).map(({ action, state }) => [action, this.number(state, id, action)]);
  }

  private number(state: State, parent: number, action: number): number {
    const known = this.numbering.find(state);
    spend(this.budget, known < 0 ? this.size + 1 : 0);
    if (known >= 0) return known;
    this.parent.push(parent);
    this.via.push(action);
    this.range.push(-1);
    this.range.push(-1);
    return this.numbering.add(state);
  }
}

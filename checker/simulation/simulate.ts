import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { type State, Steps, successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { CheckResult, Execution } from "../results.js";
import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import { replay } from "../search/replay.js";
import type { Invariant } from "./invariants.js";
import { type Random, seededRandom } from "./random.js";

export type SimulationResult = Omit<CheckResult, "states" | "depth">;

export interface SimulationOptions {
  readonly seed: number;
  readonly runs: number;
  /** The most steps in a run. */
  readonly depth: number;
  readonly limits?: Limits;
  readonly onResult?: (result: SimulationResult) => void;
  readonly onProgress?: (runs: number) => void;
}

export interface Simulation {
  /** Runs begun, and steps taken in all of them. */
  readonly runs: number;
  readonly steps: number;
  /** One for each invariant. None is ever `holds`. */
  readonly results: readonly SimulationResult[];
  firstRun(): Execution | undefined;
}

interface Run {
  readonly states: State[];
  readonly actions: number[];
}

/** Start states beyond this many are not drawn. */
const MOST_STARTS = 1 << 20;

/** Cuts the detours out of a run: from each state it goes to the latest one that is a single step away. */
function shorten(system: System, { states }: Run): Run {
  const latest = new Map(states.map((state, at) => [state.join(), at]));
  const short: Run = { states: [states[0]], actions: [] };
  for (let at = latest.get(states[0].join()) ?? 0; at < states.length - 1; ) {
    const ahead = successors(system, states[at]).map(({ action, state }) => ({
      action,
      to: latest.get(state.join()) ?? 0,
    }));
    const { action, to } = ahead.reduce((best, step) => (step.to > best.to ? step : best));
    short.states.push(states[to]);
    short.actions.push(action);
    at = to;
  }
  return short;
}

class Simulator {
  runs = 0;
  steps = 0;
  firstRun: Run | undefined;
  readonly results = new Map<Invariant, SimulationResult>();
  private open: readonly Invariant[];
  private run: Run = { states: [], actions: [] };
  private readonly budget: Budget;
  private readonly random: Random;
  private readonly buffer = new Steps();

  constructor(
    private readonly system: System,
    invariants: readonly Invariant[],
    private readonly options: SimulationOptions,
  ) {
    this.open = invariants;
    this.budget = new Budget(options.limits);
    this.random = seededRandom(options.seed);
  }

  simulate(): void {
    const failure = attempt(() => {
      const starts = this.startStates();
      while (this.runs < this.options.runs && this.open.length > 0 && this.budget.poll() === null) {
        this.walk(starts[this.random(starts.length)]);
        this.options.onProgress?.(this.runs);
      }
    });
    const { stopped, limits } = this.budget;
    const sample = `${this.runs.toLocaleString("en-US")} random ${this.runs === 1 ? "run" : "runs"}`;
    for (const invariant of this.open) {
      if (failure) this.fail(invariant, failure);
      else if (stopped)
        this.decide(invariant, { verdict: "unknown", reason: `${describeStop(stopped, limits)}; ${sample}` });
      else
        this.decide(invariant, {
          verdict: "bounded",
          reason: `no violation in ${sample} to depth ${this.options.depth}`,
        });
    }
  }

  private startStates(): State[] {
    const starts: State[] = [];
    for (const state of this.system.initial()) {
      if (starts.push(state.slice()) === MOST_STARTS || this.budget.poll() !== null) break;
    }
    return starts;
  }

  private walk(start: State): void {
    const run: Run = { states: [start], actions: [] };
    this.run = run;
    this.firstRun ??= run;
    this.runs++;
    do this.test(run.states[run.actions.length]);
    while (
      this.open.length > 0 &&
      run.actions.length < this.options.depth &&
      this.budget.poll() === null &&
      this.extend(run)
    );
  }

  /** Takes a step at random, of those that change the state: the others cannot break an invariant. */
  private extend({ states, actions }: Run): boolean {
    const { system, buffer } = this;
    const source = states[actions.length];
    if (system.constraint?.holds(source) === false) return false;
    buffer.length = 0;
    system.steps(source, buffer);
    const { data } = buffer;
    const moves: number[] = [];
    for (let at = 0; at < buffer.length; at += 2 + 2 * data[at + 1]) if (data[at + 1] > 0) moves.push(at);
    if (moves.length === 0) return false;
    const move = moves[this.random(moves.length)];
    const target = source.slice();
    for (let at = move + 2; at < move + 2 + 2 * data[move + 1]; at += 2) target[data[at]] = data[at + 1];
    states.push(target);
    actions.push(data[move]);
    this.steps++;
    return true;
  }

  private test(state: State): void {
    for (const invariant of this.open) {
      const holds = attempt(() => invariant.predicate.holds(state));
      if (holds instanceof EvaluationError) this.fail(invariant, holds);
      else if (!holds) {
        const summary = "The invariant is false in the last state.";
        const counterexample = {
          execution: this.execution(),
          summary,
          explanation: invariant.predicate.explain(state),
        };
        this.decide(invariant, { verdict: "violated", counterexample });
      }
    }
  }

  private execution(): Execution {
    const { states, actions } = shorten(this.system, this.run);
    return replay(this.system, states, actions);
  }

  private fail(invariant: Invariant, { message, span }: EvaluationError): void {
    const counterexample = this.runs === 0 ? undefined : { execution: this.execution(), summary: message };
    this.decide(invariant, { verdict: "error", counterexample, error: { message, span } });
  }

  private decide(invariant: Invariant, outcome: Omit<SimulationResult, "subject" | "name" | "kind">): void {
    const result: SimulationResult = { subject: this.system.name, name: invariant.name, kind: "invariant", ...outcome };
    this.open = this.open.filter((other) => other !== invariant);
    this.results.set(invariant, result);
    this.options.onResult?.(result);
  }
}

/** Stands in where an automaton has no invariant, so that an error in its steps has a result to go in. */
export const EVALUATION: Invariant = {
  name: "evaluation",
  predicate: {
    text: "true",
    holds: () => true,
    explain() {
      throw new Error("true was found false");
    },
  },
};

/** Tests invariants on random runs, until each has failed or the runs are used up. */
export function simulate(system: System, invariants: readonly Invariant[], options: SimulationOptions): Simulation {
  const simulator = new Simulator(system, invariants, options);
  simulator.simulate();
  const { runs, steps, results, firstRun } = simulator;
  return {
    runs,
    steps,
    results: invariants.flatMap((invariant) => results.get(invariant) ?? []),
    firstRun: () => firstRun && replay(system, firstRun.states, firstRun.actions),
  };
}

import { EvaluationError } from "../../spec/diagnostic.js";
import { type State, type Step, Steps, successors } from "../../spec/steps.js";
import type { Spec, System } from "../../spec/system.js";
import type { Program } from "../../spec/types/typed.js";
import type { NaiveAction, NaiveState, NaiveStep } from "./automata.js";
import { show, TOP } from "./evaluate.js";
import { actionText, NaiveSystem } from "./system.js";
import { callText, stateText, valueText } from "./text.js";
import { attempt, Undefined } from "./values.js";

export class Disagreement extends Error {
  constructor(
    readonly about: string,
    detail: string,
  ) {
    super(`${about}\n${detail}`);
  }
}

/** How much was compared, so that a test can tell that it was not next to nothing. */
export const newTally = () => ({ states: 0, steps: 0, values: 0, errors: 0 });
type Tally = ReturnType<typeof newTally>;

/** Values double in size at each step of some generated specs. */
const LONGEST_STATE = 1500;

/** Walks the compiled system and the naive one side by side. Throws a Disagreement where they differ. */
class Comparison {
  private readonly naive: NaiveSystem;
  private readonly system: System;
  private readonly slots = new Map<string, string>();
  private readonly actions = new Map<number, NaiveAction>();
  private readonly queue: [NaiveState, State][] = [];
  private place = "at the start";

  constructor(
    private readonly spec: Spec,
    private readonly program: Program,
    private readonly name: string,
    private readonly tally: Tally,
  ) {
    this.naive = new NaiveSystem(program.automaton(name));
    this.system = spec.system(name);
  }

  private text(state: State): string {
    return stateText(this.system.decode(state));
  }

  private action(id: number): string {
    return callText(this.system.actions.get(id));
  }

  /** Both must give the same set of lines, or both fail. */
  private agree(about: string, naive: () => string[], compiled: () => string[]): boolean {
    const expected = attempt(naive);
    let actual: string[] | EvaluationError;
    try {
      actual = compiled();
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      actual = error;
    }
    if (expected instanceof Undefined && actual instanceof EvaluationError) {
      this.tally.errors++;
      return false;
    }
    const lines = (side: string[] | Error) => new Set(side instanceof Error ? [`error: ${side.message}`] : side);
    const [a, b] = [lines(expected), lines(actual)];
    const differences = [
      ...[...a].filter((line) => !b.has(line)).map((line) => `only naive:    ${line}`),
      ...[...b].filter((line) => !a.has(line)).map((line) => `only compiled: ${line}`),
    ];
    if (differences.length === 0) return true;
    const kind = expected instanceof Undefined ? "missed error" : actual instanceof Error ? "false error" : "wrong";
    throw new Disagreement(`${about}: ${kind}`, [this.place, ...differences].join("\n"));
  }

  private meet(naive: NaiveState[], compiled: State[]): void {
    const byText = new Map(naive.map((state) => [this.naive.text(state), state]));
    for (const state of compiled) {
      const text = this.text(state);
      const known = this.slots.get(text);
      if (known === undefined && text.length <= LONGEST_STATE) this.queue.push([byText.get(text) as NaiveState, state]);
      if (known !== undefined && known !== state.join()) throw new Disagreement("two encodings of a state", text);
      this.slots.set(text, state.join());
    }
  }

  private steps(naive: NaiveState, state: State): boolean {
    const { system } = this;
    const naiveLine = (step: NaiveStep) => `${actionText(step.action)} -> ${this.naive.text(step.state)}`;
    const line = (step: Step) => `${this.action(step.action)} -> ${this.text(step.state)}`;
    let expected: NaiveStep[] = [];
    let actual: Step[] = [];
    const defined = this.agree(
      "steps",
      () => {
        expected = this.naive.steps(naive);
        return expected.map(naiveLine);
      },
      () => {
        actual = successors(system, state);
        return actual.map(line);
      },
    );
    if (!defined) return false;
    this.tally.steps += actual.length;
    const byText = new Map(expected.map(({ action }) => [actionText(action), action]));
    for (const { action } of actual) this.actions.set(action, byText.get(this.action(action)) as NaiveAction);
    this.agree(
      "controlled steps, then reactions",
      () => expected.map(naiveLine),
      () => {
        const out = new Steps();
        system.controlled(state, out);
        for (const { action } of actual) if (system.kind(action) === "input") system.react(state, action, out);
        return out.list(state).map(line);
      },
    );
    this.meet(
      expected.map((step) => step.state),
      actual.map((step) => step.state),
    );
    return true;
  }

  private predicates(naive: NaiveState, state: State, hasSteps: boolean): void {
    const automaton = this.program.automaton(this.name);
    for (const [k, assertion] of this.spec.assertions.entries()) {
      const written = this.program.own.assertions[k];
      if (assertion.subject !== this.name || !("predicate" in assertion) || !("term" in written)) continue;
      // Whether a state whose steps fail is quiescent is not settled.
      if (!hasSteps && assertion.predicate.text.includes("quiescent")) continue;
      const truth = () => [`${assertion.name}: ${this.naive.evaluate(written.term, naive)}`];
      this.agree("predicate", truth, () => {
        const holds = assertion.predicate.holds(state);
        if (!holds) assertion.predicate.explain(state);
        return [`${assertion.name}: ${holds}`];
      });
    }
    const constraints = this.program.constraints.filter((each) => each.automaton === automaton);
    this.agree(
      "constraint",
      () => [`${constraints.every(({ term }) => this.naive.evaluate(term, naive))}`],
      () => [`${this.system.constraint?.holds(state) ?? true}`],
    );
  }

  private probe(text: string, states: [NaiveState, State][]): void {
    const term = this.program.term({ name: "probe", text }, { automaton: this.program.automaton(this.name) });
    for (const [naive, state] of states) {
      this.place = `${text}\nin ${this.text(state)}`;
      this.tally.values++;
      this.agree(
        "value",
        () => [show(this.naive.evaluate(term, naive), term.type, TOP)],
        () => [valueText(this.system.evaluate(text, state))],
      );
    }
  }

  private signature(): void {
    const { system, actions } = this;
    const { machine } = this.naive;
    const met = [...actions];
    this.place = "among the actions met";
    this.agree(
      "kinds",
      () => met.map(([, action]) => `${machine.kind(action)} ${actionText(action)}`),
      () => met.map(([id]) => `${system.kind(id)} ${this.action(id)}`),
    );
    const task = (strong: boolean, members: typeof met): string[] =>
      members.length === 0 ? [] : [`${strong ? "strong" : "weak"} ${members.map(([, each]) => actionText(each))}`];
    this.agree(
      "tasks",
      () =>
        machine.tasks.flatMap(({ strong, has }) =>
          task(
            strong,
            met.filter(([, action]) => has(action)),
          ),
        ),
      () =>
        system.tasks.flatMap(({ strong }, k) =>
          task(
            strong,
            met.filter(([id]) => system.tasksOf(id).includes(k)),
          ),
        ),
    );
  }

  run(most: number, probes: string[]): void {
    const { naive, system, queue } = this;
    const starts = this.agree(
      "start states",
      () => naive.initial().map((state) => naive.text(state)),
      () => [...system.initial()].map((state) => this.text(state)),
    );
    if (!starts) return;
    this.meet(naive.initial(), [...system.initial()]);
    const visited: [NaiveState, State][] = [];
    while (queue.length > 0 && visited.length < most) {
      // Taking the newest state now and then gets deep into a space that is not explored whole.
      const pair = (visited.length % 3 === 0 ? queue.shift() : queue.pop()) as [NaiveState, State];
      visited.push(pair);
      this.tally.states++;
      this.place = `in ${this.text(pair[1])}`;
      this.predicates(...pair, this.steps(...pair));
    }
    this.signature();
    for (const probe of probes) this.probe(probe, visited.slice(-4));
  }
}

/** Compares up to `most` states of an automaton, and in a few of them the terms of the spec's `% probe` comments. */
export function compareSystems(spec: Spec, program: Program, name: string, most: number, tally: Tally): void {
  const probes = program.snapshot.files.flatMap(([, text]) => [...text.matchAll(/^% probe (.*)$/gm)].map((m) => m[1]));
  new Comparison(spec, program, name, tally).run(most, probes);
}

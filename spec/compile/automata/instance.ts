import { EvaluationError, type Span } from "../../diagnostic.js";
import { type State, Steps } from "../../steps.js";
import type { Actions } from "../../system.js";
import type { Primitive, Transition } from "../../types/typed.js";
import type { Scope } from "../code/scope.js";
import type { Compiler } from "../code/terms.js";
import { compileEach, unlessRefused } from "../failures.js";
import { Spread } from "../values/spread.js";
import type { Coverage } from "./coverage.js";
import { Chooser, MOST_RETRIED } from "./effects.js";
import type { Leaf } from "./hierarchy.js";
import { Entry } from "./signature.js";
import { compileStart, type Start } from "./start.js";
import {
  type Controlled,
  compileControlled,
  compileReaction,
  type Frame,
  type Reaction,
  type StateVariable,
} from "./transitions.js";

interface Definition<Code> {
  readonly transition: Transition;
  readonly entry: Entry;
  readonly run: Code;
}

/** A primitive automaton with values for its formals. */
export class Instance implements Frame {
  readonly automaton: Primitive;
  readonly scope: Scope;
  readonly variables: readonly StateVariable[];
  readonly width: number;
  readonly working: State;
  readonly entries: readonly Entry[];
  readonly chooser = new Chooser();
  private readonly definitions: Definition<Controlled>[] = [];
  private readonly reactions: Definition<Reaction>[] = [];
  private readonly retries = new Map<Definition<Controlled>, Controlled>();
  private readonly all: Controlled;
  private readonly start: Start;
  private readonly accepted: ({ entry: Entry; codes: readonly number[] } | null | undefined)[] = [];

  constructor(
    readonly compiler: Compiler,
    readonly actions: Actions,
    readonly coverage: Coverage,
    readonly leaf: Leaf,
    readonly unrolled: number,
  ) {
    const { automaton, scope } = leaf;
    this.automaton = automaton;
    this.scope = scope;
    const terms = compiler.terms();
    let width = 0;
    this.variables = automaton.states.map(({ variable }) => {
      const spread = new Spread(terms.declared(variable.type, scope, variable.span));
      width += spread.width;
      return { variable, spread, slot: width - spread.width };
    });
    this.width = width;
    this.working = new Int32Array(width);
    this.entries = automaton.signature.map((entry) => new Entry(compiler, entry, leaf.rename(entry.name), scope));
    const defining = automaton.transitions.map((transition) => () => this.define(transition));
    const starting = (): Start => compileStart(this, automaton);
    const [start] = compileEach<() => unknown, unknown>([starting, ...defining], (compile) => compile());
    this.start = start as Start;
    for (const { run } of this.definitions) terms.emit.line(`${terms.emit.link(run)}(s, out);`);
    this.all = terms.emit.finish("s, out");
  }

  *initial(): Generator<State> {
    const chooser = new Chooser();
    let any = false;
    do {
      const state = this.start(chooser);
      any ||= state !== null;
      if (state !== null) yield state;
    } while (chooser.advance());
    const { name, initially, span } = this.automaton;
    if (!any) throw new EvaluationError(`${name} has no start state`, initially?.span ?? span);
  }

  controlled(state: State, out: Steps): void {
    const { length } = out;
    try {
      this.all(state, out);
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      out.length = length;
      for (const definition of this.definitions) this.carefully(definition, state, out);
    }
  }

  /** The entry that has an action, with the codes of its parameters. */
  accept(action: number): { entry: Entry; codes: readonly number[] } | null {
    if (this.accepted[action] === undefined) {
      const { name, args } = this.actions.get(action);
      const matches = this.entries.flatMap((entry) => {
        const codes = entry.name === name ? entry.accept(args) : null;
        return codes === null ? [] : [{ entry, codes }];
      });
      this.accepted[action] = matches[0] ?? null;
    }
    return this.accepted[action];
  }

  /** For an input of this instance. */
  react(state: State, action: number, out: Steps): void {
    const { entry, codes } = this.accept(action) as { entry: Entry; codes: readonly number[] };
    const { length } = out;
    for (const reaction of this.reactions) if (reaction.entry === entry) reaction.run(state, out, action, codes);
    if (out.length === length) {
      const who =
        this.leaf.name === this.automaton.name ? this.leaf.name : `${this.leaf.name} (${this.automaton.name})`;
      throw new EvaluationError(`no definition in ${who} covers the input ${this.actions.text(action)}`, entry.span);
    }
  }

  /** The first definition that gives a step with the action. */
  definition(state: State, action: number): Span {
    const { entry, codes } = this.accept(action) as { entry: Entry; codes: readonly number[] };
    const gives = (run: (out: Steps) => void): boolean => {
      const out = new Steps();
      try {
        run(out);
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
      }
      return out.list(state).some((step) => step.action === action);
    };
    const found =
      entry.kind === "input"
        ? this.reactions.find((each) => each.entry === entry && gives((out) => each.run(state, out, action, codes)))
        : this.definitions.find(
            (each) => each.entry.name === entry.name && gives((out) => this.carefully(each, state, out)),
          );
    return found?.transition.span ?? entry.span;
  }

  /**
   * Solving for a parameter evaluates terms ahead of the guards that mention it. A failure counts only if it also
   * happens when each value is tried against the precondition from left to right.
   */
  private carefully(definition: Definition<Controlled>, state: State, out: Steps): void {
    const { length } = out;
    try {
      definition.run(state, out);
    } catch (error) {
      if (!(error instanceof EvaluationError)) throw error;
      out.length = length;
      this.retry(definition)(state, out);
    }
  }

  private retry(definition: Definition<Controlled>): Controlled {
    if (!this.retries.has(definition)) {
      const { transition, entry, run } = definition;
      const retry = unlessRefused(() => compileControlled(this, transition, entry, MOST_RETRIED));
      this.retries.set(definition, retry ?? run);
    }
    return this.retries.get(definition) as Controlled;
  }

  private define(transition: Transition): void {
    for (const entry of this.entries) {
      if (entry.kind !== transition.kind || entry.declaration.name !== transition.pattern.action) continue;
      if (entry.kind === "input") {
        this.reactions.push({ transition, entry, run: compileReaction(this, transition, entry) });
      } else this.definitions.push({ transition, entry, run: compileControlled(this, transition, entry, 0) });
    }
  }
}

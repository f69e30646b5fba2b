import { spanText } from "../diagnostic.js";
import type { State } from "../steps.js";
import type { Actions, Predicate, System } from "../system.js";
import type { Automaton, Program, Term } from "../types/typed.js";
import type { Value } from "../value.js";
import { compileTest, Evaluator, explain } from "./assertions/predicates.js";
import { assertionScope } from "./assertions/surroundings.js";
import { Model } from "./automata/model.js";
import { constantValue } from "./code/conversions.js";
import { Scope } from "./code/scope.js";
import { predicate } from "./code/syntax.js";
import type { Compiler } from "./code/terms.js";

/** A model, with the terms that are asked of it. */
export class CompiledSystem extends Model implements System {
  readonly name: string;
  readonly scope: Scope;
  private bound: Predicate | null | undefined;

  constructor(
    private readonly compiler: Compiler,
    actions: Actions,
    private readonly program: Program,
    private readonly automaton: Automaton,
    key: string,
    formals: Scope = Scope.root(),
  ) {
    super(compiler, actions, key, automaton, formals);
    this.name = automaton.name;
    this.scope = assertionScope([this]);
  }

  get constraint(): Predicate | null {
    if (this.bound === undefined) {
      const terms = this.program.constraints
        .filter(({ automaton }) => automaton === this.automaton)
        .map(({ term }) => term);
      const text = terms.map(({ span }) => spanText(span)).join(", and ");
      this.bound = terms.length === 0 ? null : { ...this.predicate(predicate("and", terms)), text };
    }
    return this.bound;
  }

  predicate(term: Term): Predicate {
    const { compiler, scope } = this;
    return {
      text: spanText(term.span),
      holds: compileTest(compiler, term, scope, "s1"),
      explain: (state) => explain(compiler, term, scope, [state]),
    };
  }

  parseAction(text: string): number {
    const { name, args } = this.program.action({ name: "action", text }, this.automaton);
    const { types } = this.wiring.family(name);
    const terms = this.compiler.terms();
    const values = args.map((arg, k) =>
      terms.constant(arg, Scope.root(), "a parameter", types[k] && { type: types[k] }),
    );
    return this.actions.id({ name, args: values.map(constantValue) });
  }

  evaluate(text: string, state: State): Value {
    const term = this.program.term({ name: "term", text }, { automaton: this.automaton });
    return constantValue(new Evaluator(this.compiler, [state]).evaluate(term, this.scope));
  }
}

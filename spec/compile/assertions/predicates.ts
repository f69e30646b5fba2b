import { spanText } from "../../diagnostic.js";
import type { State } from "../../steps.js";
import type { Explanation } from "../../system.js";
import type { Term, Variable } from "../../types/typed.js";
import { constantValue } from "../code/conversions.js";
import { type Expr, literal, type Register } from "../code/emitter.js";
import { eachWitness, type Quantifier } from "../code/quantifiers.js";
import { type Hint, Scope } from "../code/scope.js";
import type { Compiler } from "../code/terms.js";
import type { Encoding } from "../values/encoding.js";

/** `second` is the other state of a simulation, or the action of a formula. */
export function compileTest<Second>(
  compiler: Compiler,
  term: Term,
  scope: Scope,
  second: "s1" | "action",
): (state: State, second?: Second) => boolean {
  const terms = compiler.terms();
  terms.emit.line(`return ${terms.term(term, scope).js};`);
  return terms.emit.finish(`s0, ${second}`);
}

/** Evaluates terms in given states, compiling each as it comes. */
export class Evaluator {
  constructor(
    private readonly compiler: Compiler,
    private readonly states: readonly State[],
  ) {}

  evaluate(term: Term, scope: Scope, hint?: Hint): Expr {
    const terms = this.compiler.terms();
    const { js, type } = terms.settled(term, scope, hint);
    terms.emit.line(`return ${js};`);
    return literal(terms.emit.finish<(...states: State[]) => Register>("s0, s1")(...this.states), type);
  }

  /** The values of the binders that settle a quantifier. There are some. */
  witness(term: Quantifier, scope: Scope): Expr[] {
    const terms = this.compiler.terms();
    const { emit } = terms;
    eachWitness(terms, term, scope, (inner) => {
      const values = term.binders.map(({ variable }) => inner.value(variable));
      const pairs = values.map(({ js, type }) => `[${js}, ${emit.link(type)}]`);
      emit.line(`return [${pairs}];`);
    });
    const found = emit.finish<(...states: State[]) => [Register, Encoding][]>("s0, s1")(...this.states);
    return found.map(([value, type]) => literal(value, type));
  }
}

const DEEPEST_CALLS = 8;

/** Follows a false term down to the smallest part that must take the blame. */
export function explain(
  compiler: Compiler,
  term: Term,
  scope: Scope,
  states: readonly State[],
  given: Explanation["bindings"] = [],
): Explanation {
  const evaluator = new Evaluator(compiler, states);
  let bindings = [...given];
  let calls = 0;
  const bind = (outer: Scope, variables: readonly Variable[], values: readonly Expr[]): Scope => {
    const names = variables.map(({ name }) => name);
    bindings = bindings.filter(([name]) => !names.includes(name));
    bindings.push(...names.map((name, k) => [name, constantValue(values[k])] as const));
    return variables.reduce((inner, variable, k) => inner.with(variable, values[k]), outer);
  };
  /** `part` has the value `is`, and should have the other. */
  const blame = (part: Term, is: boolean, inner: Scope): Explanation => {
    const value = (of: Term): Expr => evaluator.evaluate(of, inner);
    if (part.kind === "operator") {
      const { operator, args } = part;
      if (operator === "not") {
        const found = blame(args[0], !is, inner);
        // Where the spec has the negation itself, it is quoted and not made up.
        return is || found.span !== args[0].span ? found : { ...found, conjunct: spanText(part.span), span: part.span };
      }
      if (operator === "implies" && !is) return blame(args[1], is, inner);
      if (operator === (is ? "or" : "and"))
        return blame(args.find((arg) => value(arg).value === is) as Term, is, inner);
    } else if ((part.kind === "forall" && !is) || (part.kind === "exists" && is)) {
      const variables = part.binders.map(({ variable }) => variable);
      return blame(part.body, is, bind(inner, variables, evaluator.witness(part, inner)));
    } else if (part.kind === "if") {
      return blame(value(part.condition).value ? part.ifTrue : part.ifFalse, is, inner);
    } else if (part.kind === "let") {
      return blame(part.body, is, bind(inner, [part.variable], [value(part.value)]));
    } else if (part.kind === "call" && calls++ < DEEPEST_CALLS) {
      const types = compiler.function(part.callee).formals;
      const args = part.args.map((arg, k) => evaluator.evaluate(arg, inner, { type: types[k] }));
      if (part.callee.body.kind !== "literal")
        return blame(part.callee.body, is, bind(Scope.root(), part.callee.formals, args));
    }
    const text = spanText(part.span);
    return { conjunct: is ? `~(${text})` : text, span: part.span, bindings };
  };
  return blame(term, false, scope);
}

import type { Actions } from "../../system.js";
import type { Pattern } from "../../types/typed.js";
import { whenAll } from "../code/binders.js";
import { equal, fromCode } from "../code/conversions.js";
import type { Expr } from "../code/emitter.js";
import type { Scope, Terms } from "../code/scope.js";
import { conjuncts } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import { type Encoding, OUTSIDE } from "../values/encoding.js";

/** Emits `body` for where bound values match a pattern. */
export function whenMatches(
  terms: Terms,
  pattern: Pattern,
  values: readonly Expr[],
  scope: Scope,
  body: (scope: Scope) => void,
): void {
  const { emit } = terms;
  const from = (k: number, inner: Scope): void => {
    const arg = pattern.args[k];
    if (arg === undefined) whenAll(terms, conjuncts(pattern.where), inner, () => body(inner));
    else if (arg.kind !== "equal") from(k + 1, arg.kind === "bind" ? inner.with(arg.variable, values[k]) : inner);
    else {
      const expected = terms.settled(arg.term, inner, { type: values[k].type });
      emit.when(equal(emit, values[k], expected, arg.term.span), () => from(k + 1, inner));
    }
  };
  from(0, scope);
}

/** Gives the parameters of the actions of one name as codes. */
class Decoder {
  private readonly known: (readonly number[] | null | undefined)[] = [];

  constructor(
    private readonly actions: Actions,
    private readonly name: string,
    private readonly types: readonly Encoding[],
  ) {}

  codes(action: number): readonly number[] | null {
    if (action < 0) return null;
    if (this.known[action] === undefined) {
      const { name, args } = this.actions.get(action);
      const codes = name === this.name ? this.types.map((type, k) => type.fromValue(args[k])) : [OUTSIDE];
      this.known[action] = codes.includes(OUTSIDE) ? null : codes;
    }
    return this.known[action];
  }
}

/** The actions that a pattern may be matched against: their name after renaming, and their parameters' types. */
export interface Family {
  readonly actions: Actions;
  readonly name: string;
  readonly types: readonly Encoding[];
}

/** Whether the generated function's `action` matches. */
export function matchesAction(terms: Terms, pattern: Pattern, { actions, name, types }: Family, scope: Scope): Expr {
  const { emit } = terms;
  const codes = emit.hold(`${emit.link(new Decoder(actions, name, types))}.codes(action)`);
  const result = emit.fresh();
  emit.line(`let ${result} = false;`);
  if (types.some((type) => type.size === 0)) return emit.truth(result);
  emit.block(`if (${codes} !== null)`, () => {
    const values = types.map((type, k) => emit.bind(fromCode(emit, `${codes}[${k}]`, type)));
    whenMatches(terms, pattern, values, scope, () => emit.line(`${result} = true;`));
  });
  return emit.truth(result);
}

export function compileMatcher(
  compiler: Compiler,
  pattern: Pattern,
  family: Family,
  scope: Scope,
): (action: number) => boolean {
  const terms = compiler.terms();
  terms.emit.line(`return ${matchesAction(terms, pattern, family, scope).js};`);
  return terms.emit.finish("action");
}

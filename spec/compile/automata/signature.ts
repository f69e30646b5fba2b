import type { Span } from "../../diagnostic.js";
import type { ActionKind, SignatureEntry, Term, Variable } from "../../types/typed.js";
import { mentions } from "../../types/walk.js";
import type { Value } from "../../value.js";
import { whenAll } from "../code/binders.js";
import { constantValue, fromCode, registerToValue } from "../code/conversions.js";
import type { Expr, Register } from "../code/emitter.js";
import type { Scope } from "../code/scope.js";
import { solve } from "../code/solver.js";
import { conjuncts, predicate, reference } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import { type Encoding, OUTSIDE } from "../values/encoding.js";
import { type Path, pathsRead } from "./representatives.js";

export interface Parameter {
  /** Made up for a `const` parameter. */
  readonly variable: Variable;
  readonly type: Encoding;
  /** The value of a `const` parameter. */
  readonly fixed: Expr | null;
}

/** A line of a signature in one instance of an automaton: a set of actions. */
export class Entry {
  readonly kind: ActionKind;
  readonly span: Span;
  readonly parameters: readonly Parameter[];
  readonly where: readonly Term[];
  private test: ((codes: readonly number[]) => boolean) | undefined;

  /** `name` is the action's after all renaming. */
  constructor(
    private readonly compiler: Compiler,
    readonly declaration: SignatureEntry,
    readonly name: string,
    private readonly scope: Scope,
  ) {
    const terms = compiler.terms();
    this.kind = declaration.kind;
    this.span = declaration.span;
    this.where = conjuncts(declaration.where);
    this.parameters = declaration.parameters.map((parameter) => {
      if (parameter.kind === "variable") {
        return { variable: parameter, type: terms.declared(parameter.type, scope, parameter.span), fixed: null };
      }
      const { term } = parameter;
      const fixed = terms.constant(term, scope, "a `const` parameter");
      return { variable: { kind: "variable", name: "", type: term.type, span: term.span }, type: fixed.type, fixed };
    });
  }

  /** The codes of an action's parameters, or null if the action is not of this entry. */
  accept(args: readonly Value[]): number[] | null {
    if (args.length !== this.parameters.length) return null;
    const codes: number[] = [];
    for (const [k, { type, fixed }] of this.parameters.entries()) {
      const code = type.fromValue(args[k]);
      if (code === OUTSIDE || (fixed !== null && code !== type.fromValue(constantValue(fixed)))) return null;
      codes.push(code);
    }
    if (this.where.length === 0) return codes;
    this.test ??= this.compileTest();
    return this.test(codes) ? codes : null;
  }

  /** The parts of a parameter that decide whether an action is of this entry. */
  reads(k: number): Path[] {
    const { variable, fixed } = this.parameters[k];
    return fixed === null ? this.where.flatMap((term) => pathsRead(term, variable)) : [[]];
  }

  /**
   * The entry's actions. A parameter in `given` has that value alone, and what the `where` says of it is ignored.
   * One in `among` is taken from that set. Throws an InputError if there are too many.
   */
  enumerate(given: ReadonlyMap<number, Expr> = new Map(), among: ReadonlyMap<number, Expr> = new Map()): Value[][] {
    const terms = this.compiler.terms(Number.POSITIVE_INFINITY);
    const { parameters } = this;
    const known = parameters.map(({ fixed }, k) => fixed ?? given.get(k));
    let scope = parameters.reduce(
      (outer, { variable }, k) => (known[k] ? outer.with(variable, known[k]) : outer),
      this.scope,
    );
    const unknowns = parameters
      .filter((_, k) => !known[k])
      .map(({ variable, type }) => ({ variables: [variable], type }));
    const ignored = [...given.keys()].map((k) => parameters[k].variable);
    const where = this.where.filter((term) => !mentions(term, ignored));
    for (const [k, values] of among) {
      const { variable } = parameters[k];
      const set: Variable = { ...variable, type: { kind: "set", element: variable.type } };
      scope = scope.with(set, values);
      where.unshift(predicate("in", [reference(variable), reference(set)]));
    }
    const found = (inner: Scope): void =>
      terms.emit.line(`add([${parameters.map(({ variable }) => inner.value(variable).js)}]);`);
    solve(terms, unknowns, where, scope, { found });
    const all: Value[][] = [];
    terms.emit.finish<(add: (args: Register[]) => void) => void>("add")((args) =>
      all.push(args.map((arg, k) => registerToValue(arg, parameters[k].type))),
    );
    return all;
  }

  private compileTest(): (codes: readonly number[]) => boolean {
    const terms = this.compiler.terms();
    const scope = this.parameters.reduce(
      (outer, { variable, type, fixed }, k) => outer.with(variable, fixed ?? fromCode(terms.emit, `codes[${k}]`, type)),
      this.scope,
    );
    whenAll(terms, this.where, scope, () => terms.emit.line("return true;"));
    terms.emit.line("return false;");
    return terms.emit.finish("codes");
  }
}

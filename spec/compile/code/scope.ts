import type { Span } from "../../diagnostic.js";
import type { Term, Type, TypeParameter, Variable } from "../../types/typed.js";
import type { Encoding } from "../values/encoding.js";
import type { Blame } from "./conversions.js";
import type { Emitter, Expr } from "./emitter.js";

/** Compiles what only an assertion or a pattern over steps can see. */
export interface Surroundings {
  state?(terms: Terms, term: Term & { kind: "state" }, scope: Scope): Expr;
  quiescent?(terms: Terms): Expr;
  occurs?(terms: Terms, term: Term & { kind: "occurs" }, scope: Scope): Expr;
}

/** What names stand for: an immutable chain, whose links are numbered by `level`. */
export class Scope {
  private constructor(
    private readonly outer: Scope | null,
    private readonly name: Variable | TypeParameter | null,
    readonly meaning: Expr | Encoding | null,
    readonly level: number,
    readonly surroundings: Surroundings,
  ) {}

  static root(surroundings: Surroundings = {}): Scope {
    return new Scope(null, null, null, 0, surroundings);
  }

  with(variable: Variable, value: Expr): Scope {
    return new Scope(this, variable, value, this.level + 1, this.surroundings);
  }

  withType(parameter: TypeParameter, type: Encoding): Scope {
    return new Scope(this, parameter, type, this.level + 1, this.surroundings);
  }

  within(surroundings: Surroundings): Scope {
    return new Scope(this, null, null, this.level + 1, surroundings);
  }

  /** Of a variable that is in scope. */
  value(variable: Variable): Expr {
    return this.find(variable)?.meaning as Expr;
  }

  find(name: Variable | TypeParameter): Scope | null {
    let link: Scope | null = this;
    while (link !== null && link.name !== name) link = link.outer;
    return link;
  }
}

/**
 * The type that a term's user would like, so that its parts are built in that encoding from the start. With
 * `blame`, a value outside it is an error anyway, and a part may fail early.
 */
export interface Hint {
  readonly type: Encoding;
  readonly blame?: Blame;
}

/** Compiles terms into one generated function. */
export interface Terms {
  readonly emit: Emitter;
  /** How often the code now being emitted is repeated by unrolling, and how often by loops over whole types. */
  repeats: { readonly unrolled: number; readonly looped: number };
  term(term: Term, scope: Scope, hint?: Hint): Expr;
  /** The term in the hinted type, if it fits or must. */
  settled(term: Term, scope: Scope, hint: Hint | undefined): Expr;
  /** Throws an InputError, which calls the term `what`, unless it has one value. */
  constant(term: Term, scope: Scope, what: string, hint?: Hint): Expr;
  /** A type as it was written, with its ranges evaluated. */
  declared(type: Type, scope: Scope, span: Span): Encoding;
  /** The type with Int for every range but those that index an array. */
  widest(type: Type, scope: Scope, span: Span): Encoding;
}

// Statements, over local copies of the state variables.

import { EvaluationError, type Span } from "../../diagnostic.js";
import type { Choice, Statement, Term, Variable } from "../../types/typed.js";
import { subterms } from "../../types/walk.js";
import { each, whenAll } from "../code/binders.js";
import { type Blame, check, toCode, tryCode } from "../code/conversions.js";
import type { Cell, Expr, Register } from "../code/emitter.js";
import { keyHint } from "../code/hints.js";
import type { Scope, Terms } from "../code/scope.js";
import { writeCell } from "../code/slots.js";
import { solve } from "../code/solver.js";
import { lookUp, makeCase, part, payload, store, withPart } from "../code/structures.js";
import { conjuncts } from "../code/syntax.js";
import { unlessRefused } from "../failures.js";
import { MapEncoding } from "../values/collections.js";
import type { Encoding } from "../values/encoding.js";
import type { ArrayEncoding } from "../values/products.js";
import type { Spread } from "../values/spread.js";
import type { SumEncoding } from "../values/sums.js";

/** Runs an effect once for each combination of its choices, by replaying it like an odometer. */
export class Chooser {
  private readonly frames: { options: readonly Register[]; taken: number }[] = [];
  private at = 0;

  reset(): void {
    this.frames.length = 0;
    this.at = 0;
  }

  /** Whether the next choice is met for the first time, and so needs its options. */
  isNew(): boolean {
    return this.at === this.frames.length;
  }

  offer(options: ReadonlySet<Register>, span: Span): void {
    if (options.size === 0) throw new EvaluationError("there is nothing to choose", span);
    this.frames.push({ options: [...options], taken: 0 });
  }

  take(): Register {
    const { options, taken } = this.frames[this.at++];
    return options[taken];
  }

  /** Prepares the next run, if there is one. */
  advance(): boolean {
    const { frames } = this;
    this.at = 0;
    while (frames.length > 0) {
      const last = frames[frames.length - 1];
      if (++last.taken < last.options.length) return true;
      frames.pop();
    }
    return false;
  }
}

function root(target: Term): Variable {
  return target.kind === "variable" ? target.variable : root(subterms(target)[0]);
}

export function assignments(statements: readonly Statement[]): { variable: Variable; chooses: boolean }[] {
  return statements.flatMap((statement) => {
    if (statement.kind === "for") return assignments(statement.body);
    if (statement.kind === "if") return assignments([...statement.ifTrue, ...statement.ifFalse]);
    return [{ variable: root(statement.target), chooses: statement.value.kind === "choose" }];
  });
}

/** A small choice tests its guards in their turn, at little cost. */
const SMALL_CHOICE = 64;

/** Where solving fails, an unknown with up to so many values is tried one by one, so that its guards can protect it. */
export const MOST_RETRIED = 2 ** 16;

/** How a target lies in slots, if it is a variable that lies in several, or a part of one with slots of its own. */
function spreadOf(target: Term, scope: Scope): Spread | undefined {
  if (target.kind === "variable") return scope.value(target.variable).cell?.spread;
  return spreadOf(subterms(target)[0], scope)?.parts[target.kind === "field" ? target.index : 0];
}

export class Effects {
  /** The cells that statements have written, or whole variables where the place was not known. */
  private readonly written: Cell[] = [];

  constructor(
    private readonly terms: Terms,
    /** The generated code's name for its Chooser. */
    private readonly chooser: string,
  ) {}

  run(statements: readonly Statement[], scope: Scope): void {
    for (const statement of statements) this.statement(statement, scope);
  }

  mayWrite(slot: number): boolean {
    return this.written.some(({ base, spread }) => (base as number) <= slot && slot < (base as number) + spread.width);
  }

  value(value: Term | Choice, scope: Scope, type: Encoding, blame: Blame): Expr {
    if (value.kind !== "choose") return this.terms.settled(value, scope, { type, blame });
    return check(this.terms.emit, this.choose(value, scope), type, blame);
  }

  private choose({ variable, where, span }: Choice, scope: Scope): Expr {
    const { terms } = this;
    const { emit } = terms;
    const { chooser } = this;
    const options = emit.fresh();
    const found = (inner: Scope): void => emit.line(`${options}.add(${inner.value(variable).js});`);
    const type = terms.declared(variable.type, scope, variable.span);
    const gather = (enumerateUpTo: number): void => {
      emit.line(`${options} = new Set();`);
      solve(terms, [{ variables: [variable], type }], [where], scope, { enumerateUpTo, found });
    };
    const retries = where !== null && SMALL_CHOICE < type.size && type.size <= MOST_RETRIED;
    const retry = retries ? unlessRefused(() => emit.capture(() => gather(MOST_RETRIED))) : undefined;
    emit.block(`if (${chooser}.isNew())`, () => {
      emit.line(`let ${options};`);
      if (retry === undefined) gather(SMALL_CHOICE);
      else {
        emit.block("try", () => gather(SMALL_CHOICE));
        emit.block("catch", () => emit.line(retry.lines));
      }
      emit.line(`${chooser}.offer(${options}, ${emit.link(span)});`);
    });
    return { js: emit.hold(`${chooser}.take()`), type };
  }

  private statement(statement: Statement, scope: Scope): void {
    const { terms } = this;
    const { emit } = terms;
    switch (statement.kind) {
      case "assign": {
        const { target, value, span } = statement;
        const blame = { span, role: `in the value stored in \`${root(target).name}\`` };
        this.update(target, scope, (type) => this.value(value, scope, type, blame));
        break;
      }
      case "if": {
        const condition = terms.term(statement.condition, scope);
        if (condition.value !== undefined) {
          this.run(condition.value ? statement.ifTrue : statement.ifFalse, scope);
        } else {
          emit.block(`if (${condition.js})`, () => this.run(statement.ifTrue, scope));
          if (statement.ifFalse.length > 0) emit.block("else", () => this.run(statement.ifFalse, scope));
        }
        break;
      }
      case "for": {
        const { binder, where, body } = statement;
        const { variable, set } = binder;
        const type = terms.declared(variable.type, scope, variable.span);
        each(terms, binder, scope, (inner) => {
          const ofType = set === null || `(${tryCode(emit, inner.value(variable), type, variable.span)} >= 0)`;
          emit.when(emit.truth(ofType), () => whenAll(terms, conjuncts(where), inner, () => this.run(body, inner)));
        });
        break;
      }
    }
  }

  /** Stores in `target` what `make` builds, in the type that it is given, from what `read` finds there now. */
  private update(target: Term, scope: Scope, make: (type: Encoding, read: () => Expr) => Expr): void {
    const { terms } = this;
    const { emit } = terms;
    const { span } = target;
    if (spreadOf(target, scope) !== undefined) {
      const old = terms.term(target, scope);
      const cell = old.cell as Cell;
      this.written.push(typeof cell.base === "number" ? cell : (scope.value(root(target)).cell as Cell));
      writeCell(
        emit,
        cell,
        make(old.type, () => old),
      );
      return;
    }
    if (target.kind === "variable") {
      const local = scope.value(target.variable);
      emit.line(`${local.js} = ${make(local.type, () => local).js};`);
      return;
    }
    const [container, selector] = subterms(target);
    this.update(container, scope, (_, read) => {
      const whole = emit.bind(read());
      if (whole.type.size === 0) return whole;
      if (target.kind === "field") {
        const old = part(emit, whole, target.index);
        return withPart(
          emit,
          whole,
          target.index,
          make(old.type, () => old),
        );
      }
      if (selector === undefined) {
        const index = target.kind === "payload" ? target.index : 1;
        const old = emit.bind(payload(emit, whole, index, span));
        return makeCase(
          emit,
          whole.type as SumEncoding,
          index,
          make(old.type, () => old),
        );
      }
      const type = whole.type as ArrayEncoding | MapEncoding;
      const role = type instanceof MapEncoding ? "the keys of the map" : "the indices of the array";
      const hint = keyHint({ type, blame: { span, role } });
      if (hint === undefined) return this.updateSequence(whole, terms.term(selector, scope), span, make);
      const key = emit.bind(terms.settled(selector, scope, hint));
      return store(
        emit,
        whole,
        key,
        make(type.element, () => lookUp(emit, whole, key, span)),
        span,
      );
    });
  }

  private updateSequence(whole: Expr, index: Expr, span: Span, make: (type: Encoding, read: () => Expr) => Expr): Expr {
    const { emit } = this.terms;
    const at = emit.bind(index);
    const old = emit.bind(lookUp(emit, whole, at, span));
    const item = toCode(
      emit,
      make(old.type, () => old),
    );
    return { js: `${emit.link(whole.type)}.table.splice(${whole.js}, ${at.js}, 1, ${item}, -1)`, type: whole.type };
  }
}

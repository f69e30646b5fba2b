// Finds the values of unknowns that satisfy a conjunction, without enumerating those that it names.

import type { Binder, Term, Variable } from "../../types/typed.js";
import { mentions } from "../../types/walk.js";
import { MOST_VALUES } from "../limits.js";
import type { Encoding } from "../values/encoding.js";
import type { SumEncoding } from "../values/sums.js";
import { eachItem, eachOfAll, eachValue, whenAll } from "./binders.js";
import { equal, fits, fromCode, tryCode, widen } from "./conversions.js";
import type { Expr } from "./emitter.js";
import type { Scope, Terms } from "./scope.js";
import { isCase, knownPayload, part } from "./structures.js";
import { binderMentions, conjuncts, isOperator, predicate, reference } from "./syntax.js";

export interface Unknown {
  /** Its names: in the signature and in the pattern, say. The last is the one for messages. */
  readonly variables: readonly Variable[];
  readonly type: Encoding;
}

export interface Solving {
  /** Unknowns with at most so many values are enumerated at once, so that every guard is tested in its turn. */
  readonly enumerateUpTo?: number;
  /** Code for the flag to raise when the conjunction names a value outside an unknown's type. */
  readonly outside?: (unknown: Unknown) => string | undefined;
  /** Emits what happens for a solution. One may be found more than once. */
  readonly found: (scope: Scope) => void;
}

/** The parts of a term that builds a tuple, a union's case or an `embed`. */
function components(term: Term): readonly Term[] | null {
  if (term.kind === "tuple") return term.items;
  if (term.kind === "case" && term.payload !== null) return [term.payload];
  return isOperator(term, "embed") ? term.args : null;
}

/** Whether knowing the value of `term` gives that of the unknown. */
function exposes(term: Term, unknown: Unknown): boolean {
  if (term.kind === "variable") return unknown.variables.includes(term.variable);
  return components(term)?.some((inner) => exposes(inner, unknown)) ?? false;
}

/** Whether `term` can be true only for values of the unknown that it states. */
function names(term: Term, unknown: Unknown): boolean {
  const free = (inner: Term): boolean => !mentions(inner, unknown.variables);
  const branch = (inner: Term): boolean => (inner.kind === "literal" && inner.value === false) || names(inner, unknown);
  if (term.kind === "if") return free(term.condition) && branch(term.ifTrue) && branch(term.ifFalse);
  if (term.kind === "let") return free(term.value) && names(term.body, unknown);
  if (term.kind === "exists") {
    return !term.binders.some((binder) => binderMentions(binder, unknown.variables)) && names(term.body, unknown);
  }
  if (term.kind !== "operator") return false;
  const [left, right] = term.args;
  switch (term.operator) {
    case "and":
      return term.args.some((inner) => names(inner, unknown));
    case "or":
      return term.args.every(branch);
    case "equal":
      return (exposes(left, unknown) && free(right)) || (exposes(right, unknown) && free(left));
    case "in":
      return exposes(left, unknown) && free(right);
    default:
      return false;
  }
}

/** Binders as unknowns, if all range over types, and one of those is too large to list. */
export function largeUnknowns(terms: Terms, binders: readonly Binder[], scope: Scope): Unknown[] | null {
  if (binders.some(({ set }) => set !== null)) return null;
  const unknowns = binders.map(({ variable }) => ({
    variables: [variable],
    type: terms.declared(variable.type, scope, variable.span),
  }));
  return unknowns.some(({ type }) => type.size > MOST_VALUES) ? unknowns : null;
}

interface Goal {
  readonly pending: readonly Term[];
  readonly open: readonly Unknown[];
  readonly scope: Scope;
}

type Pair = readonly [pattern: Term, value: Expr];

class Solver {
  constructor(
    private readonly terms: Terms,
    private readonly options: Solving,
  ) {}

  solve(goal: Goal): void {
    const { pending, open, scope } = goal;
    const waiting = pending.findIndex((term) => !isClosed(term, open));
    const ready = waiting < 0 ? pending.length : waiting;
    const small = open.find(({ type }) => type.size <= (this.options.enumerateUpTo ?? 0));
    if (small !== undefined) this.enumerate(small, goal);
    else if (ready > 0) {
      whenAll(this.terms, pending.slice(0, ready), scope, () => this.solve({ ...goal, pending: pending.slice(ready) }));
    } else if (open.length === 0) this.options.found(scope);
    else this.narrow(goal);
  }

  /** Gives some unknown a value, when the first conjunct cannot be tested yet. */
  private narrow(goal: Goal): void {
    const { pending, open, scope } = goal;
    const unnamed = open.filter((unknown) => !pending.some((term) => names(term, unknown)));
    const needed = unnamed.find(({ variables }) => pending.length === 0 || mentions(pending[0], variables));
    // A conjunct that cannot be tested waits, in its place, for one that names its unknowns.
    for (const [k, term] of needed === undefined ? pending.entries() : []) {
      const replaced = (by: readonly Term[]): Term[] => pending.toSpliced(k, 1, ...by.flatMap(conjuncts));
      if (isClosed(term, open)) {
        whenAll(this.terms, [term], scope, () => this.solve({ ...goal, pending: replaced([]) }));
        return;
      }
      if (open.some((unknown) => names(term, unknown)) && this.use(term, goal, replaced)) return;
    }
    this.enumerate(needed ?? unnamed[0] ?? open.reduce((a, b) => (b.type.size < a.type.size ? b : a)), goal);
  }

  /** Emits the search that a naming conjunct allows, unless it needs other unknowns first. */
  private use(term: Term, goal: Goal, replaced: (by: readonly Term[]) => Term[]): boolean {
    const { terms } = this;
    const { open, scope } = goal;
    const closed = (inner: Term): boolean => isClosed(inner, open);
    const then = (by: readonly Term[], inner: Scope = scope): void =>
      this.solve({ open, pending: replaced(by), scope: inner });
    const negated = (inner: Term): Term => predicate("not", [inner]);
    if (term.kind === "if") {
      if (!closed(term.condition)) return false;
      then([term.condition, term.ifTrue]);
      then([negated(term.condition), term.ifFalse]);
    } else if (term.kind === "let") {
      if (!closed(term.value)) return false;
      then([term.body], scope.with(term.variable, terms.emit.bind(terms.term(term.value, scope))));
    } else if (term.kind === "exists") {
      if (term.binders.some((binder) => open.some(({ variables }) => binderMentions(binder, variables)))) return false;
      const inner = largeUnknowns(terms, term.binders, scope);
      if (inner !== null) this.solve({ open: [...open, ...inner], pending: replaced([term.body]), scope });
      else eachOfAll(terms, term.binders, scope, (bound) => then([term.body], bound));
    } else if (isOperator(term, "or")) {
      for (const [k, branch] of term.args.entries()) then([...term.args.slice(0, k).map(negated), branch]);
    } else if (term.kind === "operator") {
      const [pattern, known] = term.operator === "equal" && closed(term.args[0]) ? term.args.toReversed() : term.args;
      if (!closed(known)) return false;
      const match = (value: Expr): void => this.match([[pattern, value]], { ...goal, pending: replaced([]) });
      const [{ variables }] = open.filter((unknown) => exposes(pattern, unknown));
      if (term.operator === "in") eachItem(terms, known, scope, variables[variables.length - 1], match);
      else match(terms.emit.bind(terms.term(known, scope, this.hintFor(pattern, open))));
    }
    return true;
  }

  private hintFor(pattern: Term, open: readonly Unknown[]): { type: Encoding } | undefined {
    return pattern.kind === "variable" ? open.find((unknown) => exposes(pattern, unknown)) : undefined;
  }

  /** Takes bound values apart along their patterns. */
  private match(pairs: readonly Pair[], goal: Goal): void {
    if (pairs.length === 0) {
      this.solve(goal);
      return;
    }
    const { emit } = this.terms;
    const [[pattern, value], ...rest] = pairs;
    if (value.type.size === 0) return;
    const unknown = goal.open.find((each) => exposes(pattern, each));
    const inner = components(pattern) ?? [];
    if (isClosed(pattern, goal.open)) {
      const expected = this.terms.settled(pattern, goal.scope, { type: value.type });
      emit.when(equal(emit, value, expected, pattern.span), () => this.match(rest, goal));
    } else if (unknown === undefined) {
      // Such as `k + 1`: it is compared once its unknowns have values.
      const variable: Variable = { kind: "variable", name: "", type: pattern.type, span: pattern.span };
      const pending = [predicate("equal", [pattern, reference(variable)]), ...goal.pending];
      this.match(rest, { ...goal, pending, scope: goal.scope.with(variable, value) });
    } else if (pattern.kind === "variable") {
      this.assign(unknown, value, pattern, goal, (bound) => this.match(rest, bind(goal, unknown, bound)));
    } else if (pattern.kind === "tuple") {
      const parts = inner.map((item, k): Pair => [item, emit.bind(part(emit, value, k))]);
      // Comparing first spares warnings about values in tuples that do not match anyway.
      const closed = ([item]: Pair): number => Number(isClosed(item, goal.open));
      this.match([...parts.sort((a, b) => closed(b) - closed(a)), ...rest], goal);
    } else {
      const index = pattern.kind === "case" ? pattern.index : 1;
      emit.when(isCase(emit, value, index), () => {
        const payload = emit.bind(knownPayload(emit, value.js, value.type as SumEncoding, index));
        this.match([[inner[0], payload], ...rest], goal);
      });
    }
  }

  private assign(unknown: Unknown, value: Expr, { span }: Term, goal: Goal, then: (value: Expr) => void): void {
    const { emit } = this.terms;
    const { type } = unknown;
    if (fits(emit, value, type, span)) {
      then(emit.bind(widen(emit, value, type)));
      return;
    }
    const code = emit.hold(tryCode(emit, value, type, span));
    emit.block(`if (${code} < 0)`, () => this.noteOutside(unknown, bind(goal, unknown, value)));
    if (type.size > 0) emit.block("else", () => then(emit.bind(fromCode(emit, code, type))));
  }

  /** A value that the rest of the conjunction rules out anyway is no loss. */
  private noteOutside(unknown: Unknown, { pending, open, scope }: Goal): void {
    const flag = this.options.outside?.(unknown);
    if (flag === undefined) return;
    const { emit } = this.terms;
    const raise = (): void => emit.line(`${flag} = 1;`);
    const testable = pending.filter((term) => isClosed(term, open));
    emit.block(`if (${flag} === 0) try`, () => whenAll(this.terms, testable, scope, raise));
    emit.block("catch", raise);
  }

  private enumerate(unknown: Unknown, goal: Goal): void {
    const variable = unknown.variables[unknown.variables.length - 1];
    const help = `state its value, as in \`${variable.name} = ...\` or \`${variable.name} \\in ...\`, or give it a smaller type`;
    eachValue(this.terms, unknown.type, variable, (value) => this.solve(bind(goal, unknown, value)), help);
  }
}

function isClosed(term: Term, open: readonly Unknown[]): boolean {
  return !open.some(({ variables }) => mentions(term, variables));
}

function bind({ pending, open, scope }: Goal, unknown: Unknown, value: Expr): Goal {
  return {
    pending,
    open: open.filter((other) => other !== unknown),
    scope: unknown.variables.reduce((outer, variable) => outer.with(variable, value), scope),
  };
}

export function solve(
  terms: Terms,
  unknowns: readonly Unknown[],
  conditions: readonly (Term | null)[],
  scope: Scope,
  options: Solving,
): void {
  new Solver(terms, options).solve({ pending: conditions.flatMap(conjuncts), open: unknowns, scope });
}

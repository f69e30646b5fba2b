// Ranging over domains.

import { inputError } from "../../diagnostic.js";
import type { Binder, Term, Variable } from "../../types/typed.js";
import { count, MOST_COMBINATIONS, requireEnumerable } from "../limits.js";
import type { Encoding } from "../values/encoding.js";
import { forEachItem, intervalEnds, typeOf } from "./collections.js";
import { constantOf, fromCode } from "./conversions.js";
import type { Expr } from "./emitter.js";
import type { Scope, Terms } from "./scope.js";
import { isOperator, predicate } from "./syntax.js";

const WIDEST_UNROLLED = 16;

/** Code is repeated at most this often. Starting `repeats.unrolled` at Infinity turns unrolling off. */
const MOST_UNROLLED = 128;

function repeating(terms: Terms, unrolled: number, looped: number, body: () => void): void {
  const outer = terms.repeats;
  terms.repeats = { unrolled: outer.unrolled * unrolled, looped: outer.looped * looped };
  try {
    body();
  } finally {
    terms.repeats = outer;
  }
}

function unrolls(terms: Terms, size: number): boolean {
  return size <= 1 || (size <= WIDEST_UNROLLED && size * terms.repeats.unrolled <= MOST_UNROLLED);
}

function unroll(terms: Terms, codes: readonly number[], type: Encoding, body: (value: Expr) => void): void {
  repeating(terms, codes.length, 1, () => {
    for (const code of codes) body(constantOf(code, type));
  });
}

/** Emits `body` for each value of a type, in ascending order. */
export function eachValue(
  terms: Terms,
  type: Encoding,
  { name, span }: Pick<Variable, "name" | "span">,
  body: (value: Expr) => void,
  help?: string,
): void {
  const { emit, repeats } = terms;
  requireEnumerable(type, name, span, help);
  if (repeats.looped * type.size > MOST_COMBINATIONS) {
    const message = `with the variables around it, \`${name}\` takes more than ${count(MOST_COMBINATIONS)} values`;
    throw inputError("domain-too-large", message, span, help);
  }
  if (unrolls(terms, type.size)) {
    unroll(terms, type.codes(), type, body);
    return;
  }
  const at = emit.fresh("v");
  const code = type.packed ? at : `${emit.link(type.codes())}[${at}]`;
  emit.block(`for (let ${at} = 0; ${at} < ${type.size}; ${at}++)`, () =>
    repeating(terms, 1, type.size, () => body(emit.bind(fromCode(emit, code, type)))),
  );
}

function eachBetween(
  terms: Terms,
  ends: readonly Term[],
  scope: Scope,
  variable: Variable,
  body: (value: Expr) => void,
): void {
  const { emit } = terms;
  const [low, high] = ends.map((end) => terms.term(end, scope));
  if (low.value !== undefined && high.value !== undefined) {
    eachValue(terms, emit.encodings.range(low.value as number, high.value as number), variable, body);
    return;
  }
  const [from, to, type] = intervalEnds(emit, low, high, ends[0].span);
  if (type.size === 0) return;
  const at = emit.fresh("v");
  emit.block(`for (let ${at} = ${from}; ${at} <= ${to}; ${at}++)`, () => body(emit.bind({ js: at, type })));
}

/** Emits `body` for each item of a collection. `variable` is for messages. */
export function eachItem(terms: Terms, set: Term, scope: Scope, variable: Variable, body: (value: Expr) => void): void {
  if (isOperator(set, "interval")) {
    eachBetween(terms, set.args, scope, variable, body);
    return;
  }
  const collection = terms.term(set, scope);
  const codes = collection.value === undefined ? null : typeOf(collection).items(collection.value as number);
  if (codes !== null && unrolls(terms, codes.length)) unroll(terms, codes, typeOf(collection).element, body);
  else forEachItem(terms.emit, collection, body);
}

export function each(terms: Terms, { variable, set }: Binder, scope: Scope, body: (scope: Scope) => void): void {
  const visit = (value: Expr): void => body(scope.with(variable, value));
  if (set !== null) eachItem(terms, set, scope, variable, visit);
  else {
    const help = `range over a set instead, as in \`${variable.name} \\in S\``;
    eachValue(terms, terms.declared(variable.type, scope, variable.span), variable, visit, help);
  }
}

export function eachOfAll(terms: Terms, binders: readonly Binder[], scope: Scope, body: (scope: Scope) => void): void {
  if (binders.length === 0) body(scope);
  else each(terms, binders[0], scope, (inner) => eachOfAll(terms, binders.slice(1), inner, body));
}

export function whenAll(terms: Terms, conditions: readonly Term[], scope: Scope, body: () => void): void {
  if (conditions.length === 0) body();
  else terms.emit.when(terms.term(predicate("and", conditions), scope), body);
}

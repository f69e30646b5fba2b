// The ways to make and finish a Draft.

import type { Span } from "../diagnostic.js";
import type { Expression } from "../syntax/ast.js";
import type { Context, Draft } from "./context.js";
import { BOOL, compatible, FAILED, formatStructure, formatType, isCollection, isInteger } from "./relations.js";
import type { Scope } from "./scope.js";
import type { Operator, Term, Type } from "./typed.js";

export function failedTerm(span: Span): Term {
  return { kind: "literal", value: 0, type: FAILED, span };
}

/** For a term whose error has been reported. Its `parts` are still searched for errors of their own. */
export function failedDraft(span: Span, parts: readonly Draft[] = []): Draft {
  for (const part of parts) part.finish(FAILED);
  return { shape: FAILED, finish: () => failedTerm(span) };
}

export function operation(operator: Operator, args: readonly Term[], type: Type, span: Span): Term {
  return { kind: "operator", operator, args, type, span };
}

function mismatchHelp(expected: Type, found: Type): string | undefined {
  if (expected.kind === "null" && compatible(expected.element, found)) return "wrap the value: `embed(x)`";
  if (found.kind === "null" && compatible(found.element, expected)) return "unwrap it with `x.val`, once `x ~= nil`";
  if (expected === BOOL && found.kind === "null") return "compare it: `x ~= nil`";
  if (expected === BOOL && isInteger(found)) return "numbers are not truth values: write `true`, `false` or `x ~= 0`";
  if (isCollection(expected) && compatible(expected.element, found)) return "for one element alone, write `{x}`";
  if (expected.kind === "array" && (isCollection(found) || compatible(expected.element, found))) {
    return "an array with one value throughout is `constant(v)`";
  }
  if (expected.kind === "map" && isCollection(found)) return "the map with no keys is `empty`";
  if (isCollection(expected) && found.kind === "tuple")
    return "a set or a sequence is written `{a, b}`; `[a, b]` is a tuple";
  if (expected.kind === "tag") return "a tag compares only with a case's name or another tag";
  if (expected.kind === "string" && found.kind === "enum") return "a string is written in double quotes";
  if (expected.kind === "enum" && found.kind === "string") return "a case is written without quotes";
  const named = [expected, found].filter((type) => formatType(type) !== formatStructure(type));
  return named.map((type) => `${formatType(type)} is ${formatStructure(type)}`).join("; ") || undefined;
}

export function reportMismatch(context: Context, span: Span, expected: Type, found: Type): void {
  const [wanted, seen] = [formatType(expected), formatType(found)];
  const message = `expected ${wanted}, found ${wanted === seen ? "another type of that name" : seen}`;
  context.reporter.error("type-mismatch", message, span, mismatchHelp(expected, found));
}

export function conform(context: Context, term: Term, expected: Type): Term {
  if (!compatible(term.type, expected)) reportMismatch(context, term.span, expected, term.type);
  return term;
}

/** For a term whose type owes nothing to its context. */
export function settled(context: Context, term: Term): Draft {
  return { shape: term.type, finish: (expected) => conform(context, term, expected) };
}

export function check(context: Context, syntax: Expression, expected: Type, scope: Scope): Term {
  return context.draft(syntax, scope).finish(expected);
}

export function checkCondition(context: Context, syntax: Expression | null, scope: Scope): Term | null {
  return syntax && check(context, syntax, BOOL, scope);
}

/** Finishes a draft of which the context knows nothing. */
export function alone(draft: Draft): Term {
  return draft.finish(draft.shape);
}

export function infer(context: Context, syntax: Expression, scope: Scope): Term {
  return alone(context.draft(syntax, scope));
}

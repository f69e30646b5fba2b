// What a name in a term refers to, with or without arguments.

import type { Span } from "../diagnostic.js";
import type { ExpressionOf, Name } from "../syntax/ast.js";
import { BUILT_IN_TYPES, describeType } from "./annotations.js";
import { type Context, type Draft, listNames, noteVariable, plural, reportClash, reportUnknown } from "./context.js";
import { conform, failedDraft, failedTerm, operation, settled } from "./drafts.js";
import type { Declared, DeclaredValue } from "./names.js";
import { apply, BUILT_INS, type TypedOperator, tagOf } from "./operators.js";
import { BOOL, caseNames, FAILED, formatType, HOLE } from "./relations.js";
import { findLocal, localNames, type Scope } from "./scope.js";
import { enter, membersOf, type Place, pathTo } from "./state.js";
import type { FunctionDefinition, Term, Type } from "./typed.js";

const FOREIGN_NAMES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "null None NULL undefined none": "write `nil`",
    "Some Just": "write `embed(v)`",
    "True TRUE": "write `true`",
    "False FALSE": "write `false`",
    not: "write `~` for “not”",
    "length Len": "write `len(s)` for a sequence, or `size(s)` for a set",
    "card Cardinality": "write `size(s)`",
    "append Append push": "write `s |- e`",
    "contains member": "write `e \\in s`",
    isEmpty: "write `s = {}`",
    floor: "write `div(a, b)`, which rounds down",
  }).flatMap(([names, help]) => names.split(" ").map((name) => [name, help])),
);

/** A name, and the arguments that follow it. */
interface Use {
  readonly name: Name;
  readonly args: readonly Draft[] | null;
  readonly spans: readonly Span[];
  readonly span: Span;
}

export function describeFunction({ name, formals, result }: FunctionDefinition): string {
  const listed = formals.map((formal) => `${formal.name}: ${formatType(formal.type)}`).join(", ");
  return `let ${name}${listed && `(${listed})`}: ${formatType(result)}`;
}

function unknownHelp(context: Context, name: string, scope: Scope): string | undefined {
  if (scope.unreadable?.names.has(name)) return scope.unreadable.why;
  const inside = scope.subject && pathTo(scope.subject, name);
  if (inside) return `it belongs to a component: write \`${inside}\``;
  const side = scope.sides?.find((automaton) => membersOf(automaton).has(name));
  if (side) return `say whose it is: \`${side.name}.${name}\``;
  if (
    context.names.type.lookup(scope.module, name).length > 0 ||
    scope.typeParameters.has(name) ||
    BUILT_IN_TYPES.includes(name)
  ) {
    return `\`${name}\` is a type: write \`\\A x: ${name} (p)\` to range over it, or \`{x: ${name}}\` for the set of its values`;
  }
  return FOREIGN_NAMES.get(name);
}

function reportUnknownValue(context: Context, { name, args, span }: Use, scope: Scope): Draft {
  const candidates = (): string[] => [
    ...localNames(scope),
    ...(scope.subject ? membersOf(scope.subject).keys() : []),
    ...(scope.sides ?? []).map((side) => side.name),
    ...context.names.value.visible(scope.module).map((entry) => entry.name.text),
    ...BUILT_INS.keys(),
  ];
  const help = unknownHelp(context, name.text, scope);
  reportUnknown(context, scope.module, name, { kind: args ? "function" : "name", candidates, help });
  return failedDraft(span, args ?? []);
}

function buildCase(context: Context, { name, args, span }: Use, type: Type): Term {
  const index = caseNames(type).indexOf(name.text);
  const owner = type.kind === "tag" ? type.union : type;
  const definition = context.members.get(owner)?.[index].span ?? null;
  context.observer?.resolved(name.span, definition, () => describeType(formatType(owner), owner));
  const payload = type.kind === "union" ? type.cases[index].type : null;
  if (payload === null ? args === null : args?.length === 1) {
    return { kind: "case", index, payload: payload && (args?.[0].finish(payload) ?? null), type, span };
  }
  const message = `\`${name.text}\` takes ${payload ? `one value, of type ${formatType(payload)}` : "no value here"}`;
  const help = payload
    ? `write \`${name.text}(v)\`, or \`tag(x) = ${name.text}\` to test for the case`
    : `write \`${name.text}\` alone`;
  context.reporter.error("argument-count", message, span, help);
  return failedDraft(span, args ?? []).finish(FAILED);
}

/** Of several types with a case of this name, the context picks one. */
function caseDraft(context: Context, use: Use, types: readonly Type[]): Draft {
  const { name, args, span } = use;
  if (types.includes(FAILED)) return failedDraft(span, args ?? []);
  return {
    shape: types.length === 1 ? types[0] : HOLE,
    finish(expected) {
      if (expected === FAILED) return failedDraft(span, args ?? []).finish(FAILED);
      if (caseNames(expected).includes(name.text)) return buildCase(context, use, expected);
      if (expected.kind === "tag") {
        const help = `its cases are ${listNames(caseNames(expected))}`;
        context.reporter.error(
          "type-mismatch",
          `\`${name.text}\` is not a case of ${expected.union.name}`,
          name.span,
          help,
        );
      } else if (types.length === 1 || expected !== HOLE)
        return conform(context, buildCase(context, use, types[0]), expected);
      else {
        const message = `\`${name.text}\` is a case of ${types.map(formatType).join(" and of ")}`;
        context.reporter.error("ambiguous-name", message, name.span, "use it where its type is known, or rename one");
      }
      return failedTerm(span);
    },
  };
}

function callDraft(context: Context, { name, args, span }: Use, declared: Declared<"let">): Draft {
  const callee = context.function(declared);
  const given = args ?? [];
  if (callee === null) return failedDraft(span, given);
  context.observer?.resolved(name.span, callee.span, () => describeFunction(callee));
  if (given.length === callee.formals.length) {
    const finished = given.map((arg, k) => arg.finish(callee.formals[k].type));
    return settled(context, { kind: "call", callee, args: finished, type: callee.result, span });
  }
  const message = `\`${name.text}\` takes ${plural(callee.formals.length, "argument")}, not ${given.length}`;
  context.reporter.error("argument-count", message, span, `it is declared as \`${describeFunction(callee)}\``);
  return failedDraft(span, given);
}

function declaredDraft(context: Context, use: Use, found: readonly DeclaredValue[]): Draft {
  const { name, args, span } = use;
  const [first] = found;
  if (found.every((entry) => entry.kind === "case")) {
    return caseDraft(context, use, [...new Set(found.map(({ owner }) => context.type(owner)))]);
  }
  if (found.every(({ kind }) => kind === "const")) {
    const constant = context.constant(name.text);
    if (constant === null) return failedDraft(span);
    context.observer?.resolved(name.span, constant.span, () => `const ${name.text}: ${formatType(constant.type)}`);
    return settled(context, { kind: "constant", constant, type: constant.type, span });
  }
  if (found.length === 1 && first.kind === "let") return callDraft(context, use, first);
  reportClash(context, name, found);
  return failedDraft(span, args ?? []);
}

function builtInDraft(context: Context, { name, args, spans, span }: Use, scope: Scope): Draft {
  context.observer?.resolved(name.span, null, () => BUILT_INS.get(name.text) ?? "");
  const operands = args ?? [];
  if (name.text === "tag") return tagOf(context, operands, span);
  if (name.text !== "quiescent")
    return apply(context, { operator: name.text as TypedOperator, shown: name.text, operands, spans, span });
  if (operands.length > 0) context.reporter.error("argument-count", "`quiescent` takes no arguments", span);
  if (scope.subject === undefined) {
    const message = "`quiescent` belongs in an invariant, a `reachable`, a property or a constraint";
    context.reporter.error("misplaced-quiescent", message, span);
  }
  return settled(context, operation("quiescent", [], BOOL, span));
}

function lookUp(context: Context, name: Name, scope: Scope): Draft | Place {
  const { text, span } = name;
  const local = findLocal(scope, text);
  if (local) {
    noteVariable(context, span, local.variable);
    return settled(context, { kind: "variable", variable: local.variable, type: local.variable.type, span });
  }
  const member = scope.subject && enter(context, { automaton: scope.subject, side: 0, path: [] }, name, span);
  if (member) return member;
  const found = context.names.value.lookup(scope.module, text);
  const sides = scope.sides ?? (scope.subject && found.length === 0 ? [scope.subject] : []);
  const side = sides.findIndex((automaton) => automaton.name === text);
  if (side >= 0) return { automaton: sides[side], side: side as 0 | 1, path: [] };
  const use = { name, args: null, spans: [], span };
  if (found.length > 0) return declaredDraft(context, use, found);
  return BUILT_INS.has(text) ? builtInDraft(context, use, scope) : reportUnknownValue(context, use, scope);
}

export function nameDraft(context: Context, name: Name, scope: Scope): Draft | Place {
  const draft = lookUp(context, name, scope);
  if (!("shape" in draft) || draft.shape.kind === "tag") return draft;
  // Beside a tag only a case makes sense, so there no variable hides one.
  const isTag = (type: Type): boolean => type.kind === "tag" && caseNames(type).includes(name.text);
  const use = { name, args: null, spans: [], span: name.span };
  return {
    shape: draft.shape,
    finish: (expected) => (isTag(expected) ? buildCase(context, use, expected) : draft.finish(expected)),
  };
}

function takesArguments(entry: DeclaredValue): boolean {
  return entry.kind === "let" || (entry.kind === "case" && entry.owner.syntax.body.kind === "union");
}

/** Variables, constants and cases of enumerations are never called, so they hide no function. */
export function applicationDraft(
  context: Context,
  { callee: name, args, span }: ExpressionOf<"call">,
  scope: Scope,
): Draft {
  const use = { name, args: args.map((arg) => context.draft(arg, scope)), spans: args.map((arg) => arg.span), span };
  const all = context.names.value.lookup(scope.module, name.text);
  const found = all.filter(takesArguments);
  if (found.length > 0) return declaredDraft(context, use, found);
  if (BUILT_INS.has(name.text)) return builtInDraft(context, use, scope);
  const isValue =
    all.length > 0 || findLocal(scope, name.text) || (scope.subject && membersOf(scope.subject).has(name.text));
  if (!isValue) return reportUnknownValue(context, use, scope);
  context.reporter.error(
    "not-a-function",
    `\`${name.text}\` is not a function`,
    name.span,
    "an index goes in square brackets, `a[i]`",
  );
  return failedDraft(span, use.args);
}

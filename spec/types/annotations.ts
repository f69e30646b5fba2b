// Types as written, and the variables that they are given to.

import { type Span, spanText } from "../diagnostic.js";
import type * as ast from "../syntax/ast.js";
import { limits } from "../syntax/limits.js";
import { type Context, declareVariable, plural, resolve } from "./context.js";
import { check, infer, operation } from "./drafts.js";
import { type Declared, requireDistinct } from "./names.js";
import {
  BASIC_TYPES,
  CONSTRUCTORS,
  type Container,
  FAILED,
  formatStructure,
  formatType,
  INT,
  isCollection,
  measure,
  nameType,
  widen,
} from "./relations.js";
import { bind, fileScope, findLocal, type Local, type Scope, withLocals } from "./scope.js";
import type { Binder, Term, Type, Variable } from "./typed.js";
import { findTerm, observes } from "./walk.js";

const CONTAINERS = new Map<string, Container["kind"]>(
  Object.entries(CONSTRUCTORS).map(([kind, name]) => [name, kind as Container["kind"]]),
);

export const BUILT_IN_TYPES: readonly string[] = [...BASIC_TYPES.keys(), ...CONTAINERS.keys()];

const FOREIGN_TYPES: ReadonlyMap<string, string> = new Map(
  Object.entries({
    "Boolean boolean BOOLEAN": "write `Bool`",
    "Integer integer number byte": "write `Int`, or a range such as `0..9`",
    "List Sequence Queue": "write `Seq[T]`",
    "Option Optional Maybe": "write `Null[T]`",
    "Bag Multiset": "write `Mset[T]`",
    "Real AugmentedReal DiscreteReal Float": "there are no real numbers, and Tempo's timed automata are not supported",
    Loc: 'declare it, or `import "std/locations"`',
  }).flatMap(([names, help]) => names.split(" ").map((name) => [name, help])),
);

/** FAILED, with an error, for a type too large to work with. */
export function withinLimits(context: Context, type: Type, span: Span): Type {
  const { size, depth } = measure(type);
  if (depth > limits.nesting) context.reporter.tooDeep(span);
  else if (size > limits.typeSize) {
    context.reporter.error(
      "type-too-large",
      `written out, this type has more than the limit of ${limits.typeSize} parts`,
      span,
    );
  } else return type;
  return FAILED;
}

export function describeType(name: string, type: Type): string {
  if (type.kind === "enum") return `type ${name} = enumeration of ${type.cases.join(", ")}`;
  if (type.kind !== "union") return `type ${name} = ${formatStructure(type)}`;
  const cases = type.cases.map((option) => (option.type ? `${option.name}: ${formatType(option.type)}` : option.name));
  return `type ${name} = union of ${cases.join(", ")}`;
}

function namedType(context: Context, name: ast.Name, args: readonly ast.Expression[], scope: Scope, span: Span): Type {
  const { reporter, names } = context;
  const builtIn = !scope.typeParameters.has(name.text) && names.type.lookup(scope.module, name.text).length === 0;
  const kind = builtIn ? CONTAINERS.get(name.text) : undefined;
  if (kind !== undefined) {
    const keyed = kind === "array" || kind === "map";
    const [first, second] = args.map((arg) => resolveType(context, arg, scope));
    if (args.length === (keyed ? 2 : 1)) {
      return withinLimits(context, keyed ? { kind, key: first, element: second } : { kind, element: first }, span);
    }
    const message = `\`${name.text}\` takes ${plural(keyed ? 2 : 1, "type")}, not ${args.length}`;
    reporter.error("argument-count", message, span, `write \`${name.text}[${keyed ? "K, V" : "T"}]\``);
    return FAILED;
  }
  const type =
    scope.typeParameters.get(name.text) ??
    (builtIn ? BASIC_TYPES.get(name.text) : undefined) ??
    declaredType(context, name, scope);
  if (args.length === 0 || type === FAILED) return type;
  reporter.error(
    "argument-count",
    `\`${name.text}\` takes no types`,
    span,
    "an array is written `Array[Index, Element]`",
  );
  return FAILED;
}

function declaredType(context: Context, name: ast.Name, scope: Scope): Type {
  const isValue = findLocal(scope, name.text) || context.names.value.lookup(scope.module, name.text).length > 0;
  const help = isValue
    ? `\`${name.text}\` is a value; a range of integers is written \`1..n\``
    : FOREIGN_TYPES.get(name.text);
  const others = [...scope.typeParameters.keys(), ...BUILT_IN_TYPES];
  const declared = resolve(context, context.names.type, scope.module, name, { kind: "type", help, others });
  if (declared === null) return FAILED;
  const type = context.type(declared);
  context.observer?.resolved(name.span, declared.name.span, () => describeType(name.text, type));
  return type;
}

function anyType(context: Context, syntax: ast.Expression, scope: Scope): Type {
  return context.nested(syntax.span, FAILED, (): Type => {
    if (syntax.kind === "invalid") return FAILED;
    if (syntax.kind === "brackets") return anyType(context, syntax.inner, scope);
    if (syntax.kind === "name") return namedType(context, syntax, [], scope, syntax.span);
    if (syntax.kind === "index" && syntax.operand.kind === "name") {
      return namedType(context, syntax.operand, syntax.indices, scope, syntax.span);
    }
    if (syntax.kind === "infix" && syntax.operator === "..") {
      const [low, high] = syntax.operands.map((bound) => check(context, bound, INT, scope));
      return { kind: "range", low, high };
    }
    const bracketed = syntax.kind === "call" && CONTAINERS.has(syntax.callee.text);
    const help = bracketed
      ? `write \`${syntax.callee.text}[...]\`, with square brackets`
      : "a type is a name, a range `a..b`, or one such as `Set[T]`";
    context.reporter.error("not-a-type", "expected a type, found a term", syntax.span, help);
    return FAILED;
  });
}

/** A part of a range's bounds that is not known until the automaton runs. */
function varyingBound(type: Type, scope: Scope): Term | undefined {
  const varies = (term: Term): boolean => {
    const local = term.kind === "variable" ? findLocal(scope, term.variable.name) : undefined;
    return (
      observes(term) || (term.kind === "variable" && local?.variable === term.variable && local.role !== "parameter")
    );
  };
  return type.kind === "range" ? (findTerm(type.low, varies) ?? findTerm(type.high, varies)) : undefined;
}

export function resolveType(context: Context, syntax: ast.Expression, scope: Scope): Type {
  const type = anyType(context, syntax, scope);
  const varying = varyingBound(type, scope);
  if (varying === undefined) return type;
  const help = "the bounds of a range may use only constants and an automaton's parameters";
  context.reporter.error("varying-type", `a type cannot depend on \`${spanText(varying.span)}\``, varying.span, help);
  return FAILED;
}

/** The type of a binder or a choice. A range that varies becomes Int, and the set of its values. */
export function resolveDomain(
  context: Context,
  syntax: ast.Expression,
  scope: Scope,
): { type: Type; set: Term | null } {
  const type = anyType(context, syntax, scope);
  if (type.kind !== "range" || varyingBound(type, scope) === undefined) return { type, set: null };
  return { type: INT, set: operation("interval", [type.low, type.high], { kind: "set", element: INT }, syntax.span) };
}

/** The type of formals that cannot be types themselves. */
export function formalType(context: Context, { names, type }: ast.Formals, scope: Scope): Type {
  if (type !== null) return resolveType(context, type, scope);
  context.reporter.error("misplaced-type-parameter", "only an automaton can take a type as a parameter", names[0].span);
  return FAILED;
}

export function checkFormals(
  context: Context,
  groups: readonly ast.Formals[],
  outer: Scope,
  role: Local["role"] = "binder",
): { variables: Variable[]; scope: Scope } {
  requireDistinct(
    context.reporter,
    groups.flatMap(({ names }) => names),
  );
  const locals = new Map<string, Local>();
  const scope = withLocals(outer, locals);
  const variables = groups.flatMap((group) => {
    const type = formalType(context, group, scope);
    const declared = group.names.map((name) => declareVariable(context, name, type));
    for (const variable of declared) locals.set(variable.name, { variable, role });
    return declared;
  });
  return { variables, scope };
}

function binderDomain(context: Context, syntax: ast.Binders, scope: Scope): { type: Type; set: Term | null } {
  const domain = syntax.type && resolveDomain(context, syntax.type, scope);
  if (syntax.set === null) return domain ?? { type: FAILED, set: null };
  if (domain !== null) {
    const set = check(context, syntax.set, { kind: "set", element: domain.type }, scope);
    return {
      type: domain.type,
      set: domain.set ? operation("intersection", [set, domain.set], set.type, set.span) : set,
    };
  }
  const set = infer(context, syntax.set, scope);
  if (isCollection(set.type)) return { type: withinLimits(context, widen(set.type.element), set.span), set };
  if (set.type !== FAILED) {
    const help =
      set.type.kind === "array" || set.type.kind === "map"
        ? `range over its keys: \`k: ${formatType(set.type.key)}\``
        : undefined;
    context.reporter.error(
      "type-mismatch",
      `expected a set to range over, found ${formatType(set.type)}`,
      set.span,
      help,
    );
  }
  return { type: FAILED, set };
}

/** Each group of binders sees those before it. */
export function checkBinders(
  context: Context,
  groups: readonly ast.Binders[],
  outer: Scope,
): { binders: Binder[]; scope: Scope } {
  const names = groups.flatMap((group) => group.names);
  requireDistinct(context.reporter, names);
  if (names.length > limits.nesting) context.reporter.tooDeep(names[limits.nesting].span);
  let scope = outer;
  const binders = groups.slice(0, limits.nesting).flatMap((group) => {
    const { type, set } = binderDomain(context, group, scope);
    const variables = group.names.map((name) => declareVariable(context, name, type));
    scope = bind(scope, variables);
    return variables.map((variable) => ({ variable, set }));
  });
  return { binders, scope };
}

function typeBody(context: Context, { name, module, syntax: { body } }: Declared<"type">): Type {
  const scope = fileScope(module);
  if (body.kind === "alias") return resolveType(context, body.type, scope);
  const members =
    body.kind === "tuple" ? body.fields.flatMap(({ names }) => names) : body.cases.map((option) => option.name);
  requireDistinct(context.reporter, members);
  let type: Type = { kind: "enum", name: name.text, cases: members.map(({ text }) => text) };
  if (body.kind === "tuple") {
    const fields = body.fields.flatMap((group) => {
      const fieldType = formalType(context, group, scope);
      return group.names.map((field) => declareVariable(context, field, fieldType));
    });
    type = { kind: "tuple", fields: fields.map((field) => ({ name: field.name, type: field.type })) };
  } else if (body.kind === "union") {
    const cases = body.cases.map((option) => ({
      name: option.name.text,
      type: option.type && resolveType(context, option.type, scope),
    }));
    type = { kind: "union", name: name.text, cases };
  }
  context.members.set(type, members);
  return withinLimits(context, type, name.span);
}

export function checkTypeDeclaration(context: Context, declared: Declared<"type">): Type {
  const { text, span } = declared.name;
  const type = typeBody(context, declared);
  nameType(type, text);
  context.observer?.resolved(span, span, () => describeType(text, type));
  return type;
}

// Terms, form by form.

import type { Span } from "../diagnostic.js";
import type { Expression, ExpressionOf, InfixOperator } from "../syntax/ast.js";
import { checkBinders, withinLimits } from "./annotations.js";
import { type Context, type Draft, declareVariable, plural, reportUnknown } from "./context.js";
import {
  alone,
  check,
  checkCondition,
  conform,
  failedDraft,
  failedTerm,
  operation,
  reportMismatch,
  settled,
} from "./drafts.js";
import { apply, compare, type TypedOperator } from "./operators.js";
import { checkPattern } from "./patterns.js";
import { applicationDraft, nameDraft } from "./references.js";
import {
  BOOL,
  bracesOf,
  caseNames,
  contains,
  FAILED,
  formatType,
  HOLE,
  INT,
  isCollection,
  merge,
  parts,
  STRING,
  tupleOf,
  widen,
} from "./relations.js";
import { bind, type Scope } from "./scope.js";
import { enter, membersOf, type Place, pathTo, reportUnfinished, selectMember } from "./state.js";
import type { TemporalOperator, Term, Type } from "./typed.js";

const INFIX = {
  "<=>": "iff",
  "=>": "implies",
  "<": "less",
  "<=": "lessOrEqual",
  ">": "greater",
  ">=": "greaterOrEqual",
  "\\in": "in",
  "\\notin": "notIn",
  "\\subseteq": "subsetEq",
  "\\subset": "subset",
  "..": "interval",
  "+": "add",
  "-": "subtract",
  "*": "multiply",
  "\\U": "union",
  "\\I": "intersection",
  "|-": "append",
  "-|": "prepend",
  "||": "concatenate",
} satisfies Partial<Record<InfixOperator, TypedOperator>>;

export function draftTerm(context: Context, syntax: Expression, scope: Scope): Draft {
  const result = reach(context, syntax, scope);
  return "shape" in result ? result : reportUnfinished(context, result, syntax.span);
}

/** A term, or a path on its way to a component's variable. */
function reach(context: Context, syntax: Expression, scope: Scope): Draft | Place {
  const { span } = syntax;
  return context.nested(span, failedDraft(span), (): Draft | Place => {
    switch (syntax.kind) {
      case "literal": {
        const { value } = syntax;
        const type = typeof value === "number" ? INT : typeof value === "string" ? STRING : BOOL;
        return settled(context, { kind: "literal", value, type, span });
      }
      case "invalid":
        return failedDraft(span);
      case "nil":
        return applyTo(context, "nil", "nil", [], scope, span);
      case "name":
        return nameDraft(context, syntax, scope);
      case "brackets":
        return reach(context, syntax.inner, scope);
      case "call":
        return applicationDraft(context, syntax, scope);
      case "index":
        return index(context, syntax, scope);
      case "field":
        return field(context, syntax, scope);
      case "prefix": {
        const { operator, operand } = syntax;
        if (operator === "~" || operator === "-") {
          return applyTo(context, operator === "~" ? "not" : "negate", operator, [operand], scope, span);
        }
        return temporal(context, operator, [operand], scope, span, span);
      }
      case "infix":
        return infix(context, syntax, scope);
      case "tuple":
        return tuple(context, syntax, scope);
      case "braces":
        return braces(context, syntax, scope);
      case "if":
        return conditional(context, syntax, scope);
      case "let":
        return binding(context, syntax, scope);
      case "quantifier": {
        const { binders, scope: inner } = checkBinders(context, syntax.binders, scope);
        const body = check(context, syntax.body, BOOL, inner);
        return settled(context, { kind: syntax.quantifier, binders, body, type: BOOL, span });
      }
      case "comprehension":
        return comprehension(context, syntax, scope);
      case "occurs":
        return occurs(context, syntax, scope);
    }
  });
}

function applyTo(
  context: Context,
  operator: TypedOperator,
  shown: string,
  args: readonly Expression[],
  scope: Scope,
  span: Span,
): Draft {
  const operands = args.map((arg) => draftTerm(context, arg, scope));
  return apply(context, { operator, shown, operands, spans: args.map((arg) => arg.span), span });
}

function infix(context: Context, { operator, operands, at, span }: ExpressionOf<"infix">, scope: Scope): Draft {
  switch (operator) {
    case "/\\":
    case "\\/": {
      const args = operands.map((operand) => check(context, operand, BOOL, scope));
      return settled(context, operation(operator === "/\\" ? "and" : "or", args, BOOL, span));
    }
    case "=":
    case "~=":
      return compare(
        context,
        operator === "=" ? "equal" : "notEqual",
        operands.map((operand) => draftTerm(context, operand, scope)),
        span,
      );
    case "until":
    case "~>":
      return temporal(context, operator === "~>" ? "leadsTo" : operator, operands, scope, span, at);
    default:
      return applyTo(context, INFIX[operator], operator, operands, scope, span);
  }
}

function reportOutsideProperty(context: Context, word: string, span: Span): void {
  const help = "it speaks of a whole execution: write `property Name of A: ...`";
  context.reporter.error("misplaced-temporal", `\`${word}\` belongs in a property`, span, help);
}

function temporal(
  context: Context,
  operator: TemporalOperator,
  operands: readonly Expression[],
  scope: Scope,
  span: Span,
  at: Span,
): Draft {
  if (!scope.temporal) reportOutsideProperty(context, operator === "leadsTo" ? "~>" : operator, at);
  const args = operands.map((operand) => check(context, operand, BOOL, scope));
  return settled(context, { kind: "temporal", operator, args, type: BOOL, span });
}

function occurs(context: Context, syntax: ExpressionOf<"occurs">, scope: Scope): Draft {
  const actions = scope.temporal && scope.subject && context.actions.get(scope.subject);
  if (!actions) {
    reportOutsideProperty(context, "occurs", syntax.span);
    return failedDraft(syntax.span);
  }
  const { pattern } = checkPattern(context, syntax.pattern, { name: scope.subject?.name ?? "", actions }, scope);
  return settled(context, { kind: "occurs", pattern, type: BOOL, span: syntax.span });
}

function index(context: Context, syntax: ExpressionOf<"index">, scope: Scope): Draft | Place {
  const { span } = syntax;
  const operand = reach(context, syntax.operand, scope);
  if (!("shape" in operand)) return selectMember(context, operand, syntax, scope);
  const operands = [operand, ...syntax.indices.map((key) => draftTerm(context, key, scope))];
  if (operands.length === 2) {
    return apply(context, { operator: "index", shown: "[]", operands, spans: [syntax.operand.span], span });
  }
  if (operand.shape !== FAILED) {
    const help = "write `a[i][j]` for nested arrays, or `a[[i, j]]` for an index that is a tuple";
    context.reporter.error("argument-count", "only a family of components takes several indices", span, help);
  }
  return failedDraft(span, operands);
}

function field(
  context: Context,
  { operand: base, field: name, span }: ExpressionOf<"field">,
  scope: Scope,
): Draft | Place {
  const reached = reach(context, base, scope);
  if (!("shape" in reached)) {
    if (reached.family) return reportUnfinished(context, reached, base.span);
    const member = enter(context, reached, name, span);
    if (member) return member;
    const { automaton } = reached;
    const kind = automaton.kind === "primitive" ? "variable" : "component";
    const inside = pathTo(automaton, name.text);
    const help = inside && `it belongs to a component: write \`${inside}\``;
    const candidates = (): string[] => [...membersOf(automaton).keys()];
    reportUnknown(context, scope.module, name, { kind, owner: `\`${automaton.name}\``, candidates, help });
    return failedDraft(span);
  }
  if (name.text === "val" && reached.shape.kind === "null") {
    return apply(context, { operator: "val", shown: ".val", operands: [reached], spans: [base.span], span });
  }
  const operand = alone(reached);
  const { type: owner } = operand;
  const members = owner.kind === "tuple" ? owner.fields : owner.kind === "union" ? owner.cases : [];
  const position = members.findIndex((member) => member.name === name.text);
  const type = members[position]?.type;
  if (type) {
    context.observer?.resolved(
      name.span,
      context.members.get(owner)?.[position].span ?? null,
      () => `${name.text}: ${formatType(type)}`,
    );
    return settled(context, {
      kind: owner.kind === "tuple" ? "field" : "payload",
      operand,
      index: position,
      type,
      span,
    });
  }
  if (position >= 0) {
    context.reporter.error(
      "no-payload",
      `the case \`${name.text}\` carries no value`,
      name.span,
      `test for it with \`x = ${name.text}\``,
    );
  } else if (owner !== FAILED) {
    const candidates = (): string[] =>
      owner.kind === "null" ? ["val"] : members.map((member) => member.name).filter((text) => !/^\d/.test(text));
    const kind = caseNames(owner).length > 0 ? "case" : "field";
    reportUnknown(context, scope.module, name, {
      kind,
      owner: formatType(owner),
      candidates,
      help: fieldHelp(owner, name.text),
    });
  }
  return failedDraft(span);
}

function fieldHelp(owner: Type, name: string): string | undefined {
  if (owner.kind === "null") return `unwrap it first: \`x.val.${name}\``;
  if (isCollection(owner)) return `operations are functions, such as \`${owner.kind === "seq" ? "len" : "size"}(s)\``;
  const numbered = owner.kind === "tuple" && /^\d/.test(owner.fields[0].name);
  return numbered ? "nothing names this tuple's fields: declare a tuple type, and give it to the variable" : undefined;
}

/** A literal that cannot be what its context expects. */
function misfit(context: Context, items: readonly Draft[], shape: Type, expected: Type, span: Span): Term {
  if (expected.kind === "tuple" && shape.kind === "tuple") {
    const message = `expected ${plural(expected.fields.length, "field")}, found ${items.length}`;
    context.reporter.error(
      "type-mismatch",
      message,
      span,
      `the fields are ${expected.fields.map(({ name }) => name).join(", ")}`,
    );
  } else if (expected !== FAILED) reportMismatch(context, span, expected, shape);
  return failedDraft(span, items).finish(FAILED);
}

function tuple(context: Context, { items, span }: ExpressionOf<"tuple">, scope: Scope): Draft {
  const drafts = items.map((item) => draftTerm(context, item, scope));
  const shape = tupleOf(drafts.map((draft) => draft.shape));
  return {
    shape,
    finish(expected) {
      if (expected.kind !== "tuple" || expected.fields.length !== drafts.length)
        return misfit(context, drafts, shape, expected, span);
      const types = parts(expected);
      return { kind: "tuple", items: drafts.map((draft, k) => draft.finish(types[k])), type: expected, span };
    },
  };
}

function braces(context: Context, { items, span }: ExpressionOf<"braces">, scope: Scope): Draft {
  const drafts = items.map((item) => draftTerm(context, item, scope));
  const shape = bracesOf(drafts.reduce((element, draft) => merge(element, draft.shape), HOLE));
  return {
    shape,
    finish(expected) {
      if (!isCollection(expected)) return misfit(context, drafts, shape, expected, span);
      const type: Type = { kind: expected.kind, element: expected.element };
      return { kind: "collection", items: drafts.map((draft) => draft.finish(type.element)), type, span };
    },
  };
}

function conditional(context: Context, syntax: ExpressionOf<"if">, scope: Scope): Draft {
  const condition = check(context, syntax.condition, BOOL, scope);
  const branches = [syntax.ifTrue, syntax.ifFalse].map((branch) => draftTerm(context, branch, scope));
  return {
    shape: merge(branches[0].shape, branches[1].shape),
    finish(expected) {
      const [ifTrue, ifFalse] = branches.map((branch) => branch.finish(expected));
      return { kind: "if", condition, ifTrue, ifFalse, type: ifTrue.type, span: syntax.span };
    },
  };
}

/** The value of a name that is declared without a type. */
export function inferWhole(context: Context, syntax: Expression, scope: Scope, help: string): Term {
  const draft = draftTerm(context, syntax, scope);
  if (withinLimits(context, draft.shape, syntax.span) === FAILED) return failedTerm(syntax.span);
  if (draft.shape === HOLE || !contains(draft.shape, HOLE)) return alone(draft);
  context.reporter.error(
    "cannot-infer",
    `this has the type ${formatType(draft.shape)}, and nothing fills the gap`,
    syntax.span,
    help,
  );
  return failedDraft(syntax.span, [draft]).finish(FAILED);
}

function binding(context: Context, syntax: ExpressionOf<"let">, scope: Scope): Draft {
  const value = inferWhole(
    context,
    syntax.value,
    scope,
    "write it where it is used, or give it a type in a top-level `let`",
  );
  const variable = declareVariable(context, syntax.name, widen(value.type));
  const draft = draftTerm(context, syntax.body, bind(scope, [variable]));
  return {
    shape: draft.shape,
    finish(expected) {
      const body = draft.finish(expected);
      return { kind: "let", variable, value, body, type: body.type, span: syntax.span };
    },
  };
}

function comprehension(context: Context, syntax: ExpressionOf<"comprehension">, outer: Scope): Draft {
  const { binders, scope } = checkBinders(context, syntax.binders, outer);
  const where = checkCondition(context, syntax.where, scope);
  const draft = draftTerm(context, syntax.element, scope);
  return {
    shape: { kind: "set", element: draft.shape },
    finish(expected) {
      const element = draft.finish(
        expected.kind === "set" ? expected.element : expected === FAILED ? FAILED : draft.shape,
      );
      const type: Type = { kind: "set", element: expected.kind === "set" ? expected.element : element.type };
      return conform(context, { kind: "comprehension", element, binders, where, type, span: syntax.span }, expected);
    },
  };
}

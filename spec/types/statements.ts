// Effects, and the values that variables are given.

import type * as ast from "../syntax/ast.js";
import { checkBinders, resolveDomain } from "./annotations.js";
import { type Context, declareVariable } from "./context.js";
import { check, checkCondition, infer, operation, reportMismatch } from "./drafts.js";
import { BOOL, compatible, FAILED, formatType } from "./relations.js";
import { bind, findLocal, type Scope } from "./scope.js";
import type { Choice, Statement, Term, Type } from "./typed.js";

export function checkValue(
  context: Context,
  syntax: ast.Expression | ast.Choice,
  expected: Type,
  scope: Scope,
): Term | Choice {
  if (syntax.kind !== "choose") return check(context, syntax, expected, scope);
  const { type, set } = resolveDomain(context, syntax.type, scope);
  if (!compatible(type, expected)) reportMismatch(context, syntax.type.span, expected, type);
  const variable = declareVariable(context, syntax.name, type);
  const written = checkCondition(context, syntax.where, bind(scope, [variable]));
  const within =
    set && operation("in", [{ kind: "variable", variable, type, span: variable.span }, set], BOOL, set.span);
  const where = within && written ? operation("and", [within, written], BOOL, written.span) : (within ?? written);
  return { kind: "choose", variable, where, span: syntax.span };
}

/** What `x[i].f` is a part of. */
function root(term: Term): Term {
  if (term.kind === "field" || term.kind === "payload") return root(term.operand);
  return term.kind === "operator" && (term.operator === "index" || term.operator === "val") ? root(term.args[0]) : term;
}

function checkTarget(context: Context, syntax: ast.Expression, scope: Scope): Term {
  const target = infer(context, syntax, scope);
  const whole = root(target);
  if (whole.type === FAILED || (whole.kind === "variable" && findLocal(scope, whole.variable.name)?.role === "state"))
    return target;
  const what =
    whole.kind === "variable"
      ? `\`${whole.variable.name}\` is a parameter or a bound variable`
      : whole.kind === "constant"
        ? `\`${whole.constant.name}\` is a constant`
        : "this is not a variable";
  context.reporter.error(
    "not-assignable",
    `${what}, so it cannot be assigned`,
    whole.span,
    "only a variable listed under `states` can change",
  );
  return target;
}

function checkStatement(context: Context, syntax: ast.Statement, scope: Scope): Statement {
  const { span } = syntax;
  switch (syntax.kind) {
    case "assign": {
      const target = checkTarget(context, syntax.target, scope);
      return { kind: "assign", target, value: checkValue(context, syntax.value, target.type, scope), span };
    }
    case "if": {
      const condition = check(context, syntax.condition, BOOL, scope);
      const [ifTrue, ifFalse] = [syntax.ifTrue, syntax.ifFalse].map((branch) =>
        checkStatements(context, branch, scope),
      );
      return { kind: "if", condition, ifTrue, ifFalse, span };
    }
    case "for": {
      const {
        binders: [binder],
        scope: inner,
      } = checkBinders(context, [syntax.binder], scope);
      const { set } = binder;
      if (syntax.binder.type === null && (set?.type.kind === "seq" || set?.type.kind === "mset")) {
        const help = "loop over its indices, `0..len(s) - 1`, or over its distinct elements, `{x for x \\in s}`";
        context.reporter.error(
          "type-mismatch",
          `a loop ranges over a set, found ${formatType(set.type)}`,
          set.span,
          help,
        );
      }
      const where = checkCondition(context, syntax.where, inner);
      return { kind: "for", binder, where, body: checkStatements(context, syntax.body, inner), span };
    }
  }
}

export function checkStatements(context: Context, statements: readonly ast.Statement[], scope: Scope): Statement[] {
  return statements.flatMap((syntax) =>
    context.nested(syntax.span, [], () => [checkStatement(context, syntax, scope)]),
  );
}

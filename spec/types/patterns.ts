// Action patterns: which names bind, and which compare.

import type * as ast from "../syntax/ast.js";
import { nearest } from "../syntax/nearest.js";
import { type ActionShape, type Actions, type Context, declareVariable, plural, reportUnknown } from "./context.js";
import { check, checkCondition } from "./drafts.js";
import { caseNames, compatible, FAILED, formatType } from "./relations.js";
import { findLocal, type Local, type Scope, withLocals } from "./scope.js";
import { membersOf } from "./state.js";
import type { Pattern, Type } from "./typed.js";

/** An automaton, as far as patterns need it. */
export interface ActionOwner {
  readonly name: string;
  readonly actions: Actions;
}

export function describeAction(name: string, { parameters }: Pick<ActionShape, "parameters">): string {
  return parameters.length === 0 ? name : `${name}(${parameters.map(formatType).join(", ")})`;
}

/** Undefined after an error. */
export function findAction(
  context: Context,
  name: ast.Name,
  owner: ActionOwner,
  scope: Scope,
): ActionShape | undefined {
  const action = owner.actions.get(name.text);
  if (action)
    context.observer?.resolved(
      name.span,
      action.span,
      () => `${[...action.kinds].join(", ")} ${describeAction(name.text, action)}`,
    );
  else
    reportUnknown(context, scope.module, name, {
      kind: "action",
      owner: `\`${owner.name}\``,
      candidates: () => [...owner.actions.keys()],
    });
  return action;
}

/** The types of an action's parameters, or FAILED for each after an error. */
export function parameterTypes(
  context: Context,
  { action: name, args, span }: { action: ast.Name; args: readonly unknown[]; span: ast.Name["span"] },
  owner: ActionOwner,
  scope: Scope,
): readonly Type[] {
  const action = findAction(context, name, owner, scope);
  if (action?.parameters.length === args.length) return action.parameters;
  if (action) {
    const message = `\`${name.text}\` has ${plural(action.parameters.length, "parameter")}, not ${args.length}`;
    context.reporter.error(
      "argument-count",
      message,
      span,
      `it is declared as \`${describeAction(name.text, action)}\``,
    );
  }
  return args.map(() => FAILED);
}

/** Whether a bare name in a pattern is a new variable. */
function binds(context: Context, { text, span }: ast.Name, type: Type, scope: Scope): boolean {
  const local = findLocal(scope, text);
  if (local && local.role !== "state") return false;
  const found = context.names.value.lookup(scope.module, text);
  const isState =
    local ||
    scope.unreadable?.names.has(text) ||
    (scope.subject?.kind === "primitive" && membersOf(scope.subject).has(text));
  if (isState || found.some(({ kind }) => kind === "const")) {
    const message = `\`${text}\` is a ${isState ? "state variable" : "constant"}, so a pattern cannot bind it`;
    const help = scope.unreadable?.names.has(text)
      ? "choose another name"
      : `write \`const ${text}\` to compare with it, or choose another name`;
    context.reporter.error("pattern-name", message, span, help);
    // Where the variable itself could be meant, it stays in scope, so that assigning to it draws no second error.
    return !(local && compatible(local.variable.type, type));
  }
  if (found.some(({ kind }) => kind === "case")) return false;
  const near = nearest(text, caseNames(type));
  const message = `\`${text}\` is a new variable here, and matches any value`;
  if (near) context.reporter.warning("binder-like-case", message, span, `did you mean the case \`${near}\`?`);
  else if (found.some((entry) => entry.kind === "let" && entry.syntax.formals.length === 0)) {
    context.reporter.warning(
      "binder-hides-definition",
      message,
      span,
      `write \`const ${text}\` to compare with the \`let\` of that name`,
    );
  }
  return true;
}

/** The scope that it gives includes the pattern's binders. */
export function checkPattern(
  context: Context,
  syntax: ast.Pattern,
  owner: ActionOwner,
  outer: Scope,
): { pattern: Pattern; scope: Scope } {
  const types = parameterTypes(context, syntax, owner, outer);
  const locals = new Map<string, Local>();
  const scope = withLocals(outer, locals);
  const args = syntax.args.map((arg, k): Pattern["args"][number] => {
    if (arg === null) return { kind: "any" };
    const { isConst, term } = arg;
    if (isConst || term.kind !== "name" || !binds(context, term, types[k], scope)) {
      return { kind: "equal", term: check(context, term, types[k], scope) };
    }
    const variable = declareVariable(context, term, types[k]);
    locals.set(variable.name, { variable, role: "binder" });
    return { kind: "bind", variable };
  });
  const where = checkCondition(context, syntax.where, scope);
  return { pattern: { action: syntax.action.text, args, where, span: syntax.span }, scope };
}

// Primitive automata.

import type * as ast from "../syntax/ast.js";
import { addAction } from "./actions.js";
import { checkFormals, formalType, resolveType } from "./annotations.js";
import { type ActionShape, type Context, declareVariable } from "./context.js";
import { check, checkCondition } from "./drafts.js";
import { place, requireDistinct } from "./names.js";
import { type ActionOwner, checkPattern, findAction } from "./patterns.js";
import { BOOL, HOLE, merge, widen } from "./relations.js";
import { type Local, type Scope, withLocals } from "./scope.js";
import { checkStatements, checkValue } from "./statements.js";
import type { Primitive, SignatureEntry, TaskDefinition, Term, Transition, Type } from "./typed.js";

export type Head = Pick<Primitive, "name" | "formals" | "where" | "span">;

/** The ranges in a term's type mean nothing, unless the term is a variable. */
function constantType(term: Term): Type {
  return term.kind === "variable" ? term.type : widen(term.type);
}

function parameterType(parameter: SignatureEntry["parameters"][number]): Type {
  return parameter.kind === "const" ? constantType(parameter.term) : parameter.type;
}

function checkEntry(
  context: Context,
  syntax: ast.SignatureEntry,
  known: ActionShape | undefined,
  outer: Scope,
): SignatureEntry {
  requireDistinct(
    context.reporter,
    syntax.parameters.flatMap((group) => ("names" in group ? group.names : [])),
  );
  const locals = new Map<string, Local>();
  const scope = withLocals(outer, locals);
  const parameters: SignatureEntry["parameters"][number][] = [];
  for (const group of syntax.parameters) {
    if ("term" in group) {
      const draft = context.draft(group.term, scope);
      parameters.push({
        kind: "const",
        term: draft.finish(merge(draft.shape, known?.parameters[parameters.length] ?? HOLE)),
      });
      continue;
    }
    const type = formalType(context, group, scope);
    for (const name of group.names) {
      const variable = declareVariable(context, name, type);
      locals.set(variable.name, { variable, role: "binder" });
      parameters.push(variable);
    }
  }
  const where = checkCondition(context, syntax.where, scope);
  return { kind: syntax.kind, name: syntax.name.text, parameters, where, span: syntax.span };
}

function checkTransition(context: Context, syntax: ast.Transition, owner: ActionOwner, outer: Scope): Transition {
  const { kind, span } = syntax;
  const { pattern, scope } = checkPattern(context, syntax.pattern, owner, outer);
  const action = owner.actions.get(pattern.action);
  if (action && !action.kinds.has(kind)) {
    const message = `\`${pattern.action}\` is an ${[...action.kinds].join(" or ")} action, not an ${kind} one`;
    context.reporter.error(
      "wrong-kind",
      message,
      { ...span, end: syntax.pattern.action.span.end },
      `the signature says so at ${place(action.span)}`,
    );
  } else if (kind === "input" && syntax.pre.length > 0) {
    const help = "inputs are always enabled: test the condition in the effect, with `if p then ... fi`";
    context.reporter.error("input-precondition", "an input cannot have a precondition", syntax.pre[0].span, help);
  }
  const pre = syntax.pre.map((clause) => check(context, clause, BOOL, scope));
  return { kind, pattern, pre, eff: checkStatements(context, syntax.eff, scope), span };
}

function checkTask(context: Context, syntax: ast.Task, owner: ActionOwner, outer: Scope): TaskDefinition {
  const { variables: formals, scope } = checkFormals(context, syntax.formals, outer);
  const patterns = syntax.patterns.map((pattern) => {
    const kinds = owner.actions.get(pattern.action.text)?.kinds;
    if (kinds?.size === 1 && kinds.has("input")) {
      const message = `\`${pattern.action.text}\` is an input, so it cannot be in a task`;
      context.reporter.error(
        "input-in-task",
        message,
        pattern.action.span,
        "a task holds outputs and internal actions",
      );
    }
    return checkPattern(context, pattern, owner, scope).pattern;
  });
  return {
    strong: syntax.strong,
    patterns,
    formals,
    where: checkCondition(context, syntax.where, scope),
    span: syntax.span,
  };
}

export function checkPrimitive(context: Context, head: Head, syntax: ast.Primitive, outer: Scope): Primitive {
  const stateNames = syntax.states.flatMap(({ names }) => names);
  requireDistinct(context.reporter, stateNames);
  const names = new Set(stateNames.map(({ text }) => text));
  const stateless = (why: string, scope = outer): Scope => ({ ...scope, unreadable: { names, why } });

  const actions = new Map<string, ActionShape>();
  const owner = { name: head.name, actions };
  const signature = syntax.signature.map((written) => {
    const entry = checkEntry(
      context,
      written,
      actions.get(written.name.text),
      stateless("the signature cannot depend on the state"),
    );
    const { span } = written.name;
    addAction(
      context,
      actions,
      entry.name,
      { kinds: new Set([entry.kind]), parameters: entry.parameters.map(parameterType), span },
      span,
    );
    findAction(context, written.name, owner, outer);
    return entry;
  });

  const locals = new Map<string, Local>();
  const scope = withLocals(outer, locals);
  const states = syntax.states.flatMap((group) => {
    const type = resolveType(context, group.type, stateless("a type cannot depend on the state"));
    const earlier = stateless("an initial value may use only the variables declared before it", scope);
    const initial = group.initial && checkValue(context, group.initial, type, earlier);
    return group.names.map((name) => {
      const variable = declareVariable(context, name, type);
      locals.set(variable.name, { variable, role: "state" });
      return { variable, initial };
    });
  });

  const primitive: Primitive = {
    ...head,
    kind: "primitive",
    signature,
    states,
    initially: checkCondition(context, syntax.initially, scope),
    transitions: syntax.transitions.map((transition) => checkTransition(context, transition, owner, scope)),
    tasks:
      syntax.tasks?.map((task) => checkTask(context, task, owner, stateless("a task cannot depend on the state"))) ??
      null,
  };
  context.actions.set(primitive, actions);
  return primitive;
}

// Automata: their formals, and composition.

import type * as ast from "../syntax/ast.js";
import { addAction } from "./actions.js";
import { checkFormals, resolveType, withinLimits } from "./annotations.js";
import { type ActionShape, type Context, declareVariable, plural, resolve } from "./context.js";
import { check, checkCondition } from "./drafts.js";
import { fromOutside } from "./instances.js";
import type { Module } from "./modules.js";
import { type Declared, requireDistinct } from "./names.js";
import { checkPattern, findAction } from "./patterns.js";
import { checkPrimitive, type Head } from "./primitives.js";
import { formatType } from "./relations.js";
import { fileScope, type Local, type Scope, withLocals } from "./scope.js";
import type { Automaton, Component, Composite, TypeParameter } from "./typed.js";

export function describeAutomaton({ name, formals }: Head): string {
  const listed = formals.map(
    (formal) => `${formal.name}: ${formal.kind === "parameter" ? "type" : formatType(formal.type)}`,
  );
  return `automaton ${name}${formals.length > 0 ? `(${listed.join(", ")})` : ""}`;
}

/** Null after an error, in the name or in the automaton's composition. */
export function findAutomaton(context: Context, module: Module, name: ast.Name): Automaton | null {
  const isDetector = context.names.detector.lookup(module, name.text).length > 0;
  const help = isDetector ? `\`${name.text}\` is a detector, which says what is allowed but does not run` : undefined;
  const declared = resolve(context, context.names.automaton, module, name, { kind: "automaton", help });
  const automaton = declared && context.automaton(declared);
  if (automaton) context.observer?.resolved(name.span, automaton.span, () => describeAutomaton(automaton));
  return automaton;
}

function checkComponent(context: Context, syntax: ast.Component, outer: Scope): Component | null {
  const { variables: indices, scope } = checkFormals(context, syntax.indices, outer, "parameter");
  const where = checkCondition(context, syntax.where, scope);
  const automaton = findAutomaton(context, scope.module, syntax.automaton);
  if (automaton === null) return null;
  const { formals } = automaton;
  if (formals.length !== syntax.args.length) {
    const message = `\`${automaton.name}\` takes ${plural(formals.length, "argument")}, not ${syntax.args.length}`;
    context.reporter.error(
      "argument-count",
      message,
      syntax.automaton.span,
      `it is declared as \`${describeAutomaton(automaton)}\``,
    );
    return null;
  }
  const args: Component["args"][number][] = [];
  const renaming = syntax.renaming.map(({ from, to }) => ({ from: from.text, to: to.text }));
  const component = { name: syntax.name.text, indices, automaton, args, renaming, where, span: syntax.span };
  formals.forEach((formal, k) => {
    if (formal.kind === "parameter") args.push({ type: resolveType(context, syntax.args[k], scope) });
    else args.push({ term: check(context, syntax.args[k], fromOutside(formal.type, component), scope) });
  });
  requireDistinct(
    context.reporter,
    syntax.renaming.map(({ from }) => from),
  );
  const owner = { name: automaton.name, actions: context.actions.get(automaton) ?? new Map() };
  for (const { from } of syntax.renaming) findAction(context, from, owner, scope);
  return component;
}

/** The actions of all components together, under their new names. */
export function composeActions(context: Context, components: readonly Component[]): Map<string, ActionShape> {
  const actions = new Map<string, ActionShape>();
  for (const component of components) {
    for (const [name, action] of context.actions.get(component.automaton) ?? []) {
      const parameters = action.parameters.map((type) =>
        withinLimits(context, fromOutside(type, component), component.span),
      );
      const renamed = component.renaming.find(({ from }) => from === name)?.to ?? name;
      addAction(context, actions, renamed, { ...action, parameters }, component.span);
    }
  }
  return actions;
}

function checkComposite(context: Context, head: Head, syntax: ast.Composite, scope: Scope): Composite | null {
  requireDistinct(
    context.reporter,
    syntax.components.map(({ name }) => name),
  );
  const components = syntax.components.map((component) => checkComponent(context, component, scope));
  if (!components.every((component) => component !== null)) return null;
  const actions = composeActions(context, components);
  const hidden = syntax.hidden.map((written) => {
    const { text, span } = written.action;
    const action = actions.get(text);
    if (action?.kinds.has("output")) actions.set(text, { ...action, kinds: new Set([...action.kinds, "internal"]) });
    else if (action && !action.kinds.has("internal")) {
      context.reporter.error(
        "hidden-input",
        `no component outputs \`${text}\`, so it cannot be hidden`,
        span,
        "hiding turns outputs into internal actions",
      );
    }
    return checkPattern(context, written, { name: head.name, actions }, scope).pattern;
  });
  const composite: Composite = { ...head, kind: "composite", components, hidden };
  context.actions.set(composite, actions);
  return composite;
}

/** A generic automaton is checked once, knowing nothing of its type parameters. */
export function checkAutomaton(context: Context, { name, module, syntax }: Declared<"automaton">): Automaton | null {
  requireDistinct(
    context.reporter,
    syntax.formals.flatMap(({ names }) => names),
  );
  const locals = new Map<string, Local>();
  const typeParameters = new Map<string, TypeParameter>();
  const scope = { ...withLocals(fileScope(module), locals), typeParameters };
  const formals = syntax.formals.flatMap((group) => {
    const type = group.type && resolveType(context, group.type, scope);
    return group.names.map((formal) => {
      if (type === null) {
        const parameter: TypeParameter = { kind: "parameter", name: formal.text };
        typeParameters.set(formal.text, parameter);
        return parameter;
      }
      const variable = declareVariable(context, formal, type);
      locals.set(formal.text, { variable, role: "parameter" });
      return variable;
    });
  });
  const head = { name: name.text, formals, where: checkCondition(context, syntax.where, scope), span: name.span };
  context.observer?.resolved(name.span, name.span, () => describeAutomaton(head));
  const { body } = syntax;
  return body.kind === "primitive"
    ? checkPrimitive(context, head, body, scope)
    : checkComposite(context, head, body, scope);
}

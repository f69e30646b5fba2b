// An automaton's action names, each with one list of parameter types.

import type { Span } from "../diagnostic.js";
import type { ActionShape, Context } from "./context.js";
import { place } from "./names.js";
import { describeAction } from "./patterns.js";
import { compatible, widen } from "./relations.js";
import type { Type } from "./typed.js";

export function sameParameters(a: readonly Type[], b: readonly Type[]): boolean {
  return a.length === b.length && a.every((type, k) => compatible(type, b[k]));
}

/** Reports at `span` if two uses of one action name disagree. */
export function requireSameParameters(
  context: Context,
  name: string,
  here: Pick<ActionShape, "parameters">,
  other: Pick<ActionShape, "parameters" | "span">,
  span: Span,
): boolean {
  if (sameParameters(here.parameters, other.parameters)) return true;
  const message = `\`${describeAction(name, here)}\` does not match \`${describeAction(name, other)}\``;
  const help = `the other is at ${place(other.span)}; one action name has one list of parameter types, so rename one of them`;
  context.reporter.error("action-mismatch", message, span, help);
  return false;
}

/** Where two declarations give a parameter different ranges, the table has a type that covers both. */
export function addAction(
  context: Context,
  actions: Map<string, ActionShape>,
  name: string,
  added: ActionShape,
  span: Span,
): void {
  const known = actions.get(name);
  if (known === undefined) actions.set(name, added);
  else if (requireSameParameters(context, name, added, known, span)) {
    const parameters = known.parameters.map((type, k) => (type === added.parameters[k] ? type : widen(type)));
    actions.set(name, { kinds: new Set([...known.kinds, ...added.kinds]), parameters, span: known.span });
  }
}

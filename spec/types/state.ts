// State as an assertion reads it: `x`, `P[i].x`, `A.X.P[i].x`.

import type { Span } from "../diagnostic.js";
import type { ExpressionOf, Name } from "../syntax/ast.js";
import { type Context, type Draft, noteVariable, plural } from "./context.js";
import { check, failedDraft, settled } from "./drafts.js";
import { alongPath } from "./instances.js";
import type { Scope } from "./scope.js";
import type { Automaton, Component, PathStep, Variable } from "./typed.js";

/** A path that has reached an automaton, but no variable yet. */
export interface Place {
  readonly automaton: Automaton;
  readonly side: 0 | 1;
  readonly path: readonly PathStep[];
  /** A family of components that still waits for its indices. */
  readonly family?: Component;
}

const membersByAutomaton = new WeakMap<Automaton, ReadonlyMap<string, Variable | Component>>();

/** A primitive's state variables, or a composite's components. */
export function membersOf(automaton: Automaton): ReadonlyMap<string, Variable | Component> {
  let members = membersByAutomaton.get(automaton);
  if (members === undefined) {
    const all =
      automaton.kind === "primitive" ? automaton.states.map(({ variable }) => variable) : automaton.components;
    members = new Map(all.map((member) => [member.name, member]));
    membersByAutomaton.set(automaton, members);
  }
  return members;
}

/** How a component is written in a path: `P[i]`. */
export function spell({ name, indices }: Component): string {
  return indices.length === 0 ? name : `${name}[${indices.map((index) => index.name).join(", ")}]`;
}

/** A path from `automaton` to a member called `name`, one level down. */
export function pathTo(automaton: Automaton, name: string): string | undefined {
  if (automaton.kind === "primitive") return undefined;
  const owner = automaton.components.find((component) => membersOf(component.automaton).has(name));
  return owner && `${spell(owner)}.${name}`;
}

/** Undefined if the automaton has no such member. `span` is of the whole path. */
export function enter(
  context: Context,
  { automaton, side, path }: Place,
  name: Name,
  span: Span,
): Draft | Place | undefined {
  const member = membersOf(automaton).get(name.text);
  if (member === undefined) return undefined;
  if ("automaton" in member) {
    context.observer?.resolved(name.span, member.span, () => `${spell(member)}: ${member.automaton.name}`);
    if (member.indices.length > 0) return { automaton, side, path, family: member };
    return { automaton: member.automaton, side, path: [...path, { component: member, indices: [] }] };
  }
  const type = alongPath(context, member.type, path, span);
  noteVariable(context, name.span, member, type);
  return settled(context, { kind: "state", side, path, variable: member, type, span });
}

export function selectMember(
  context: Context,
  place: Place,
  syntax: ExpressionOf<"index">,
  scope: Scope,
): Draft | Place {
  const { family, side, path } = place;
  if (family === undefined || family.indices.length !== syntax.indices.length) {
    const name = family?.name ?? path.at(-1)?.component.name ?? place.automaton.name;
    const wanted = family ? plural(family.indices.length, "index").replace("indexs", "indices") : "no further index";
    context.reporter.error(
      "argument-count",
      `\`${name}\` takes ${wanted}`,
      syntax.span,
      family && `write \`${spell(family)}\``,
    );
    return failedDraft(syntax.span);
  }
  const indices = syntax.indices.map((index, k) =>
    check(context, index, alongPath(context, family.indices[k].type, path, index.span), scope),
  );
  return { automaton: family.automaton, side, path: [...path, { component: family, indices }] };
}

/** A place is not a value. */
export function reportUnfinished(context: Context, { automaton, family }: Place, span: Span): Draft {
  if (family)
    context.reporter.error(
      "not-a-value",
      `\`${family.name}\` is a family of components`,
      span,
      `pick one: \`${spell(family)}\``,
    );
  else {
    const [example = "x"] = membersOf(automaton).keys();
    context.reporter.error(
      "not-a-value",
      "this is an automaton, not a value",
      span,
      `read a part of its state, such as \`.${example}\``,
    );
  }
  return failedDraft(span);
}

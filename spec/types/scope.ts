// What can be named at a point in a file, besides top-level declarations.

import type { Module } from "./modules.js";
import type { Automaton, TypeParameter, Variable } from "./typed.js";

export interface Local {
  readonly variable: Variable;
  /** A `parameter` is fixed once an automaton is composed, so types may depend on it. */
  readonly role: "parameter" | "binder" | "state";
}

interface Frame {
  readonly locals: ReadonlyMap<string, Local>;
  readonly outer: Frame | null;
}

export interface Scope {
  readonly module: Module;
  readonly frame: Frame | null;
  readonly typeParameters: ReadonlyMap<string, TypeParameter>;
  /** The automaton whose state an assertion reads by bare names. */
  readonly subject?: Automaton;
  /** The two automata of a simulation. */
  readonly sides?: readonly [Automaton, Automaton];
  readonly temporal?: boolean;
  /** State variables that are near, but may not be read here. */
  readonly unreadable?: { readonly names: ReadonlySet<string>; readonly why: string };
}

export function fileScope(module: Module): Scope {
  return { module, frame: null, typeParameters: new Map() };
}

/** The scope sees later additions to `locals`. */
export function withLocals(scope: Scope, locals: ReadonlyMap<string, Local>): Scope {
  return { ...scope, frame: { locals, outer: scope.frame } };
}

export function bind(scope: Scope, variables: readonly Variable[], role: Local["role"] = "binder"): Scope {
  return withLocals(scope, new Map(variables.map((variable) => [variable.name, { variable, role }])));
}

export function findLocal(scope: Scope, name: string): Local | undefined {
  for (let frame = scope.frame; frame !== null; frame = frame.outer) {
    const local = frame.locals.get(name);
    if (local) return local;
  }
  return undefined;
}

export function localNames(scope: Scope): string[] {
  const frames: Frame[] = [];
  for (let frame = scope.frame; frame !== null; frame = frame.outer) frames.push(frame);
  return frames.flatMap(({ locals }) => [...locals.keys()]);
}

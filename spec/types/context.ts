// What every part of the type checker works with. Terms, types and declarations all refer to one another, so each
// reaches the others through this interface.

import type { Span } from "../diagnostic.js";
import type { Expression, Name } from "../syntax/ast.js";
import { nearest } from "../syntax/nearest.js";
import type { Reporter } from "../syntax/reporter.js";
import type { Module } from "./modules.js";
import { type Declared, type NameEntry, type NameSpace, type Names, place } from "./names.js";
import { formatType } from "./relations.js";
import type { Scope } from "./scope.js";
import type {
  ActionKind,
  Automaton,
  Constant,
  DetectorDefinition,
  FunctionDefinition,
  Term,
  Type,
  Variable,
} from "./typed.js";

/**
 * A term halfway checked. `shape` is what it says of its own type, with holes. Once the context has added what it
 * knows, `finish` checks the term against that type. Call it once.
 */
export interface Draft {
  readonly shape: Type;
  finish(expected: Type): Term;
}

/** All that an automaton says of one action name, whatever the values. */
export interface ActionShape {
  readonly kinds: ReadonlySet<ActionKind>;
  readonly parameters: readonly Type[];
  readonly span: Span;
}

export type Actions = ReadonlyMap<string, ActionShape>;

export type NameKind =
  | "name"
  | "function"
  | "type"
  | "automaton"
  | "detector"
  | "algorithm"
  | "action"
  | "variable"
  | "component"
  | "field"
  | "case";

/** Lets an editor watch names being resolved. */
export interface Observer {
  /** Also called for the declaring occurrence. A built-in has no `definition`. */
  resolved(span: Span, definition: Span | null, describe: () => string): void;
  /** The names that could have stood at `span`. */
  unresolved(span: Span, kind: NameKind, candidates: () => readonly string[]): void;
}

export interface Context {
  readonly reporter: Reporter;
  readonly observer?: Observer;
  readonly names: Names;
  readonly actions: Map<Automaton, Actions>;
  /** Where the fields and cases of a declared type are declared. */
  readonly members: Map<Type, readonly Name[]>;
  draft(syntax: Expression, scope: Scope): Draft;
  /** Counts a level of nesting. Past the limit it reports an error and gives `fallback`. */
  nested<T>(span: Span, fallback: T, check: () => T): T;
  // These check a declaration on first use. FAILED or null means that an error has been reported.
  type(declared: Declared<"type">): Type;
  constant(name: string): Constant | null;
  function(declared: Declared<"let">): FunctionDefinition | null;
  automaton(declared: Declared<"automaton">): Automaton | null;
  detector(declared: Declared<"detector">): DetectorDefinition | null;
}

export function declareVariable(context: Context, name: Name, type: Type): Variable {
  const variable: Variable = { kind: "variable", name: name.text, type, span: name.span };
  noteVariable(context, name.span, variable);
  return variable;
}

export function noteVariable(context: Context, span: Span, variable: Variable, type: Type = variable.type): void {
  context.observer?.resolved(span, variable.span, () => `${variable.name}: ${formatType(type)}`);
}

export function plural(count: number, noun: string): string {
  return `${count === 0 ? "no" : count} ${noun}${count === 1 ? "" : "s"}`;
}

export function listNames(names: readonly string[]): string {
  const shown = names.slice(0, 12).map((name) => `\`${name}\``);
  return shown.join(", ") + (names.length > shown.length ? ` and ${names.length - shown.length} more` : "");
}

export interface Unknown {
  readonly kind: NameKind;
  readonly candidates: () => readonly string[];
  /** Where the name was looked for, if not in the file: "`Process`". */
  readonly owner?: string;
  /** Better advice than a near name. */
  readonly help?: string;
}

export function reportUnknown(context: Context, module: Module, name: Name, unknown: Unknown): void {
  if (context.reporter.full) return;
  const { kind, owner } = unknown;
  context.observer?.unresolved(name.span, kind, unknown.candidates);
  const unparsed = [module, ...module.reaches].some(({ syntax }) => syntax.unparsed.has(name.text));
  if (owner === undefined && (module.incomplete || unparsed)) return;
  const candidates = unknown.candidates();
  const near = nearest(name.text, candidates);
  const listed = owner !== undefined && candidates.length > 0 ? `it has ${listNames(candidates)}` : undefined;
  const message = owner ? `${owner} has no ${kind} \`${name.text}\`` : `unknown ${kind} \`${name.text}\``;
  context.reporter.error(
    `unknown-${kind}`,
    message,
    name.span,
    unknown.help ?? (near ? `did you mean \`${near}\`?` : listed),
  );
}

export function reportClash(context: Context, name: Name, found: readonly { readonly name: Name }[]): void {
  const help = `it is declared at ${found.map((entry) => place(entry.name.span)).join(" and ")}; rename one, or declare your own`;
  context.reporter.error("ambiguous-name", `\`${name.text}\` comes from more than one import`, name.span, help);
}

/** The one declaration that `name` means, or null after an error. */
export function resolve<Entry extends NameEntry>(
  context: Context,
  space: NameSpace<Entry>,
  module: Module,
  name: Name,
  unknown: Pick<Unknown, "kind" | "help"> & { readonly others?: readonly string[] },
): Entry | null {
  const found = space.lookup(module, name.text);
  if (found.length === 1) return found[0];
  const candidates = (): string[] => [
    ...space.visible(module).map((entry) => entry.name.text),
    ...(unknown.others ?? []),
  ];
  if (found.length === 0) reportUnknown(context, module, name, { ...unknown, candidates });
  else reportClash(context, name, found);
  return null;
}

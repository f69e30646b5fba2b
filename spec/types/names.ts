// Which declaration a top-level name means, as seen from a file.

import { position, type Span } from "../diagnostic.js";
import type { DeclarationOf, Name } from "../syntax/ast.js";
import type { Reporter } from "../syntax/reporter.js";
import type { Module } from "./modules.js";

export interface Declared<Kind extends "const" | "let" | "type" | "automaton" | "detector" | "algorithm"> {
  readonly kind: Kind;
  readonly name: Name;
  readonly module: Module;
  readonly syntax: DeclarationOf<Kind>;
}

export interface DeclaredCase {
  readonly kind: "case";
  readonly name: Name;
  readonly module: Module;
  readonly owner: Declared<"type">;
}

export type DeclaredValue = Declared<"const"> | Declared<"let"> | DeclaredCase;

export function place(span: Span): string {
  const { file, line, column } = position(span);
  return `${file}:${line}:${column}`;
}

export function reportDuplicate(reporter: Reporter, name: Name, first: Span): void {
  if (!reporter.full)
    reporter.error(
      "duplicate-name",
      `\`${name.text}\` is declared twice`,
      name.span,
      `the first is at ${place(first)}`,
    );
}

export function requireDistinct(reporter: Reporter, names: readonly Name[]): void {
  const seen = new Map<string, Span>();
  for (const name of names) {
    const first = seen.get(name.text);
    if (first) reportDuplicate(reporter, name, first);
    else seen.set(name.text, name.span);
  }
}

export interface NameEntry {
  readonly kind: string;
  readonly name: Name;
  readonly module: Module;
}

export class NameSpace<Entry extends NameEntry> {
  /** In the order of declaration, imports first. */
  readonly all: Entry[] = [];
  private readonly byName = new Map<string, Map<Module, readonly Entry[]>>();

  declare(entry: Entry, reporter: Reporter): void {
    const known = this.byName.get(entry.name.text) ?? new Map<Module, readonly Entry[]>();
    this.byName.set(entry.name.text, known);
    const own = known.get(entry.module) ?? [];
    // Cases of different types may share a name, since the context tells them apart.
    if (own.length > 0 && (own[0].kind !== "case" || entry.kind !== "case")) {
      reportDuplicate(reporter, entry.name, own[0].name.span);
      return;
    }
    known.set(entry.module, [...own, entry]);
    this.all.push(entry);
  }

  /** A file's own declarations, or else what each of its imports means by the name. Call it once all are declared. */
  lookup(module: Module, name: string): readonly Entry[] {
    const known = this.byName.get(name);
    if (known === undefined) return [];
    const found = known.get(module) ?? [...new Set(module.imports.flatMap((imported) => this.lookup(imported, name)))];
    known.set(module, found);
    return found;
  }

  visible(module: Module): Entry[] {
    return this.all.filter((entry) => entry.module === module || module.reaches.has(entry.module));
  }
}

export class Names {
  readonly value = new NameSpace<DeclaredValue>();
  readonly type = new NameSpace<Declared<"type">>();
  readonly automaton = new NameSpace<Declared<"automaton">>();
  readonly detector = new NameSpace<Declared<"detector">>();
  readonly algorithm = new NameSpace<Declared<"algorithm">>();

  constructor(modules: Iterable<Module>, reporter: Reporter) {
    for (const module of modules) {
      for (const syntax of module.syntax.declarations) {
        if (syntax.kind === "import" || "automaton" in syntax) continue;
        const { name } = syntax;
        if (syntax.kind === "const") this.value.declare({ kind: "const", name, module, syntax }, reporter);
        else if (syntax.kind === "let") this.value.declare({ kind: "let", name, module, syntax }, reporter);
        else if (syntax.kind === "automaton")
          this.automaton.declare({ kind: "automaton", name, module, syntax }, reporter);
        else if (syntax.kind === "detector")
          this.detector.declare({ kind: "detector", name, module, syntax }, reporter);
        else if (syntax.kind === "algorithm")
          this.algorithm.declare({ kind: "algorithm", name, module, syntax }, reporter);
        else this.declareType({ kind: "type", name, module, syntax }, reporter);
      }
    }
  }

  private declareType(owner: Declared<"type">, reporter: Reporter): void {
    this.type.declare(owner, reporter);
    const { body } = owner.syntax;
    for (const { name } of "cases" in body ? body.cases : []) {
      this.value.declare({ kind: "case", name, module: owner.module, owner }, reporter);
    }
  }
}

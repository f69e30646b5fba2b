// Checks each declaration once, on first use, so that their order in a file does not matter.

import type { Span } from "../diagnostic.js";
import type { Expression, Name } from "../syntax/ast.js";
import { limits } from "../syntax/limits.js";
import type { Reporter } from "../syntax/reporter.js";
import { checkFormals, checkTypeDeclaration, resolveType } from "./annotations.js";
import { checkAutomaton } from "./automata.js";
import { gatherConstants, type SharedConstant } from "./constants.js";
import type { Actions, Context, Draft, Observer } from "./context.js";
import { checkDependencies, type Dependent } from "./dependencies.js";
import { checkDetector } from "./detectors.js";
import { check, failedTerm } from "./drafts.js";
import type { Module } from "./modules.js";
import type { Declared, Names } from "./names.js";
import { describeFunction } from "./references.js";
import { FAILED, formatType } from "./relations.js";
import { fileScope, type Scope } from "./scope.js";
import { draftTerm } from "./terms.js";
import type { Automaton, Constant, DetectorDefinition, FunctionDefinition, Snapshot, Type } from "./typed.js";

export class Checker implements Context {
  readonly actions = new Map<Automaton, Actions>();
  readonly members = new Map<Type, readonly Name[]>();
  private readonly constants: ReadonlyMap<string, SharedConstant>;
  private readonly nodes = new Map<object, Dependent>();
  /** Null while a declaration is being checked: a cycle, which `checkAll` reports. */
  private readonly results = new Map<object, unknown>();
  /** Values and bodies wait until all types are known, since functions may call one another. */
  private readonly postponed: (() => void)[] = [];
  private current: Dependent | null = null;
  private depth = 0;
  private overflowed = false;

  constructor(
    readonly names: Names,
    entry: Module,
    defines: Snapshot["defines"],
    public reporter: Reporter,
    readonly observer?: Observer,
  ) {
    this.constants = gatherConstants(this, entry, defines);
  }

  draft(syntax: Expression, scope: Scope): Draft {
    return draftTerm(this, syntax, scope);
  }

  nested<T>(span: Span, fallback: T, run: () => T): T {
    if (this.depth === 0) this.overflowed = false;
    if (this.depth >= limits.nesting) {
      if (!this.overflowed) this.reporter.tooDeep(span);
      this.overflowed = true;
      return fallback;
    }
    this.depth++;
    const result = run();
    this.depth--;
    return result;
  }

  private node(key: object, kind: Dependent["kind"], name: Name): Dependent {
    const node = this.nodes.get(key) ?? { kind, name, uses: new Set() };
    this.nodes.set(key, node);
    this.current?.uses.add(node);
    return node;
  }

  private within<T>(node: Dependent | null, run: () => T): T {
    const outer = this.current;
    this.current = node;
    const result = run();
    this.current = outer;
    return result;
  }

  private once<T>(key: object, kind: Dependent["kind"], name: Name, run: (node: Dependent) => T): T | null {
    const node = this.node(key, kind, name);
    if (!this.results.has(key)) {
      this.results.set(key, null);
      const checked = (): T => this.within(node, () => run(node));
      // A type or a constant is reached through a term or a type, which has already counted as a level.
      this.results.set(key, kind === "automaton" ? this.nested(name.span, null, checked) : checked());
    }
    return this.results.get(key) as T | null;
  }

  type(declared: Declared<"type">): Type {
    return this.once(declared, "type", declared.name, () => checkTypeDeclaration(this, declared)) ?? FAILED;
  }

  constant(name: string): Constant | null {
    const shared = this.constants.get(name) as SharedConstant;
    const { span } = shared.declarations[0].name;
    return this.once(shared, "constant", shared.declarations[shared.declarations.length - 1].name, (node) => {
      const constant = { name, type: shared.type(this), value: failedTerm(span), span };
      for (const declared of shared.declarations) {
        this.observer?.resolved(declared.name.span, span, () => `const ${name}: ${formatType(constant.type)}`);
      }
      this.postponed.push(() => {
        constant.value = this.within(node, () => shared.value(this, constant.type, (run) => this.within(null, run)));
      });
      return constant;
    });
  }

  function(declared: Declared<"let">): FunctionDefinition | null {
    const { name, module, syntax } = declared;
    const body = this.node(syntax, "body", name);
    return this.once(declared, "signature", name, (signature) => {
      body.uses.add(signature);
      const { variables: formals, scope } = checkFormals(this, syntax.formals, fileScope(module));
      const result = resolveType(this, syntax.result, scope);
      const definition = { name: name.text, formals, result, body: failedTerm(name.span), span: name.span };
      this.observer?.resolved(name.span, name.span, () => describeFunction(definition));
      this.postponed.push(() => {
        definition.body = this.within(body, () => check(this, syntax.body, result, scope));
      });
      return definition;
    });
  }

  automaton(declared: Declared<"automaton">): Automaton | null {
    return this.once(declared, "automaton", declared.name, () => checkAutomaton(this, declared));
  }

  detector(declared: Declared<"detector">): DetectorDefinition | null {
    return this.once(declared, "detector", declared.name, () => checkDetector(this, declared));
  }

  /** Checks every declaration that has a name, except algorithms, and gives the constants. */
  checkAll(): Constant[] {
    for (const declared of this.names.type.all) this.type(declared);
    const constants = [...this.constants.keys()].map((name) => this.constant(name));
    for (const declared of this.names.value.all) if (declared.kind === "let") this.function(declared);
    for (const declared of this.names.automaton.all) this.automaton(declared);
    for (const declared of this.names.detector.all) this.detector(declared);
    for (const run of this.postponed) run();
    checkDependencies(this.nodes.values(), this.reporter);
    return constants.filter((constant) => constant !== null);
  }
}

// Flattens nested composites into a list of primitive components.

import { inputError, type Span, spanText } from "../../diagnostic.js";
import type { Automaton, Component, Pattern, Primitive, Term, Variable } from "../../types/typed.js";
import { formatValue, type Value } from "../../value.js";
import { constantOf, constantValue } from "../code/conversions.js";
import type { Expr } from "../code/emitter.js";
import { Scope, type Terms } from "../code/scope.js";
import { compileEach } from "../failures.js";
import { count, MOST_COMPONENTS, MOST_INSTANCES, requireEnumerable } from "../limits.js";

export interface Hiding {
  readonly pattern: Pattern;
  readonly name: string;
  readonly scope: Scope;
}

interface Place {
  readonly name: string;
  readonly indices: readonly Value[];
  /** The component lines that lead here, outermost first, each with the name of its instance. */
  readonly lines: readonly { readonly name: string; readonly span: Span }[];
  /** From an action's name here to its name in the whole. */
  readonly rename: (name: string) => string;
  /** Of the composites around it. */
  readonly hidings: readonly Hiding[];
}

export interface Leaf extends Place {
  readonly automaton: Primitive;
  readonly scope: Scope;
}

/** A leaf by its index, or a composite's instances of each component. */
export type Node = number | ReadonlyMap<Component, readonly { indices: readonly Expr[]; node: Node }[]>;

/** Visits each combination of the formals' values that satisfies `where`. */
export function eachInstance(
  terms: Terms,
  formals: readonly Variable[],
  where: Term | null,
  scope: Scope,
  visit: (values: readonly Expr[], scope: Scope) => void,
): void {
  let tried = 0;
  const extend = (values: readonly Expr[], inner: Scope): void => {
    const formal = formals[values.length];
    if (formal === undefined) {
      if (where === null || terms.constant(where, inner, "this condition").value) visit(values, inner);
      return;
    }
    const type = terms.declared(formal.type, inner, formal.span);
    requireEnumerable(type, formal.name, formal.span);
    tried += type.size;
    if (tried > MOST_INSTANCES) {
      const message = `these indices have more than ${count(MOST_INSTANCES)} combinations of values`;
      throw inputError("domain-too-large", message, formal.span);
    }
    for (const code of type.codes()) {
      const value = constantOf(code, type);
      extend([...values, value], inner.with(formal, value));
    }
  };
  extend([], scope);
}

function actionNames(automaton: Automaton, known: Map<Automaton, ReadonlySet<string>>): ReadonlySet<string> {
  if (!known.has(automaton)) {
    const names =
      automaton.kind === "primitive"
        ? automaton.signature.map(({ name }) => name)
        : automaton.components.flatMap((component) =>
            [...actionNames(component.automaton, known)].map(renaming(component)),
          );
    known.set(automaton, new Set(names));
  }
  return known.get(automaton) as ReadonlySet<string>;
}

function renaming(component: Component): (name: string) => string {
  return (name) => component.renaming.find(({ from }) => from === name)?.to ?? name;
}

export class Hierarchy {
  readonly leaves: Leaf[] = [];
  readonly root: Node;
  private readonly names = new Map<Automaton, ReadonlySet<string>>();

  /** `scope` gives the automaton's formals their values. */
  constructor(
    private readonly terms: Terms,
    automaton: Automaton,
    scope: Scope,
  ) {
    this.root = this.add(
      automaton,
      scope,
      { name: "", indices: [], lines: [], rename: (name) => name, hidings: [] },
      automaton.span,
    );
  }

  private add(automaton: Automaton, scope: Scope, place: Place, span: Span): Node {
    const { terms } = this;
    if (automaton.where !== null && !terms.constant(automaton.where, scope, "this condition").value) {
      const who = place.name === "" ? automaton.name : `${automaton.name}, as ${place.name},`;
      const message = `${who} does not meet its condition \`${spanText(automaton.where.span)}\``;
      throw inputError("where-fails", message, place.name === "" ? automaton.where.span : span);
    }
    if (automaton.kind === "primitive") {
      if (this.leaves.length === MOST_COMPONENTS) {
        throw inputError("too-many-components", `a system may have ${count(MOST_COMPONENTS)} components`, span);
      }
      return this.leaves.push({ ...place, name: place.name || automaton.name, automaton, scope }) - 1;
    }
    const own = automaton.hidden.map((pattern) => ({ pattern, scope, name: place.rename(pattern.action) }));
    const hidings = [...place.hidings, ...own];
    const line = (component: Component) =>
      [component, this.instances(component, scope, { ...place, hidings })] as const;
    // Going on after an error at every level could take exponential time.
    return new Map(place.lines.length === 0 ? compileEach(automaton.components, line) : automaton.components.map(line));
  }

  private instances(component: Component, scope: Scope, outer: Place): { indices: readonly Expr[]; node: Node }[] {
    const { automaton, span } = component;
    const rename = renaming(component);
    const names = [...actionNames(automaton, this.names)].map(rename);
    const merged = names.find((name, k) => names.indexOf(name) !== k);
    if (merged !== undefined) {
      throw inputError(
        "renaming-merges",
        `this renaming gives two actions of ${automaton.name} the name \`${merged}\``,
        span,
      );
    }
    const instances: { indices: readonly Expr[]; node: Node }[] = [];
    eachInstance(this.terms, component.indices, component.where, scope, (indices, inner) => {
      const values = indices.map(constantValue);
      const subscript = values.length === 0 ? "" : `[${values.map(formatValue).join(", ")}]`;
      const name = `${outer.name && `${outer.name}.`}${component.name}${subscript}`;
      const place = {
        name,
        lines: [...outer.lines, { name, span }],
        indices: [...outer.indices, ...values],
        rename: (action: string) => outer.rename(rename(action)),
        hidings: outer.hidings,
      };
      instances.push({ indices, node: this.add(automaton, this.arguments(component, inner), place, span) });
    });
    return instances;
  }

  private arguments({ automaton, args, span }: Component, outer: Scope): Scope {
    const { terms } = this;
    return automaton.formals.reduce((scope, formal, k) => {
      const arg = args[k];
      if (formal.kind === "parameter")
        return "type" in arg ? scope.withType(formal, terms.declared(arg.type, outer, span)) : scope;
      const { term } = arg as { term: Term };
      const blame = { span: term.span, role: `the type of \`${formal.name}\` in ${automaton.name}` };
      const hint = { type: terms.declared(formal.type, scope, formal.span), blame };
      return scope.with(formal, terms.constant(term, outer, "an automaton's argument", hint));
    }, Scope.root());
  }
}

// Typed syntax: what the type checker hands to the compiler. Names are resolved to objects, compared by identity.

import type { Diagnostic, Source, Span } from "../diagnostic.js";

/** Aliases are expanded, and no type contains itself. Tuples are structural; enumerations and unions are not. */
export type Type =
  | { readonly kind: "bool" | "string" | "int" | "nat" }
  | { readonly kind: "range"; readonly low: Term; readonly high: Term }
  | { readonly kind: "enum"; readonly name: string; readonly cases: readonly string[] }
  | { readonly kind: "tuple"; readonly fields: readonly { readonly name: string; readonly type: Type }[] }
  | UnionType
  | { readonly kind: "tag"; readonly union: UnionType }
  | { readonly kind: "set" | "mset" | "seq" | "null"; readonly element: Type }
  | { readonly kind: "array" | "map"; readonly key: Type; readonly element: Type }
  | TypeParameter;

export interface UnionType {
  readonly kind: "union";
  readonly name: string;
  readonly cases: readonly { readonly name: string; readonly type: Type | null }[];
}

export interface TypeParameter {
  readonly kind: "parameter";
  readonly name: string;
}

/** A formal, a binder or a state variable. */
export interface Variable {
  readonly kind: "variable";
  readonly name: string;
  readonly type: Type;
  readonly span: Span;
}

/**
 * Ranges over `set`, or over the variable's type without one. With both, elements outside the type are skipped.
 * Except in a loop, `set` may also be a multiset or a sequence.
 */
export interface Binder {
  readonly variable: Variable;
  readonly set: Term | null;
}

/** Operands are in source order. Overloading is left to the operands' types: `subtract` is also set difference. */
export type Operator =
  | "not"
  | "and"
  | "or"
  | "implies"
  | "iff"
  | "equal"
  | "notEqual"
  | "less"
  | "lessOrEqual"
  | "greater"
  | "greaterOrEqual"
  | "in"
  | "notIn"
  | "subsetEq"
  | "subset"
  | "interval"
  | "add"
  | "subtract"
  | "multiply"
  | "negate"
  | "div"
  | "mod"
  | "min"
  | "max"
  | "abs"
  | "union"
  | "intersection"
  | "insert"
  | "delete"
  | "size"
  | "count"
  | "append"
  | "prepend"
  | "concatenate"
  | "head"
  | "tail"
  | "last"
  | "init"
  | "len"
  | "index"
  | "constant"
  | "assign"
  | "empty"
  | "update"
  | "remove"
  | "defined"
  | "nil"
  | "embed"
  | "val"
  | "tag"
  | "quiescent";

export type TemporalOperator = "always" | "eventually" | "until" | "leadsTo";

/**
 * `type` is complete, also for `{}`, `nil`, `empty` and `[a, b]`. Its ranges mean nothing, since all integer types
 * are compatible, except for the key of an array.
 */
export type Term = { readonly span: Span; readonly type: Type } & (
  | { readonly kind: "literal"; readonly value: boolean | number | string }
  | { readonly kind: "constant"; readonly constant: Constant }
  /** Inside an automaton, its own state variables are read this way too. */
  | { readonly kind: "variable"; readonly variable: Variable }
  /** State as an assertion reads it. `side` is 1 for the right side of a simulation; a primitive has no path. */
  | { readonly kind: "state"; readonly side: 0 | 1; readonly path: readonly PathStep[]; readonly variable: Variable }
  | { readonly kind: "call"; readonly callee: FunctionDefinition; readonly args: readonly Term[] }
  /** `and` and `or` take two operands or more. */
  | { readonly kind: "operator"; readonly operator: Operator; readonly args: readonly Term[] }
  /** A case of `type`, which is an enumeration, a union or a tag. */
  | { readonly kind: "case"; readonly index: number; readonly payload: Term | null }
  /** `x.heard` of a union, and `x.f` of a tuple. */
  | { readonly kind: "payload" | "field"; readonly operand: Term; readonly index: number }
  /** `[a, b]`, and `{a, b}` as the set, multiset or sequence that `type` says. */
  | { readonly kind: "tuple" | "collection"; readonly items: readonly Term[] }
  | { readonly kind: "if"; readonly condition: Term; readonly ifTrue: Term; readonly ifFalse: Term }
  | { readonly kind: "let"; readonly variable: Variable; readonly value: Term; readonly body: Term }
  | { readonly kind: "forall" | "exists"; readonly binders: readonly Binder[]; readonly body: Term }
  /** Always a set. In `{x: T where p}` the element is `x`. */
  | {
      readonly kind: "comprehension";
      readonly element: Term;
      readonly binders: readonly Binder[];
      readonly where: Term | null;
    }
  | { readonly kind: "occurs"; readonly pattern: Pattern }
  /** Found only in a property, below connectives, quantifiers, `let` bodies and the branches of `if`. */
  | { readonly kind: "temporal"; readonly operator: TemporalOperator; readonly args: readonly Term[] }
);

export interface PathStep {
  readonly component: Component;
  readonly indices: readonly Term[];
}

export interface Pattern {
  readonly action: string;
  /** One for each parameter. A term may use the binders to its left. */
  readonly args: readonly (
    | { readonly kind: "any" }
    | { readonly kind: "bind"; readonly variable: Variable }
    | { readonly kind: "equal"; readonly term: Term }
  )[];
  readonly where: Term | null;
  readonly span: Span;
}

export interface Choice {
  readonly kind: "choose";
  readonly variable: Variable;
  readonly where: Term | null;
  readonly span: Span;
}

export type Statement = {
  readonly span: Span;
} /** The target is a state `variable` under any number of `index` operators, `field`s, `payload`s and `val`s. */ & (
  | { readonly kind: "assign"; readonly target: Term; readonly value: Term | Choice }
  /** `elseif` nests in `ifFalse`. */
  | {
      readonly kind: "if";
      readonly condition: Term;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
    }
  | { readonly kind: "for"; readonly binder: Binder; readonly where: Term | null; readonly body: readonly Statement[] }
);

/** Shared by all files that declare it. `value` is the one in force: from -D, or else the overriding default. */
export interface Constant {
  readonly name: string;
  readonly type: Type;
  readonly value: Term;
  readonly span: Span;
}

export interface FunctionDefinition {
  readonly name: string;
  readonly formals: readonly Variable[];
  readonly result: Type;
  readonly body: Term;
  readonly span: Span;
}

export type ActionKind = "input" | "output" | "internal";

export interface SignatureEntry {
  readonly kind: ActionKind;
  readonly name: string;
  readonly parameters: readonly (Variable | { readonly kind: "const"; readonly term: Term })[];
  readonly where: Term | null;
  readonly span: Span;
}

export interface Transition {
  readonly kind: ActionKind;
  readonly pattern: Pattern;
  readonly pre: readonly Term[];
  readonly eff: readonly Statement[];
  readonly span: Span;
}

export interface TaskDefinition {
  readonly strong: boolean;
  readonly patterns: readonly Pattern[];
  readonly formals: readonly Variable[];
  readonly where: Term | null;
  readonly span: Span;
}

interface AutomatonHead {
  readonly name: string;
  readonly formals: readonly (Variable | TypeParameter)[];
  readonly where: Term | null;
  /** Of the name. */
  readonly span: Span;
}

export interface Primitive extends AutomatonHead {
  readonly kind: "primitive";
  readonly signature: readonly SignatureEntry[];
  readonly states: readonly { readonly variable: Variable; readonly initial: Term | Choice | null }[];
  readonly initially: Term | null;
  readonly transitions: readonly Transition[];
  /** Null without a `tasks` section. */
  readonly tasks: readonly TaskDefinition[] | null;
}

export interface Component {
  readonly name: string;
  readonly indices: readonly Variable[];
  readonly automaton: Automaton;
  /** One for each of the automaton's formals. */
  readonly args: readonly ({ readonly term: Term } | { readonly type: Type })[];
  /** Simultaneous. */
  readonly renaming: readonly { readonly from: string; readonly to: string }[];
  readonly where: Term | null;
  readonly span: Span;
}

export interface Composite extends AutomatonHead {
  readonly kind: "composite";
  readonly components: readonly Component[];
  readonly hidden: readonly Pattern[];
}

export type Automaton = Primitive | Composite;

export interface DetectorDefinition {
  readonly name: string;
  readonly action: string;
  /** The last is the location. */
  readonly parameters: readonly Variable[];
  /**
   * What `allows` sees. An event is a tuple of the parameters, then `crashed`, then `before`, a set of tuples of
   * the parameters.
   */
  readonly view: Readonly<Record<"live" | "faulty" | "outputs" | "recurring", Variable>>;
  readonly allows: Term;
  readonly span: Span;
}

export interface AlgorithmDefinition {
  readonly name: string;
  readonly process: Automaton;
  /** `P[i]`, the standard `Environment` as `E[i]` and, if the process sends, the standard `Channel` as `C[i, j]`. */
  readonly system: Composite;
  readonly detector: DetectorDefinition;
  readonly where: Term | null;
  readonly span: Span;
}

/** `name` is as results give it: `Agreement`, `invariant 2`, `implements B`, `solves D`. */
export type AssertionDefinition = { readonly name: string; readonly automaton: Automaton; readonly span: Span } & (
  | { readonly kind: "invariant" | "reachable" | "property"; readonly term: Term }
  | { readonly kind: "implements"; readonly target: Automaton }
  | { readonly kind: "simulation"; readonly target: Automaton; readonly term: Term }
  | { readonly kind: "solves"; readonly detector: DetectorDefinition }
);

/** All that a load read, as plain data: enough to load the same program on another thread or machine. */
export interface Snapshot {
  readonly entry: string;
  readonly files: readonly (readonly [path: string, text: string])[];
  /** Which of `files` each import means. */
  readonly imports: readonly (readonly [importer: string, written: string, path: string])[];
  readonly defines: readonly (readonly [name: string, text: string])[];
}

/** A file with its imports, free of errors. */
export interface Program {
  readonly snapshot: Snapshot;
  readonly warnings: readonly Diagnostic[];
  /** From every file. */
  readonly constants: readonly Constant[];
  readonly constraints: readonly { readonly automaton: Automaton; readonly term: Term }[];
  /** What the given file itself declares, in its order. */
  readonly own: {
    readonly automata: readonly Automaton[];
    readonly detectors: readonly DetectorDefinition[];
    readonly algorithms: readonly AlgorithmDefinition[];
    readonly assertions: readonly AssertionDefinition[];
  };
  // These look a name up as the given file sees it, and throw an InputError that suggests a near name.
  automaton(name: string): Automaton;
  detector(name: string): DetectorDefinition;
  algorithm(name: string): AlgorithmDefinition;
  /** Checks a term in the given file's scope; it reads the state of `automaton`, as an invariant would. */
  term(source: Source, context: { readonly automaton?: Automaton; readonly expected?: Type }): Term;
  /** Checks `name(term, ...)`, with closed terms, against the action names and types of `automaton`. */
  action(source: Source, automaton: Automaton): { readonly name: string; readonly args: readonly Term[] };
}

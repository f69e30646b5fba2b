// The syntax tree: what was written, before any name is resolved.

import type { Span } from "../diagnostic.js";

export interface Name {
  readonly text: string;
  readonly span: Span;
}

export type PrefixOperator = "~" | "-" | "always" | "eventually";

export type InfixOperator =
  | ("<=>" | "~>" | "=>" | "/\\" | "\\/" | "until")
  | ("=" | "~=" | "<" | "<=" | ">" | ">=" | "\\in" | "\\notin" | "\\subseteq" | "\\subset")
  | (".." | "+" | "-" | "\\U" | "|-" | "-|" | "||" | "*" | "\\I");

/** A term or a type. `Set[1..n]` reads as either, and only a component's formals say which an argument is. */
export type Expression = { readonly span: Span } & (
  | { readonly kind: "literal"; readonly value: boolean | number | string }
  | { readonly kind: "nil" }
  /** Stands for a term whose error has been reported. */
  | { readonly kind: "invalid" }
  | { readonly kind: "name"; readonly text: string }
  | { readonly kind: "brackets"; readonly inner: Expression }
  | { readonly kind: "call"; readonly callee: Name; readonly args: readonly Expression[] }
  | { readonly kind: "index"; readonly operand: Expression; readonly indices: readonly Expression[] }
  | { readonly kind: "field"; readonly operand: Expression; readonly field: Name }
  | { readonly kind: "prefix"; readonly operator: PrefixOperator; readonly operand: Expression }
  /** Only `/\` and `\/` have more than two operands. `at` is the first operator's span. */
  | { readonly kind: "infix"; readonly operator: InfixOperator; readonly at: Span; readonly operands: Expression[] }
  | { readonly kind: "tuple"; readonly items: readonly Expression[] }
  | { readonly kind: "braces"; readonly items: readonly Expression[] }
  | { readonly kind: "if"; readonly condition: Expression; readonly ifTrue: Expression; readonly ifFalse: Expression }
  | { readonly kind: "let"; readonly name: Name; readonly value: Expression; readonly body: Expression }
  | {
      readonly kind: "quantifier";
      readonly quantifier: "forall" | "exists";
      readonly binders: readonly Binders[];
      readonly body: Expression;
    }
  | {
      readonly kind: "comprehension";
      readonly element: Expression;
      readonly binders: readonly Binders[];
      readonly where: Expression | null;
    }
  | { readonly kind: "occurs"; readonly pattern: Pattern }
);

export type ExpressionOf<Kind extends Expression["kind"]> = Extract<Expression, { kind: Kind }>;

/** `x, y: T`, `x, y \in S` or, in a loop, `x: T in S`. */
export interface Binders {
  readonly names: readonly Name[];
  readonly type: Expression | null;
  readonly set: Expression | null;
}

/** `x, y: T`. The type is null for the word `type`. */
export interface Formals {
  readonly names: readonly Name[];
  readonly type: Expression | null;
}

export interface Pattern {
  readonly action: Name;
  /** Null stands for `_`. */
  readonly args: readonly ({ readonly isConst: boolean; readonly term: Expression } | null)[];
  readonly where: Expression | null;
  readonly span: Span;
}

export interface Choice {
  readonly kind: "choose";
  readonly name: Name;
  readonly type: Expression;
  readonly where: Expression | null;
  readonly span: Span;
}

export type Statement = { readonly span: Span } & (
  | { readonly kind: "assign"; readonly target: Expression; readonly value: Expression | Choice }
  | {
      readonly kind: "if";
      readonly condition: Expression;
      readonly ifTrue: readonly Statement[];
      readonly ifFalse: readonly Statement[];
    }
  | {
      readonly kind: "for";
      readonly binder: Binders;
      readonly where: Expression | null;
      readonly body: readonly Statement[];
    }
);

export type ActionKind = "input" | "output" | "internal";

export interface SignatureEntry {
  readonly kind: ActionKind;
  readonly name: Name;
  readonly parameters: readonly (Formals | { readonly term: Expression })[];
  readonly where: Expression | null;
  readonly span: Span;
}

export interface StateVariables {
  readonly names: readonly Name[];
  readonly type: Expression;
  readonly initial: Expression | Choice | null;
}

export interface Transition {
  readonly kind: ActionKind;
  readonly pattern: Pattern;
  readonly pre: readonly Expression[];
  readonly eff: readonly Statement[];
  readonly span: Span;
}

export interface Task {
  readonly strong: boolean;
  readonly patterns: readonly Pattern[];
  readonly formals: readonly Formals[];
  readonly where: Expression | null;
  readonly span: Span;
}

export interface Primitive {
  readonly kind: "primitive";
  readonly signature: readonly SignatureEntry[];
  readonly states: readonly StateVariables[];
  readonly initially: Expression | null;
  readonly transitions: readonly Transition[];
  readonly tasks: readonly Task[] | null;
}

export interface Component {
  readonly name: Name;
  readonly indices: readonly Formals[];
  readonly automaton: Name;
  readonly args: readonly Expression[];
  readonly renaming: readonly { readonly from: Name; readonly to: Name }[];
  readonly where: Expression | null;
  readonly span: Span;
}

export interface Composite {
  readonly kind: "composite";
  readonly components: readonly Component[];
  readonly hidden: readonly Pattern[];
}

export type TypeBody =
  | { readonly kind: "alias"; readonly type: Expression }
  | { readonly kind: "tuple"; readonly fields: readonly Formals[] }
  | {
      readonly kind: "enumeration" | "union";
      readonly cases: readonly { readonly name: Name; readonly type: Expression | null }[];
    };

export type Declaration = { readonly span: Span } & (
  | { readonly kind: "import"; readonly path: Name }
  | { readonly kind: "const"; readonly name: Name; readonly type: Expression | null; readonly value: Expression | null }
  | { readonly kind: "type"; readonly name: Name; readonly body: TypeBody }
  | {
      readonly kind: "let";
      readonly name: Name;
      readonly formals: readonly Formals[];
      readonly result: Expression;
      readonly body: Expression;
    }
  | {
      readonly kind: "automaton";
      readonly name: Name;
      readonly formals: readonly Formals[];
      readonly where: Expression | null;
      readonly body: Primitive | Composite;
    }
  | {
      readonly kind: "detector";
      readonly name: Name;
      readonly action: Name;
      readonly formals: readonly Formals[];
      readonly allows: Expression;
    }
  | {
      readonly kind: "algorithm";
      readonly name: Name;
      readonly process: Name;
      readonly detector: Name;
      readonly where: Expression | null;
    }
  | Assertion
);

export type Assertion = { readonly span: Span; readonly automaton: Name } & (
  | {
      readonly kind: "invariant" | "reachable" | "property" | "constraint";
      readonly name: Name | null;
      readonly term: Expression;
    }
  | { readonly kind: "simulation"; readonly name: Name | null; readonly target: Name; readonly term: Expression }
  | { readonly kind: "implements" | "solves"; readonly name: null; readonly target: Name }
);

export type DeclarationOf<Kind extends Declaration["kind"]> = Extract<Declaration, { kind: Kind }>;

export interface SourceFile {
  readonly declarations: readonly Declaration[];
  /** The words of declarations that did not parse. They may be declared there, so no one should call them unknown. */
  readonly unparsed: ReadonlySet<string>;
}

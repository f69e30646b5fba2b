// The compiled spec, as the checker sees it. Parts compile on first use, and may then throw an InputError.

import type { Diagnostic, Span } from "./diagnostic.js";
import type { Space, State, Steps } from "./steps.js";
import type { ActionKind, Snapshot } from "./types/typed.js";
import type { Action, Value } from "./value.js";

export type { ActionKind, Snapshot };

export interface Spec {
  readonly snapshot: Snapshot;
  readonly warnings: readonly Diagnostic[];
  readonly actions: Actions;
  readonly heap: SharedValues;
  readonly constants: ReadonlyMap<string, Value>;
  /** The given file's own. `automata` are those without formals. */
  readonly assertions: readonly Assertion[];
  readonly automata: readonly string[];
  readonly detectors: readonly string[];
  readonly algorithms: readonly string[];
  /** Compiles all parts of these now, and throws one InputError with all that is wrong. */
  compile(assertions: readonly Assertion[]): void;
  // These also find imported names, and return the same object each time.
  system(name: string): System;
  detector(name: string): Detector;
  algorithm(name: string): Algorithm;
}

/** Numbers actions densely as they are met. Numbers hold across the systems of one Spec, but not across threads. */
export interface Actions {
  id(action: Action): number;
  get(id: number): Action;
  text(id: number): string;
}

/** Slots name large values by their place in tables, so threads and checkpoints must agree on those tables. */
export interface SharedValues {
  /** From now on, keeps the tables in step with every Spec loaded with this buffer as its `heap`. */
  share(): SharedArrayBuffer;
  /** Catches up with the other threads. Call it before reading states that they made. */
  sync(): void;
  /** The tables so far. A Spec loaded with these as its `heap` gives slots the same meaning. */
  save(): Uint8Array;
  /** Memory held by this thread's tables and caches. */
  bytes(): number;
  /** The entries in this thread's tables. */
  count(): number;
}

/** `steps` gives the locally controlled steps, and those of inputs that nothing outputs. */
export interface System extends Space {
  readonly name: string;
  readonly actions: Actions;
  /** Primitive components by path, such as `P[1]`. In a composite, slot k is the whole state of the k-th. */
  readonly components: readonly ComponentInfo[];
  readonly tasks: readonly Task[];
  /** All constraints on this automaton together, or null. */
  readonly constraint: Predicate | null;
  /** Appends the locally controlled steps alone. */
  controlled(state: State, out: Steps): void;
  /** Appends the steps of one action whose kind is `input`, of whatever type its parameters are. */
  react(state: State, action: number, out: Steps): void;
  /** After hiding. Undefined outside the signature. */
  kind(action: number): ActionKind | undefined;
  /** Indices into `tasks`. */
  tasksOf(action: number): readonly number[];
  /** Who takes part in a step from `state`, its owner first, with the definition that applies. */
  participants(state: State, action: number): readonly Participant[];
  /** Variables by path, such as `P[1].round`, in order of declaration. */
  decode(state: State): readonly (readonly [string, Value])[];
  /** Reads `send(0, 1, 2)`. Positions in its InputError are within `text`. */
  parseAction(text: string): number;
  /** Evaluates a term as an invariant would. Throws an InputError or an EvaluationError. */
  evaluate(text: string, state: State): Value;
  /** What this thread has seen happen, such as a definition being enabled. Merge threads with OR. */
  readonly flags: Uint8Array;
  /** From composition and from `flags`. Actions never enabled are reported only if `exploredAll`. */
  warnings(exploredAll: boolean): readonly Diagnostic[];
}

export interface ComponentInfo {
  readonly name: string;
  readonly automaton: string;
  /** The values of the indices along its path: `[1, 2]` for `C[1, 2]`. */
  readonly indices: readonly Value[];
}

export interface Participant {
  /** An index into `components`. */
  readonly component: number;
  readonly kind: ActionKind;
  readonly span: Span;
}

export interface Task {
  /** Such as `P[1]` or `E[1] {propose(v, i)} for v = 0`. */
  readonly name: string;
  readonly strong: boolean;
  readonly component: number;
}

/** Why a predicate is false: the innermost conjunct at fault, and the values of the binders around it. */
export interface Explanation {
  readonly conjunct: string;
  readonly span: Span;
  readonly bindings: readonly (readonly [string, Value])[];
}

export interface Predicate {
  readonly text: string;
  /** May throw an EvaluationError. */
  readonly holds: (state: State) => boolean;
  explain(state: State): Explanation;
}

export interface Relation {
  /** True where it provably relates each left state to one right state at most. */
  readonly functional: boolean;
  readonly holds: (left: State, right: State) => boolean;
  explain(left: State, right: State): Explanation;
}

/** The action of a step that is not taken: where a quiescent execution stays for ever. */
export const NO_ACTION = -1;

/** A part of a formula with no temporal operator in it. Equal parts with equal bindings are one object. */
export interface Atom {
  readonly kind: "atom";
  /** With the values of enclosing binders: `P[i].decided where i = 1`. */
  readonly text: string;
  readonly span: Span;
  readonly bindings: Explanation["bindings"];
  /** For an implication, also under `\A` and `let`: an atom that is true where its premise is, for some binders. */
  readonly premise: Atom | null;
  readonly readsState: boolean;
  readonly readsAction: boolean;
  /** Of a state and the step taken from it. May throw an EvaluationError. */
  readonly holds: (state: State, action: number) => boolean;
  /** Only where it is false, and does not read the action. */
  explain(state: State): Explanation;
}

/** Quantifiers are expanded into `and` and `or`, and `p ~> q` into `always (p => eventually q)`. */
export type Formula =
  | Atom
  | { readonly kind: "not" | "always" | "eventually"; readonly operand: Formula }
  | { readonly kind: "and" | "or"; readonly operands: readonly Formula[] }
  | { readonly kind: "implies" | "iff" | "until"; readonly left: Formula; readonly right: Formula };

/** `subject` names `system` without compiling it. */
export type Assertion = {
  readonly subject: string;
  readonly name: string;
  readonly span: Span;
  readonly system: System;
} & (
  | { readonly kind: "invariant" | "reachable"; readonly predicate: Predicate }
  | { readonly kind: "property"; readonly formula: Formula }
  | { readonly kind: "implements"; readonly target: System }
  | { readonly kind: "simulation"; readonly target: System; readonly relation: Relation }
  | { readonly kind: "solves"; readonly detector: Detector }
);

export interface DetectorOutput {
  readonly action: number;
  readonly location: number;
  /** The parameters before the location. */
  readonly values: readonly Value[];
}

/** Sets of locations are masks, in which bit i - 1 stands for location i. */
export interface Detector {
  readonly name: string;
  readonly span: Span;
  /** The locations are 1 to n. */
  readonly n: number;
  /** Every output, by location and then by ascending value. */
  readonly outputs: readonly DetectorOutput[];
  /** False where `allows` provably ignores a set, or a field of events. */
  readonly reads: Readonly<Record<"outputs" | "recurring" | "crashed" | "before", boolean>>;
  /** True where taking events out of that set provably never makes `allows` false. */
  readonly antitone: Readonly<Record<"outputs" | "recurring", boolean>>;
  /** A number for an event, equal for events that differ only in what is not read. Outputs are indices. */
  event(output: number, crashed: number, before: readonly number[]): number;
  /** Of events, in any order and with any repeats. May throw an EvaluationError. */
  allows(live: number, outputs: readonly number[], recurring: readonly number[]): boolean;
  /** Reads the `{2}` of `1:{2}`; several parameters are written as a tuple. Positions are within `text`. */
  parseOutput(location: number, text: string): number;
}

export interface Algorithm {
  readonly name: string;
  readonly span: Span;
  readonly n: number;
  readonly f: number;
  readonly detector: Detector;
  /**
   * Components `P[i]`, `E[i]` and `C[i, j]`, the last only if the process sends. `fd` and `crash` are its inputs.
   * A composite process has several components, `P[i].X`.
   */
  readonly system: System;
  /** One process alone. */
  process(location: number): System;
}

// Formulas in negation normal form, rewritten so that fairness-like parts come to the top, where they need no automaton.

import type { Atom } from "../../spec/system.js";
import type { Letter } from "./labels.js";

type Shape =
  | { readonly kind: "literal"; readonly atom: Atom; readonly value: number }
  | { readonly kind: "and" | "or" | "always" | "eventually" | "until" | "release" };

/** Equal terms are one object. An `and` of nothing is true, and an `or` of nothing false. */
export type Term = Shape & {
  readonly id: number;
  readonly operands: readonly Term[];
  /** It has no temporal operator. */
  readonly flat: boolean;
  /** No finite prefix changes its value, as with `always eventually p`. */
  readonly limit: boolean;
};

type Junction = "and" | "or";
type Modality = "always" | "eventually";

const DUAL = { and: "or", or: "and", always: "eventually", eventually: "always" } as const;
/** The junction over which each distributes. */
const SPREADS_OVER = { always: "and", eventually: "or" } as const;

const isConstant = (term: Term): boolean => term.flat && term.limit;
export const isPerpetual = ({ kind }: Term): boolean => kind === "always" || kind === "release";

export class Terms {
  private readonly known = new Map<string, Term>();
  private readonly atoms = new Map<Atom, number>();
  readonly true = this.intern({ kind: "and" }, []);
  readonly false = this.intern({ kind: "or" }, []);

  literal(atom: Atom, value: number): Term {
    if (!this.atoms.has(atom)) this.atoms.set(atom, this.atoms.size);
    return this.intern({ kind: "literal", atom, value }, [], `${this.atoms.get(atom)}=${value}`);
  }

  junction(kind: Junction, parts: readonly Term[]): Term {
    const operands = [...new Set(parts.flatMap((part) => (part.kind === kind ? part.operands : [part])))];
    const settled = operands.find(isConstant);
    if (settled !== undefined) return settled;
    operands.sort((left, right) => left.id - right.id);
    return operands.length === 1 ? operands[0] : this.intern({ kind }, operands);
  }

  /** The comments speak of `eventually`; `always` is its dual throughout. */
  modality(kind: Modality, term: Term): Term {
    if (term.limit || term.kind === kind) return term;
    if (term.flat) return this.intern({ kind }, [term]);
    const dual = DUAL[kind];
    const spread = SPREADS_OVER[kind];
    const apply = (operand: Term): Term => this.modality(kind, operand);
    const { operands } = term;
    if (term.kind === spread) return this.junction(spread, operands.map(apply));
    if (term.kind === (kind === "eventually" ? "until" : "release")) return apply(operands[1]);
    if (term.kind === DUAL[spread]) {
      // Things that last once they hold will in the end hold together.
      if (operands.every((each) => each.limit || each.kind === dual))
        return this.junction(term.kind, operands.map(apply));
      const [limits, rest] = partition(operands, (each) => each.limit);
      if (limits.length > 0) return this.junction(term.kind, [...limits, apply(this.junction(term.kind, rest))]);
    }
    if (term.kind === dual && operands[0].kind === spread) {
      // eventually always (p \/ eventually q)  is  eventually always p \/ always eventually q.
      const [awaited, rest] = partition(operands[0].operands, (each) => each.kind === kind);
      if (awaited.length > 0) {
        const parts = [...awaited, this.junction(spread, rest)].map((each) => apply(this.modality(dual, each)));
        return this.junction(spread, parts);
      }
    }
    return this.intern({ kind }, [term]);
  }

  /** `release` is the dual of `until`: the right holds up to and including where the left first does, or for ever. */
  binary(kind: "until" | "release", left: Term, right: Term): Term {
    if (right.limit) return right;
    if (!isConstant(left)) return this.intern({ kind }, [left, right]);
    if ((left === this.true) !== (kind === "until")) return right;
    return this.modality(kind === "until" ? "eventually" : "always", right);
  }

  private intern(shape: Shape, operands: readonly Term[], detail = operands.map(({ id }) => id).join()): Term {
    const key = `${shape.kind} ${detail}`;
    let term = this.known.get(key);
    if (term === undefined) {
      const { kind } = shape;
      const isJunction = kind === "and" || kind === "or";
      const flat = kind === "literal" || (isJunction && operands.every((each) => each.flat));
      const limit = isJunction
        ? operands.every((each) => each.limit)
        : (kind === "always" || kind === "eventually") && operands[0].kind === DUAL[kind];
      term = { ...shape, id: this.known.size, operands, flat, limit };
      this.known.set(key, term);
    }
    return term;
  }
}

export function partition<Item>(items: readonly Item[], test: (item: Item) => boolean): [Item[], Item[]] {
  return [items.filter(test), items.filter((item) => !test(item))];
}

/** The given terms and all within them, each once. */
export function subterms(roots: readonly Term[]): Term[] {
  const found = new Set(roots);
  for (const term of found) for (const operand of term.operands) found.add(operand);
  return [...found];
}

/** Evaluates junctions as they are and a temporal operator by its last operand, wherever `settle` has no answer. */
function collapse(term: Term, settle: (part: Term) => boolean | undefined): boolean {
  const known = new Map<Term, boolean>();
  const holds = (part: Term): boolean => {
    const { kind, operands } = part;
    const value =
      known.get(part) ??
      settle(part) ??
      (kind === "and" ? operands.every(holds) : kind === "or" ? operands.some(holds) : holds(operands.at(-1) as Term));
    known.set(part, value);
    return value;
  };
  return holds(term);
}

/** The value of a term on one letter repeated for ever, and so of a flat term on any word that starts with it. */
export function holdsOn(term: Term, letter: Letter): boolean {
  return collapse(term, (part) => (part.kind === "literal" ? letter(part.atom) === part.value : undefined));
}

/** False only if no word that satisfies the term has the letter infinitely often. */
export function mayRecur(term: Term, letter: Letter): boolean {
  return collapse(term, (part) => {
    if (part.flat) return true;
    return part.kind === "always" && part.operands[0].flat ? holdsOn(part, letter) : undefined;
  });
}

// A tableau with acceptance on its transitions. It is built only for the letters that are met, and knowing the letter
// settles most choices, so few of its exponentially many states ever exist.

import type { Budget } from "../search/budget.js";
import type { Letter } from "./labels.js";
import { spend } from "./spend.js";
import { holdsOn, isPerpetual, subterms, type Term } from "./terms.js";

/** Sets of terms are masks. */
interface Choice {
  /** What must hold from the next position. */
  readonly next: bigint;
  /** The eventualities among them that were put off. */
  readonly postponed: bigint;
}

export interface Move {
  readonly id: number;
  readonly target: number;
  readonly postponed: bigint;
  /** False if an accepting run can make it only finitely often. */
  readonly lasting: boolean;
}

/** The state with no obligation left. */
export const SATISFIED = 0;

const MET: Choice = { next: 0n, postponed: 0n };

const isEventuality = ({ kind }: Term): boolean => kind === "eventually" || kind === "until";
const asksNoMore = (left: Choice, right: Choice): boolean =>
  (left.next & ~right.next) === 0n && (left.postponed & ~right.postponed) === 0n;

/** Accepts the words on which all of some terms hold: those with a run that puts no eventuality off for ever. */
export class Automaton {
  readonly start: number;
  /** The eventualities that can be raised again and again, each as a mask. */
  readonly recurring: readonly bigint[];
  /** Whether every accepting run reaches SATISFIED. */
  readonly isFinitary: boolean;
  readonly allMoves: Move[] = [];
  private readonly bits = new Map<Term, bigint>();
  private readonly recurringMask: bigint;
  private readonly states = new Map<bigint, number>();
  private readonly obligations: Term[][] = [];
  /** These three are by state and then by letter, or by letter and then by term. */
  private readonly knownMoves: (readonly Move[] | undefined)[][] = [];
  private readonly knownStays: (boolean | undefined)[][] = [];
  private readonly knownChoices: (Map<Term, Choice[]> | undefined)[] = [];

  constructor(
    terms: readonly Term[],
    private readonly letter: (id: number) => Letter,
    private readonly budget: Budget,
  ) {
    const perpetual = subterms(terms).filter(isPerpetual);
    this.isFinitary = perpetual.length === 0;
    this.recurring = subterms(perpetual)
      .filter(isEventuality)
      .map((term) => this.bit(term));
    this.recurringMask = this.recurring.reduce((mask, bit) => mask | bit, 0n);
    this.stateOf(0n);
    this.start = this.stateOf(terms.reduce((mask, term) => mask | this.bit(term), 0n));
  }

  /** A move to SATISFIED is always the only one. */
  moves(state: number, letter: number): readonly Move[] {
    return this.knownMoves[state][letter] ?? this.findMoves(state, letter);
  }

  /** Whether a letter repeated for ever is accepted from a state. */
  acceptsStay(state: number, letter: number): boolean {
    this.knownStays[state][letter] ??= this.obligations[state].every((term) => holdsOn(term, this.letter(letter)));
    return this.knownStays[state][letter];
  }

  private findMoves(state: number, letter: number): Move[] {
    const choices = this.conjoin(this.obligations[state].map((term) => this.choices(term, letter)));
    const reduced = choices.map(({ next, postponed }) => ({ next: this.withoutImplied(next), postponed }));
    const moves = this.weakest(reduced).map(({ next, postponed }) => {
      const lasting = (postponed & ~this.recurringMask) === 0n;
      const move = { id: this.allMoves.length, target: this.stateOf(next), postponed, lasting };
      this.allMoves.push(move);
      return move;
    });
    this.knownMoves[state][letter] = moves;
    return moves;
  }

  private choices(term: Term, letter: number): Choice[] {
    this.knownChoices[letter] ??= new Map();
    const known = this.knownChoices[letter];
    const choices = known.get(term) ?? this.unfold(term, letter);
    known.set(term, choices);
    return choices;
  }

  private unfold(term: Term, letter: number): Choice[] {
    if (term.flat || term.kind === "literal") return holdsOn(term, this.letter(letter)) ? [MET] : [];
    const parts = term.operands.map((operand) => this.choices(operand, letter));
    if (term.kind === "and") return this.conjoin(parts);
    if (term.kind === "or") return this.weakest(parts.flat());
    const bit = this.bit(term);
    const again = { next: bit, postponed: isEventuality(term) ? bit : 0n };
    switch (term.kind) {
      case "eventually":
        return this.weakest([...parts[0], again]);
      case "always":
        return this.conjoin([parts[0], [again]]);
      case "until":
        return this.weakest([...parts[1], ...this.conjoin([parts[0], [again]])]);
      case "release":
        return this.conjoin([parts[1], [...parts[0], again]]);
    }
  }

  private conjoin(parts: readonly (readonly Choice[])[]): Choice[] {
    if (parts.some((part) => part.length === 0)) return [];
    let choices = [MET];
    for (const part of parts) {
      const pairs = choices.flatMap((left) =>
        part.map((right) => ({ next: left.next | right.next, postponed: left.postponed | right.postponed })),
      );
      choices = this.weakest(pairs);
    }
    return choices;
  }

  /** Drops each choice that asks for all that another does. */
  private weakest(choices: readonly Choice[]): Choice[] {
    let kept: Choice[] = [];
    for (const choice of choices) {
      spend(this.budget);
      if (kept.some((other) => asksNoMore(other, choice))) continue;
      kept = kept.filter((other) => !asksNoMore(choice, other));
      kept.push(choice);
    }
    return kept;
  }

  /** `always p` raises p by itself, so whether p is also pending makes no new state. */
  private withoutImplied(mask: bigint): bigint {
    const implied = this.termsIn(mask).filter(({ kind }) => kind === "always");
    return implied.reduce((rest, { operands }) => rest & ~(this.bits.get(operands[0]) ?? 0n), mask);
  }

  private bit(term: Term): bigint {
    const bit = this.bits.get(term) ?? 1n << BigInt(this.bits.size);
    this.bits.set(term, bit);
    return bit;
  }

  private termsIn(mask: bigint): Term[] {
    return [...this.bits].filter(([, bit]) => (mask & bit) !== 0n).map(([term]) => term);
  }

  private stateOf(mask: bigint): number {
    if (!this.states.has(mask)) {
      this.states.set(mask, this.states.size);
      this.obligations.push(this.termsIn(mask));
      this.knownMoves.push([]);
      this.knownStays.push([]);
    }
    return this.states.get(mask) as number;
  }
}

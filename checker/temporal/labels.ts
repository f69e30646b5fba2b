import { EvaluationError } from "../../spec/diagnostic.js";
import type { State } from "../../spec/steps.js";
import { type Atom, NO_ACTION } from "../../spec/system.js";
import type { Look } from "./driver.js";
import { stepsOrNull } from "./explored.js";
import { type Fairness, isQuiescent } from "./fairness.js";
import { allocate, spend } from "./spend.js";

// The values of an atom. It is OPEN if that depends on an action that is yet to be chosen.
export const FALSE = 0;
export const TRUE = 1;
export const FAILS = 2;
const OPEN = 3;
const VALUES = 4;

/** The value of each atom at one position of an execution. */
export type Letter = (atom: Atom) => number;

/** The number of the letter in which every atom is OPEN. */
export const BLANK = 0;

/** What some atoms make of a graph, as the numbers of letters. */
export interface Spelling {
  readonly letter: (id: number) => Letter;
  /** At the end of a finite prefix. */
  readonly ofState: Int32Array;
  /** Null if no atom reads the action, so that an edge has the letter of its source. */
  readonly ofEdge: Int32Array | null;
  /** Where a quiescent execution stays for ever. */
  ofStay(state: number): number;
}

interface Values {
  /** For an atom that reads the action, its value where a quiescent execution stays. */
  readonly byState: Uint8Array;
  readonly byEdge: Uint8Array | null;
  /** By state, at the end of a finite prefix. Null if it reads the action alone, and so is OPEN there. */
  readonly atEnd: Uint8Array | null;
}

function evaluate(atom: Atom, state: State, action: number): number {
  try {
    return atom.holds(state, action) ? TRUE : FALSE;
  } catch (cause) {
    if (cause instanceof EvaluationError) return FAILS;
    throw cause;
  }
}

/** Numbers letters by a trie of their values. An atom has the last value that it was given. */
class Alphabet {
  private readonly children: number[] = new Array(VALUES).fill(0);
  /** For each letter but the first, the one that it extends, and how. */
  private readonly origins: (readonly [letter: number, atom: Atom, value: number])[] = [];
  private readonly known = new Map<number, Letter>();

  extend(letter: number, atom: Atom, value: number): number {
    const slot = VALUES * letter + value;
    if (this.children[slot] === 0) {
      this.children[slot] = this.origins.push([letter, atom, value]);
      for (let each = 0; each < VALUES; each++) this.children.push(0);
    }
    return this.children[slot];
  }

  letter(id: number): Letter {
    if (!this.known.has(id)) {
      const values = new Map<Atom, number>();
      for (let rest = id; rest !== BLANK; rest = this.origins[rest - 1][0]) {
        const [, atom, value] = this.origins[rest - 1];
        if (!values.has(atom)) values.set(atom, value);
      }
      this.known.set(id, (atom) => values.get(atom) ?? OPEN);
    }
    return this.known.get(id) as Letter;
  }
}

/** The values of atoms all over a graph. A failure is a value too, since a guard may keep it from mattering. */
export class Labels {
  private readonly values = new Map<Atom, Values>();

  constructor(
    private readonly look: Look,
    private readonly fairness: Fairness,
  ) {}

  /** Evaluates several atoms in one pass, which is cheaper than one by one. */
  prepare(wanted: readonly Atom[]): void {
    const { graph, system, budget } = this.look;
    const atoms = wanted.filter((atom) => !this.values.has(atom));
    if (atoms.length === 0) return;
    const bytes = (length: number): Uint8Array => {
      budget.claim(length);
      return new Uint8Array(length);
    };
    const tables = atoms.map(({ readsAction, readsState }): Values => {
      const byState = bytes(graph.size);
      if (!readsAction) return { byState, byEdge: null, atEnd: byState };
      return { byState, byEdge: bytes(graph.edgeStart[graph.expanded]), atEnd: readsState ? bytes(graph.size) : null };
    });
    const byAction = atoms.map(() => new Map<number, number>());
    const state = new Int32Array(system.width);
    for (let id = 0; id < graph.size; id++) {
      spend(budget);
      graph.state(id, state);
      for (let at = 0; at < atoms.length; at++) {
        const atom = atoms[at];
        const { byState, byEdge, atEnd } = tables[at];
        if (byEdge !== null && atEnd !== null) atEnd[id] = this.whateverFollows(atom, id, state);
        if (byEdge === null || (id < graph.expanded && isQuiescent(graph, this.fairness, id))) {
          byState[id] = evaluate(atom, state, NO_ACTION);
        }
        if (byEdge === null || id >= graph.expanded) continue;
        for (let edge = graph.edgeStart[id]; edge < graph.edgeStart[id + 1]; edge++) {
          const action = graph.edgeAction[edge];
          const known = atom.readsState ? undefined : byAction[at].get(action);
          byEdge[edge] = known ?? evaluate(atom, state, action);
          if (known === undefined && !atom.readsState) byAction[at].set(action, byEdge[edge]);
        }
      }
    }
    for (const [at, atom] of atoms.entries()) this.values.set(atom, tables[at]);
  }

  /** The value of an atom that reads nothing, such as a guard on quantified variables. */
  constant(atom: Atom): number | undefined {
    return atom.readsState || atom.readsAction ? undefined : this.of(atom).byState[0];
  }

  mayFail(atom: Atom): boolean {
    const { byState, byEdge } = this.of(atom);
    return byState.includes(FAILS) || byEdge?.includes(FAILS) === true;
  }

  spell(atoms: readonly Atom[]): Spelling {
    const { graph, budget } = this.look;
    const alphabet = new Alphabet();
    const refine = (letters: Int32Array, atom: Atom, values: Uint8Array): void => {
      for (let at = 0; at < letters.length; at++) letters[at] = alphabet.extend(letters[at], atom, values[at]);
    };
    const ofState = allocate(graph.size, budget);
    const ofActions = atoms.filter(({ readsAction }) => readsAction);
    for (const atom of atoms) {
      const { atEnd } = this.of(atom);
      if (atEnd !== null) refine(ofState, atom, atEnd);
    }
    let ofEdge: Int32Array | null = null;
    if (ofActions.length > 0) {
      ofEdge = allocate(graph.edgeStart[graph.expanded], budget);
      for (let id = 0; id < graph.expanded; id++)
        ofEdge.fill(ofState[id], graph.edgeStart[id], graph.edgeStart[id + 1]);
      for (const atom of ofActions) refine(ofEdge, atom, this.of(atom).byEdge as Uint8Array);
    }
    const ofStay = (state: number): number =>
      ofActions.reduce((letter, atom) => alphabet.extend(letter, atom, this.of(atom).byState[state]), ofState[state]);
    return { letter: (id) => alphabet.letter(id), ofState, ofEdge, ofStay };
  }

  /** The state alone may settle an atom that also reads the step, which matters where no step is within the bounds. */
  private whateverFollows(atom: Atom, id: number, state: State): number {
    const { graph, system } = this.look;
    const value = evaluate(atom, state, NO_ACTION);
    const actions =
      id < graph.expanded
        ? graph.edgeAction.subarray(graph.edgeStart[id], graph.edgeStart[id + 1])
        : stepsOrNull(system, state)?.map(({ action }) => action);
    return actions?.every((action: number) => evaluate(atom, state, action) === value) ? value : OPEN;
  }

  private of(atom: Atom): Values {
    this.prepare([atom]);
    return this.values.get(atom) as Values;
  }
}

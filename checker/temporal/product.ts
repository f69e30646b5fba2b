// Searches the product of a graph with an automaton. Pairs are indexed directly, since both sides are numbered densely,
// and edges are kept only where a fair cycle could take them.

import { type Acceptance, acceptingComponents } from "./acceptance.js";
import { Automaton, SATISFIED } from "./automaton.js";
import { FairCycles } from "./cycles.js";
import type { Look } from "./driver.js";
import { lassoAlong, type Path, type Run, runAlong, shorter } from "./explored.js";
import { type Fairness, isQuiescent, liftFairness } from "./fairness.js";
import { BLANK, type Labels, type Spelling } from "./labels.js";
import { allocate, IntList, spend } from "./spend.js";
import { holdsOn, mayRecur, partition, subterms, type Term } from "./terms.js";

/** What all searches of one graph share. */
export interface Arena extends Look {
  readonly fairness: Fairness;
  readonly labels: Labels;
  /** For each state, a number for the largest fair component that it lies in, or 0. */
  fairComponents(): Int32Array;
}

/** Made of `always eventually p` and `eventually always p` alone, with flat p. */
function isAcceptance(term: Term): boolean {
  if (term.kind === "and" || term.kind === "or") return term.operands.every(isAcceptance);
  return term.limit && term.operands[0].operands[0].flat;
}

class Product {
  private readonly automaton: Automaton;
  private readonly spelling: Spelling;
  /** The conjuncts that only the loop can satisfy. */
  private readonly limits: readonly Term[];
  private readonly knownStays: (boolean | undefined)[] = [];
  /** By automaton state and then by graph state, the number of a node plus one. */
  private readonly numbers: (Int32Array | undefined)[] = [];
  // By node, in breadth-first order.
  private readonly state: IntList;
  private readonly phase: IntList;
  private readonly parent: IntList;
  private readonly via: IntList;
  private readonly edgeStart: IntList;
  // By kept edge.
  private readonly edgeTarget: IntList;
  private readonly edgeBelow: IntList;
  private readonly edgeMove: IntList;
  private readonly edgeLetter: IntList;

  constructor(
    private readonly arena: Arena,
    private readonly conjuncts: readonly Term[],
  ) {
    const atoms = new Set(subterms(conjuncts).flatMap((term) => (term.kind === "literal" ? [term.atom] : [])));
    const [limits, rest] = partition(conjuncts, isAcceptance);
    this.limits = limits;
    this.spelling = arena.labels.spell([...atoms]);
    this.automaton = new Automaton(rest, this.spelling.letter, arena.budget);
    const list = (): IntList => new IntList(arena.budget);
    [this.state, this.phase, this.parent, this.via, this.edgeStart] = [list(), list(), list(), list(), list()];
    [this.edgeTarget, this.edgeBelow, this.edgeMove, this.edgeLetter] = [list(), list(), list(), list()];
  }

  search(): Run | null {
    const { arena, automaton, limits } = this;
    const { graph, budget } = arena;
    const { ofState } = this.spelling;
    const components = automaton.isFinitary && limits.length === 0 ? null : arena.fairComponents();
    if (components !== null && this.hasNowhereToEnd(components)) return null;
    for (const start of graph.starts) this.reach(start, automaton.start, -1, -1);
    this.edgeStart.push(0);
    for (let node = 0; node < this.state.length; node++) {
      spend(budget);
      const state = this.state.data[node];
      const phase = this.phase.data[node];
      const moves = automaton.moves(phase, ofState[state]);
      if (limits.length === 0 && moves.length === 1 && moves[0].target === SATISFIED) return this.runTo(node, false);
      if (state < graph.expanded) {
        if (this.acceptsStay(state, phase)) return shorter(this.runTo(node, true), this.findLasso());
        // No move at all, whatever the step: the commonest case once an awaited predicate holds.
        if (moves.length > 0 || this.spelling.ofEdge !== null) this.expand(node, state, phase, components);
      }
      this.edgeStart.push(this.edgeTarget.length);
    }
    return this.findLasso();
  }

  /**
   * Whether the term wants something true for ever that is false wherever a fair execution can remain. That is how
   * `eventually` and `~>` commonly hold, and it saves the whole search.
   */
  private hasNowhereToEnd(components: Int32Array): boolean {
    const { graph, fairness, budget } = this.arena;
    const { letter, ofState, ofEdge, ofStay } = this.spelling;
    const known: (boolean | undefined)[] = [];
    const suits = (id: number): boolean => (known[id] ??= this.conjuncts.every((term) => mayRecur(term, letter(id))));
    if (suits(BLANK)) return false;
    for (let state = 0; state < graph.expanded; state++) {
      spend(budget);
      if (ofEdge === null && !suits(ofState[state])) continue;
      if (isQuiescent(graph, fairness, state) && suits(ofStay(state))) return false;
      if (components[state] === 0) continue;
      if (ofEdge === null || ofEdge.subarray(graph.edgeStart[state], graph.edgeStart[state + 1]).some(suits))
        return false;
    }
    return true;
  }

  private expand(node: number, state: number, phase: number, components: Int32Array | null): void {
    const { edgeStart, edgeTarget } = this.arena.graph;
    const { ofState, ofEdge } = this.spelling;
    const component = components === null ? 0 : components[state];
    let letter = ofState[state];
    let moves = this.automaton.moves(phase, letter);
    for (let edge = edgeStart[state], end = edgeStart[state + 1]; edge < end; edge++) {
      const target = edgeTarget[edge];
      if (target < 0) continue;
      if (ofEdge !== null) {
        letter = ofEdge[edge];
        moves = this.automaton.moves(phase, letter);
      }
      for (let at = 0; at < moves.length; at++) {
        const move = moves[at];
        const reached = this.reach(target, move.target, node, edge);
        if (component === 0 || !move.lasting || components?.[target] !== component) continue;
        this.edgeTarget.push(reached);
        this.edgeBelow.push(edge);
        this.edgeMove.push(move.id);
        this.edgeLetter.push(letter);
      }
    }
  }

  private reach(state: number, phase: number, parent: number, via: number): number {
    this.numbers[phase] ??= allocate(this.arena.graph.size, this.arena.budget);
    const numbers = this.numbers[phase];
    if (numbers[state] === 0) {
      this.state.push(state);
      this.phase.push(phase);
      this.parent.push(parent);
      this.via.push(via);
      numbers[state] = this.state.length;
    }
    return numbers[state] - 1;
  }

  /** Staying is not an edge, since an execution that has ended cannot go on afterwards. */
  private acceptsStay(state: number, phase: number): boolean {
    if (!isQuiescent(this.arena.graph, this.arena.fairness, state)) return false;
    const letter = this.spelling.ofStay(state);
    this.knownStays[letter] ??= this.limits.every((term) => holdsOn(term, this.spelling.letter(letter)));
    return this.knownStays[letter] && this.automaton.acceptsStay(phase, letter);
  }

  private findLasso(): Run | null {
    if (this.edgeTarget.length === 0) return null;
    const { graph, fairness, budget } = this.arena;
    const [states, edgeStart, edgeBelow, edgeMove] = [this.state, this.edgeStart, this.edgeBelow, this.edgeMove].map(
      (list) => list.items(),
    );
    const cycles = new FairCycles(
      { size: states.length, expanded: edgeStart.length - 1, edgeStart, edgeTarget: this.edgeTarget.items() },
      liftFairness(
        fairness,
        (node) => states[node],
        (edge) => edgeBelow[edge],
      ),
      budget,
    );
    const fulfilments = this.automaton.recurring.map((eventuality): Acceptance => {
      const fulfils = this.automaton.allMoves.map(({ postponed }) => (postponed & eventuality) === 0n);
      return { kind: "some", test: (edge) => fulfils[edgeMove[edge]] };
    });
    const operands = [...fulfilments, ...this.limits.map((term) => this.acceptance(term))];
    const region = cycles.region((node) => edgeStart[node] < edgeStart[node + 1]);
    const candidates = acceptingComponents(cycles, region, { kind: "and", operands });
    const cycle = cycles.shortest(candidates, (node) => this.pathTo(node).edges.length);
    if (cycle === null) return null;
    const loop = cycle.edges.map((edge) => edgeBelow[edge]);
    return lassoAlong(graph, this.pathTo(cycle.start), loop);
  }

  private acceptance({ kind, operands }: Term): Acceptance {
    if (kind === "and" || kind === "or") return { kind, operands: operands.map((term) => this.acceptance(term)) };
    const letters = this.edgeLetter.items();
    const known: (boolean | undefined)[] = [];
    const holds = (edge: number): boolean =>
      (known[letters[edge]] ??= holdsOn(operands[0], this.spelling.letter(letters[edge])));
    return kind === "always" ? { kind: "some", test: holds } : { kind: "none", test: (edge) => !holds(edge) };
  }

  private pathTo(node: number): Path {
    const edges: number[] = [];
    let at = node;
    for (; this.parent.data[at] >= 0; at = this.parent.data[at]) edges.push(this.via.data[at]);
    return { start: this.state.data[at], edges: edges.reverse() };
  }

  private runTo(node: number, stays: boolean): Run {
    const path = this.pathTo(node);
    return runAlong(this.arena.graph, path, stays ? path.edges.length : null);
  }
}

/**
 * A short fair execution on which a term holds, or a finite one such that it holds however that goes on. The latter
 * will do since every finite execution of an I/O automaton extends to a fair one.
 */
export function findRun(arena: Arena, term: Term): Run | null {
  const alternatives = term.kind === "or" ? term.operands : [term];
  return alternatives
    .map((each) => new Product(arena, each.kind === "and" ? each.operands : [each]).search())
    .reduce(shorter, null);
}

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import { type State, type Step, successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Budget } from "../search/budget.js";
import { CUT, type Graph } from "../search/graph.js";
import { Numbering } from "../search/numbering.js";
import type { Digraph } from "./components.js";
import { allocate, spend } from "./spend.js";

/**
 * The graph of a system, with the states that break its constraint. Those are numbered last and never expanded: they
 * can end a finite counterexample, but are never quiescent. Only the depth bound leaves edges that are CUT.
 */
export interface Explored extends Digraph, Pick<Graph, "edgeAction" | "state"> {
  readonly starts: readonly number[];
  /** A shortest path to a state that keeps the constraint. */
  pathTo(id: number): Path;
}

/** Edges that lead on from a start state. */
export interface Path {
  readonly start: number;
  readonly edges: readonly number[];
}

/** An execution with one state more than it has actions. `loop` is as in an Execution. */
export interface Run {
  readonly states: readonly State[];
  readonly actions: readonly number[];
  readonly loop: number | null;
}

export function withCutStates(graph: Graph, system: System, budget: Budget): Explored {
  const { size, expanded, edgeStart, edgeAction } = graph;
  const { constraint } = system;
  const starts = Array.from({ length: graph.initial }, (_, id) => id);
  const broken = new Numbering(system.width, budget);
  const number = (state: State): number => {
    const known = broken.find(state);
    if (known >= 0) return size + known;
    return graph.find(state) >= 0 || constraint?.holds(state) ? CUT : size + broken.add(state);
  };
  let { edgeTarget } = graph;
  // A search that ended early may not have got through the start states.
  if (graph.cut.constraint && (expanded > 0 || (graph.stopped === null && graph.error === null))) {
    edgeTarget = allocate(edgeStart[expanded], budget);
    edgeTarget.set(graph.edgeTarget.subarray(0, edgeTarget.length));
    for (const state of system.initial()) {
      spend(budget);
      const id = number(state);
      if (id !== CUT) starts.push(id);
    }
    for (let id = 0; id < expanded; id++) {
      spend(budget);
      const targets = edgeTarget.subarray(edgeStart[id], edgeStart[id + 1]);
      if (!targets.includes(CUT)) continue;
      for (const [at, { state }] of successors(system, graph.state(id)).entries()) {
        if (targets[at] === CUT) targets[at] = number(state);
      }
    }
  }
  const state = (id: number, into?: State): State =>
    id < size ? graph.state(id, into) : broken.state(id - size, into);
  const pathTo = (id: number): Path => {
    const { states } = graph.pathTo(id);
    const edges = states.slice(1).map((target, at) => graph.edgeTarget.indexOf(target, edgeStart[states[at]]));
    return { start: states[0], edges };
  };
  return { size: size + broken.size, expanded, starts, edgeStart, edgeAction, edgeTarget, state, pathTo };
}

/** The steps from a state, within the bounds or not. Null if they cannot be evaluated. */
export function stepsOrNull(system: System, state: State): Step[] | null {
  const steps = attempt(() => successors(system, state));
  return steps instanceof EvaluationError ? null : steps;
}

export function runAlong(graph: Explored, { start, edges }: Path, loop: number | null = null): Run {
  const states = [start, ...edges.map((edge) => graph.edgeTarget[edge])];
  const actions = edges.map((edge) => graph.edgeAction[edge]);
  return { states: states.map((id) => graph.state(id)), actions, loop };
}

/** The same infinite execution, with as little before and in its loop as possible. */
export function lassoAlong(graph: Explored, { start, edges: stem }: Path, loop: readonly number[]): Run {
  const edges = [...stem, ...loop];
  const repeatsAfter = (shift: number): boolean =>
    loop.length % shift === 0 && loop.every((edge, at) => edge === loop[at % shift]);
  const period = loop.findIndex((_, at) => repeatsAfter(at + 1)) + 1;
  let from = stem.length;
  while (from > 0 && edges[from - 1] === edges[from - 1 + period]) from--;
  return runAlong(graph, { start, edges: edges.slice(0, from + period) }, from);
}

/** The first, of two as long. */
export function shorter(first: Run | null, second: Run | null): Run | null {
  return first === null || (second !== null && second.actions.length < first.actions.length) ? second : first;
}

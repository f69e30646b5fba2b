// Forward simulation: each start state has a related start state, and from each related pair of reachable states every
// step on the left is matched by a fragment on the right that has the same trace and ends in a related state.

import { EvaluationError, InputError } from "../../spec/diagnostic.js";
import type { State } from "../../spec/steps.js";
import type { Relation } from "../../spec/system.js";
import { formatValue } from "../../spec/value.js";
import type { Counterexample } from "../results.js";
import { replay } from "../search/replay.js";
import { evaluationFailed, failedAside, type Look, type Outcome } from "../temporal/driver.js";
import { runAlong } from "../temporal/explored.js";
import { spend } from "../temporal/spend.js";
import { Attempts, findMismatch, type Matcher, type Mismatch, matchingFailed, STUCK } from "./pairs.js";
import { isExternal, missingAction } from "./signatures.js";
import type { Target } from "./target.js";

/** The right side may be infinite, so at first only so many states are added, and so many pairs tried. */
const MOST_FURTHER_STATES = 10_000;
const MOST_PAIRS = 100_000_000;
const STATES_PER_REPORT = 1024;

class Simulation implements Matcher {
  private readonly left: State;
  private readonly right: State;

  constructor(
    private readonly look: Look,
    private readonly target: Target,
    private readonly relation: Relation,
  ) {
    this.left = new Int32Array(look.system.width);
    this.right = new Int32Array(target.system.width);
  }

  start(state: number): number {
    return this.firstRelated(state, this.target.starts());
  }

  step(partner: number, edge: number): number {
    const { edgeAction, edgeTarget } = this.look.graph;
    return this.firstRelated(edgeTarget[edge], this.fragmentEnds(partner, edgeAction[edge]));
  }

  /** Tries all pairs of reachable states, with about so many on the right at most. */
  tryAllPairs(most: number): Outcome {
    const { target } = this;
    const { name } = target.system;
    let expanded = 0;
    try {
      for (; expanded < target.size && target.size <= most; expanded++) target.expand(expanded);
    } catch (cause) {
      if (cause instanceof EvaluationError) {
        const way = target.runTo(expanded).actions.map((action) => target.system.actions.text(action));
        const where = way.length === 0 ? "at its start" : `after ${way.join(", ")}`;
        return failedAside(cause, `the steps of ${name} cannot be evaluated ${where}`);
      }
      // Otherwise an input's parameter has infinitely many values.
      if (!(cause instanceof InputError)) throw cause;
    }
    const count = target.size;
    const reason = `among the first ${count.toLocaleString("en-US")} states of ${name}`;
    return this.pairAll(count) ?? (expanded === count ? { verdict: "holds" } : { verdict: "bounded", reason });
  }

  /** Tries every pair of a state on the left with one of the first so many on the right. */
  private pairAll(count: number): Outcome | null {
    const { system, graph, budget, report } = this.look;
    const attempts = new Attempts();
    const rights = Array.from({ length: count }, (_, id) => this.target.state(id));
    for (let id = 0; id < graph.expanded; id++) {
      if (id % STATES_PER_REPORT === 0)
        report("all pairs of states", { states: id, depth: graph.pathTo(id).edges.length });
      const left = graph.state(id);
      const partners: number[] = [];
      try {
        for (let partner = 0; partner < count; partner++) {
          spend(budget);
          if (this.relation.holds(left, rights[partner])) partners.push(partner);
        }
      } catch (cause) {
        if (!(cause instanceof EvaluationError)) throw cause;
        const summary = `The relation cannot be evaluated on the last state and a reachable state of ${this.target.system.name}.`;
        return evaluationFailed(system, cause, runAlong(graph, graph.pathTo(id)), summary);
      }
      for (let edge = graph.edgeStart[id]; edge < graph.edgeStart[id + 1]; edge++) {
        if (graph.edgeTarget[edge] < 0) continue;
        const partner = partners.find((each) => attempts.match(() => this.step(each, edge)) === STUCK);
        if (partner === undefined) continue;
        const { start, edges } = graph.pathTo(id);
        return this.describe({ path: { start, edges: [...edges, edge] }, partner, cause: attempts.cause });
      }
    }
    return null;
  }

  describe({ path, partner, cause }: Mismatch): Outcome {
    const { look, target } = this;
    const { name } = target.system;
    if (cause !== undefined) return matchingFailed(look, path, cause, name);
    const { states, actions } = runAlong(look.graph, path);
    const execution = replay(look.system, states, actions);
    const action = actions.at(-1);
    const [nearest] = action === undefined ? target.starts() : this.fragmentEnds(partner, action);
    const last = states[actions.length];
    const explanation = nearest === undefined ? undefined : this.relation.explain(last, target.state(nearest));
    const tried = nearest === undefined ? [] : [[`${name} tried`, this.formatState(nearest)] as const];
    if (action === undefined) {
      const summary = `No start state of ${name} is related to this start state.`;
      return { verdict: "violated", counterexample: { execution, summary, explanation, details: tried } };
    }

    const { states: rights, actions: way } = target.runTo(partner);
    replay(target.system, rights, way);
    if (!this.relation.holds(states[actions.length - 1], rights[way.length])) {
      throw new Error(`a counterexample for ${look.system.name} starts from states that are not related`);
    }
    const text = (id: number): string => look.system.actions.text(id);
    const details: Counterexample["details"] = [
      [`Related state of ${name} before that step`, this.formatState(partner)],
      [`${name} gets there by`, way.length === 0 ? "starting there" : way.map(text).join(", ")],
      ...tried,
    ];
    const isShown = isExternal(look.system, action);
    const means = isShown ? "by that action and internal steps" : "by internal steps, or by none";
    const why = nearest === undefined ? "it cannot take that action" : `it reaches no related state ${means}`;
    const summary =
      (isShown ? missingAction(look.system, target.system, action) : undefined) ??
      `${name} cannot match step ${actions.length}, ${text(action)}: ${why}.`;
    return { verdict: "violated", counterexample: { execution, summary, explanation, details } };
  }

  private formatState(id: number): string {
    const variables = this.target.system.decode(this.target.state(id));
    return variables.map(([name, value]) => `${name} = ${formatValue(value)}`).join(", ") || "no variables";
  }

  private firstRelated(state: number, candidates: Iterable<number>): number {
    this.look.graph.state(state, this.left);
    for (const id of candidates) if (this.relation.holds(this.left, this.target.state(id, this.right))) return id;
    return STUCK;
  }

  /** Where the fragments end that have the trace of one step. Nearest first and lazily, as they may be endless. */
  private *fragmentEnds(from: number, action: number): Generator<number> {
    const { target } = this;
    const isShown = isExternal(this.look.system, action);
    if (isShown && !isExternal(target.system, action)) return;
    // Odd once the trace is complete.
    const reached = new Set([2 * from + (isShown ? 0 : 1)]);
    for (const item of reached) {
      const [id, isComplete] = [Math.floor(item / 2), item % 2];
      if (isComplete === 1) yield id;
      else for (const next of target.external(id, action)) reached.add(2 * next + 1);
      for (const next of target.hidden(id)) reached.add(2 * next + isComplete);
    }
  }
}

export function checkForwardSimulation(look: Look, target: Target, relation: Relation): Outcome {
  const simulation = new Simulation(look, target, relation);
  const mismatch = findMismatch(look, simulation);
  if (mismatch !== null) return simulation.describe(mismatch);
  // Each state now has a partner. If it can have no other, every related pair has been tried.
  if (relation.functional || look.extent === "partial" || look.graph.expanded === 0) return { verdict: "holds" };
  const outcome = simulation.tryAllPairs(target.size + Math.min(MOST_FURTHER_STATES, MOST_PAIRS / look.graph.size));
  // A limit on states makes it safe to go on, and the first states have had their chance to refute.
  const { maxStates } = look.budget.limits;
  return outcome.verdict === "bounded" && maxStates !== undefined ? simulation.tryAllPairs(maxStates) : outcome;
}

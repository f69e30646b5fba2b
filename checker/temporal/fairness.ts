import type { System } from "../../spec/system.js";
import type { Graph } from "../search/graph.js";
import type { Digraph } from "./components.js";

/**
 * When a cycle must take a condition: if it is enabled in all of the cycle's states (`weak`), in any of them
 * (`strong`), or in every case.
 */
export type Strength = "weak" | "strong" | "unconditional";

/** Conditions are named by their place in `conditions`. */
export interface Fairness {
  readonly conditions: readonly Strength[];
  taken(edge: number): readonly number[];
  /** Each once. */
  enabled(state: number): readonly number[];
}

/** A condition is enabled where some edge takes it, be that edge cut or left out of a region. */
export function edgeFairness(
  { edgeStart }: Digraph,
  conditions: readonly Strength[],
  taken: Fairness["taken"],
): Fairness {
  const seenAt = new Float64Array(conditions.length);
  let call = 0;
  const enabled = (state: number): number[] => {
    const found: number[] = [];
    call++;
    for (let edge = edgeStart[state]; edge < edgeStart[state + 1]; edge++) {
      const own = taken(edge);
      for (let at = 0; at < own.length; at++) {
        if (seenAt[own[at]] !== call) found.push(own[at]);
        seenAt[own[at]] = call;
      }
    }
    return found;
  };
  return { conditions, taken, enabled };
}

/** Fairness to the tasks of the system whose graph this is. */
export function taskFairness(
  graph: Digraph & Pick<Graph, "edgeAction">,
  system: Pick<System, "tasks" | "tasksOf">,
): Fairness {
  const { edgeAction } = graph;
  const byAction: (readonly number[] | undefined)[] = [];
  const conditions = system.tasks.map(({ strong }): Strength => (strong ? "strong" : "weak"));
  return edgeFairness(graph, conditions, (edge) => {
    const action = edgeAction[edge];
    while (byAction.length <= action) byAction.push(undefined);
    byAction[action] ??= [...system.tasksOf(action)];
    return byAction[action];
  });
}

/** The fairness of a product whose states and edges each stand for one of another graph. */
export function liftFairness(
  { conditions, taken, enabled }: Fairness,
  stateBelow: (state: number) => number,
  edgeBelow: (edge: number) => number,
): Fairness {
  return { conditions, taken: (edge) => taken(edgeBelow(edge)), enabled: (state) => enabled(stateBelow(state)) };
}

/** Whether no condition is enabled in an expanded state. */
export function isQuiescent({ edgeStart }: Digraph, { taken }: Fairness, state: number): boolean {
  for (let edge = edgeStart[state]; edge < edgeStart[state + 1]; edge++) if (taken(edge).length > 0) return false;
  return true;
}

/** What is owed by a cycle through the states and edges that it has been given. */
export class Ledger {
  private visits = 0;
  /** The conditions that were enabled, and for each the number of visits at which it was. */
  private readonly touched: number[] = [];
  private readonly enabledAt: Int32Array;
  /** Holds `round` for what has been taken since the last `clear`. */
  private readonly takenIn: Float64Array;
  private round = 1;
  private readonly unconditional: number[];

  constructor(private readonly fairness: Fairness) {
    const { conditions } = fairness;
    this.enabledAt = new Int32Array(conditions.length);
    this.takenIn = new Float64Array(conditions.length);
    this.unconditional = [...conditions.keys()].filter((condition) => conditions[condition] === "unconditional");
  }

  clear(): void {
    while (this.touched.length > 0) this.enabledAt[this.touched.pop() as number] = 0;
    this.visits = 0;
    this.round++;
  }

  visit(state: number): void {
    this.visits++;
    const enabled = this.fairness.enabled(state);
    for (let at = 0; at < enabled.length; at++) if (this.enabledAt[enabled[at]]++ === 0) this.touched.push(enabled[at]);
  }

  take(edge: number): void {
    const taken = this.fairness.taken(edge);
    for (let at = 0; at < taken.length; at++) this.takenIn[taken[at]] = this.round;
  }

  owed(): number[] {
    const { conditions } = this.fairness;
    const owed: number[] = [];
    for (const condition of this.unconditional) if (this.takenIn[condition] !== this.round) owed.push(condition);
    for (const condition of this.touched) {
      if (this.takenIn[condition] === this.round) continue;
      const strength = conditions[condition];
      if (strength === "strong" || (strength === "weak" && this.enabledAt[condition] === this.visits)) {
        owed.push(condition);
      }
    }
    return owed;
  }
}

import type { Budget } from "../search/budget.js";
import type { Graph } from "../search/graph.js";
import { FairCycles, type Lasso, lassoThrough } from "../temporal/cycles.js";
import { edgeFairness } from "../temporal/fairness.js";
import { shortCycle } from "../temporal/tour.js";

/**
 * A lasso into each strongly connected part of a graph in which a run can stay, weakly fair to every task, nearest
 * first. `taskOf` gives the one task, below `tasks`, of an edge's action.
 */
export function* fairLassos(
  graph: Graph,
  tasks: number,
  taskOf: (edgeAction: number) => number,
  budget: Budget,
): Generator<Lasso> {
  const alone = Array.from({ length: tasks }, (_, task) => [task]);
  const strengths = alone.map(() => "weak" as const);
  const fairness = edgeFairness(graph, strengths, (edge) => alone[taskOf(graph.edgeAction[edge])]);
  const parts = [...new FairCycles(graph, fairness, budget).components()]
    .map((component) => ({ component, entry: component.states.reduce((least, id) => Math.min(least, id)) }))
    .sort((a, b) => a.entry - b.entry);
  for (const { component, entry } of parts) {
    yield lassoThrough(graph, shortCycle(graph, fairness, component, entry, [], budget));
  }
}

// Executions of Algorithm 3 with their histories, for claims about how graphs evolve.

import type { Algorithm } from "../../spec/system.js";
import type { Trace } from "../detectors/trace.js";
import type { ExplicitGraph } from "../observations/graph.js";
import { exploreWhole } from "../search/graph.js";
import type { Limits } from "../search/limits.js";
import { ExtractionAutomaton, type ExtractionEvent } from "./automaton.js";
import { elector } from "./election.js";

/** A finite execution, by its last state. Entry i - 1 of a list is for location i. */
export interface Moment {
  /** Null at the start, as is `event`. */
  readonly previous: Moment | null;
  readonly event: ExtractionEvent | null;
  /** Equal graphs are one object. */
  readonly graphs: readonly ExplicitGraph[];
  readonly counters: readonly number[];
}

/** Every step that any schedule of a finite trace can take, each at the end of a shortest execution. Shortest first. */
export function extractionSteps(algorithm: Algorithm, trace: Trace, limits?: Limits): Moment[] {
  const automaton = new ExtractionAutomaton(algorithm.detector, trace, elector(algorithm, "repaired", { limits }));
  const graph = exploreWhole(automaton, { limits });
  const { locations } = automaton;
  const variables = (id: number): Pick<Moment, "graphs" | "counters"> => {
    const state = graph.state(id);
    return {
      graphs: locations.map((i) => automaton.graphs.explicit(automaton.graph(state, i))),
      counters: locations.map((i) => automaton.counter(state, i)),
    };
  };
  const first = new Map<number, Moment>([[0, { previous: null, event: null, ...variables(0) }]]);
  const moments: Moment[] = [];
  for (const [id, previous] of first) {
    for (let edge = graph.edgeStart[id]; edge < graph.edgeStart[id + 1]; edge++) {
      const target = graph.edgeTarget[edge];
      const { graphs, counters } = first.get(target) ?? variables(target);
      const moment = { previous, event: automaton.event(graph.edgeAction[edge]), graphs, counters };
      if (!first.has(target)) first.set(target, moment);
      moments.push(moment);
    }
  }
  return moments;
}

// The fair executions of an algorithm's system on one detector trace. Unlike a tree's branches they have the crashes,
// take every output, and gate no step.

import type { Space } from "../../spec/steps.js";
import type { Algorithm } from "../../spec/system.js";
import { isCrash, locationOf, type Trace } from "../detectors/trace.js";
import { Budget, Stopped } from "../search/budget.js";
import { exploreGraph } from "../search/graph.js";
import type { Limits } from "../search/limits.js";
import { BOTTOM, configurationsOf, START } from "./configurations.js";
import { fairLassos } from "./lassos.js";

/** The actions from `loop` on repeat for ever. */
export interface Run {
  readonly actions: readonly number[];
  readonly loop: number;
  /** Bit v is set if it decides v. */
  readonly decided: number;
}

/** On an infinite trace, one run for each strongly connected set of states in which a fair execution can stay. */
export function* fairRuns(algorithm: Algorithm, trace: Trace, limits: Limits = {}): Generator<Run> {
  const { detector } = algorithm;
  const configurations = configurationsOf(algorithm);
  const { tasks } = configurations;
  const events = [...trace.stem, ...trace.loop];
  const actionOf = (event: number): number =>
    isCrash(event) ? configurations.crash(locationOf(detector, event)) : detector.outputs[event].action;
  const inputs = events.map(actionOf);
  // A state is a configuration, the values decided and a place in the trace. The trace goes on as one more task.
  const space: Space = {
    width: 3,
    initial: () => [Int32Array.of(START, 0, 0)],
    steps(state, out) {
      const [configuration, decided, at] = state;
      for (const task of tasks) {
        const action = configurations.enabled(configuration, task);
        if (action === BOTTOM) continue;
        const target = configurations.afterTask(configuration, task);
        out.add(task.order, state, Int32Array.of(target, decided | configurations.decides(action), at));
      }
      const next = at + 1 < events.length ? at + 1 : trace.stem.length;
      out.add(tasks.length, state, Int32Array.of(configurations.afterInput(configuration, inputs[at]), decided, next));
    },
  };
  const graph = exploreGraph(space, { limits: { ...limits, depth: undefined } });
  if (graph.stopped !== null) throw new Stopped(graph.stopped);
  for (const { states, actions, loop } of fairLassos(graph, tasks.length + 1, (task) => task, new Budget(limits))) {
    const taken = actions.map((task, step) => {
      const [configuration, , at] = graph.state(states[step]);
      return task === tasks.length ? inputs[at] : configurations.enabled(configuration, tasks[task]);
    });
    yield { actions: taken, loop, decided: graph.state(states[loop])[1] };
  }
}

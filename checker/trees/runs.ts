// The fair executions of an algorithm's system on one detector trace. Unlike a tree's branches they have the crashes,
// take every output, and gate no step.

import type { Space } from "../../spec/steps.js";
import type { Algorithm } from "../../spec/system.js";
import { isCrash, locationOf, type Trace } from "../detectors/trace.js";
import { Budget } from "../search/budget.js";
import { exploreWhole } from "../search/graph.js";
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
  if (trace.loop.length === 0) throw new RangeError("fairRuns takes an infinite trace");
  const { detector } = algorithm;
  const configurations = configurationsOf(algorithm);
  const { tasks } = configurations;
  const events = [...trace.stem, ...trace.loop];
  const actionOf = (event: number): number =>
    isCrash(event) ? configurations.crash(locationOf(detector, event)) : detector.outputs[event].action;
  const inputs = events.map(actionOf);
  // A state is a configuration, the values decided and a place in the trace. The trace goes on as one more task.
  const target = new Int32Array(3);
  const space: Space = {
    width: 3,
    initial: () => [Int32Array.of(START, 0, 0)],
    steps(state, out) {
      const configuration = state[0];
      const at = state[2];
      target[2] = at;
      for (const task of tasks) {
        const action = configurations.enabled(configuration, task);
        if (action === BOTTOM) continue;
        target[0] = configurations.afterTask(configuration, task);
        target[1] = state[1] | configurations.decides(action);
        out.add(task.order, state, target);
      }
      target[0] = configurations.afterInput(configuration, inputs[at]);
      target[1] = state[1];
      target[2] = at + 1 < events.length ? at + 1 : trace.stem.length;
      out.add(tasks.length, state, target);
    },
  };
  const graph = exploreWhole(space, { limits });
  for (const { states, actions, loop } of fairLassos(graph, tasks.length + 1, (task) => task, new Budget(limits))) {
    const taken = actions.map((task, step) => {
      const [configuration, , at] = graph.state(states[step]);
      return task === tasks.length ? inputs[at] : configurations.enabled(configuration, tasks[task]);
    });
    yield { actions: taken, loop, decided: graph.state(states[loop])[1] };
  }
}

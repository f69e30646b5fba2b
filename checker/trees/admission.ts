// What the paper assumes of a consensus algorithm before it speaks of valence (sections 6.2 and 10.4). Determinism
// is enforced as steps are computed.

import { Numbering } from "../search/numbering.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM } from "./configurations.js";
import { AlgorithmRejected, witness } from "./rejection.js";
import type { ExecutionTree } from "./tree.js";

const BOTH = 0b11;

/** Crashes one process in every configuration of the tree, and then hands it every input that it could get. */
function checkCrash(tree: ExecutionTree, location: number): void {
  const { quotient, configurations, algorithm, budget } = tree;
  const { system, detector } = algorithm;
  const crash = configurations.crash(location);
  const outputs = new Set(tree.observation.byLocation[location - 1].map(({ output }) => output));
  const tasks = configurations.tasks.filter((task) => task.location === location && task.kind !== "Env");
  // Only its own state and the channels into it matter. What others may yet send is in other configurations.
  const slots = system.components.flatMap(({ name, indices }, slot) =>
    indices[name.startsWith("C[") ? 1 : 0] === location ? [slot] : [],
  );
  const views = new Numbering(slots.length + 1, budget);
  const view = new Int32Array(slots.length + 1);
  const state = new Int32Array(system.width);
  const isNew = (configuration: number, crashed: boolean): boolean => {
    spend(budget, views.size);
    configurations.state(configuration, state);
    for (let at = 0; at < slots.length; at++) view[at] = state[slots[at]];
    view[slots.length] = Number(crashed);
    return views.find(view) < 0 && views.add(view) >= 0;
  };
  for (let id = 0; id < quotient.size; id++) {
    if (!isNew(quotient.configuration(id), false)) continue;
    const pending = [{ configuration: configurations.afterInput(quotient.configuration(id), crash), since: [crash] }];
    for (const { configuration, since } of pending) {
      if (since.length > tree.height + 1 || !isNew(configuration, true)) continue;
      for (const task of tasks) {
        const action = configurations.enabled(configuration, task);
        if (action === BOTTOM) continue;
        if (task.kind === "Proc") {
          const summary = `location ${location} performs ${system.actions.text(action)} after it has crashed`;
          const execution = witness(system, [...quotient.actionsTo(id), ...since, action], summary);
          throw new AlgorithmRejected({ reason: "acts-after-crash", witness: execution });
        }
        pending.push({ configuration: configurations.afterTask(configuration, task), since: [...since, action] });
      }
      for (const output of outputs) {
        const target = configurations.afterOutput(configuration, output);
        pending.push({ configuration: target, since: [...since, detector.outputs[output].action] });
      }
    }
  }
}

/** Throws AlgorithmRejected if in this tree a process is not deterministic or acts after a crash. */
export function checkProcesses(tree: ExecutionTree): void {
  for (let location = 1; location <= tree.algorithm.n; location++) checkCrash(tree, location);
}

/** As `checkProcesses`, and also if a node has decided both values. */
export function admit(tree: ExecutionTree): void {
  checkProcesses(tree);
  const { quotient, algorithm } = tree;
  for (let id = 0; id < quotient.size; id++) {
    if (quotient.decided(id) !== BOTH) continue;
    const execution = witness(algorithm.system, quotient.actionsTo(id), "one execution decides both 0 and 1");
    throw new AlgorithmRejected({ reason: "decides-both", witness: execution });
  }
}

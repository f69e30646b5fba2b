// Visits the classes of a tree and keeps no graph. A finite tree has a class for each configuration under nearly each
// vertex, and an edge to each later vertex, so its quotient can take gigabytes where this takes a byte for a class.

import type { Budget } from "../search/budget.js";
import { enlarged } from "../search/numbering.js";
import { IntList, spend } from "../temporal/spend.js";
import { BOTTOM, type Configurations, START } from "./configurations.js";
import type { Futures } from "./futures.js";

/** For each class within `height` steps of the root, in the quotient's order, the mask of the values it has decided. */
export function* sweepDecisions(
  configurations: Configurations,
  futures: Futures,
  height: number,
  budget: Budget,
): Generator<number> {
  // By future, then by configuration. Bit d is set if the class with the decisions d has been found.
  const found: Uint8Array[] = futures.all.map(() => new Uint8Array(0));
  let classes = 0;
  let level = new IntList(budget);
  let next = new IntList(budget);
  const reach = (configuration: number, decided: number, future: number): void => {
    if (configuration >= found[future].length) {
      found[future] = enlarged(found[future], Math.max(64, 2 * configuration), budget);
    }
    if ((found[future][configuration] & (1 << decided)) !== 0) return;
    found[future][configuration] |= 1 << decided;
    spend(budget, ++classes);
    next.push(configuration);
    next.push(4 * future + decided);
  };
  const expand = (configuration: number, decided: number, future: number): void => {
    const { tasks, moves } = futures.all[future];
    for (const task of tasks) {
      const action = configurations.enabled(configuration, task);
      if (action === BOTTOM) continue;
      reach(configurations.afterTask(configuration, task), decided | configurations.decides(action), future);
    }
    for (const move of moves) reach(configurations.afterOutput(configuration, move.output), decided, move.future);
  };
  reach(START, 0, futures.numberOf(null));
  for (let depth = 0; next.length > 0; depth++) {
    [level, next] = [next, level];
    next.length = 0;
    for (let at = 0; at < level.length; at += 2) {
      const rest = level.data[at + 1];
      yield rest & 3;
      if (depth < height) expand(level.data[at], rest & 3, rest >> 2);
    }
  }
}

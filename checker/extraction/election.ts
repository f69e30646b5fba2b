// How a process turns its observation into a leader.

import { LRUCache } from "lru-cache";
import type { Algorithm } from "../../spec/system.js";
import type { Observation } from "../observations/observation.js";
import { observationKey } from "../observations/operations.js";
import { firstGadget } from "../trees/first.js";
import { type GadgetNames, type GadgetReading, gadgetNames } from "../trees/gadgets.js";
import { ExecutionTree, type TreeOptions } from "../trees/tree.js";

export interface Election {
  /** The first decision gadget. */
  readonly gadget: GadgetNames;
  readonly critical: number;
}

/** Null where the observation's tree has no decision gadget. */
export type Elector = (observation: Observation) => Election | null;

/** In characters of keys, which grow with their observations. */
const CACHE_SIZE = 2 ** 24;

const caches = new WeakMap<Algorithm, LRUCache<string, { election: Election | null }>>();

/** Electors of one algorithm share their answers, since different processes and runs build the same observations. */
export function elector(algorithm: Algorithm, reading: GadgetReading, options: TreeOptions = {}): Elector {
  const cache =
    caches.get(algorithm) ?? new LRUCache({ maxSize: CACHE_SIZE, sizeCalculation: (_, key) => key.length + 200 });
  caches.set(algorithm, cache);
  return (observation) => {
    const key = `${reading} ${observationKey(observation)}`;
    let known = cache.get(key);
    if (known === undefined) {
      const first = firstGadget(new ExecutionTree(algorithm, observation, options), reading);
      known = { election: first && { gadget: gadgetNames(first), critical: first.critical } };
      cache.set(key, known);
    }
    return known.election;
  };
}

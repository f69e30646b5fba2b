// The observations that trees are built on, smallest first.

import { type Algorithm, type Detector, Undecided } from "ioacheck";
import {
  crash,
  finiteObservations,
  formatObservation,
  hasEdge,
  isAllowed,
  liveLocations,
  makeObservation,
  type Observation,
  periodicObservations,
  prefixOfSize,
  Summaries,
  viability,
} from "ioacheck/theory";
import type { Extent } from "./algorithms.js";

export function locations(n: number): number[] {
  const all: number[] = [];
  for (let location = 1; location <= n; location++) all.push(location);
  return all;
}

export function subsets<T>(items: readonly T[]): T[][] {
  return Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_, at) => (mask >> at) & 1));
}

/** Each observation that is a prefix of a finite one and not all of it, smallest first. */
export function properPrefixes(observation: Observation): Observation[] {
  const { n, vertices } = observation;
  return subsets(vertices)
    .filter((kept) => kept.length < vertices.length)
    .filter((kept) => vertices.every((from) => kept.includes(from) || !kept.some((to) => hasEdge(from, to))))
    .sort((a, b) => a.length - b.length)
    .map((kept) => makeObservation(n, kept));
}

function outputFilter({ outputs }: Detector, selfSuspicion: boolean): (output: number) => boolean {
  return (output) => {
    const { values, location } = outputs[output];
    return (
      selfSuspicion || !values.some((set) => typeof set === "object" && "items" in set && set.items.includes(location))
    );
  };
}

function viabilityTest(detector: Detector): (observation: Observation) => boolean {
  const summaries = new Summaries(detector);
  return (observation) => {
    const { verdict } = viability(observation, detector, summaries);
    if (verdict === "unknown") throw new Undecided(`${formatObservation(observation, detector)} may not be viable`);
    return verdict === "viable";
  };
}

/** A plain block goes by location, and each of its vertices comes after all that are written before it. */
function hasPlainBlock({ vertices, loop }: Observation): boolean {
  return vertices
    .slice(loop)
    .every(
      ({ clock, position, location }, at, block) =>
        clock.reduce((sum, seen) => sum + seen) === position && (at === 0 || block[at - 1].location <= location),
    );
}

/** The viable ones with at most f locations not live, as section 10.4 fixes them. */
export function infiniteObservations(algorithm: Algorithm, extent: Extent): Observation[] {
  if ("sample" in extent) return sampleObservations(algorithm, extent.stem, extent.sample);
  const { n, f, detector } = algorithm;
  const output = outputFilter(detector, extent.selfSuspicion);
  const isViable = viabilityTest(detector);
  return [...periodicObservations(detector, { stem: extent.stem, block: 2, output })].filter(
    (observation) =>
      liveLocations(observation).length >= n - f &&
      (observation.loop <= extent.freeStem || hasPlainBlock(observation)) &&
      isViable(observation),
  );
}

/** Viable or not, as section 9 asks nothing of them. A sample has the prefixes of the infinite sample. */
export function smallObservations(algorithm: Algorithm, extent: Extent): Observation[] {
  const sizes = locations(extent.finite);
  if ("sample" in extent) {
    const limits = infiniteObservations(algorithm, extent);
    return sizes.flatMap((size) => limits.map((limit) => prefixOfSize(limit, size)));
  }
  const output = outputFilter(algorithm.detector, extent.selfSuspicion);
  return sizes.flatMap((size) => [...finiteObservations(algorithm.detector, size, { output })]);
}

const MOST_TRIES = 2 ** 16;
const STRIDE = 1_000_003;

/** The numbers below `total` in an order that depends on the seed, and jumps about. */
function* scattered(total: number, seed: number): Generator<number> {
  for (let tried = 0; tried < Math.min(total, MOST_TRIES); tried++) yield ((seed * 7919 + tried) * STRIDE) % total;
}

/** Takes each set of live locations and each size of stem in turn, with one vertex of the block at each live location. */
function sampleObservations({ n, f, detector }: Algorithm, mostStem: number, count: number): Observation[] {
  const liveSets = subsets(locations(n))
    .filter(({ length }) => length >= Math.max(1, n - f))
    .sort((a, b) => b.length - a.length);
  const stems = [0, ...locations(mostStem)].map((size) => [...finiteObservations(detector, size)]);
  const isViable = viabilityTest(detector);
  const found = new Map<string, Observation>();
  for (let seed = 0; found.size < count && seed < 4 * count; seed++) {
    const live = liveSets[(seed + 1) % liveSets.length];
    const block = allowedBlock(detector, live, seed);
    const candidates = stems[mostStem - (Math.floor(seed / liveSets.length) % stems.length)];
    for (const at of block === undefined ? [] : scattered(candidates.length, seed)) {
      const observation = makeObservation(n, candidates[at].vertices, block);
      if (!isViable(observation)) continue;
      found.set(formatObservation(observation, detector), observation);
      break;
    }
  }
  return [...found.values()].sort((a, b) => a.vertices.length - b.vertices.length);
}

/** Outputs that may recur for ever once all other locations have crashed. */
function allowedBlock(detector: Detector, live: readonly number[], seed: number): Draft[] | undefined {
  const choices = live.map((at) =>
    detector.outputs.flatMap(({ location }, output) => (location === at ? [output] : [])),
  );
  const stem = locations(detector.n).flatMap((location) => (live.includes(location) ? [] : [crash(location)]));
  const total = choices.reduce((product, { length }) => product * length, 1);
  for (let code of scattered(total, seed)) {
    const loop = choices.map((outputs) => {
      const output = outputs[code % outputs.length];
      code = Math.floor(code / outputs.length);
      return output;
    });
    if (isAllowed(detector, { stem, loop })) return loop.map((output, at) => ({ location: live[at], output }));
  }
  return undefined;
}

type Draft = { readonly location: number; readonly output: number };

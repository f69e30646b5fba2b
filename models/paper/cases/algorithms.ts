// The consensus algorithms that the claims about trees are checked on, and how far each is taken.

import { existsSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { type Algorithm, loadSpec, type Scope } from "ioacheck";

/** Every viable observation up to a size, or a fixed sample of them. */
export type Extent = {
  /** The most vertices before the repeating block, and in a finite observation. */
  readonly stem: number;
  readonly finite: number;
} & (
  | {
      /** Past this stem, the block is a chain in the order of locations. */
      readonly freeStem: number;
      /** Our algorithms pay no heed to a location that suspects itself, so such outputs only rename others. */
      readonly selfSuspicion: boolean;
    }
  | {
      /** The most that are taken. */
      readonly sample: number;
    }
);

export interface Entry {
  /** In models/consensus, without its extension. */
  readonly file: string;
  readonly n: number;
  readonly quick?: Extent;
  readonly full: Extent;
  /** Observations beyond the extent, on which something of note happens. */
  readonly chosen?: readonly string[];
}

// All that are not sampled have one extent, so that a claim's bounds can state it once.
const ALL_QUICK: Extent = { stem: 3, finite: 4, freeStem: 1, selfSuspicion: false };
const ALL_FULL: Extent = { stem: 3, finite: 4, freeStem: 3, selfSuspicion: true };
/** Nothing is known of how a user's algorithm treats its outputs, so none is left out. */
const SMALL: Extent = { stem: 2, finite: 3, freeStem: 1, selfSuspicion: true };
const sample = (count: number): Extent => ({ stem: 2, finite: 4, sample: count });

const CATALOGUE: readonly Entry[] = [
  { file: "system-a", n: 1, quick: ALL_QUICK, full: ALL_FULL },
  { file: "rotating", n: 2, quick: ALL_QUICK, full: ALL_FULL },
  {
    file: "eager",
    n: 2,
    quick: ALL_QUICK,
    full: ALL_FULL,
    // The prefixes of size 8 to 11 elect the faulty location, through a pseudo gadget.
    chosen: [`${"1:{} 2:{} ".repeat(5)}| 2:{1}`],
  },
  { file: "system-b", n: 2, quick: ALL_QUICK, full: ALL_FULL },
  {
    file: "system-c",
    n: 2,
    quick: sample(24),
    full: sample(400),
    // In the first, the free bit gives a faulty location a choice of outputs. In the second, the first gadget's l is faulty.
    chosen: [
      "2:[{},1] 2:[{},0] 2:[{},0] | 1:[{2},0]",
      `2:[{},1] 1:[{},0] ${"2:[{},0] 1:[{},0] ".repeat(11)}| 2:[{1},0]`,
    ],
  },
  { file: "rotating", n: 3, quick: sample(2), full: sample(60) },
  { file: "eager", n: 3, quick: sample(2), full: sample(60), chosen: ["2:{1,3} 3:{1} | 1:{3} 2:{3}"] },
  { file: "chandra-toueg-strong", n: 3, full: sample(8) },
  { file: "omega", n: 3, full: sample(8) },
];

/** An algorithm as an input names it. */
export type AlgorithmName = { readonly file: string; readonly n: number };

export interface Choice {
  readonly name: AlgorithmName;
  readonly extent: Extent;
  readonly chosen: readonly string[];
}

/** The algorithm of --algorithm alone, or those of the catalogue. */
export function chooseAlgorithms({ algorithm, bounds }: Scope): Choice[] {
  if (algorithm === null) {
    return CATALOGUE.flatMap(({ file, n, chosen = [], [bounds]: extent }) =>
      extent === undefined ? [] : [{ name: { file, n }, extent, chosen }],
    );
  }
  const { name: file, n } = algorithm.compiled;
  const extent = n > 2 ? sample(bounds === "full" ? 60 : 8) : bounds === "full" ? ALL_FULL : SMALL;
  return [{ name: { file, n }, extent, chosen: [] }];
}

export function algorithmLabel({ file, n }: AlgorithmName): string {
  return `${file} n=${n}`;
}

/** The path of a spec in models/, such as `consensus/eager.ioa`. */
export function modelPath(path: string): string {
  return fileURLToPath(new URL(`../../${path}`, import.meta.url));
}

const loaded = new Map<string, Algorithm>();

/** Compiled once on each thread, so that all of its trees share their configurations. */
export function loadAlgorithm(name: AlgorithmName, scope: Scope): Algorithm {
  if (scope.algorithm !== null) return scope.algorithm.compiled;
  let algorithm = loaded.get(algorithmLabel(name));
  if (algorithm === undefined) {
    const spec = loadSpec(modelPath(`consensus/${name.file}.ioa`), { defines: { n: String(name.n) } });
    algorithm = spec.algorithm(spec.algorithms[0]);
    loaded.set(algorithmLabel(name), algorithm);
  }
  return algorithm;
}

/** What selects the algorithm after `ioacheck tree` or `ioacheck extract`. */
export function algorithmArguments({ file, n }: AlgorithmName, scope: Scope): readonly string[] {
  const path = `consensus/${file}.ioa`;
  // Outside a checkout, the models are in the installed package.
  const shown = existsSync(`models/${path}`) ? `models/${path}` : modelPath(path);
  return scope.algorithm?.arguments ?? [shown, "-D", `n=${n}`];
}

// Families of execution trees. They have one `build`, so the claims on a tree share it and its prefixes.

import { type Algorithm, type Bounds, type Family, family, type Scope } from "ioacheck";
import { checkProcesses, ExecutionTree, formatObservation, type Observation, parseObservation } from "ioacheck/theory";
import {
  type AlgorithmName,
  algorithmArguments,
  algorithmLabel,
  type Choice,
  chooseAlgorithms,
  type Extent,
  loadAlgorithm,
} from "./algorithms.js";
import { observationExhibit } from "./exhibits.js";
import { infiniteObservations, smallObservations } from "./observations.js";

export interface TreeCase {
  readonly algorithm: Algorithm;
  readonly observation: Observation;
  readonly tree: ExecutionTree;
  /** The tree of the first `size` vertices, made once. These trees are the chain that converges to `tree`. */
  prefix(size: number): ExecutionTree;
  /** The arguments of `ioacheck` that show the tree. */
  readonly command: readonly string[];
}

type TreeInput = { readonly algorithm: AlgorithmName; readonly observation: string };

export interface TreeKinds {
  readonly finite?: boolean;
  /** The viable observations with at most f locations not live. */
  readonly infinite?: boolean;
  /** Takes so many vertices off the size bounds, for a claim whose cases cost too much. The chosen observations stay. */
  readonly shorter?: number;
  /** At the quick bounds, leaves out those of our algorithms that have more locations. */
  readonly mostLocations?: number;
}

function build(input: TreeInput, scope: Scope): TreeCase {
  const algorithm = loadAlgorithm(input.algorithm, scope);
  const observation = parseObservation(input.observation, algorithm.detector);
  const tree = new ExecutionTree(algorithm, observation, { limits: scope.limits });
  // A user's process may break the paper's assumptions, and is then rejected with a witness.
  if (scope.algorithm !== null) checkProcesses(tree);
  const prefixes: ExecutionTree[] = [];
  const command = ["tree", ...algorithmArguments(input.algorithm, scope), "--observation", input.observation];
  return { algorithm, observation, tree, command, prefix: (size) => (prefixes[size] ??= tree.prefix(size)) };
}

/** Many families and algorithms list the same observations, which takes longer than looking them up. */
const listed = new Map<string, readonly string[]>();

function observationTexts(algorithm: Algorithm, extent: Extent, list: typeof smallObservations): readonly string[] {
  const { detector, n, f } = algorithm;
  const key = JSON.stringify([detector.span.source.name, detector.name, n, f, extent, list === smallObservations]);
  const texts = listed.get(key) ?? list(algorithm, extent).map((each) => formatObservation(each, detector));
  listed.set(key, texts);
  return texts;
}

function choices({ shorter = 0, mostLocations = Number.POSITIVE_INFINITY }: TreeKinds, scope: Scope): Choice[] {
  const shorten = (extent: Extent): Extent =>
    "sample" in extent
      ? extent
      : { ...extent, stem: Math.max(0, extent.stem - shorter), finite: extent.finite - shorter };
  return chooseAlgorithms(scope)
    .filter(({ name }) => name.n <= mostLocations || scope.bounds === "full" || scope.algorithm !== null)
    .map((choice) => ({ ...choice, extent: shorten(choice.extent) }));
}

function* inputs(kinds: TreeKinds, scope: Scope): Generator<TreeInput> {
  const lists = [kinds.finite && smallObservations, kinds.infinite && infiniteObservations];
  const all = choices(kinds, scope).flatMap(({ name, extent, chosen }) => {
    const algorithm = loadAlgorithm(name, scope);
    const texts = lists.flatMap((list) => (list ? observationTexts(algorithm, extent, list) : []));
    return [...texts, ...(kinds.infinite ? chosen : [])].map((observation) => ({ algorithm: name, observation }));
  });
  // Smallest first, by locations and then by the vertices written, whatever the algorithm.
  const size = ({ algorithm, observation }: TreeInput): number => 1000 * algorithm.n + observation.split(":").length;
  yield* all.sort((a, b) => size(a) - size(b));
}

function bounds(kinds: TreeKinds, scope: Scope): Bounds {
  const all = choices(kinds, scope);
  const result: Record<string, Bounds[string]> = {};
  const enumerated: string[] = [];
  for (const { name, extent } of all) {
    if ("sample" in extent) continue;
    enumerated.push(algorithmLabel(name));
    result.algorithms = enumerated;
    if (kinds.finite) result["finite size"] = extent.finite;
    if (kinds.infinite) result.stem = extent.stem;
    if (kinds.infinite) result["stem before any block"] = Math.min(extent.stem, extent.freeStem);
    result.suspects = extent.selfSuspicion ? ["others", "self"] : ["others"];
  }
  for (const { name, extent } of all) {
    if (!("sample" in extent)) continue;
    // The sampler may find fewer than it is asked for.
    const found = observationTexts(loadAlgorithm(name, scope), extent, infiniteObservations);
    result[`sample of ${algorithmLabel(name)}`] = found.length;
  }
  const chosen = all.flatMap((choice) => choice.chosen).length;
  return kinds.infinite && chosen > 0 ? { ...result, "chosen observations": chosen } : result;
}

export function treeFamily(kinds: TreeKinds): Family<TreeCase> {
  return family({
    bounds: (scope: Scope) => bounds(kinds, scope),
    inputs: (scope) => inputs(kinds, scope),
    build,
    label: ({ algorithm, observation }) => `${algorithmLabel(algorithm)} on ${observation}`,
    show: ({ algorithm, observation, command }) => [
      observationExhibit("observation", observation, algorithm.detector),
      { kind: "command", label: "tree", arguments: command },
    ],
  });
}

export const finiteTrees = treeFamily({ finite: true });
export const infiniteTrees = treeFamily({ infinite: true });
export const allTrees = treeFamily({ finite: true, infinite: true });

// Infinite paths of an observation. A fair branch here is any path with infinitely many vertices at each live
// location: it cannot be extended forwards, which is the reading of "maximal" that the paper's proofs need.

import { firstVertices, hasEdge, liveLocations, type Observation, type Vertex, vertexAt } from "./observation.js";

/** Vertices by position. Each repetition of the loop lies `blocks` repetitions of the block after the one before. */
export interface Branch {
  readonly stem: readonly number[];
  readonly loop: readonly number[];
  readonly blocks: number;
}

function blockSize({ vertices, loop }: Observation): number {
  return vertices.length - loop;
}

/** Exact: an edge between two vertices of the block is there in every repetition. */
export function isFairBranch(observation: Observation, { stem, loop, blocks }: Branch): boolean {
  if (blockSize(observation) === 0 || loop.length === 0 || loop[0] < observation.loop) return false;
  const again = loop[0] + blocks * blockSize(observation);
  const path = [...stem, ...loop, again].map((position) => vertexAt(observation, position));
  const visited = new Set(path.slice(stem.length).map(({ location }) => location));
  return (
    path.every((vertex, at) => at === 0 || hasEdge(path[at - 1], vertex)) &&
    liveLocations(observation).every((location) => visited.has(location))
  );
}

/** Every path through some of `vertices`, the empty one first. */
function pathsAmong(vertices: readonly Vertex[]): number[][] {
  const paths: Vertex[][] = [[]];
  for (const vertex of vertices) {
    const open = paths.filter((path) => path.length === 0 || hasEdge(path[path.length - 1], vertex));
    for (const path of open) paths.push([...path, vertex]);
  }
  return paths.map((path) => path.map(({ position }) => position));
}

/** Those that take any path through the stem and the first block, and then repeat every `blocks` blocks. */
export function* fairBranches(observation: Observation, blocks = 1): Generator<Branch> {
  const written = observation.vertices.length;
  const stems = pathsAmong(observation.vertices);
  for (const loop of pathsAmong(firstVertices(observation, written + blocks * blockSize(observation)).slice(written))) {
    for (const stem of stems) {
      const branch = { stem, loop, blocks };
      if (isFairBranch(observation, branch)) yield branch;
    }
  }
}

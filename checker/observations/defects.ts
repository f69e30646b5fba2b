// Whether vector clocks describe an observation. Properties 1 to 3 hold by the way that vertices are numbered.

import {
  findVertex,
  firstSuccessor,
  firstVertices,
  liveLocations,
  type Observation,
  type Vertex,
} from "./observation.js";

export type Defect =
  /** The clock counts a vertex that is not listed earlier, or misses one at its own location. */
  | { readonly kind: "clock"; readonly vertex: Vertex }
  /** Property 4: no vertex at a live location comes after this one. */
  | { readonly kind: "unseen"; readonly vertex: Vertex; readonly location: number }
  /** Property 5: `vertex` comes after `via`, and `via` after `missed`, but `vertex` not after `missed`. */
  | { readonly kind: "intransitive"; readonly vertex: Vertex; readonly via: Vertex; readonly missed: Vertex };

function badClock({ n, vertices }: Observation): Defect | undefined {
  const listed = new Array<number>(n).fill(0);
  for (const vertex of vertices) {
    const { clock, location, index } = vertex;
    const fits = clock.length === n && clock.every((seen, at) => seen >= 0 && seen <= listed[at]);
    if (!fits || clock[location - 1] !== index - 1) return { kind: "clock", vertex };
    listed[location - 1]++;
  }
  return undefined;
}

/** From the next repetition on, the latest predecessors at live locations are in the block, and shift with it. */
function repetitionsToCheck({ vertices, loop, byLocation, period }: Observation): number {
  let repetitions = 0;
  for (const { clock } of vertices.slice(loop)) {
    period.forEach((gain, at) => {
      if (gain > 0) repetitions = Math.max(repetitions, Math.ceil((byLocation[at].length - clock[at]) / gain));
    });
  }
  return repetitions + 1;
}

function intransitive(observation: Observation): Defect | undefined {
  const { vertices, loop } = observation;
  for (const vertex of firstVertices(observation, loop + repetitionsToCheck(observation) * (vertices.length - loop))) {
    for (const [at, seen] of vertex.clock.entries()) {
      const via = findVertex(observation, at + 1, seen);
      const beyond = via?.clock.findIndex((count, other) => count > vertex.clock[other]) ?? -1;
      if (via === undefined || beyond < 0) continue;
      return {
        kind: "intransitive",
        vertex,
        via,
        missed: findVertex(observation, beyond + 1, via.clock[beyond]) as Vertex,
      };
    }
  }
  return undefined;
}

function unseen(observation: Observation): Defect | undefined {
  for (const location of liveLocations(observation)) {
    for (const column of observation.byLocation) {
      const vertex = column.at(-1);
      if (vertex && !firstSuccessor(observation, vertex, location)) return { kind: "unseen", vertex, location };
    }
  }
  return undefined;
}

/** Exact, for all repetitions of the block. `unseen` is reported only of what is otherwise sound. */
export function findDefect(observation: Observation): Defect | undefined {
  return badClock(observation) ?? intransitive(observation) ?? unseen(observation);
}

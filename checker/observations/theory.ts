// What claims may use of section 8.

export { type Branch, fairBranches, isFairBranch } from "./branches.js";
export { findDefect } from "./defects.js";
export { finiteObservations, periodicObservations } from "./enumerate.js";
export { ExplicitGraph, type Triple } from "./graph.js";
export {
  findVertex,
  firstSuccessor,
  firstVertices,
  hasEdge,
  isLive,
  liveLocations,
  makeObservation,
  type Observation,
  prefixOfSize,
  type Vertex,
  vertexAt,
  vertexName,
} from "./observation.js";
export { insert, isPrefix, limit, sameObservation, union } from "./operations.js";
export { formatObservation, parseObservation } from "./text.js";
export { compatibleTraces, isCompatible, type Viability, viability } from "./viability.js";

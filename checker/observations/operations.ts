// Prefix, union, insertion and limits (sections 8.3 and 8.4), on vector clocks.

import { findVertex, isInfinite, makeObservation, type Observation, type Vertex } from "./observation.js";

function sameVertex(a: Vertex | undefined, b: Vertex | undefined): boolean {
  if (a === undefined || b === undefined) return a === b;
  return a.output === b.output && a.clock.every((seen, at) => seen === b.clock[at]);
}

/** Whether each of `part`'s vertices is in `whole` with the same incoming edges. Either may be infinite. */
export function isPrefix(part: Observation, whole: Observation): boolean {
  return part.byLocation.every((column, at) => {
    // Two eventually periodic sequences that agree past both stems for both periods together agree for ever.
    const length = part.period[at] === 0 ? column.length : column.length + whole.byLocation[at].length + 1;
    for (let index = 1; index <= length; index++) {
      if (!sameVertex(findVertex(part, at + 1, index), findVertex(whole, at + 1, index))) return false;
    }
    return true;
  });
}

/** Whether they are one graph, however each is written. */
export function sameObservation(a: Observation, b: Observation): boolean {
  return isPrefix(a, b) && isPrefix(b, a);
}

/** Equal exactly for finite observations that are one graph. For infinite ones, it covers `depth` indices. */
export function observationKey(observation: Observation, depth = 0): string {
  const columns = observation.byLocation.map((column, at) => {
    const length = observation.period[at] === 0 ? column.length : depth;
    const vertices = Array.from({ length }, (_, k) => findVertex(observation, at + 1, k + 1) as Vertex);
    return vertices.map(({ output, clock }) => `${output}@${clock.join()}`).join(" ");
  });
  return `${columns.join("/")}|${observation.period.map(Math.sign).join("")}`;
}

function requireFinite(operation: string, ...observations: readonly Observation[]): void {
  if (observations.some(isInfinite)) throw new RangeError(`${operation} takes finite observations`);
}

function missingFrom(observation: Observation, other: Observation): Vertex[] {
  return other.vertices.filter(({ location, index }) => index > observation.byLocation[location - 1].length);
}

/** Undefined where the two disagree on a vertex's output or its incoming edges. `a` is written first. */
export function union(a: Observation, b: Observation): Observation | undefined {
  requireFinite("union", a, b);
  const agree = b.vertices.every((vertex) =>
    sameVertex(vertex, findVertex(a, vertex.location, vertex.index) ?? vertex),
  );
  return agree ? makeObservation(a.n, [...a.vertices, ...missingFrom(a, b)]) : undefined;
}

/** Adds the next vertex of a location, after all the others. */
export function insert(observation: Observation, location: number, output: number): Observation {
  requireFinite("insert", observation);
  return makeObservation(observation.n, [...observation.vertices, { location, output }]);
}

/**
 * The limit of the sequence that starts `first`, `second` and then adds the same again and again, each time shifted
 * by what it added. As in the paper it need not be an observation: the sequence converges if it has no defect.
 */
export function limit(first: Observation, second: Observation): Observation {
  requireFinite("limit", first, second);
  if (!isPrefix(first, second)) throw new RangeError("limit takes an observation and one that it is a prefix of");
  return makeObservation(first.n, first.vertices, missingFrom(first, second));
}

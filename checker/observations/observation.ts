// Observations (section 8 of the paper): partial orders of detector outputs, finite or eventually periodic.

export interface Vertex {
  readonly location: number;
  /** From 1: this is the index-th output at its location. */
  readonly index: number;
  /** An index into `Detector.outputs`. */
  readonly output: number;
  /** Entry j - 1 counts the vertices at location j that have an edge to this one. */
  readonly clock: readonly number[];
  /** From 0, in the order that the observation is written in. Every edge goes to a later position. */
  readonly position: number;
}

/**
 * Plain data. Each repetition of the block adds `period` to the indices and clocks of the one before, so a clock
 * that lags behind keeps its lag for ever.
 */
export interface Observation {
  readonly n: number;
  /** The stem, then the first repetition of the block. */
  readonly vertices: readonly Vertex[];
  /** The position at which the block starts: the number of vertices if the observation is finite. */
  readonly loop: number;
  /** Entry j - 1 lists those of `vertices` that are at location j. */
  readonly byLocation: readonly (readonly Vertex[])[];
  /** Entry j - 1 counts the block's vertices at location j. */
  readonly period: readonly number[];
}

/** Without a clock, a vertex comes after all that are listed before it. */
export interface VertexDraft {
  readonly location: number;
  readonly output: number;
  readonly clock?: readonly number[];
}

/** Numbers the vertices. It trusts their clocks: `findDefect` checks them. */
export function makeObservation(
  n: number,
  stem: readonly VertexDraft[],
  block: readonly VertexDraft[] = [],
): Observation {
  const byLocation = Array.from({ length: n }, (): Vertex[] => []);
  const vertices = [...stem, ...block].map(({ location, output, clock }, position): Vertex => {
    const column = byLocation[location - 1];
    const seen = clock ?? byLocation.map(({ length }) => length);
    const vertex = { location, index: column.length + 1, output, clock: seen, position };
    column.push(vertex);
    return vertex;
  });
  const period = byLocation.map((column) => column.filter(({ position }) => position >= stem.length).length);
  return { n, vertices, loop: stem.length, byLocation, period };
}

export function isInfinite(observation: Observation): boolean {
  return observation.loop < observation.vertices.length;
}

/** The number of vertices, which may be Infinity. */
export function vertexCount(observation: Observation): number {
  return isInfinite(observation) ? Number.POSITIVE_INFINITY : observation.vertices.length;
}

export function isLive(observation: Observation, location: number): boolean {
  return observation.period[location - 1] > 0;
}

/** The locations that have infinitely many vertices, in ascending order. */
export function liveLocations(observation: Observation): number[] {
  return observation.period.flatMap((count, at) => (count > 0 ? [at + 1] : []));
}

function repeated(observation: Observation, vertex: Vertex, times: number): Vertex {
  const { period, vertices, loop } = observation;
  return {
    location: vertex.location,
    index: vertex.index + times * period[vertex.location - 1],
    output: vertex.output,
    clock: vertex.clock.map((seen, at) => seen + times * period[at]),
    position: vertex.position + times * (vertices.length - loop),
  };
}

/**
 * Vertices of one class have the same output and the same future: a shift by whole blocks maps the successors of
 * one to those of the other. The class is the position of its first member, so `vertices[class]` stands for it.
 */
export function futureClass({ vertices, loop }: Observation, position: number): number {
  return position < vertices.length ? position : loop + ((position - loop) % (vertices.length - loop));
}

/** `position` must be less than `vertexCount`. Compare vertices by position: late ones are made on demand. */
export function vertexAt(observation: Observation, position: number): Vertex {
  const { vertices, loop } = observation;
  if (position < vertices.length) return vertices[position];
  const first = futureClass(observation, position);
  return repeated(observation, vertices[first], (position - first) / (vertices.length - loop));
}

export function findVertex(observation: Observation, location: number, index: number): Vertex | undefined {
  const column = observation.byLocation[location - 1];
  const period = observation.period[location - 1];
  if (index <= column.length || period === 0) return column[index - 1];
  const times = Math.ceil((index - column.length) / period);
  return repeated(observation, column[index - times * period - 1], times);
}

export function hasEdge(from: Vertex, to: Vertex): boolean {
  return to.clock[from.location - 1] >= from.index;
}

/**
 * The first vertex at `location` that `tag` has an edge to; it has one to every later vertex there too.
 * The null tag comes before all vertices.
 */
export function firstSuccessor(observation: Observation, tag: Vertex | null, location: number): Vertex | undefined {
  const column = observation.byLocation[location - 1];
  if (tag === null) return column[0];
  const written = column.find((vertex) => hasEdge(tag, vertex));
  const period = observation.period[location - 1];
  const gain = observation.period[tag.location - 1];
  if (written !== undefined || period === 0 || gain === 0) return written;
  const block = column.slice(-period);
  const times = Math.ceil((tag.index - block[period - 1].clock[tag.location - 1]) / gain);
  return block.map((vertex) => repeated(observation, vertex, times)).find((vertex) => hasEdge(tag, vertex));
}

/** The earliest successor of `tag` at `location` in each future class that has one, by ascending index. */
export function distinctSuccessors(observation: Observation, tag: Vertex | null, location: number): Vertex[] {
  const first = firstSuccessor(observation, tag, location);
  if (first === undefined) return [];
  const written = observation.byLocation[location - 1].length;
  const last = Math.max(written, first.index + observation.period[location - 1] - 1);
  return Array.from(
    { length: last - first.index + 1 },
    (_, k) => findVertex(observation, location, first.index + k) as Vertex,
  );
}

/** The first `size` vertices, or all if there are fewer. */
export function firstVertices(observation: Observation, size: number): Vertex[] {
  return Array.from({ length: Math.min(size, vertexCount(observation)) }, (_, at) => vertexAt(observation, at));
}

/** The finite observation of the first `size` vertices. They keep their positions. */
export function prefixOfSize(observation: Observation, size: number): Observation {
  return makeObservation(observation.n, firstVertices(observation, size));
}

/** Such as `2#3`, the third vertex at location 2. */
export function vertexName({ location, index }: Pick<Vertex, "location" | "index">): string {
  return `${location}#${index}`;
}

/** The predecessors of a vertex that come before no other of them, by location. */
export function immediatePredecessors(observation: Observation, vertex: Vertex): Vertex[] {
  const latest = vertex.clock.flatMap((seen, at) => findVertex(observation, at + 1, seen) ?? []);
  return latest.filter((candidate) => !latest.some((other) => hasEdge(candidate, other)));
}

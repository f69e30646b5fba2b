// Finite graphs with their edges spelt out, on which the paper's definitions can be read word for word.
// Unlike vector clocks, they can break any of the properties.

import { firstVertices, hasEdge, type Observation } from "./observation.js";

export interface Triple {
  readonly location: number;
  readonly index: number;
  readonly output: number;
}

export type GraphDefect = "property 1" | "property 2" | "property 3" | "property 5" | "cycle";

function keyOf({ location, index, output }: Triple): string {
  return `${location} ${index} ${output}`;
}

export class ExplicitGraph {
  readonly vertices: readonly Triple[];
  readonly edges: readonly (readonly [Triple, Triple])[];
  /** The sources of the edges into each vertex. */
  private readonly incoming = new Map<string, Set<string>>();

  /** Both are sets: repeats count once. The ends of every edge must be among the vertices. */
  constructor(vertices: readonly Triple[], edges: readonly (readonly [Triple, Triple])[]) {
    this.vertices = vertices.filter((vertex) => !this.has(vertex) && this.incoming.set(keyOf(vertex), new Set()));
    if (!edges.every(([from, to]) => this.has(from) && this.has(to))) throw new RangeError("an edge has no vertex");
    this.edges = edges.filter(([from, to]) => !this.hasEdge(from, to) && this.sources(to).add(keyOf(from)));
  }

  /** The graph of an observation's first `size` vertices: by default, of its stem and one block. */
  static of(observation: Observation, size = observation.vertices.length): ExplicitGraph {
    const vertices = firstVertices(observation, size);
    const edges = vertices.flatMap((to) =>
      vertices.filter((from) => hasEdge(from, to)).map((from) => [from, to] as const),
    );
    return new ExplicitGraph(vertices, edges);
  }

  has(vertex: Triple): boolean {
    return this.incoming.has(keyOf(vertex));
  }

  hasEdge(from: Triple, to: Triple): boolean {
    return this.sources(to).has(keyOf(from));
  }

  /** The vertices at a location, or only those with one index. */
  at(location: number, index?: number): Triple[] {
    return this.vertices.filter((vertex) => vertex.location === location && vertex.index === (index ?? vertex.index));
  }

  predecessors(vertex: Triple): Triple[] {
    return this.vertices.filter((from) => this.hasEdge(from, vertex));
  }

  /** Whether the vertex has the same incoming edges here and in `other`. */
  agreesOn(vertex: Triple, other: ExplicitGraph): boolean {
    const [ours, theirs] = [this.sources(vertex), other.sources(vertex)];
    return ours.size === theirs.size && [...ours].every((source) => theirs.has(source));
  }

  /** The first thing that keeps this from being an observation. Property 4 asks nothing of a finite graph. */
  defect(): GraphDefect | undefined {
    const { vertices, edges } = this;
    const previous = ({ location, index }: Triple): Triple | undefined => this.at(location, index - 1)[0];
    const later = vertices.filter(({ index }) => index !== 1);
    if (vertices.some(({ location, index }) => this.at(location, index).length > 1)) return "property 1";
    if (!later.every(previous)) return "property 2";
    if (!later.every((vertex) => this.hasEdge(previous(vertex) as Triple, vertex))) return "property 3";
    const closed = ([via, to]: readonly [Triple, Triple]): boolean =>
      [...this.sources(via)].every((source) => this.sources(to).has(source));
    if (!edges.every(closed)) return "property 5";
    // In a transitive graph, each vertex on a cycle has an edge to itself.
    return vertices.some((vertex) => this.hasEdge(vertex, vertex)) ? "cycle" : undefined;
  }

  isPrefixOf(whole: ExplicitGraph): boolean {
    return this.vertices.every((vertex) => whole.has(vertex) && this.agreesOn(vertex, whole));
  }

  union(other: ExplicitGraph): ExplicitGraph {
    return new ExplicitGraph([...this.vertices, ...other.vertices], [...this.edges, ...other.edges]);
  }

  /** Adds a vertex, with an edge from each of the others. */
  insert(vertex: Triple): ExplicitGraph {
    const added = this.vertices.map((from) => [from, vertex] as const);
    return new ExplicitGraph([...this.vertices, vertex], [...this.edges, ...added]);
  }

  private sources(vertex: Triple): Set<string> {
    return this.incoming.get(keyOf(vertex)) ?? new Set();
  }
}

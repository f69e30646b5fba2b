// The graphs that Algorithm 3's processes hold. They are plain sets of vertices and edges, since it is a theorem,
// and no assumption, that they are observations.

import { ExplicitGraph, type Triple } from "../observations/graph.js";
import { makeObservation, type Observation } from "../observations/observation.js";
import { Interned } from "./interned.js";

/** Bit v of a mask stands for vertex v. `sources` has, for each vertex, those with an edge to it. */
interface Graph {
  readonly vertices: bigint;
  readonly sources: readonly bigint[];
}

export const EMPTY_GRAPH = 0;

function members(mask: bigint): number[] {
  return [...mask.toString(2)].reverse().flatMap((bit, vertex) => (bit === "1" ? [vertex] : []));
}

export class Graphs {
  private readonly triples = new Interned<Triple>();
  private readonly graphs = new Interned<Graph>(({ vertices, sources }) =>
    [vertices, ...members(vertices).map((vertex) => sources[vertex])].map((mask) => mask.toString(32)).join(),
  );
  private readonly unions = new Map<string, number>();
  private readonly spelt: ExplicitGraph[] = [];
  private readonly clocked: Observation[] = [];

  constructor(private readonly n: number) {
    this.graphs.id({ vertices: 0n, sources: [] });
  }

  /** Adds a vertex, with an edge from each of the others. */
  insert(id: number, triple: Triple): number {
    const graph = this.graphs.items[id];
    const vertex = this.triples.id(triple);
    const sources = [...graph.sources];
    sources[vertex] = graph.vertices;
    return this.graphs.id({ vertices: graph.vertices | (1n << BigInt(vertex)), sources });
  }

  union(first: number, second: number): number {
    const key = `${first} ${second}`;
    if (!this.unions.has(key)) {
      const [a, b] = [this.graphs.items[first], this.graphs.items[second]];
      const vertices = a.vertices | b.vertices;
      const sources: bigint[] = [];
      for (const vertex of members(vertices)) sources[vertex] = (a.sources[vertex] ?? 0n) | (b.sources[vertex] ?? 0n);
      this.unions.set(key, this.graphs.id({ vertices, sources }));
    }
    return this.unions.get(key) as number;
  }

  /** The same object for the same graph. */
  explicit(id: number): ExplicitGraph {
    if (this.spelt[id] === undefined) {
      const { vertices, sources } = this.graphs.items[id];
      const triples = this.triples.items;
      const edges = members(vertices).flatMap((to) =>
        members(sources[to]).map((from) => [triples[from], triples[to]] as const),
      );
      this.spelt[id] = new ExplicitGraph(
        members(vertices).map((vertex) => triples[vertex]),
        edges,
      );
    }
    return this.spelt[id];
  }

  /** Written in the order in which the vertices were first made, which every edge follows. */
  observation(id: number): Observation {
    if (this.clocked[id] === undefined) {
      const { vertices, sources } = this.graphs.items[id];
      const drafts = members(vertices).map((vertex) => {
        const clock = new Array<number>(this.n).fill(0);
        for (const source of members(sources[vertex])) clock[this.triples.items[source].location - 1]++;
        return { ...this.triples.items[vertex], clock };
      });
      this.clocked[id] = makeObservation(this.n, drafts);
    }
    return this.clocked[id];
  }
}

// The part of a tree that its observation alone decides (sections 9.2 and 9.3): where a vertex tag can move, and
// who may act under it.

import {
  distinctSuccessors,
  findVertex,
  firstSuccessor,
  type Observation,
  type Vertex,
} from "../observations/observation.js";
import { type Label, labelsFor } from "./labels.js";

/** A vertex tag. Null is the placeholder that comes before every vertex. */
export type Tag = Vertex | null;

/** An edge out of a node, as far as the node's tag decides it. `tag` is that of its lower end. */
export interface Turn {
  readonly label: Label;
  readonly tag: Tag;
}

/** Numbers the tags of one observation densely. */
export function tagId(tag: Tag): number {
  return tag === null ? 0 : tag.position + 1;
}

export function tagIndex(tag: Tag): number {
  return tag === null ? 0 : tag.index;
}

/** Also for tags of two observations, where one is a prefix of the other. */
export function sameTag(first: Tag, second: Tag): boolean {
  return first?.location === second?.location && first?.index === second?.index;
}

interface Outlook {
  /** The first successor at each location. */
  readonly first: readonly (Vertex | undefined)[];
  readonly leastIndex: number;
  /** By horizon. */
  readonly turns: Map<number | undefined, readonly Turn[]>;
}

export class Tags {
  private readonly labels: readonly Label[];
  private readonly outlooks: Outlook[] = [];
  private readonly columns: Vertex[][];

  constructor(readonly observation: Observation) {
    this.labels = labelsFor(observation.n);
    this.columns = observation.byLocation.map(() => []);
  }

  vertex(location: number, index: number): Vertex | undefined {
    const column = this.columns[location - 1];
    const vertex = column[index] ?? findVertex(this.observation, location, index);
    if (vertex !== undefined) column[index] = vertex;
    return vertex;
  }

  /** A tag has an edge to this vertex, and to all later ones at its location. */
  firstSuccessor(tag: Tag, location: number): Vertex | undefined {
    return this.outlook(tag).first[location - 1];
  }

  /** Whether no detector output at `location` can follow. */
  isPostCrash(tag: Tag, location: number): boolean {
    return this.firstSuccessor(tag, location) === undefined;
  }

  /** The gating of tasks: a process and its environment act only while an output is still to come there. */
  mayAct(tag: Tag, task: Label): boolean {
    return task.kind === "Chan" || !this.isPostCrash(tag, task.location);
  }

  /** The least index of a tag and its successors. It never falls along a path, though the index itself may. */
  leastIndex(tag: Tag): number {
    return this.outlook(tag).leastIndex;
  }

  /** The order of tags in the metric: by index, then by location. */
  order(tag: Tag): number {
    return tag === null ? 0 : tag.index * this.observation.n + tag.location;
  }

  /**
   * The edges under a tag, in the order of the metric. A live location has infinitely many FD edges, so they are
   * cut off: at the vertices whose `leastIndex` is within `horizon`, or by default where they begin to repeat.
   */
  turns(tag: Tag, horizon?: number): readonly Turn[] {
    const known = this.outlook(tag).turns;
    let turns = known.get(horizon);
    if (turns === undefined) {
      turns = this.labels
        .flatMap((label) => this.targets(tag, label, horizon).map((target): Turn => ({ label, tag: target })))
        .sort((a, b) => this.order(a.tag) - this.order(b.tag) || a.label.order - b.label.order);
      known.set(horizon, turns);
    }
    return turns;
  }

  private targets(tag: Tag, label: Label, horizon: number | undefined): Tag[] {
    if (label.kind !== "FD") return [tag];
    const first = this.firstSuccessor(tag, label.location);
    if (first === undefined) return [tag];
    const last = horizon === undefined ? this.lastDistinct(tag, first) : Number.POSITIVE_INFINITY;
    const targets: Tag[] = [];
    let vertex: Vertex | undefined = first;
    while (vertex !== undefined && vertex.index <= last) {
      if (horizon !== undefined && this.leastIndex(vertex) > horizon) break;
      targets.push(vertex);
      vertex = this.vertex(label.location, vertex.index + 1);
    }
    return targets;
  }

  private lastDistinct(tag: Tag, first: Vertex): number {
    return (distinctSuccessors(this.observation, tag, first.location).at(-1) ?? first).index;
  }

  private outlook(tag: Tag): Outlook {
    const id = tagId(tag);
    if (this.outlooks[id] === undefined) {
      const first = this.columns.map((_, at) => {
        const successor = firstSuccessor(this.observation, tag, at + 1);
        return successor && this.vertex(at + 1, successor.index);
      });
      const leastIndex = Math.min(tagIndex(tag), ...first.flatMap((vertex) => vertex?.index ?? []));
      this.outlooks[id] = { first, leastIndex, turns: new Map() };
    }
    return this.outlooks[id];
  }
}

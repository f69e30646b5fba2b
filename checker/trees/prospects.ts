// Valence in a finite tree, found on demand. A first gadget needs that of few nodes, and a whole quotient for each
// prefix of an observation would cost far more than the limit's does.

import type { Vertex } from "../observations/observation.js";
import type { Budget } from "../search/budget.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM, type Configurations } from "./configurations.js";
import { DECIDED, Estimates, FAR, HOPELESS, MISSING } from "./estimates.js";
import type { Bit, Label } from "./labels.js";
import type { Situation } from "./quotient.js";
import { sameTag, type Tag, type Tags, tagId } from "./tags.js";

/** What is open under a tag. */
interface Choices {
  readonly tasks: readonly Label[];
  /** Of the successors with one output, the earliest leaves every choice that the later ones do. */
  readonly moves: readonly Vertex[];
  readonly tag: Tag;
}

/** Answers for one value, by depth-first search, and keeps the bounds that each search proves. */
export class Prospects {
  private readonly estimates: Estimates;
  /** By the number of a tag, for the tags that some estimate has. */
  private readonly choices: Choices[] = [];
  /** By the number of a tag, the index of its first successor at each location. */
  private readonly openings: (readonly number[])[] = [];

  /** `lowerBound` never overstates a distance. */
  constructor(
    private readonly configurations: Configurations,
    private readonly tags: Tags,
    private readonly value: Bit,
    private readonly budget: Budget,
    private readonly lowerBound?: (situation: Situation) => number,
  ) {
    this.estimates = new Estimates((tag, other) => this.offersAll(tag, other), budget);
  }

  /** Whether the value is decided within so many steps of a situation. */
  within({ configuration, decided, tag }: Situation, steps: number): boolean {
    const { estimates } = this;
    const row = this.estimate(configuration, decided, tag);
    return estimates.atMost(row) <= steps || (estimates.atLeast(row) <= steps && this.search(row, steps));
  }

  private search(start: number, steps: number): boolean {
    const { estimates } = this;
    const path: number[] = [];
    // The successors of all on the path. Those of path[k] begin at from[k], and the next to try is at cursor[k].
    const next: number[] = [];
    const from: number[] = [];
    const cursor: number[] = [];
    for (let current = start; ; current = next[cursor[path.length - 1]++]) {
      const left = steps - path.length;
      if (this.isOpen(current, left)) estimates.borrow(current);
      if (estimates.atMost(current) <= left) {
        const total = estimates.atMost(current) + path.length;
        for (let depth = 0; depth < path.length; depth++) estimates.lower(path[depth], total - depth);
        return true;
      }
      if (this.isOpen(current, left)) {
        path.push(current);
        from.push(next.length);
        cursor.push(next.length);
        this.addSuccessors(current, next);
      }
      while (path.length > 0 && cursor[path.length - 1] === next.length) {
        const first = from.pop() as number;
        let nearest = FAR;
        while (next.length > first) nearest = Math.min(nearest, estimates.atLeast(next.pop() as number));
        estimates.raise(path.pop() as number, nearest + 1);
        cursor.pop();
      }
      if (path.length === 0) return false;
    }
  }

  private isOpen(row: number, steps: number): boolean {
    return this.estimates.atLeast(row) <= steps && steps < this.estimates.atMost(row);
  }

  /** A step that changes only the tag is left out: it brings no decision nearer, and gives up part of the future. */
  private addSuccessors(row: number, next: number[]): void {
    const { configurations, estimates } = this;
    spend(this.budget, estimates.size);
    const configuration = estimates.configuration(row);
    const decided = estimates.decisions(row);
    const { tasks, moves, tag } = this.choices[estimates.tag(row)];
    const first = next.length;
    for (const task of tasks) {
      const action = configurations.enabled(configuration, task);
      if (action === BOTTOM) continue;
      const target = configurations.afterTask(configuration, task);
      this.insert(this.estimate(target, decided | configurations.decides(action), tag), next, first);
    }
    for (const vertex of moves) {
      const target = configurations.afterOutput(configuration, vertex.output);
      if (target !== configuration) this.insert(this.estimate(target, decided, vertex), next, first);
    }
  }

  /** Keeps the rows from `first` on in the order of their lower bounds. */
  private insert(row: number, next: number[], first: number): void {
    if (row === HOPELESS) return;
    const { estimates } = this;
    let at = next.push(row) - 1;
    for (; at > first && estimates.atLeast(next[at - 1]) > estimates.atLeast(row); at--) next[at] = next[at - 1];
    next[at] = row;
  }

  private estimate(configuration: number, decided: number, tag: Tag): number {
    if ((decided & (1 << this.value)) !== 0) return DECIDED;
    const id = tagId(tag);
    if (this.choices[id] === undefined) this.open(tag);
    const row = this.estimates.find(configuration, id);
    if (row !== MISSING) return row;
    const atLeast = Math.max(1, this.lowerBound?.({ configuration, decided, tag }) ?? 1);
    return atLeast >= FAR ? HOPELESS : this.estimates.add(configuration, decided, id, atLeast);
  }

  private open(tag: Tag): void {
    const { tags, configurations } = this;
    const moves: Vertex[] = [];
    for (const { tag: next } of tags.turns(tag)) {
      if (next !== null && !sameTag(next, tag) && !moves.some(({ output }) => output === next.output)) moves.push(next);
    }
    const tasks = configurations.tasks.filter((task) => tags.mayAct(tag, task));
    this.choices[tagId(tag)] = { tasks, moves, tag };
    this.openings[tagId(tag)] = tags.observation.byLocation.map(
      (_, at) => tags.firstSuccessor(tag, at + 1)?.index ?? FAR,
    );
  }

  /** A tag that has all the successors of another also opens all of its gates. */
  private offersAll(tag: number, other: number): boolean {
    const own = this.openings[tag];
    const others = this.openings[other];
    for (let at = 0; at < own.length; at++) if (own[at] > others[at]) return false;
    return true;
  }
}

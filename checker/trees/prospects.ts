// Valence in a finite tree, found on demand. A first gadget needs that of few nodes, and a whole quotient for each
// prefix of an observation would cost far more than the limit's does.

import type { Vertex } from "../observations/observation.js";
import type { Budget } from "../search/budget.js";
import { spend } from "../temporal/spend.js";
import { BOTTOM, type Configurations } from "./configurations.js";
import type { Bit } from "./labels.js";
import type { Situation } from "./quotient.js";
import { sameTag, type Tag, type Tags, tagId } from "./tags.js";

/** What is known of the distance from a situation to the decision. */
interface Estimate extends Situation {
  atLeast: number;
  atMost: number;
}

interface Frame {
  readonly estimate: Estimate;
  readonly next: readonly Estimate[];
  at: number;
}

/** Answers for one value, by depth-first search, and keeps the bounds that each search proves. */
export class Prospects {
  /** By tag, then by configuration and decisions. */
  private readonly estimates: Map<number, Estimate>[] = [];
  private readonly moves: (readonly Vertex[])[] = [];
  private size = 0;

  /** `lowerBound` never overstates a distance. */
  constructor(
    private readonly configurations: Configurations,
    private readonly tags: Tags,
    private readonly value: Bit,
    private readonly budget: Budget,
    private readonly lowerBound: (situation: Situation) => number,
  ) {}

  /** Whether the value is decided within so many steps of a situation. */
  within({ configuration, decided, tag }: Situation, steps: number): boolean {
    const estimate = this.estimate(configuration, decided, tag);
    return estimate.atMost <= steps || (estimate.atLeast <= steps && this.search(estimate, steps));
  }

  private search(start: Estimate, steps: number): boolean {
    const stack: Frame[] = [];
    let current = start;
    for (;;) {
      const left = steps - stack.length;
      if (current.atMost <= left) {
        stack.forEach(({ estimate }, depth) => {
          estimate.atMost = Math.min(estimate.atMost, current.atMost + stack.length - depth);
        });
        return true;
      }
      if (current.atLeast <= left) stack.push({ estimate: current, next: this.successors(current), at: 0 });
      let top = stack.at(-1);
      while (top !== undefined && top.at === top.next.length) {
        const nearest = top.next.reduce((least, { atLeast }) => Math.min(least, atLeast), Number.POSITIVE_INFINITY);
        top.estimate.atLeast = Math.max(top.estimate.atLeast, nearest + 1);
        stack.pop();
        top = stack.at(-1);
      }
      if (top === undefined) return false;
      current = top.next[top.at++];
    }
  }

  /** A step that changes only the tag is left out: it brings no decision nearer, and gives up part of the future. */
  private successors({ configuration, decided, tag }: Estimate): Estimate[] {
    const { configurations } = this;
    spend(this.budget, this.size);
    const next: Estimate[] = [];
    for (const task of configurations.tasks) {
      const action = configurations.enabled(configuration, task);
      if (action === BOTTOM || !this.tags.mayAct(tag, task)) continue;
      const target = configurations.afterTask(configuration, task);
      next.push(this.estimate(target, decided | configurations.decides(action), tag));
    }
    for (const vertex of this.earliestMoves(tag)) {
      const target = configurations.afterOutput(configuration, vertex.output);
      if (target !== configuration) next.push(this.estimate(target, decided, vertex));
    }
    return next.sort((a, b) => (a.atLeast === b.atLeast ? 0 : a.atLeast - b.atLeast));
  }

  /** Of the successors with one output, the earliest leaves every choice that the later ones do. */
  private earliestMoves(tag: Tag): readonly Vertex[] {
    const id = tagId(tag);
    if (this.moves[id] === undefined) {
      const byOutput = new Map<number, Vertex>();
      for (const { tag: next } of this.tags.turns(tag)) {
        if (next !== null && !sameTag(next, tag) && !byOutput.has(next.output)) byOutput.set(next.output, next);
      }
      this.moves[id] = [...byOutput.values()];
    }
    return this.moves[id];
  }

  private estimate(configuration: number, decided: number, tag: Tag): Estimate {
    const id = tagId(tag);
    this.estimates[id] ??= new Map();
    let estimate = this.estimates[id].get(4 * configuration + decided);
    if (estimate === undefined) {
      estimate = { configuration, decided, tag, atLeast: 0, atMost: 0 };
      if ((decided & (1 << this.value)) === 0) {
        estimate.atLeast = Math.max(1, this.lowerBound(estimate));
        estimate.atMost = Number.POSITIVE_INFINITY;
      }
      this.estimates[id].set(4 * configuration + decided, estimate);
      this.size++;
    }
    return estimate;
  }
}

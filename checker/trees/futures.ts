// The futures of an observation's vertex tags. Tags under which the same things can still happen have one future.

import { futureClass } from "../observations/observation.js";
import type { Budget } from "../search/budget.js";
import { spend } from "../temporal/spend.js";
import type { Label } from "./labels.js";
import { sameTag, type Tag, type Tags } from "./tags.js";

/** All that can still happen under a tag. */
export interface Future {
  readonly tasks: readonly Label[];
  /** Each detector output that can come next, with the number of the future after it. */
  readonly moves: readonly Move[];
}

interface Move {
  readonly output: number;
  readonly future: number;
}

export class Futures {
  readonly all: Future[] = [];
  /** By position, for the vertices as written. */
  private readonly numberAt: number[] = [];
  private readonly root: number;

  constructor(
    private readonly tasks: readonly Label[],
    private readonly tags: Tags,
    budget: Budget,
  ) {
    const { vertices, loop } = tags.observation;
    const numbers = new Map<string, number>();
    const number = (tag: Tag): number => {
      spend(budget);
      const future = this.findFuture(tag);
      const key = `${future.tasks.map(({ order }) => order)} ${future.moves.map(moveKey)}`;
      if (!numbers.has(key)) numbers.set(key, this.all.push(future) - 1);
      return numbers.get(key) as number;
    };
    // Every vertex of the block has all of the block's outputs ahead of it, and nothing else: they share future 0.
    for (let position = loop; position < vertices.length; position++) this.numberAt[position] = 0;
    if (loop < vertices.length) number(vertices[loop]);
    for (let position = loop - 1; position >= 0; position--) this.numberAt[position] = number(vertices[position]);
    this.root = number(null);
  }

  numberOf(tag: Tag): number {
    return tag === null ? this.root : this.numberAt[futureClass(this.tags.observation, tag.position)];
  }

  private findFuture(tag: Tag): Future {
    const moves = new Map<string, Move>();
    for (const { tag: next } of this.tags.turns(tag)) {
      if (next === null || sameTag(next, tag)) continue;
      const move = { output: next.output, future: this.numberOf(next) };
      moves.set(moveKey(move), move);
    }
    return {
      tasks: this.tasks.filter((task) => this.tags.mayAct(tag, task)),
      moves: [...moves.values()].sort((a, b) => a.output - b.output || a.future - b.future),
    };
  }
}

function moveKey({ output, future }: Move): string {
  return `${output}>${future}`;
}

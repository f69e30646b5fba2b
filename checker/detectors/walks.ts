// The breadth-first search behind the closure operations, completions and viability. Each of them writes a trace
// event by event under some finite control, and two walks need not both go on if control and summary agree.

import type { Summaries, Summary } from "./summaries.js";

export interface Walk<Control> {
  readonly control: Control;
  readonly summary: Summary;
  readonly previous: Walk<Control> | null;
  /** The event written last. Null at the start, and where a move wrote nothing. */
  readonly event: number | null;
}

export type Move<Control> = (control: Control, event: number | null) => void;

export interface Walker<Control, Found> {
  readonly start: Control;
  /** Equal for controls with the same future. */
  key(control: Control): number | string;
  /** Returns what was sought, or else offers the moves from here. */
  visit(walk: Walk<Control>, move: Move<Control>): Found | undefined;
}

export const TOO_MANY = Symbol("too many walks");

/** Undefined if no walk of any length finds anything. */
export function searchWalks<Control, Found>(
  summaries: Summaries,
  walker: Walker<Control, Found>,
  maxWalks: number,
  from: Summary = summaries.start,
): Found | undefined | typeof TOO_MANY {
  const queue: Walk<Control>[] = [];
  const seen = new Map<number | string, Set<Summary>>();
  let previous: Walk<Control> | null = null;
  const move: Move<Control> = (control, event) => {
    const before = previous?.summary ?? from;
    const summary = event === null ? before : summaries.step(before, event);
    const key = walker.key(control);
    const known = seen.get(key);
    if (known?.has(summary)) return;
    if (known) known.add(summary);
    else seen.set(key, new Set([summary]));
    queue.push({ control, summary, previous, event });
  };
  move(walker.start, null);
  for (const walk of queue) {
    if (queue.length > maxWalks) return TOO_MANY;
    previous = walk;
    const found = walker.visit(walk, move);
    if (found !== undefined) return found;
  }
  return undefined;
}

/** What each move from the start wrote. */
export function movesOf<Control>(walk: Walk<Control>): (number | null)[] {
  const moves: (number | null)[] = [];
  for (let at = walk; at.previous !== null; at = at.previous) moves.push(at.event);
  return moves.reverse();
}

export function eventsOf<Control>(walk: Walk<Control>): number[] {
  return movesOf(walk).filter((event) => event !== null);
}

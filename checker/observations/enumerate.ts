// Every observation within bounds, each once.

import type { Alphabet } from "../detectors/trace.js";
import { findDefect } from "./defects.js";
import { makeObservation, type Observation, type VertexDraft } from "./observation.js";
import { observationKey } from "./operations.js";

/** A vertex that has no output yet. */
interface Slot {
  readonly location: number;
  readonly index: number;
  readonly clock: readonly number[];
}

export interface EnumerationOptions {
  /** Keeps the outputs that may be used. */
  readonly output?: (output: number) => boolean;
}

export interface PeriodicBounds extends EnumerationOptions {
  /** The most vertices before the block, and in it. */
  readonly stem: number;
  readonly block: number;
  /** Also gives the graphs that lack only property 4. */
  readonly unseen?: boolean;
}

/** Every list that takes one item from each of `choices`, the last changing fastest. */
function* product<T>(choices: readonly (readonly T[])[]): Generator<T[]> {
  const last = choices.at(-1);
  if (last === undefined) yield [];
  else for (const front of product(choices.slice(0, -1))) for (const item of last) yield [...front, item];
}

/** The clocks that a new vertex can have, from the one that sees everything down. */
function clocksAt(n: number, location: number, slots: readonly Slot[]): number[][] {
  const columns = Array.from({ length: n }, (_, at) => slots.filter((slot) => slot.location === at + 1));
  const counts = columns.map(({ length }, at) =>
    at === location - 1 ? [length] : Array.from({ length: length + 1 }, (_, fewer) => length - fewer),
  );
  return [...product(counts)].filter((clock) =>
    clock.every((seen, at) => seen === 0 || columns[at][seen - 1].clock.every((count, other) => count <= clock[other])),
  );
}

/**
 * Every way to add `count` vertices to `slots`, each partial order once: those from `start` on are listed in the one
 * order that always takes the least location whose next vertex is ready.
 */
function* extensions(
  n: number,
  slots: readonly Slot[],
  count: number,
  start = slots.length,
): Generator<readonly Slot[]> {
  if (count === 0) {
    yield slots;
    return;
  }
  for (let location = 1; location <= n; location++) {
    for (const clock of clocksAt(n, location, slots)) {
      const ready = slots.findLastIndex((slot) => slot.index <= clock[slot.location - 1]) + 1;
      if (slots.slice(Math.max(start, ready)).some((slot) => slot.location > location)) continue;
      yield* extensions(n, [...slots, { location, index: clock[location - 1] + 1, clock }], count - 1, start);
    }
  }
}

function labellings(alphabet: Alphabet, slots: readonly Slot[], options: EnumerationOptions): Iterable<VertexDraft[]> {
  const drafts = ({ location, clock }: Slot): VertexDraft[] =>
    alphabet.outputs.flatMap((candidate, output) =>
      candidate.location === location && (options.output?.(output) ?? true) ? [{ location, output, clock }] : [],
    );
  return product(slots.map(drafts));
}

/** Those with exactly `size` vertices. */
export function* finiteObservations(
  alphabet: Alphabet,
  size: number,
  options: EnumerationOptions = {},
): Generator<Observation> {
  for (const slots of extensions(alphabet.n, [], size)) {
    for (const drafts of labellings(alphabet, slots, options)) yield makeObservation(alphabet.n, drafts);
  }
}

function* periodicShapes(n: number, stem: number, block: number, unseen: boolean): Generator<readonly Slot[]> {
  for (const front of extensions(n, [], stem)) {
    for (const slots of extensions(n, front, block)) {
      const blank = slots.map((slot) => ({ ...slot, output: 0 }));
      const defect = findDefect(makeObservation(n, blank.slice(0, stem), blank.slice(stem)));
      if (defect === undefined || (unseen && defect.kind === "unseen")) yield slots;
    }
  }
}

/** The infinite ones that can be written within the bounds, each in its shortest form, shortest first. */
export function* periodicObservations(alphabet: Alphabet, bounds: PeriodicBounds): Generator<Observation> {
  const seen = new Set<string>();
  // Far enough to tell any two of them apart, as in `isPrefix`.
  const depth = bounds.stem + 2 * bounds.block + 1;
  for (let size = 1; size <= bounds.stem + bounds.block; size++) {
    for (let stem = Math.max(0, size - bounds.block); stem <= Math.min(bounds.stem, size - 1); stem++) {
      for (const slots of periodicShapes(alphabet.n, stem, size - stem, bounds.unseen ?? false)) {
        for (const drafts of labellings(alphabet, slots, bounds)) {
          const observation = makeObservation(alphabet.n, drafts.slice(0, stem), drafts.slice(stem));
          const key = observationKey(observation, depth);
          if (!seen.has(key)) yield observation;
          seen.add(key);
        }
      }
    }
  }
}

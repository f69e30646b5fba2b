// Generated spaces, and the plainest search of them.

import fc from "fast-check";
import { EvaluationError } from "../../../../spec/diagnostic.js";
import { type Space, type State, successors } from "../../../../spec/steps.js";

const NOWHERE = { source: { name: "generated", text: "" }, start: 0, end: 0 };

export function fail(): never {
  throw new EvaluationError("no value", NOWHERE);
}

/** A space given by whole states. The action of a step is its place in the list. */
export function spaceOf(starts: number[][], next: (state: number[]) => number[][]): Space {
  return {
    width: starts[0].length,
    initial: () => starts.map((start) => Int32Array.from(start)),
    steps(state, out) {
      for (const [action, target] of next([...state]).entries()) out.add(action, state, Int32Array.from(target));
    },
  };
}

/** Counters that each go up to `top`: (top + 1) ^ width states. `spread` makes their slots wide. */
export function grid(width: number, top: number, spread = 1): Space {
  return spaceOf([Array(width).fill(0)], (state) =>
    state.map((value, slot) => state.with(slot, Math.min(value + spread, top * spread))),
  );
}

const slotValue = fc.oneof(fc.nat(3), fc.nat(2000), fc.nat(2 ** 31 - 1), fc.constant(2 ** 31 - 1));

export interface Generated {
  readonly space: Space;
  /** A predicate that is true, false, or fails, for the states at these places. */
  predicate(falseAt: number[], failsAt?: number[]): (state: State) => boolean;
}

/** A random graph on random states, with self-loops, repeated steps, and perhaps states whose steps fail. */
export const generated: fc.Arbitrary<Generated> = fc
  .integer({ min: 0, max: 7 })
  .chain((width) =>
    fc.record({
      states: fc.uniqueArray(fc.array(slotValue, { minLength: width, maxLength: width }), {
        minLength: 1,
        maxLength: 60,
        size: "max",
        selector: String,
      }),
      edges: fc.array(fc.array(fc.nat(99), { maxLength: 5 }), { minLength: 60, maxLength: 60 }),
      starts: fc.array(fc.nat(99), { minLength: 1, maxLength: 3 }),
      failing: fc.array(fc.nat(150), { maxLength: 2 }),
    }),
  )
  .map(({ states, edges, starts, failing }) => {
    const places = new Map(states.map((state, place) => [String(state), place]));
    const placeOf = (state: ArrayLike<number>) => places.get(String(state)) as number;
    const pick = (place: number) => states[place % states.length];
    return {
      space: spaceOf(starts.map(pick), (state) =>
        failing.includes(placeOf(state)) ? fail() : edges[placeOf(state)].map(pick),
      ),
      predicate:
        (falseAt, failsAt = []) =>
        (state) =>
          failsAt.includes(placeOf(state)) ? fail() : !falseAt.includes(placeOf(state)),
    };
  });

/** A pseudo-random graph of thousands of states. Later ones have larger values, and a few have very many steps. */
export const scrambled = (min: number, max: number) =>
  fc
    .record({ size: fc.integer({ min, max }), width: fc.integer({ min: 1, max: 24 }), seed: fc.nat() })
    .map(({ size, width, seed }) => {
      const random = (a: number, b: number) => {
        const mixed = Math.imul(Math.imul(a, 0x2c1b3c6d) ^ Math.imul(b + seed, 0x297a2d39), 0x45d9f3b);
        return (mixed ^ (mixed >>> 16)) >>> 1;
      };
      const states = Array.from({ length: size }, (_, id) =>
        Array.from({ length: width }, (_, slot) =>
          slot === 0 ? id : random(id, slot) >>> (31 - Math.floor((id / size) * (8 + (random(0, slot) % 24)))),
        ),
      );
      const next = ([id]: number[]) =>
        Array.from(
          { length: id % 997 === 500 ? 2000 : 4 },
          (_, k) => states[random(id, k) % Math.min(size, 2 * id + 9)],
        );
      return { space: spaceOf(states.slice(0, 5), next), idOf: (state: State) => state[0], size };
    });

export function orFailure<T>(evaluate: () => T): T | "failed" {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof EvaluationError) return "failed";
    throw error;
  }
}

export interface Visit {
  readonly state: State;
  /** The actions of the first shortest path. */
  readonly path: number[];
  readonly within: boolean | "failed";
}

/** Every state met, level by level, cut ones included. States whose steps fail have no successors. */
export function naiveLevels(space: Space, constraint: (state: State) => boolean = () => true): Visit[][] {
  const seen = new Set<string>();
  const fresh = (candidates: { state: State; path: number[] }[]): Visit[] =>
    candidates
      .filter(({ state }) => !seen.has(String(state)) && seen.add(String(state)))
      .map((each) => ({ ...each, within: orFailure(() => constraint(each.state)) }));
  const levels: Visit[][] = [];
  let level = fresh([...space.initial()].map((state) => ({ state, path: [] })));
  while (level.length > 0) {
    levels.push(level);
    level = fresh(
      level.flatMap(({ state, path, within }) => {
        const steps = within === true ? orFailure(() => successors(space, state)) : [];
        return steps === "failed" ? [] : steps.map((step) => ({ state: step.state, path: [...path, step.action] }));
      }),
    );
  }
  return levels;
}

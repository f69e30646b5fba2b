import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { pathTo } from "../../../checker/search/path.js";
import type { Problem } from "../../../checker/search/problem.js";
import { type Frontier, search } from "../../../checker/search/search.js";
import { type Space, successors } from "../../../spec/steps.js";
import { fail, generated, grid, naiveLevels, orFailure, scrambled, spaceOf } from "./support/spaces.js";

const never = [{ test: () => true, wanted: false }];
const everything = (space: Space): Problem => ({ space, goals: never });

/** What the search should give, from the whole list of levels. */
function expected({ space, constraint, goals }: Problem, bound = Number.POSITIVE_INFINITY) {
  const levels = naiveLevels(space, constraint);
  const met = new Map<number, number[]>();
  const cut = { constraint: false, depth: false };
  let [states, depth, failed] = [0, 0, false];
  for (const [index, level] of [...levels, []].entries()) {
    const expanded = (levels[index - 1] ?? []).filter(({ within }) => within === true);
    failed ||= expanded.some(({ state }) => orFailure(() => successors(space, state)) === "failed");
    for (const { state, path, within } of level) {
      if (within === false) cut.constraint = true;
      if (index > bound) {
        cut.depth ||= within !== false;
        continue;
      }
      for (const [goal, { test, wanted }] of goals.entries()) {
        if (!met.has(goal) && orFailure(() => test(state)) !== !wanted) met.set(goal, path);
      }
      failed ||= within === "failed";
      if (within === true) [states, depth] = [states + 1, index];
    }
    if (failed || met.size === goals.length || index > bound) break;
  }
  return { states, depth, cut, failed, met };
}

const places = fc.array(fc.nat(90), { maxLength: 3 });
const problems = fc
  .tuple(generated, fc.array(fc.tuple(places, fc.nat(400)), { minLength: 1, maxLength: 3 }), places, fc.nat(400))
  .map(([{ space, predicate }, goals, cutAt, constraintFailsAt]): Problem => {
    return {
      space,
      constraint: predicate(cutAt, [constraintFailsAt]),
      goals: goals.map(([falseAt, failsAt]) => ({ test: predicate(falseAt, [failsAt]), wanted: false })),
    };
  });

describe("against a naive search", () => {
  test("counts, cuts, failures and the first shortest paths agree", async () => {
    const kinds = new Set<string>();
    await fc.assert(
      fc.asyncProperty(problems, fc.option(fc.nat(6), { nil: undefined, freq: 2 }), async (problem, bound) => {
        const { states, depth, cut, findings, log } = await search(problem, { limits: { depth: bound } });
        const ofGoals = findings.filter(({ about }) => typeof about === "number");
        const met = new Map(ofGoals.map((each) => [each.about, pathTo(problem.space, log, each).actions]));
        expect({ states, depth, cut, failed: findings.length > met.size, met }).toEqual(expected(problem, bound));
        for (const { about } of findings) kinds.add(typeof about === "number" ? "goal" : about);
      }),
      { seed: 1, numRuns: 600 },
    );
    expect([...kinds].sort()).toEqual(["constraint", "goal", "steps"]);
  });

  test("they agree over many chunks, while slots widen and the branching jumps", async () => {
    await fc.assert(
      fc.asyncProperty(scrambled(3000, 9000), async ({ space, idOf, size }) => {
        const constraint = (state: Int32Array) => idOf(state) % 11 !== 7;
        const goals = [size >> 1, size - 1, -1].map((id) => ({ test: (state) => idOf(state) === id, wanted: true }));
        const problem = { space, constraint, goals };
        const { states, depth, cut, findings, log } = await search(problem);
        const met = new Map(findings.map((each) => [each.about, pathTo(space, log, each).actions]));
        expect({ states, depth, cut, failed: false, met }).toEqual(expected(problem));
        expect(states).toBeGreaterThan(size / 2);
      }),
      { seed: 3, numRuns: 6 },
    );
  });

  test("a search stopped at any number of states goes on to the same end", async () => {
    await fc.assert(
      fc.asyncProperty(problems, fc.integer({ min: 1, max: 40 }), async (problem, maxStates) => {
        const saved: Frontier[] = [];
        const saver = { due: () => false, save: (frontier: Frontier) => saved.push(frontier) };
        const whole = await search(problem);
        const part = await search(problem, { limits: { maxStates }, saver });
        expect([part.states, part.stopped]).toEqual(
          whole.states > maxStates ? [maxStates, "states"] : [whole.states, null],
        );
        const summary = ({ log, findings, ...rest }: typeof whole) => ({
          ...rest,
          findings: findings.map((each) => [each.about, pathTo(problem.space, log, each)]),
        });
        expect(summary(await search(problem, { from: saved[0] }))).toEqual(summary(whole));
      }),
      { seed: 2, numRuns: 200 },
    );
  });
});

describe("the store", () => {
  test("grows through several segments, and keeps every state once", async () => {
    const outcome = await search(everything(grid(3, 69, 3_000_001)));
    expect(outcome).toMatchObject({ states: 70 ** 3, depth: 3 * 69, exhausted: true });
  });

  test.each([1, 2, 3, 5, 16, 17, 40])("keeps keys of %i words apart as the table splits", async (words) => {
    // Only the last word of a key tells some states apart, and only the first tells others.
    const count = Math.ceil(2 ** 18 / words);
    const full = 2 ** 31 - 1;
    const stateOf = (id: number) =>
      Array(words)
        .fill(full)
        .with(id % 2 === 0 ? 0 : -1, full - id);
    const idOf = (state: number[]) => full - Math.min(state[0], state[words - 1]);
    const space = spaceOf([stateOf(0)], (state) => {
      const id = idOf(state);
      // The step to id / 3 leads far enough back to miss the cache of recent keys.
      return [2 * id + 1, 2 * id + 2, Math.floor(id / 3)].filter((next) => next < count).map(stateOf);
    });
    const { states, log } = await search(everything(space), { limits: { maxStates: 2 * count } });
    expect([states, log.layout.words]).toEqual([count, words]);
  });

  test("searches that take turns on one thread keep their own states", async () => {
    const outcomes = await Promise.all([1, 2, 3].map(() => search(everything(grid(3, 9)))));
    expect(outcomes.map(({ states }) => states)).toEqual([1000, 1000, 1000]);
  });

  test("takes slots that widen late, in a long narrow search", async () => {
    const last = 100_000;
    const next = ([count, , ,]: number[]) =>
      count === last ? [] : [[count + 1, count > 50_000 ? 2 ** 31 - 1 : 0, count > 90_000 ? count * 999 : 0]];
    const space = spaceOf([[0, 0, 0]], (state) => [...next(state), [0, 0, 0]]);
    const { states, log, findings } = await search({
      space,
      goals: [{ test: (state) => state[0] === last, wanted: true }],
    });
    expect(states).toBe(last + 1);
    expect(pathTo(space, log, findings[0]).actions).toHaveLength(last);
  });

  test("tells apart states that differ in any one bit of any slot", async () => {
    const zero = Array(100).fill(0);
    const flips = zero.flatMap((_, slot) => Array.from({ length: 31 }, (_, bit) => zero.with(slot, 2 ** bit)));
    const space = spaceOf([zero], (state) => (state.some(Boolean) ? [zero] : flips));
    expect((await search(everything(space))).states).toBe(3101);
  });

  // A chunk holds 65,536 keys of one word.
  test.each([65_536, 65_537, 100_000])("takes a state with %i successors, and so many start states", async (count) => {
    const many = Array.from({ length: count }, (_, value) => [value + 1]);
    expect(await search(everything(spaceOf([[0]], ([value]) => (value === 0 ? many : []))))).toMatchObject({
      states: count + 1,
      depth: 1,
    });
    expect(await search(everything(spaceOf([...many, ...many], () => [])))).toMatchObject({ states: count, depth: 0 });
  });

  test("the last states found can be read from the log", async () => {
    const { log } = await search({ space: grid(1, 9), goals: [{ test: ([value]) => value === 5, wanted: true }] });
    expect([...log.state(5)]).toEqual([5]);
  });
});

describe("limits", () => {
  const endless = everything(grid(4, 2 ** 20));

  test("an interrupt keeps what was covered", async () => {
    const interrupt = new Int32Array(new SharedArrayBuffer(4));
    const test = (state: Int32Array) => (state[0] === 20 ? Atomics.store(interrupt, 0, 1) > 0 : true);
    const outcome = await search({ ...endless, goals: [{ test, wanted: false }] }, { limits: { interrupt } });
    expect(outcome).toMatchObject({ stopped: "interrupt", exhausted: false });
    expect(outcome.states).toBeGreaterThan(8000);
  });

  test("a failure counts only if it comes before the limit on states", async () => {
    const space = spaceOf([[0], [1]], ([value]) => (value === 1 ? fail() : [[2], [3], [4]]));
    const found = async (maxStates: number) =>
      (await search(everything(space), { limits: { maxStates } })).findings.map(({ about }) => about);
    expect([await found(4), await found(5)]).toEqual([[], ["steps"]]);
  });

  test("a deadline stops it", async () => {
    expect(await search(endless, { limits: { deadline: Date.now() + 30 } })).toMatchObject({
      stopped: "time",
      exhausted: false,
    });
  });

  test("an allocation that the system refuses is a stop, and any other fault is thrown", async () => {
    const throwing = (thrown: () => never) => everything(spaceOf([[0]], thrown));
    expect((await search(throwing(() => new ArrayBuffer(2 ** 52) as never))).stopped).toBe("memory");
    await expect(search(throwing(() => JSON.parse("{") as never))).rejects.toThrow(SyntaxError);
  });
});

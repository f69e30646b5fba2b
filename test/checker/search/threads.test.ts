import { expect, onTestFinished, test, vi } from "vitest";
import { problemOf, type StateAssertion } from "../../../checker/search/problem.js";
import { search } from "../../../checker/search/search.js";
import { judge } from "../../../checker/search/verdicts.js";
import { loadSpec } from "../../../spec/index.js";

/** Interned values, a constraint, late violations, an action enabled in one state only, and at last an error. */
const TEXT = `
const top: Nat := 99
automaton Writer(i: 1..3)
  signature internal write(const i, v: 0..1), rare(const i)
  states log: Seq[Nat] := {}, total: 0..top := 0
  transitions
    internal write(i, v) eff log := log |- (v + 1000 * i); total := total + v
    internal rare(i) pre log = {1000 * i + 1, 1000 * i, 1000 * i + 1, 1000 * i + 1}
automaton All components W[i: 1..3]: Writer(i)
constraint of All: \\A i: (1..3) (len(W[i].log) <= 5)
invariant Small of All: W[1].total + W[2].total + W[3].total < 11
reachable Even of All: W[1].total = 3 /\\ W[2].total = 4 /\\ len(W[3].log) = 5
invariant Counted of All: W[1].total <= len(W[1].log)
`;

async function run(workers: number, defines: Record<string, string>, limits = {}) {
  const spec = loadSpec("writers.ioa", { text: TEXT, defines });
  const places = [0, 1, 2];
  const parallel = { snapshot: spec.snapshot, places, workers, atOnce: true };
  const problem = problemOf(spec, places);
  let expandedHere = 0;
  const { space } = problem;
  const counting = {
    width: space.width,
    initial: () => space.initial(),
    steps: (state, out) => {
      expandedHere++;
      space.steps(state, out);
    },
  };
  const outcome = await search({ ...problem, space: counting }, { parallel, limits });
  const results = spec.assertions.map((assertion, goal) => judge(assertion as StateAssertion, goal, outcome, limits));
  return { results, flags: [...spec.system("All").flags], share: expandedHere / outcome.states };
}

test("one, two and three threads give the same counts, verdicts and executions", async () => {
  const alone = await run(1, {});
  expect(alone.results.map(({ verdict }) => verdict)).toEqual(["violated", "holds", "bounded"]);
  expect(alone.results[2]).toMatchObject({ states: 63 ** 3, depth: 15 });
  for (const workers of [2, 3]) {
    const { results, flags, share } = await run(workers, {});
    expect([results, flags]).toEqual([alone.results, alone.flags]);
    expect(share).toBeLessThan(1);
  }
});

test.each([
  ["an evaluation error", { top: "5" }, {}, "error"],
  ["the limit on states", {}, { maxStates: 100_001 }, "unknown"],
  ["a depth bound", {}, { depth: 11 }, "bounded"],
])("threads agree on %s", async (_, defines, limits, verdict) => {
  const { results } = await run(1, defines, limits);
  expect(results[2].verdict).toBe(verdict);
  expect((await run(2, defines, limits)).results).toEqual(results);
});

test.each([
  ["stays alone if it makes a new sequence for each state", "Seq[0..3] := {}", "x |- v", "len(x) <= 7", false],
  ["takes on threads if it makes none", "Nat := 0", "4 * x + v", "x < 20000", true],
])("a long search %s", async (_, type, next, bound, hires) => {
  const text = `automaton A signature internal put(v: 0..3) states x: ${type}
    transitions internal put(v) eff x := ${next}
    constraint of A: ${bound}
    invariant of A: true`;
  const spec = loadSpec("growing.ioa", { text });
  const share = vi.spyOn(spec.heap, "share");
  let now = Date.now();
  const clock = vi.spyOn(Date, "now").mockImplementation(() => (now += 10));
  onTestFinished(() => clock.mockRestore());
  const { states } = await search(problemOf(spec, [0]), {
    parallel: { snapshot: spec.snapshot, places: [0], workers: 2 },
  });
  expect(states).toBeGreaterThanOrEqual(20_000);
  expect(share.mock.calls.length > 0).toBe(hires);
});

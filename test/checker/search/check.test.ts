import { describe, expect, test } from "vitest";
import { type CheckOptions, check } from "../../../checker/check.js";
import type { CheckResult } from "../../../checker/results.js";
import { replay } from "../../../checker/search/replay.js";
import { loadSpec } from "../../../spec/index.js";
import { successors } from "../../../spec/steps.js";
import { formatAction } from "../../../spec/value.js";

const specOf = (text: string) => loadSpec("test.ioa", { text });
const run = (text: string, options?: CheckOptions) => check(specOf(text), options);
const actions = ({ counterexample, witness }: CheckResult) =>
  (counterexample?.execution ?? witness)?.steps.map(({ action }) => formatAction(action));

/** Counts to 9 by ones, or by a leap from 1 to 5, so that it has 10 states and depth 6. */
const COUNTER = `
automaton A
  signature internal up, leap, never
  states x: Nat := 0
  transitions
    internal up pre x < 9 eff x := x + 1
    internal leap pre x = 1 eff x := 5
    internal never pre x > 9
`;

test.each([
  ["models/classic/twophase.ioa", "Consistent", { n: "3" }, 288, 10],
  ["models/classic/twophase.ioa", "Consistent", { n: "5" }, 8832, 16],
  ["models/classic/twophase.ioa", "Consistent", { n: "7" }, 296_448, 22],
  ["models/consensus/rotating.ioa", "Agreement", { n: "2", f: "1" }, 323, 12],
  ["models/consensus/rotating.ioa", "Agreement", { n: "3", f: "0" }, 479, 24],
  ["models/consensus/rotating.ioa", "Agreement", { n: "3", f: "1" }, 14_981, 27],
  ["models/consensus/rotating.ioa", "Agreement", { n: "3", f: "2" }, 98_135, 28],
  ["models/consensus/rotating.ioa", "Agreement", { n: "4", f: "0" }, 10_213, 44],
  ["models/consensus/rotating.ioa", "Agreement", { n: "4", f: "1" }, 1_117_079, 48],
  ["models/consensus/rotating.ioa", "Agreement", { n: "5", f: "0" }, 417_947, 70],
])("%s, %s with %o has the states and depth that other checkers find", async (path, name, defines, states, depth) => {
  const results = await check(loadSpec(path, { defines }), { only: [name], workers: 1 });
  expect(results).toMatchObject([{ verdict: "holds", states, depth }]);
});

test.each([
  ["lamport", { maxClock: "6" }, "bounded", 724_274],
  ["paxos", { ballots: "3" }, "holds", 185_369],
])("the benchmark's %s has as many states as SPIN finds", async (model, defines, verdict, states) => {
  const results = await check(loadSpec(`test/bench/models/${model}.ioa`, { defines }), { workers: 1 });
  expect(results).toMatchObject([{ verdict, states }]);
});

describe("a violation", () => {
  test("is a shortest one, and names the assertion, the conjunct and the values of its binders", async () => {
    const [result] = await run(`${COUNTER} invariant Low of A: x >= 0 /\\ \\A k: (6..7) (x ~= k)`);
    expect(result).toMatchObject({ name: "Low", verdict: "violated", states: 6, depth: 3 });
    expect(actions(result)).toEqual(["up", "leap", "up"]);
    expect(result.counterexample?.explanation).toMatchObject({ conjunct: "x ~= k", bindings: [["k", 6]] });
  });

  test("is reported while the search goes on, and hides no other", async () => {
    const heard: CheckResult[] = [];
    const text = `${COUNTER} invariant of A: x < 10 invariant Late of A: x < 9 invariant Early of A: x < 1`;
    const results = await run(text, { onResult: (result) => heard.push(result) });
    expect(heard.map(({ name, states }) => [name, states])).toEqual([
      ["Early", 2],
      ["Late", 10],
      ["invariant 1", 10],
    ]);
    expect(results.map(({ verdict, states }) => [verdict, states])).toEqual([
      ["holds", 10],
      ["violated", 10],
      ["violated", 10],
    ]);
  });

  test("of the unsafe rotating coordinator takes ten steps", async () => {
    const [result] = await check(loadSpec("models/consensus/rotating-unsafe.ioa"), { only: ["Agreement"] });
    expect(actions(result)).toHaveLength(10);
  });
});

describe("bounds and limits", () => {
  test.each([
    [{ depth: 0 }, "bounded", "unknown", 1],
    [{ depth: 5 }, "bounded", "unknown", 9],
    [{ depth: 6 }, "holds", "violated", 10],
    [{ maxStates: 9 }, "unknown", "unknown", 9],
    [{ maxStates: 10 }, "holds", "violated", 10],
    [{ deadline: 0 }, "unknown", "unknown", 0],
  ])("%o gives %s, and %s for what is not reached", async (limits, invariant, reachable, states) => {
    const results = await run(`${COUNTER} invariant of A: x < 10 reachable of A: x = 10`, { limits });
    expect(results).toMatchObject([{ verdict: invariant, states }, { verdict: reachable }]);
  });

  test("the depth bound is by level, so a state that is also far away is found", async () => {
    const text = `${COUNTER} invariant of A: x ~= 7`;
    expect((await run(text, { limits: { depth: 4 } }))[0].verdict).toBe("violated");
    expect((await run(text, { limits: { depth: 3 } }))[0]).toMatchObject({
      verdict: "bounded",
      reason: "within depth 3",
    });
  });

  test("a state that breaks the constraint is tested, but neither counted nor expanded", async () => {
    const results = await run(`${COUNTER} constraint of A: x < 5 invariant of A: x ~= 5 invariant of A: x ~= 6`);
    expect(results).toMatchObject([{ verdict: "violated" }, { verdict: "bounded", states: 5 }]);
    expect(results[1].reason).toContain("x < 5");
    expect((await run(`${COUNTER} constraint of A: x < 10 invariant of A: true`))[0].verdict).toBe("holds");
  });
});

describe("an evaluation error", () => {
  test("in an assertion spares the others", async () => {
    const results = await run(`${COUNTER} invariant of A: div(1, x - 5) < 9 invariant of A: true`);
    expect(results.map(({ verdict }) => verdict)).toEqual(["error", "holds"]);
    expect(actions(results[0])).toEqual(["up", "leap"]);
  });

  test("in a step decides all that is open, and integers do not wrap", async () => {
    const results = await run(`
      automaton A signature internal grow states x: Int := 1 transitions internal grow eff x := x * 1024
      invariant of A: x > 0  reachable of A: x = 1024  reachable of A: x = 0`);
    expect(results.map((result) => [result.verdict, actions(result)?.length])).toEqual([
      ["error", 5],
      ["holds", 1],
      ["error", 5],
    ]);
  });

  test("in the constraint or the start states is no pass", async () => {
    const [constrained] = await run(`${COUNTER} constraint of A: div(9, 2 - x) > 0 invariant of A: true`);
    expect([constrained.verdict, actions(constrained)]).toEqual(["error", ["up", "up"]]);
    const [startless] = await run(`${COUNTER.replace("x: Nat := 0", "x: 0..9 initially x > 9")} invariant of A: true`);
    expect(startless).toMatchObject({ verdict: "error", states: 0 });
  });
});

test("an action that was never enabled draws a warning only if everything was explored", async () => {
  const warnings = async (options: CheckOptions) => {
    const messages: string[] = [];
    await run(`${COUNTER} invariant of A: true`, { ...options, onWarning: ({ message }) => messages.push(message) });
    return messages;
  };
  expect(await warnings({})).toEqual([expect.stringContaining("never")]);
  expect(await warnings({ limits: { depth: 1 } })).toEqual([]);
});

test("only picks by name or by automaton and name, and refuses what it cannot find", async () => {
  const text = `${COUNTER} ${COUNTER.replace("A", "B")} invariant Safe of A: true invariant Safe of B: true invariant Also of A: true`;
  const picked = async (...only: string[]) =>
    (await run(text, { only })).map(({ subject, name }) => `${subject}.${name}`);
  expect(await picked("Safe")).toEqual(["A.Safe", "B.Safe"]);
  expect(await picked("Also", "B.Safe")).toEqual(["B.Safe", "A.Also"]);
  await expect(picked("Safe", "Saef")).rejects.toMatchObject({ diagnostics: [{ help: "did you mean `Safe`?" }] });
  await expect(run(COUNTER)).rejects.toThrow("nothing to check");
});

test("replay refuses what is not an execution", () => {
  const system = specOf(COUNTER).system("A");
  const [start] = system.initial();
  const [{ action, state }] = successors(system, start);
  expect(replay(system, [start, state], [action]).states).toEqual([[["x", 0]], [["x", 1]]]);
  expect(() => replay(system, [state], [])).toThrow("start state");
  expect(() => replay(system, [start, start], [action])).toThrow("not possible");
  expect(() => replay(system, [start, state], [system.parseAction("leap")])).toThrow("not possible");
  expect(() => replay(system, [start, state], [action], 0)).toThrow("not closed");
});

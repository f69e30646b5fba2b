import { describe, expect, test } from "vitest";
import { checkModel, checkText, detail, story, warningCodes } from "./support/specs.js";

async function checkAll(automaton, formulas, limits = {}) {
  return checkText(automaton + formulas.map((formula) => `\nproperty of A: ${formula}`).join(""), limits);
}
const checkOne = async (automaton, formula, limits = {}) => (await checkAll(automaton, [formula], limits))[0];
const verdicts = async (automaton, ...formulas) => (await checkAll(automaton, formulas)).map(({ verdict }) => verdict);

const counter = (pre = "true", effect = "x + 1") => `
  automaton A signature internal up states x: Nat := 0
  transitions internal up pre ${pre} eff x := ${effect}`;

/** `enter` is enabled only while the door is open. */
const door = (strength) => `
  automaton A signature internal swing, enter states open: Bool := false, inside: Bool := false
  transitions internal swing eff open := ~open  internal enter pre open /\\ ~inside eff inside := true
  tasks {swing}; ${strength} {enter}`;

describe("the examples", () => {
  test("rotating terminates with n = 3 and f = 2", async () => {
    const [result] = await checkModel("consensus/rotating.ioa", { n: "3", f: "2" }, ["Termination"]);
    expect(result).toMatchObject({ verdict: "holds", states: 98135, depth: 28 });
  });

  test("the alternating bit makes no progress while its links lose every packet", async () => {
    const [progress, ifLinksWork] = await checkModel("classic/alternating-bit.ioa", {}, [
      "Progress",
      "ProgressIfLinksWork",
    ]);
    expect(story(progress)).toBe("accept(red) | put([true, red]) reply(false) lose");
    expect(ifLinksWork).toMatchObject({ verdict: "holds", states: 156 });
  });
});

describe("fairness", () => {
  test("a weak task may be passed over where a strong one may not, and the loop says why", async () => {
    const weak = await checkOne(door(""), "eventually inside");
    expect(story(weak)).toBe("| swing swing");
    expect(weak.counterexample.fairness).toMatchObject([
      { reason: "taken", at: 0 },
      { reason: "disabled", at: 0 },
    ]);
    expect(await verdicts(door("strong"), "eventually inside")).toEqual(["holds"]);
  });

  test("a quiescent execution stays for ever, and cannot go on after staying", async () => {
    const idle = `${counter("true", "1 - x")} tasks {}`;
    expect(story(await checkOne(idle, "eventually x = 1"))).toBe("|");
    expect(
      await verdicts(
        idle,
        "always eventually occurs up \\/ eventually always ~occurs up",
        "occurs up \\/ always x = 0",
      ),
    ).toEqual(["holds", "holds"]);
  });

  test("a step that changes nothing does not let contradictory properties both pass", async () => {
    expect(await verdicts(counter("true", "x"), "eventually x = 1", "always x ~= 1")).toEqual(["violated", "holds"]);
  });

  test("a component is judged by its own edges, not by those that leave it", async () => {
    const leaving = `
      automaton A signature internal spin, leave states x: 0..2 := 0
      transitions internal spin pre x < 2 eff x := 1 - x  internal leave pre x < 2 eff x := 2
      tasks {spin}; {leave}`;
    expect(await verdicts(leaving, "eventually x = 2")).toEqual(["holds"]);
  });

  test("two paths that meet are not a cycle", async () => {
    const diamond = `
      automaton A signature internal set(i: 1..3) states s: Set[1..3] := {}
      transitions internal set(i) pre i \\notin s eff s := insert(i, s)`;
    expect(await verdicts(diamond, "eventually size(s) = 3")).toEqual(["holds"]);
  });
});

describe("bounds and limits", () => {
  const constrained = `${counter()} constraint of A: x < 5`;

  test("a constraint gives no pass, and no quiescent state", async () => {
    const result = await checkOne(constrained, "eventually x = 100");
    expect(result).toMatchObject({ verdict: "bounded", states: 5, reason: "within the constraint x < 5" });
    expect(warningCodes(result)).toEqual(["no-fair-execution"]);
  });

  test("nor does a depth", async () => {
    const results = await checkAll(counter(), ["eventually x = 100", "always x < 4", "always x < 3"], { depth: 3 });
    expect(results.map(({ verdict }) => verdict)).toEqual(["bounded", "bounded", "violated"]);
  });

  test("a safety violation needs no cycle after it, even in a state that is cut", async () => {
    const formulas = ["eventually x = 9 /\\ always x ~= 3", "always (x = 1 => (x < 3 until x = 9))", "always x < 5"];
    expect((await checkAll(constrained, formulas)).map(story)).toEqual(["up up up", "up up up", "up up up up up"]);
  });

  test("nor a step after it, if the state settles a predicate that also reads the step", async () => {
    const formulas = [
      "always (x < 5 /\\ (occurs up \\/ x >= 0))",
      "always \\A k: (5..6) (~(occurs up /\\ x = 9) /\\ x < k)",
      "always (x = 5 => ~occurs up)",
    ];
    for (const results of [await checkAll(constrained, formulas), await checkAll(counter(), formulas, { depth: 5 })]) {
      expect(results.slice(0, 2).map(story)).toEqual(["up up up up up", "up up up up up"]);
      expect(results[2].verdict).toBe("bounded");
    }
  });

  test("what is refuted early has the counts of the whole search", async () => {
    const results = await checkAll(counter("x < 6000"), ["always x < 3", "eventually x = 6000"]);
    expect(results).toMatchObject(["violated", "holds"].map((verdict) => ({ verdict, states: 6001, depth: 6000 })));
  });

  test("but a prefix is no counterexample if some continuation would repair it", async () => {
    const formulas = ["always x ~= 3 \\/ eventually x = 9", "always eventually x = 0 => always x ~= 3"];
    expect(await verdicts(constrained, ...formulas)).toEqual(["bounded", "bounded"]);
  });

  test("a start state that breaks the constraint is tested too", async () => {
    expect(await verdicts(`${counter()} constraint of A: x > 0`, "x = 1", "x = 0")).toEqual(["violated", "bounded"]);
  });

  test.each([
    [{ maxStates: 50 }, /50 states/],
    [() => ({ deadline: Date.now() + 400 }), /time limit/],
  ])("a limit gives `unknown`, unless what was explored has a violation", async (limits, reason) => {
    const formulas = ["eventually x < 0", "always x < 20"];
    const [open, refuted] = await checkAll(counter(), formulas, typeof limits === "function" ? limits() : limits);
    expect(open).toMatchObject({ verdict: "unknown", reason: expect.stringMatching(reason) });
    // On a busy machine the time may be up before 20 states are found.
    expect(refuted.verdict).toBe(refuted.states > 20 ? "violated" : "unknown");
  });

  test("a property of an infinite system is refuted without any limit", async () => {
    const resettable = `
      automaton A signature internal up, reset states x: Nat := 0
      transitions internal up eff x := x + 1  internal reset eff x := 0`;
    expect(story(await checkOne(resettable, "eventually x = 2"))).toBe("| reset");
  });

  test("nothing recurses on the depth of the graph", async () => {
    const [holds, violated] = await checkAll(counter("true", "mod(x + 1, 60000)"), [
      "always eventually x = 0",
      "eventually always x > 0",
    ]);
    expect([holds.verdict, violated.counterexample.execution.steps.length]).toEqual(["holds", 60000]);
  });
});

describe("evaluation errors", () => {
  const cell = `
    automaton A signature internal fill, clear states v: Null[Nat] := nil, done: Bool := false
    transitions internal fill pre v = nil /\\ ~done eff v := embed(1)
                internal clear pre v ~= nil eff v := nil; done := true`;

  test("a guard protects what follows it, be either of them temporal", async () => {
    const formulas = [
      "always (v ~= nil => eventually v.val = 1)",
      "always (v ~= nil => (v.val = 1 until done))",
      "always v ~= nil => always v.val = 1",
      "eventually done \\/ always v.val = 1",
    ];
    expect(await verdicts(cell, ...formulas)).toEqual(formulas.map(() => "holds"));
  });

  test("an unguarded one is reported with the shortest way there", async () => {
    const result = await checkOne(cell, "always (v ~= nil => always v.val = 1)");
    expect([result.verdict, story(result)]).toEqual(["error", "fill clear"]);
    expect(result.error.message).toMatch(/nil/);
  });

  test("so is one in the constraint, with the state in which it fails", async () => {
    const result = await checkOne(`${counter()} constraint of A: div(6, 2 - x) > 0`, "eventually x = 9");
    expect([result.verdict, story(result)]).toEqual(["error", "up up"]);
    expect(result.counterexample.summary).toMatch(/constraint cannot be evaluated/);
  });

  test("so is one in a step", async () => {
    const result = await checkOne(counter("div(6, 2 - x) > 0"), "eventually x = 9");
    expect([result.verdict, story(result)]).toEqual(["error", "up up"]);
  });
});

describe("what is said", () => {
  const upTo3 = counter("x < 3");

  test("the failing conjunct is named, with the values of its quantifiers", async () => {
    const result = await checkOne(upTo3, "\\A k: (1..4) (eventually x = k)");
    expect(detail(result, "Failing conjunct")).toBe("eventually (x = k where k = 4)");
    const inner = await checkOne(upTo3, "always (x >= 0 /\\ x < 2)");
    expect(inner.counterexample.explanation.conjunct).toBe("x < 2");
  });

  test.each([
    ["x = 7 ~> x = 8", 1],
    ["always (x = 7 => x = 8)", 1],
    ["always \\A k: (5..6) (x = k => x = 8)", 1],
    ["\\A k: (5..6) (x = k ~> x = 8)", 1],
    ["always eventually x = 0 => (x = 7 ~> x = 8)", 1],
    ["eventually x = 3 => (x = 7 ~> x = 8)", 1],
    ["(x = 1 ~> x = 2) /\\ (x = 7 ~> x = 8)", 1],
    ["x = 1 ~> x = 2", 0],
    ["\\A k: (2..6) (x = k ~> x = 3)", 0],
    ["\\A k: (0..1) (k > 0 => (x = k ~> x = 3))", 0],
  ])("%s has %i vacuous premises", async (formula, count) => {
    const result = await checkOne(upTo3, formula);
    expect([result.verdict, warningCodes(result)]).toEqual(["holds", Array(count).fill("vacuous-premise")]);
  });
});

test.each([
  "\\A i: I (always eventually occurs poke(i)) => always eventually x = 0",
  "\\A i: I (always eventually x = i => always eventually occurs poke(i)) /\\ always eventually occurs poke(0) => always eventually x = 0",
  "always (\\A i: I (always eventually occurs poke(i)) => (x = 1 ~> x = 2))",
  "\\A i: I (occurs poke(i) ~> x = i)",
  "\\E i: I (always eventually x = i)",
])("forty instances do not blow up: %s", async (formula) => {
  const pokes = `
    type I = 0..39
    automaton A signature internal poke(i: I) states x: I := 0 transitions internal poke(i) eff x := i`;
  expect(await verdicts(pokes, formula)).toEqual(["holds"]);
});

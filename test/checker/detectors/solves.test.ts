import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runInProcess, scratch } from "../../support/cli.js";
import { checkModel, checkText, detail, story, warningCodes } from "../temporal/support/specs.js";

const verdicts = (results) => Object.fromEntries(results.map(({ subject, verdict }) => [subject, verdict]));

describe.each(["2", "3"])("with n = %s", (n) => {
  test("each standard generator solves its detector", async () => {
    const detectors = "Omega Omega_f Perfect EventuallyPerfect Strong EventuallyStrong Sigma AntiOmega".split(" ");
    const expected = [
      ["ReportCrashes", "solves Perfect"],
      ["ElectLeast", "solves Omega"],
      ...detectors.map((name) => [`Generate${name}`, `solves ${name}`]),
    ];
    const results = await checkModel("std/detectors.ioa", { n });
    const holding = results.filter(({ verdict }) => verdict === "holds").map(({ subject, name }) => [subject, name]);
    expect(holding).toEqual(expect.arrayContaining(expected));
  });

  test("and so do those that bound their mistakes", async () => {
    const results = await checkText(`
      import "std/system" import "std/detectors" const n := ${n} const f := div(n - 1, 2)
      automaton O components D: GenerateOmegaWithin(2)
      automaton S components D: GenerateEventuallyStrongWithin(2)
      automaton M components D: GenerateMajorities; X: Crashes
      O solves Omega  S solves EventuallyStrong  M solves Sigma`);
    expect(verdicts(results)).toEqual({ O: "holds", S: "holds", M: "holds" });
  });

  test("the reductions hold, and the wrong ones are refuted by a lasso", async () => {
    const files = ["relay", "elect", "anti-omega", "loyal-leader"];
    const results = (await Promise.all(files.map((file) => checkModel(`reductions/${file}.ioa`, { n })))).flat();
    expect(verdicts(results)).toEqual({
      Weaken: "holds",
      Strengthen: "violated",
      Accumulate: "violated",
      FromPerfect: "holds",
      FromEventuallyPerfect: "holds",
      FromStrong: "violated",
      FromOmega: "holds",
      FromAntiOmega: n === "2" ? "holds" : "violated",
      Loyal: "violated",
    });
    const traces = results.filter((result) => result.counterexample).map((result) => detail(result, "Detector trace"));
    expect(traces.filter((trace) => !/\| \d/.test(trace))).toEqual([]);
    expect(traces.at(-1)).toBe(n === "2" ? "crash(1) | 2:1" : "crash(1) | 2:1 3:1");
  });
});

/** Outputs bits at each location, in a task for each. */
function solve({ allows = "true", pre = "i \\notin down", tasks = "{fd(b, i)} for i: Loc", type = "0..1", more = "" }) {
  return checkText(`
    import "std/locations"
    detector D output fd(bit: 0..1, at: Loc) allows ${allows}
    automaton A signature input crash(i: Loc) output fd(b: ${type}, i: Loc) states down: Set[Loc] := {}
    transitions input crash(i) eff down := insert(i, down)  output fd(b, i) pre ${pre}
    tasks ${tasks}
    A solves D ${more}`).then(([result]) => result);
}

describe("validity", () => {
  test("no output follows a crash", async () => {
    const result = await solve({ pre: "true" });
    expect([story(result), result.counterexample.summary]).toEqual([
      "crash(1) fd(0, 1)",
      expect.stringMatching(/after it crashes/),
    ]);
  });

  test("a live location gets outputs for ever, on loops and at quiescent ends", async () => {
    expect(story(await solve({ tasks: "{fd(b, i)}" }))).toBe("| fd(0, 2)");
    expect(story(await solve({ pre: "down = {}" }))).toBe("crash(1) |");
  });

  test("every output is one of the detector's", async () => {
    expect((await solve({ type: "0..2" })).counterexample.summary).toBe("fd(2, 1) is not an output of D.");
  });

  test("a location may crash though the automaton does not hear of it", async () => {
    const [result] = await checkText(`
      import "std/detectors"
      automaton A signature output fd(l: Loc, i: Loc) transitions output fd(1, i) tasks {fd(l, i)} for i: Loc
      A solves Omega`);
    expect(story(result)).toBe("crash(1) fd(1, 1)");
  });
});

describe("`allows`", () => {
  test("is tried on fair cycles that take only some of a component's outputs", async () => {
    const result = await solve({ allows: "live = {} \\/ \\E e \\in recurring: e.bit = 0" });
    expect(detail(result, "Detector trace")).toBe("| 1:1 2:1");
  });

  test("is tried on the finite traces in which all crash", async () => {
    expect(story(await solve({ allows: "live ~= {}" }))).toBe("crash(1) crash(2) |");
  });

  test("sees what came before an output", async () => {
    const allows = "\\A e \\in outputs: e.bit = 1 => \\A d \\in e.before: d.at = e.at \\/ d.bit = 1";
    expect((await solve({ allows })).verdict).toBe("violated");
    expect((await solve({ allows, pre: "i \\notin down /\\ b = 1" })).verdict).toBe("holds");
  });

  test("may fail, which is reported with the trace", async () => {
    const result = await solve({ allows: "min(live) > 0" });
    expect([result.verdict, story(result)]).toEqual(["error", "crash(1) crash(2) |"]);
  });

  test("sees what recurs among the outputs, even if it does not read `recurring`", async () => {
    const result = await solve({ allows: "\\A e \\in outputs: e.bit = 0" });
    expect(detail(result, "Detector trace")).toMatch(/\d:1/);
  });
});

describe("where no fair execution stays within the bounds", () => {
  /** Each location outputs 0, but 1 as the third output of all. Nobody crashes. */
  const counting = (allows, limits = undefined) =>
    checkText(
      `import "std/locations"
      detector D output fd(bit: 0..1, at: Loc) allows ${allows}
      automaton A signature output crash(i: Loc), fd(b: 0..1, i: Loc) states t: Nat := 0
      transitions output crash(i) pre false  output fd(b, i) pre b = (if t = 2 then 1 else 0) eff t := t + 1
      tasks {fd(b, i)} for i: Loc
      A solves D ${limits ? "" : "constraint of A: t < 5"}`,
      limits,
    ).then(([result]) => result);

  test.each([
    ["\\A e \\in outputs: e.bit = 0", undefined],
    ["\\A e \\in outputs: e.bit = 0", { depth: 3 }],
    ["\\A e \\in outputs: e.bit = 0", {}],
    ["\\A e, d \\in outputs: e.bit = d.bit", undefined],
    ["\\A e \\in outputs: \\A d \\in e.before: d.bit = e.bit", undefined],
  ])("a prefix that breaks %s is a counterexample, with limits %j", async (allows, limits) => {
    const { counterexample } = await counting(allows, limits);
    expect(counterexample).toMatchObject({
      summary: "D allows no trace that starts like this.",
      execution: { loop: null },
    });
    expect(counterexample.execution.steps).toHaveLength(3);
  });

  test.each([
    "\\A e \\in recurring: e.bit = 0",
    "\\A e \\in outputs: e.bit = 0 \\/ e.at \\in faulty",
    "\\E e \\in outputs: e.bit = 1",
  ])("%s may yet come true, so is bounded, with a warning", async (allows) => {
    const result = await counting(allows);
    expect([result.verdict, warningCodes(result)]).toEqual(["bounded", ["no-fair-execution"]]);
  });

  test("nothing can follow once all have crashed", async () => {
    const result = await solve({ allows: "\\E e \\in recurring: true", more: "constraint of A: size(down) < 2" });
    expect(story(result)).toBe("crash(1) crash(2)");
  });
});

test("a counterexample replays, with a crash that the automaton does not hear of", async () => {
  const folder = scratch({
    "deaf.ioa": `import "std/detectors"
      automaton A signature output fd(l: Loc, i: Loc) transitions output fd(1, i) tasks {fd(l, i)} for i: Loc
      A solves Omega`,
    "nowhere.log": "crash(9)",
  });
  const [spec, trace, log] = ["deaf.ioa", "A.solves Omega.itf.json", "nowhere.log"].map((name) => join(folder, name));
  expect((await runInProcess(["check", spec, "--traces", folder])).code).toBe(1);
  expect(await runInProcess(["replay", spec, trace])).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("crash(1)"),
  });
  expect((await runInProcess(["replay", spec, log])).code).toBe(2);
});

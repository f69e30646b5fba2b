import { join } from "node:path";
import { expect, test } from "vitest";
import { seededRandom } from "../../../checker/simulation/random.js";
import { runInProcess, scratch } from "../../support/cli.js";
import { COUNTER, ENDLESS, OVERFLOW } from "../cli/specs.js";

const file = (text: string) => join(scratch({ "a.ioa": text }), "a.ioa");

async function simulate(path: string, ...options: string[]) {
  const { code, stdout, stderr } = await runInProcess(["simulate", path, "--json", ...options]);
  return { code, stderr, ...JSON.parse(stdout || "{}") };
}

test("the printed seed repeats a simulation, and another seed does not", async () => {
  const command = ["simulate", "models/consensus/rotating.ioa", "--runs", "1", "--show"];
  const first = await runInProcess(command);
  const [, seed] = /--seed (\d+)/.exec(first.stdout) ?? [];
  expect(await runInProcess([...command, "--seed", seed])).toEqual(first);
  const runOf = async (seed: string) => (await simulate(command[1], "--show", "--runs", "1", "--seed", seed)).firstRun;
  expect(await runOf("1")).not.toEqual(await runOf("2"));
});

test("a true invariant is bounded, never holds, and what was not tested is named", async () => {
  const { code, stderr, results, runs, steps } = await simulate(
    file(COUNTER),
    "-D",
    "top=1",
    "--runs",
    "7",
    "--depth",
    "9",
  );
  expect(results.map(({ verdict }) => verdict)).toEqual(["bounded", "bounded"]);
  expect({ code, runs, steps }).toEqual({ code: 0, runs: 7, steps: 63 });
  expect(stderr).toContain("not Counter.One");
});

test("a violation exits 1, and loses its detours", async () => {
  const path = file(COUNTER.replace("(2..3)", "(6..6)"));
  for (const seed of ["1", "2", "3"]) {
    const { code, results } = await simulate(path, "-D", "top=9", "--seed", seed);
    expect(results[1].counterexample.actions).toEqual(Array(6).fill("up"));
    expect(code).toBe(1);
  }
});

test("it finds the disagreement of the unsafe algorithm, and the trace replays", async () => {
  const [spec, traces] = ["models/consensus/rotating-unsafe.ioa", scratch()];
  expect((await simulate(spec, "--seed", "1", "--traces", traces)).code).toBe(1);
  const { code, stdout } = await runInProcess(["replay", spec, join(traces, "Unsafe.Agreement.itf.json")]);
  expect(stdout).toContain("This execution breaks Agreement");
  expect(code).toBe(0);
});

test("an evaluation error is found even with no invariant", async () => {
  const { code, results } = await simulate(file(OVERFLOW.replace(/invariant.*/, "")));
  expect(results).toMatchObject([{ name: "evaluation", verdict: "error", counterexample: { actions: ["up", "up"] } }]);
  expect(code).toBe(1);
});

test("every start state can be drawn", async () => {
  const { results } = await simulate(
    file(COUNTER.replace("count: Nat := 0", "count: 0..4")),
    "--depth",
    "0",
    "--seed",
    "1",
  );
  expect(results[0].counterexample).toMatchObject({ actions: [], states: [{ count: { "#bigint": "4" } }] });
});

test("a run ends in the first state that breaks a constraint", async () => {
  const spec = (bound: number) => file(`${ENDLESS}constraint of Endless: x + y < ${bound}`);
  expect((await simulate(spec(1), "--seed", "1")).code).toBe(0);
  expect((await simulate(spec(2), "--seed", "1")).code).toBe(1);
});

test("a time limit gives unknown", async () => {
  const { code, results } = await simulate(file(ENDLESS), "--only", "Natural", "--runs", "1e12", "--timeout", "100ms");
  expect([code, results[0].verdict]).toEqual([3, "unknown"]);
});

test("asking for what it cannot test is refused", async () => {
  expect((await simulate(file(COUNTER), "--only", "One")).code).toBe(2);
});

test("seeds keep their meaning, and draws are even", () => {
  const random = seededRandom(1);
  expect(Array.from({ length: 6 }, () => random(1000))).toMatchInlineSnapshot(`
    [
      588,
      73,
      590,
      475,
      348,
      802,
    ]
  `);
  const counts = [0, 0, 0];
  for (let draw = 0; draw < 30_000; draw++) counts[random(3)]++;
  for (const count of counts) expect(Math.abs(count - 10_000)).toBeLessThan(300);
});

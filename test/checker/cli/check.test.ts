import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runInProcess, scratch } from "../../support/cli.js";
import { COUNTER, ENDLESS, OVERFLOW, VALUES } from "./specs.js";

async function check(text: string, ...options: string[]) {
  const folder = scratch({ "a.ioa": text });
  const { code, stdout, stderr } = await runInProcess(["check", join(folder, "a.ioa"), ...options]);
  return { code, stdout: stdout.replaceAll(`${folder}/`, ""), stderr: stderr.replaceAll(`${folder}/`, "") };
}

const int = (value: number) => ({ "#bigint": String(value) });

test("a counterexample shows each action, what it changed, and the conjunct and binder at fault", async () => {
  const { code, stdout, stderr } = await check(COUNTER);
  expect({ code, stderr }).toEqual({ code: 1, stderr: "" });
  expect(stdout).toMatchInlineSnapshot(`
    "Counter.Small: violated (2 steps)

      Start:
        count = 0
      Steps:
        1  up  count := 1
        2  up  count := 2

      Small is false in the last state.
      a.ioa:17:57: count ~= k is false where k = 2
       17 | invariant Small of Counter: count >= 0 /\\ \\A k: (2..3) (count ~= k)
          |                                                         ^^^^^^^^^^

    Counter.Bounded: holds (4 states, depth 3)
    Counter.One: holds (reached in 1 step)

      Start:
        count = 0
      Steps:
        1  up  count := 1

    Summary
      Counter.Bounded  holds     4 states, depth 3
      Counter.Small    violated  2 steps
      Counter.One      holds     reached in 1 step
    "
  `);
});

test("JSON has the documented shape", async () => {
  const { stdout } = await check(COUNTER, "--json");
  expect(JSON.parse(stdout)).toMatchObject({
    version: 1,
    results: [
      { subject: "Counter", name: "Bounded", verdict: "holds", states: 4, depth: 3 },
      {
        name: "Small",
        verdict: "violated",
        counterexample: {
          actions: ["up", "up"],
          states: [{ count: int(0) }, { count: int(1) }, { count: int(2) }],
          loop: null,
          explanation: { conjunct: "count ~= k", bindings: { k: int(2) }, file: "a.ioa", line: 17 },
        },
      },
      { name: "One", verdict: "holds", witness: { actions: ["up"] } },
    ],
  });
});

test("a loop is marked, with the reason why it is fair", async () => {
  const { stdout } = await check(`${COUNTER}property Top of Counter: eventually count = top`, "--only", "Top");
  expect(stdout).toMatchInlineSnapshot(`
    "Counter.Top: violated (a loop of 2 steps)

      Start:
        count = 0
      Then for ever:
      | 1  up    count := 1
      | 2  down  count := 0
      Back to step 1.

      The loop is fair to every task:
        taken at step 1  Counter

      \`count = top\` never holds.

    "
  `);
});

test("an evaluation error comes with its place and the way there", async () => {
  const { code, stdout } = await check(OVERFLOW);
  expect(code).toBe(1);
  expect(stdout).toMatchInlineSnapshot(`
    "Overflow.Anything: error (2 steps)

      Start:
        count = 0
      Steps:
        1  up  count := 1
        2  up  count := 2

      a.ioa:8:20: error: 3 is outside 0..2, in the value stored in \`count\`
       8 |       eff count := count + 1
         |                    ^^^^^^^^^

    "
  `);
});

test.each([
  [["--depth", "4"], 0, "bounded (within depth 4; 15 states, depth 4)"],
  [["--max-states", "100"], 3, "unknown (stopped at the limit of 100 states"],
  [["--timeout", "50ms"], 3, "unknown (stopped at the time limit"],
  [["--max-memory", "1M"], 3, "unknown (stopped near the memory limit of 1 MiB"],
])("%j exits %i and says why", async (options, exit, text) => {
  const { code, stdout } = await check(ENDLESS, "--only", "Natural", ...options);
  expect(stdout).toContain(text);
  expect(code).toBe(exit);
});

test("-D sets a constant, and a warning goes to standard error", async () => {
  const { code, stdout, stderr } = await check(COUNTER, "-D", "top=0", "--only", "Small", "--only", "Counter.Bounded");
  expect(stdout).toBe("Counter.Bounded: holds (1 state, depth 0)\nCounter.Small: holds (1 state, depth 0)\n");
  expect(stderr).toMatch(/^a\.ioa:9:\d+: warning: .*never enabled/);
  expect(code).toBe(0);
});

test("every error in a spec is shown with its line", async () => {
  const { code, stdout, stderr } = await check(COUNTER.replace("count + 1", "cuont + 1").replace("count > 0", "count"));
  expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  expect(stderr).toContain(" 11 |       eff count := cuont + 1\n    |                    ^^^^^\n");
  expect(stderr.match(/^a\.ioa:\d+:\d+: error/gm)).toEqual(["a.ioa:11:20: error", "a.ioa:13:11: error"]);
});

test("control characters in a spec do not reach the terminal, and survive in JSON", async () => {
  const hostile = VALUES.replace(": ~done", ": ~done % \u001b]0;title\u0007 \u202e");
  expect((await check(hostile)).stdout).toMatch(/^[\n -~]*$/);
  const { stdout } = await check(hostile, "--json");
  expect(stdout).toMatch(/^[\n -~]*$/);
  expect(JSON.parse(stdout).results[0].counterexample.states[1].pair.constructor).toBe("</script>\u001b[2J\u009b");
});

test("--traces saves counterexamples alone, with the states of the JSON", async () => {
  const traces = join(scratch(), "new/traces");
  const { stdout } = await check(COUNTER, "--traces", traces, "--json");
  expect(readdirSync(traces)).toEqual(["Counter.Small.itf.json"]);
  const { states } = JSON.parse(readFileSync(join(traces, "Counter.Small.itf.json"), "utf8"));
  expect(states).toMatchObject(JSON.parse(stdout).results[1].counterexample.states);
  expect(states.map((state) => state["#meta"])).toEqual([
    { index: 0 },
    { index: 1, action: "up" },
    { index: 2, action: "up" },
  ]);
});

test("--checkpoint and --resume give the result of a plain run", async () => {
  const spec = ["check", "models/classic/twophase.ioa", "-D", "n=5", "--json"];
  const checkpoint = join(scratch(), "saved");
  expect((await runInProcess([...spec, "--checkpoint", checkpoint, "--max-states", "2000"])).code).toBe(3);
  expect(existsSync(checkpoint)).toBe(true);
  expect(await runInProcess([...spec, "--checkpoint", checkpoint, "--resume"])).toEqual(await runInProcess(spec));
});

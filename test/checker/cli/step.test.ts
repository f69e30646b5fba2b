import { once } from "node:events";
import { expect, test } from "vitest";
import { cliPath, runCli, scratch, start } from "../../support/cli.js";
import { ADDER, COUNTER, OVERFLOW } from "./specs.js";

const step = (spec: string, lines: string[], cwd = scratch({ "a.ioa": spec }), ...options: string[]) =>
  runCli(["step", "a.ioa", ...options], { cwd, input: lines.join("\n") });

test("steps are listed, taken by number or by name, and undone, and a term is evaluated", async () => {
  const { code, stdout } = await step(COUNTER, ["1", "up", "eval {count, top * 2}", "undo", "trace", "quit", "up"]);
  expect(stdout).toMatchInlineSnapshot(`
    "Stepping through Counter. Type \`help\` for the commands.
      count = 0
    Enabled:
      [1]  up  count := 1
    > 1
    Step 1: up  count := 1
    Enabled:
      [1]  up    count := 2
      [2]  down  count := 0
    > up
    Step 2: up  count := 2
    Small is violated.
    a.ioa:17:57: count ~= k is false where k = 2
     17 | invariant Small of Counter: count >= 0 /\\ \\A k: (2..3) (count ~= k)
        |                                                         ^^^^^^^^^^
    Enabled:
      [1]  up    count := 3
      [2]  down  count := 1
    > eval {count, top * 2}
    {2, 6}
    > undo
    Back after step 1.
    Enabled:
      [1]  up    count := 2
      [2]  down  count := 0
    > trace
    Start:
      count = 0
    Steps:
      1  up  count := 1
    "
  `);
  expect(code).toBe(0);
});

test("a saved trace replays, and can be loaded again with its constants", async () => {
  const cwd = scratch({ "a.ioa": COUNTER });
  await step(COUNTER, ["up", "up", "up", "up", "up", "undo", 'save "my run.itf.json"'], cwd, "-D", "top=5");
  expect((await runCli(["replay", "a.ioa", "my run.itf.json"], { cwd })).stdout).toContain(
    "follows the trace's 4 steps",
  );
  const { stdout } = await step(COUNTER, ["undo 3", "eval count + top"], cwd, "--load", "my run.itf.json");
  expect(stdout).toMatch(/> eval count \+ top\n6\n$/);
});

test("start states and the outcomes of an action are chosen by number", async () => {
  const spec = COUNTER.replace("count: Nat := 0", "count: 0..3").replace("count - 1", "choose k: 0..3 where k < count");
  const { stdout } = await step(spec, ["start", "start 4", "down", "2", "state"]);
  expect(stdout).toContain("It has several outcomes");
  expect(stdout).toMatch(/Step 1: down {2}count := 1\n[^>]*> state\n {2}count = 1\n$/);
});

test("an input of an infinite type is taken by name", async () => {
  expect((await step(ADDER, ["add(12)", "flush", "eval total"])).stdout).toMatch(/\n12\n$/);
});

test("an error in the next steps is shown, and can be undone", async () => {
  const { stdout } = await step(OVERFLOW, ["up", "up", "undo"]);
  expect(stdout).toMatch(/a\.ioa:8:\d+: error: [^>]*> undo\nBack after step 1/);
});

test.each([
  ["down", "down is not enabled"],
  ["2", "there is no [2]"],
  ["undo", "there is no step to undo"],
  ["eval cuont", "count"],
  ["save", "usage: save PATH"],
  ["constructor", "constructor"],
])("a script stops at `%s`", async (line, message) => {
  const { code, stdout, stderr } = await step(COUNTER, [line, "up"]);
  expect(stderr).toContain(message);
  expect(stdout).not.toContain("Step 1");
  expect(code).toBe(2);
});

test.runIf(process.platform === "linux")("on a terminal a mistake ends nothing", async () => {
  const cwd = scratch({ "a.ioa": COUNTER });
  const { child, done } = start("script", ["-qec", `${cliPath()} step a.ioa`, "/dev/null"], {
    cwd,
    env: { NO_COLOR: "1" },
  });
  await once(child.stdout, "data");
  child.stdin.write("down\rup\rquit\r");
  const { code, stdout } = await done;
  expect(stdout).toMatch(/down is not enabled[\s\S]*Step 1: up/);
  expect(code).toBe(0);
});

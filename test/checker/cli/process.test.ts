// What only a real process shows: signals, pipes, terminals and the heap.

import { once } from "node:events";
import { existsSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { cliPath, runCli, runJson, scratch, start, startCli } from "../../support/cli.js";
import { COUNTER, ENDLESS } from "./specs.js";

/** One evaluation that never comes back to the search loop. */
const STUCK = `${COUNTER}
let row(a: Nat): Bool = \\A b: (0..1000000) (a + b >= 0)
let slow(k: Nat): Bool = \\A a: (0..1000000) (row(a + k))
invariant Stuck of Counter: count < 3 \\/ slow(count)
`;

const files = { "counter.ioa": COUNTER, "endless.ioa": ENDLESS, "stuck.ioa": STUCK };
const shell = (script: string) =>
  start("bash", ["-c", script], { cwd: scratch(files), env: { CLI: cliPath(), TERM: "xterm" }, input: "" }).done;

describe("stopping", () => {
  test.each(["SIGINT", "SIGTERM"] as const)(
    "a counterexample is printed at once, and %s gives the rest",
    async (signal) => {
      const { child, done } = startCli(["check", "endless.ioa"], { cwd: scratch(files) });
      expect(String(await once(child.stdout, "data"))).toContain("Endless.Small: violated");
      child.kill(signal);
      const { code, stdout } = await done;
      expect(stdout).toMatch(/Endless.Natural: unknown \(interrupted; [\d,]+ states, depth \d+\)/);
      expect(code).toBe(1);
    },
  );

  test("a second interrupt stops an evaluation that does not end", async () => {
    const { child, done } = startCli(["check", "stuck.ioa"], { cwd: scratch(files) });
    await once(child.stdout, "data");
    await new Promise((resolve) => setTimeout(resolve, 300));
    const interrupts = setInterval(() => child.kill("SIGINT"), 50);
    const { stdout } = await done.finally(() => clearInterval(interrupts));
    expect(stdout).toContain("Counter.Stuck: unknown");
  });

  test("so does the time limit, and what was decided is kept", async () => {
    const { code, json } = await runJson(
      ["check", "stuck.ioa", "--only", "Small", "--only", "Stuck", "--timeout", "3s"],
      { cwd: scratch(files) },
    );
    expect(json.results.map(({ verdict }) => verdict)).toEqual(["violated", "unknown"]);
    expect(code).toBe(1);
  });

  test("a full heap is unknown, not a crash", async () => {
    const cwd = scratch({ "long.log": "up\ndown\n".repeat(2_000_000), ...files });
    const env = { NODE_OPTIONS: "--max-old-space-size=48" };
    const { code, stderr } = await runCli(["replay", "counter.ioa", "long.log"], { cwd, env });
    expect({ code, stderr }).toEqual({ code: 3, stderr: "unknown: the memory ran out\n" });
  });
});

describe("streams", () => {
  test("a closed pipe ends the search quietly, and not as a success", async () => {
    const { child, done } = startCli(["check", "endless.ioa"], { cwd: scratch(files) });
    child.stdout.destroy();
    expect(await done).toMatchObject({ code: 1, stderr: "" });
  });

  test("a long report reaches a slow reader whole", async () => {
    const { stdout } = await shell(
      "yes $'up\\ndown' | head -20000 >long.log; $CLI replay counter.ioa long.log | (sleep 1; tail -1)",
    );
    expect(stdout).toBe("valid: Counter follows the log's 20,000 actions, with 0 hidden steps\n");
  });

  test.runIf(existsSync("/dev/full"))("results that cannot be written are not a success", async () => {
    const { code, stderr } = await shell("$CLI check counter.ioa --only Bounded >/dev/full");
    expect(stderr).toContain("cannot write to standard output");
    expect(code).toBe(2);
  });

  test("colours are for a terminal, or for those who ask, and never in JSON", async () => {
    const cwd = scratch(files);
    const output = async (env: object, ...more: string[]) =>
      (await runCli(["check", "counter.ioa", ...more], { cwd, env: { ...env } })).stdout;
    expect(await output({})).not.toContain("\u001b");
    expect(await output({ FORCE_COLOR: "1" })).toContain("\u001b[32mholds\u001b[39m");
    expect(await output({ FORCE_COLOR: "1" }, "--json")).not.toMatch(/u001b|\[3\dm/);
  });

  test.runIf(process.platform === "linux")("a terminal shows progress, and clears it", async () => {
    const { stdout } = await shell('script -qec "$CLI check endless.ioa --only Natural --timeout 3s" /dev/null');
    expect(stdout).toMatch(/Endless: [\d,]+ states, depth \d+\r/);
    expect(stdout.split("\r\u001b[K").at(-1)).toContain("\u001b[33munknown");
  });
});

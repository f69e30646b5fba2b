import { join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../../../spec/package.js";
import { runCli, runJson, scratch } from "../../support/cli.js";

const STD = join(packageRoot, "models/std/detectors.ioa");

const run = (text: string, ...args: string[]) =>
  runCli(["detector", "a.ioa", ...args], { cwd: scratch({ "a.ioa": `import "std/detectors"\n${text}` }) });

test("failing strong sampling informs, and leaves the exit code at 0", async () => {
  const { code, json } = await runJson(["detector", STD, "--only", "Perfect"]);
  expect(code).toBe(0);
  expect(json.version).toBe(1);
  expect(json.results.map(({ name, verdict }: { name: string; verdict: string }) => [name, verdict])).toEqual([
    ["sampling", "bounded"],
    ["reordering", "bounded"],
    ["crash-extension", "bounded"],
    ["extra-crashes", "by-construction"],
    ["strong-sampling", "violated"],
    ["strong-sampling-repaired", "bounded"],
  ]);
  expect(json.results[0]).toMatchObject({ subject: "Perfect", bounds: { n: 2, depth: 5 } });
  const { actions, states, loop } = json.results[4].counterexample;
  expect([actions, states.length, loop]).toEqual([["fd({1}, 2)", "crash(1)", "fd({1}, 2)"], 4, 1]);
});

test("what is not an AFD exits 1, with the pair aligned", async () => {
  const { code, stdout } = await run(
    "detector D output fd(l: Loc, at: Loc) allows \\A e \\in outputs: e.l \\notin e.crashed",
  );
  expect(code).toBe(1);
  expect(stdout).toContain("D (n = 2, lassos of up to 5 events): not an AFD");
  expect(stdout).toContain(
    ["  allowed:      1:2    crash(2)         |  1:1", "  not allowed:         crash(2)  1:2    |  1:1"].join("\n"),
  );
});

test.each([
  ["detector D output fd(l: Loc, at: Loc) allows false", [], 1, "vacuous"],
  ["detector D output fd(l: Loc, at: Loc) allows min(live) > 0", [], 1, "on the trace crash(1) crash(2)"],
  ["", ["--only", "Omega", "--max-states", "5"], 3, "stopped at the limit"],
  ["", [], 2, "declares no detector"],
  ["", ["--only", "Omga"], 2, "Omga"],
])("%j with %j exits %i", async (text, args, expected, message) => {
  const { code, stdout, stderr } = await run(text, ...args);
  expect(stdout + stderr).toContain(message);
  expect(code).toBe(expected);
});

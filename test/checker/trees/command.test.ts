import { expect, test } from "vitest";
import { runInProcess } from "../../support/cli.js";
import { FAULTY, PSEUDO } from "./support.js";

const EAGER = "models/consensus/eager.ioa";
const tree = (file: string, observation: string, ...more: string[]) =>
  runInProcess(["tree", file, "--observation", observation, ...more]);

test("the JSON report has the documented shape", async () => {
  const { code, stdout, stderr } = await tree(EAGER, PSEUDO, "--json");
  const json = JSON.parse(stdout);
  expect([code, stderr]).toEqual([0, ""]);
  expect(json).toMatchObject({ version: 1, live: [2], configurations: 130, root: "bivalent", stableFrom: 12 });
  expect(json.first).toEqual({
    kind: "hook",
    path: ["FD(1)#5"],
    l: "Env(2,1)",
    r: "Env(2,0)",
    last: null,
    critical: 2,
    ranks: ["1506", "4451", "4450"],
    metric: "785042912050079",
  });
  expect(json.prefixes).toHaveLength(12);
  expect(json.prefixes[0]).toEqual({ size: 1, first: null });
  expect(json.prefixes[7]).toMatchObject({ size: 8, first: { critical: 1 }, pseudo: true, faultyLeader: true });
});

test("the text tells both sides of the first gadget, and marks the prefixes", async () => {
  const { stdout } = await tree(EAGER, PSEUDO);
  expect(stdout).toContain("First gadget: hook at FD(1)#5: l Env(2,1), r Env(2,0)");
  expect(stdout).toMatch(/1 can be decided, and 0 no longer.*decide\(1, 2\).*0 can be decided.*decide\(0, 2\)/s);
  expect(stdout.match(/pseudo, faulty leader/g)).toHaveLength(4);
  expect(stdout).toContain("Stable from 12");
});

test("a finite observation has a row for each prefix, and nothing is stable", async () => {
  const { code, stdout, stderr } = await tree(EAGER, "1:{} 2:{} 1:{}", "--json");
  expect(JSON.parse(stdout)).toMatchObject({ live: [], root: "none", first: null, stableFrom: null });
  expect(JSON.parse(stdout).prefixes).toHaveLength(3);
  expect([code, stderr]).toEqual([0, expect.stringContaining("0 live locations, fewer than n - f = 1")]);
  expect((await tree(EAGER, "")).code).toBe(0);
});

test("it warns of an observation that is not viable", async () => {
  const { code, stdout, stderr } = await tree(EAGER, "| 2:{}", "--json");
  expect([code, stderr]).toEqual([0, expect.stringContaining("not viable")]);
  expect(JSON.parse(stdout)).toMatchObject({ root: "none", first: null, stableFrom: 1 });
});

test("a rejected algorithm exits 1 with its witness", async () => {
  const text = await tree(FAULTY, "| 1:{} 2:{}", "-D", "fault=twoActions");
  expect([text.code, text.stdout]).toEqual([1, expect.stringMatching(/not deterministic.*either: decide\(0, 2\)/s)]);
  const { code, stdout } = await tree(FAULTY, "| 1:{} 2:{}", "-D", "fault=undead", "--json");
  expect(code).toBe(1);
  expect(JSON.parse(stdout)).toMatchObject({
    verdict: "violated",
    rejected: "acts-after-crash",
    counterexample: { actions: ["propose(0, 1)", "crash(1)", "send(0, 1, 2)"] },
  });
});

test.each([
  ["the quotient", FAULTY, "| 1:{} 2:{}", ["-D", "fault=counting", "--max-states", "1000"]],
  ["the ranks", EAGER, PSEUDO, ["--max-states", "530"]],
])("a limit reached in %s gives unknown", async (_, file, observation, more) => {
  const { code, stdout } = await tree(file, observation, ...more, "--json");
  expect([code, JSON.parse(stdout)]).toMatchObject([3, { verdict: "unknown", reason: expect.stringMatching(/limit/) }]);
});

test.each([
  [EAGER, "3:{}", /--observation:1:1/],
  [EAGER, "crash(1) | 2:{1}", /--observation:1:1/],
  ["models/classic/twophase.ioa", "1:{}", /declares no algorithm/],
])("bad input exits 2: %s on %s", async (file, observation, message) => {
  const { code, stderr } = await tree(file, observation);
  expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
});

// The bounds on the detectors must leave room for what the algorithms are there to survive.

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { check } from "../../checker/check.js";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";

async function verdict(file: string, edit: (text: string) => string, name: string, defines = {}) {
  const path = join(packageRoot, "models/consensus", `${file}.ioa`);
  const spec = loadSpec(path, { text: edit(readFileSync(path, "utf8")), defines });
  return (await check(spec, { only: [name], workers: 1 }))[0].verdict;
}

test.each([
  ["omega", "a leader is overtaken and opens a new ballot", "P[1].ballot > n"],
  ["chandra-toueg-eventual", "a third round starts", "P[3].round = 3"],
  ["chandra-toueg-strong", "a running location is suspected", "P[1].round = 2 /\\ 2 \\in M.unasked"],
])("in %s, %s", async (file, _, condition) => {
  expect(await verdict(file, (text) => `${text}reachable R of System: ${condition}`, "R")).toBe("holds");
});

test.each([
  ["omega", "if known then owed := untold", "if known then owed := owed"],
  ["chandra-toueg-eventual", "source := embed(j)", "source := nil"],
  ["chandra-toueg-strong", "awaited[round] - suspects", "awaited[round] - (suspects - {1})"],
])("%s loses termination without `%s`", async (file, right, wrong) => {
  const defines = { mistakes: "0", f: "1" };
  expect(await verdict(file, (text) => text.replace(right, wrong), "Termination", defines)).toBe("violated");
});

import { readFileSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, test } from "vitest";
import { packageRoot } from "../../../spec/package.js";
import { runCli, runJson, scratch } from "../../support/cli.js";
import { COUNTEREXAMPLE, LOCK, PAGES } from "./pages.js";

const read = (path) => readFileSync(join(packageRoot, path), "utf8");
const SECTIONS = { 7: 1, 8: 10, 9: 34, 10: 43, 11: 21 };

describe("the whole paper, at the quick bounds", () => {
  let run: Awaited<ReturnType<typeof runJson>>;
  let results = [];
  const having = (verdict, name = "printed") =>
    results.filter((result) => result.verdict === verdict && result.name === name).map(({ subject }) => subject);

  beforeAll(async () => {
    run = await runJson(["verify", "--guard", LOCK]);
    results = run.json.results;
  }, 900_000);

  test("gives what its lock records (`npm run paper` updates it)", () => {
    expect(run.json.guard).toMatchObject({ outcome: "passed", differences: [] });
    expect(run.code).toBe(0);
  });

  test("has a claim for each of the 109 numbered statements, all with cases", () => {
    const numbers = Object.entries(SECTIONS).flatMap(([section, count]) =>
      Array.from({ length: count }, (_, at) => `${section}.${at + 1}`),
    );
    const printed = results.filter(({ subject, name }) => name === "printed" && /^[\d.]+$/.test(subject));
    expect(printed.map(({ subject }) => subject)).toEqual(numbers);
    expect(
      results.filter(({ cases, reason, verdict }) => cases === 0 || (reason && verdict !== "by-construction")),
    ).toEqual([]);
    expect(new Set([...having("by-construction"), ...having("by-construction", "repaired")]).size).toBeLessThanOrEqual(
      8,
    );
  });

  test("refutes the known errata as printed, and none of their repairs", () => {
    const refuted = ["9.18", "9.19", "9.22", "9.23", "9.28", "10.20", "10.23", "10.39"];
    expect(having("violated")).toEqual(expect.arrayContaining(refuted));
    expect(having("violated", "repaired")).toEqual([]);
    const unrepaired = having("violated").filter((id) => results.filter(({ subject }) => subject === id).length === 1);
    expect(unrepaired.filter((id) => /^[\d.]+$/.test(id))).toEqual([]);
  });

  test("has each erratum in the docs", () => {
    const shown = [...read("docs/errata.md").matchAll(COUNTEREXAMPLE)].map(([, id]) => id);
    expect(shown.toSorted()).toEqual(having("violated").toSorted());
  });

  test.each(PAGES)("is what %s shows (`npm run paper` updates it)", (path, update) => {
    expect(read(path)).toBe(update(read(path), results));
  });

  test("shows a counterexample again from its case alone", async () => {
    const { counterexample } = results.find(({ subject }) => subject === "10.23");
    const again = await runJson(["verify", "10.23", "--case", counterexample.case]);
    expect(again.json.results[0].counterexample).toEqual(counterexample);
  });
});

describe("--algorithm", () => {
  const variant = (from, to) => {
    const text = read("models/consensus/rotating.ioa");
    expect(text).toContain(from);
    return ["--algorithm", join(scratch({ "mine.ioa": text.replace(from, to) }), "mine.ioa")];
  };

  test("passes a correct algorithm, whatever its errata", async () => {
    const { code, json } = await runJson([
      "verify",
      "9.32",
      "10.5",
      "10.17",
      "--algorithm",
      "models/consensus/rotating.ioa",
    ]);
    expect(json.results[0].bounds).toHaveProperty(["sample of Rotating n=3"]);
    expect(code).toBe(0);
  });

  test("fails one that can disagree, with the execution", async () => {
    const { code, json } = await runJson([
      "verify",
      "10.5",
      ...variant("then estimate := inbox[round]", "then estimate := estimate"),
    ]);
    const decided = json.results[0].counterexample.actions.flatMap((action) => /^decide\((\d)/.exec(action)?.[1] ?? []);
    expect([code, decided.toSorted()]).toEqual([1, ["0", "1"]]);
  });

  test("rejects one that acts after its crash, and says so once", async () => {
    const { code, stdout } = await runCli([
      "verify",
      "9.2",
      "9.3",
      "-D",
      "n=2",
      ...variant("pre ~crashed /\\ ~decided", "pre ~decided"),
    ]);
    expect(stdout.match(/algorithm is rejected: .* after it has crashed/g)).toHaveLength(1);
    expect(stdout).toContain("The same error stops 9.3.");
    expect(code).toBe(1);
  });
});

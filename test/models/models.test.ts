import { readdirSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";
import { byName } from "../reference/verdicts.js";
import { runInProcess, runJson, scratch } from "../support/cli.js";
import { expectedResults, readExpectations, specsUnder } from "../support/expectations.js";

interface ResultJson {
  subject: string;
  name: string;
  counterexample?: { actions: string[] };
  witness?: { actions: string[] };
}

const hasHeader = (path: string): boolean => readExpectations(path).results.size > 0;

test("every algorithm's file with assertions states their results", () => {
  const silent = [...specsUnder("models/classic"), ...specsUnder("models/consensus")].filter(
    (path) => !hasHeader(path),
  );
  expect(silent.filter((path) => loadSpec(join(packageRoot, path)).assertions.length > 0)).toEqual([]);
});

test.each(specsUnder("models").filter(hasHeader))(
  "%s gives what it states, and its counterexamples replay",
  async (path) => {
    const expectations = readExpectations(path);
    const defines = Object.entries(expectations.defines).flatMap(([name, value]) => ["-D", `${name}=${value}`]);
    const traces = scratch();
    const { json, stderr } = await runJson(["check", path, "--traces", traces, "--workers", "1", ...defines]);
    const results = (json.results as ResultJson[]).map((result) => ({
      ...result,
      steps: (result.counterexample ?? result.witness)?.actions.length,
    }));
    expect(byName(results)).toMatchObject(expectedResults(expectations, results));
    expect(stderr.match(/warning/g) ?? [], stderr).toHaveLength(expectations.warnings.length);

    const refuted = results.filter((result) => result.counterexample);
    const files = refuted.map(({ subject, name }) => `${subject}.${name}.itf.json`);
    expect(readdirSync(traces).sort()).toEqual(files.sort());
    for (const file of files) {
      const replay = await runInProcess(["replay", join(packageRoot, path), join(traces, file)]);
      expect(replay.code, replay.stdout + replay.stderr).toBe(0);
    }
  },
  // The largest takes over half a minute of CPU, and a busy machine many times that.
  900_000,
);

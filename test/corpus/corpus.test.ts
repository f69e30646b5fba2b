import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { type CheckOptions, check } from "../../checker/check.js";
import { type Diagnostic, InputError, position } from "../../spec/diagnostic.js";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";
import { loadProgram } from "../../spec/types/index.js";
import { naiveCheck } from "../reference/checker.js";
import { compareSystems, newTally } from "../reference/compare.js";
import { moveArraysAlways } from "../reference/moving.js";
import { byName, comparable, figures } from "../reference/verdicts.js";
import { expectedResults, readExpectations, specsUnder } from "../support/expectations.js";

const cases = specsUnder("test/corpus")
  .filter((path) => !path.includes("/parts/"))
  .map((path) => ({
    name: path.slice("test/corpus/".length),
    path: join(packageRoot, path),
    ...readExpectations(path),
  }));

type Case = (typeof cases)[number];

async function run({ path, defines }: Case, options: CheckOptions) {
  const spec = loadSpec(path, { defines });
  const warnings: Diagnostic[] = [...spec.warnings];
  const results = await check(spec, { ...options, onWarning: (warning) => warnings.push(warning) });
  warnings.push(...results.flatMap((result) => result.warnings ?? []));
  return { results: results.map(figures), warnings: [...new Set(warnings.map(({ code }) => code))].sort() };
}

test("the corpus has over a hundred specs, and each expects something", () => {
  expect(cases.length).toBeGreaterThan(100);
  expect(cases.filter(({ refusal, results }) => refusal === null && results.size === 0)).toEqual([]);
});

test.each(cases.filter(({ refusal }) => refusal !== null))("$name is refused", async (each) => {
  const error = await run(each, { workers: 1 }).catch((thrown) => thrown);
  expect(error).toBeInstanceOf(InputError);
  const errors = (error as InputError).diagnostics.filter(({ severity }) => severity === "error");
  expect(errors.map(({ code, span }) => ({ code, line: span && position(span).line }))).toMatchObject([each.refusal]);
});

describe.each(cases.filter(({ refusal }) => refusal === null))("$name", (each) => {
  test("gives what its header expects, on one worker or two", async () => {
    const { results, warnings } = await run(each, { workers: 1 });
    expect(byName(results)).toMatchObject(expectedResults(each, results));
    expect(warnings).toEqual(each.warnings.toSorted());
    expect(await run(each, { workers: 2 })).toEqual({ results, warnings });
  });

  test("agrees with the naive evaluator, and with the naive checker at every depth bound", async () => {
    const { path, defines } = each;
    moveArraysAlways();
    const [spec, program] = [loadSpec(path, { defines }), loadProgram(path, { defines })];
    for (const subject of new Set(spec.assertions.map((assertion) => assertion.subject))) {
      compareSystems(spec, program, subject, 30, newTally());
    }
    for (const depth of [0, 1, 2, undefined]) {
      const results = await check(spec, { workers: 1, limits: { depth } });
      expect(byName(results.map(figures)), `depth ${depth}`).toMatchObject(
        byName(naiveCheck(program, depth).map(comparable)),
      );
      // A bound may hide a verdict, but never gives the opposite one.
      const unbounded = expectedResults(each, results);
      for (const { subject, name, verdict } of results) {
        expect([unbounded[`${subject}.${name}`].verdict, "bounded", "unknown"], `${name}, depth ${depth}`).toContain(
          verdict,
        );
      }
    }
  });
});

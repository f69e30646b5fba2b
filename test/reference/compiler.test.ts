import fc from "fast-check";
import { expect, test } from "vitest";
import { check } from "../../checker/check.js";
import { loadSpec } from "../../spec/index.js";
import { loadProgram } from "../../spec/types/index.js";
import { naiveCheck } from "./checker.js";
import { compareSystems, Disagreement, newTally } from "./compare.js";
import { compositeSpecs, primitiveSpecs } from "./generate/specs.js";
import { minimise } from "./minimise.js";
import { moveArraysAlways } from "./moving.js";
import { byName, comparable, figures } from "./verdicts.js";

// A longer hunt: SEED=2 RUNS=1000 npx vitest run test/reference/compiler --testTimeout 0
const options = { seed: Number(process.env.SEED ?? 1), numRuns: Number(process.env.RUNS ?? 30), endOnFailure: true };

const PATH = "generated.ioa";

function failure(text: string, tally = newTally()): Error | null {
  try {
    compareSystems(loadSpec(PATH, { text }), loadProgram(PATH, { text }), "Main", 12, tally);
    return null;
  } catch (error) {
    return error as Error;
  }
}

test.each([
  ["primitive", primitiveSpecs],
  ["composite", compositeSpecs],
])("generated %s automata have the naive evaluator's states, steps and errors", (_, specs) => {
  moveArraysAlways();
  const tally = newTally();
  const agrees = (text: string): void => {
    const error = failure(text, tally);
    if (error === null) return;
    if (!(error instanceof Disagreement)) throw error;
    const small = minimise(text, (smaller) => (failure(smaller) as Disagreement | null)?.about === error.about);
    expect.fail(`${small}\n${failure(small)?.message}`);
  };
  fc.assert(fc.property(specs, agrees), options);
  expect(tally.states).toBeGreaterThan(2 * options.numRuns);
  expect(tally.steps).toBeGreaterThan(10 * options.numRuns);
  expect(tally.values).toBeGreaterThan(5 * options.numRuns);
  expect(tally.errors).toBeGreaterThan(0);
});

test("check gives the naive checker's verdicts, counts and shortest executions", async () => {
  const verdicts = new Set<string>();
  const agrees = async (text: string): Promise<void> => {
    const results = await check(loadSpec(PATH, { text }), { workers: 1, limits: { depth: 2, maxStates: 150 } });
    fc.pre(results.every(({ states }) => states < 150));
    const expected = naiveCheck(loadProgram(PATH, { text }), 2).map(comparable);
    expect(byName(results.map(figures))).toMatchObject(byName(expected));
    for (const { verdict } of expected) verdicts.add(verdict);
  };
  await fc.assert(fc.asyncProperty(primitiveSpecs, agrees), { ...options, seed: -options.seed, maxSkipsPerRun: 1 });
  expect([...verdicts].sort()).toEqual(["bounded", "error", "holds", "unknown", "violated"]);
});

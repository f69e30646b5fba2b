// The oracle is itself checked: against known counts, for what its specs reach, and that it notices a fault.

import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";
import { loadProgram } from "../../spec/types/index.js";
import { naiveCheck } from "./checker.js";
import { compareSystems, Disagreement, newTally } from "./compare.js";
import { compositeSpecs, primitiveSpecs } from "./generate/specs.js";
import { minimise } from "./minimise.js";

test.each([
  ["classic/twophase.ioa", {}, { verdict: "holds", states: 288, depth: 10 }],
  ["consensus/rotating.ioa", { n: "2" }, { verdict: "holds", states: 323, depth: 12 }],
])("the naive checker finds the counts that SPIN and Rumur do for %s", (file, defines, expected) => {
  expect(naiveCheck(loadProgram(join(packageRoot, "models", file), { defines }))[0]).toMatchObject(expected);
});

const OPERATORS = `not and or implies iff equal notEqual less lessOrEqual greater greaterOrEqual in notIn subsetEq subset
  interval add subtract multiply negate div mod min max abs union intersection insert delete size count append prepend
  concatenate head tail last init len index constant assign empty update remove defined nil embed val tag quiescent`;
const KINDS = `bool string int nat range enum tuple union tag set mset seq null array map parameter constant call case
  payload field collection if let forall exists comprehension choose for any bind equal input output internal composite`;

test("generated specs reach every operator, type and construct", () => {
  const reached = new Set<string>();
  const seen = new Set<object>();
  const visit = (node: unknown): void => {
    if (typeof node !== "object" || node === null || seen.has(node)) return;
    seen.add(node);
    for (const [key, value] of Object.entries(node)) {
      if (key === "kind" || key === "operator") reached.add(`${key} ${value}`);
      else if (key !== "span") visit(value);
    }
  };
  for (const text of fc.sample(fc.oneof(primitiveSpecs, compositeSpecs), { seed: 1, numRuns: 30 })) {
    visit(loadProgram("generated.ioa", { text }).own);
  }
  const words = (label: string, list: string) => list.split(/\s+/).map((word) => `${label} ${word}`);
  expect([...words("operator", OPERATORS), ...words("kind", KINDS)].filter((each) => !reached.has(each))).toEqual([]);
});

const SPEC = `automaton Main
  signature output add(k: Int)
  states x: 0..3 := 0
  transitions output add(k) pre x < 2 /\\ k = 1 eff x := x + k
  tasks {add(_)}
invariant of Main: x < 3
% probe x * 2`;

test.each([
  [":= 0", ":= 1", "start states: wrong"],
  ["k = 1", "k = 2", "steps: wrong"],
  ["x + k", "x - k", "steps: false error"],
  ["x < 3", "x < 2", "predicate: wrong"],
  ["{add", "strong {add", "tasks: wrong"],
])("a compiler that read %s as %s would be caught", (right, wrong, about) => {
  const spec = loadSpec("a.ioa", { text: SPEC.replace(right, wrong) });
  const compare = () => compareSystems(spec, loadProgram("a.ioa", { text: SPEC }), "Main", 10, newTally());
  expect(compare).toThrow(Disagreement);
  expect(compare).toThrow(about);
});

test("minimising keeps only what the failure needs", () => {
  expect(minimise("first\nf((a + g(b, bad(c))) * d)\nlast", (text) => text.includes("bad("))).toBe("bad(c)");
});

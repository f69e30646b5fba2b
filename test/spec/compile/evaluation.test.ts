// What generated specs are too small to meet: tables that grow, deep stacks and large domains.

import { expect, test } from "vitest";
import { loadSpec } from "../../../spec/index.js";
import { successors } from "../../../spec/steps.js";

const load = (text) => loadSpec("test.ioa", { text }).system("A");

function stepsFromStart(system) {
  return successors(system, [...system.initial()][0]);
}

test.each([
  "pair(x).b = x + 1",
  "assign(a, 1, x)[1] = x",
  "assign(a, 1 + mod(x, 2), x)[1 + mod(x, 2)] = x",
  "(if x > 0 then pair(x) else pair(0)).a = x",
])("%s reads a value that has just made its table grow", (pre) => {
  const system = load(`
    type Pair = tuple of a, b: Nat
    let pair(x: Nat): Pair = [x, x + 1]
    automaton A signature internal go(x: 0..99) states a: Array[1..2, Nat] := constant(0)
    transitions internal go(x) pre ${pre}`);
  expect(stepsFromStart(system)).toHaveLength(100);
});

// What generated specs are too small to meet: tables that grow, deep stacks and large domains.

import { describe, expect, test } from "vitest";
import { EvaluationError } from "../../../spec/diagnostic.js";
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

describe("recursion", () => {
  function recurse(body) {
    const system = load(`let f(k: Nat): Bool = ${body}
      automaton A signature internal go states x: 0..1 := 0 transitions internal go pre f(x)`);
    return stepsFromStart(system);
  }

  test("goes as deep as the limit with nested quantifiers in each call", () => {
    const table = "\\A i: (1..10) (\\A j: (1..12) (div(k + i, j) + mod(k, j) * k >= 0))";
    expect(recurse(`k >= 990 \\/ (${table} /\\ f(k + 1))`)).toHaveLength(1);
    expect(() => recurse(`${table} /\\ f(k + 1)`)).toThrow("calls nest more than 1000 deep");
  });

  test("that fills the stack first is an evaluation error too", () => {
    const tests = Array.from({ length: 600 }, (_, at) => `k + ${at} >= k`);
    expect(() => recurse(`${tests.join(" /\\ ")} /\\ f(k + 1)`)).toThrow(EvaluationError);
  });
});

test("a guard protects what follows it in a choice that is solved", () => {
  const choose = (where) =>
    stepsFromStart(
      load(`automaton A signature internal go states q: Seq[0..999] := {}, x: 0..999 := 5
        transitions internal go eff x := choose v: 0..999 where ${where}`),
    );
  expect(choose("v = 0 \\/ (v < len(q) /\\ v = head(q))")).toHaveLength(1);
  expect(() => choose("v = 0 \\/ (v > len(q) /\\ v = head(q))")).toThrow("head of an empty sequence");
});

test("maps are in the order of their greatest keys, and then of the values there", () => {
  const system = load(`
    type M = Map[1..2, 0..5]
    let at(k, v: Nat): M = update(empty, k, v)
    automaton A signature internal go states seen: Seq[M] := {}
    transitions internal go eff for m: M in {at(2, 1), at(1, 5), at(2, 0)} do seen := seen |- m od`);
  expect(system.evaluate("seen = {at(1, 5), at(2, 0), at(2, 1)}", stepsFromStart(system)[0].state)).toBe(true);
});

test.each([
  ["{}", []],
  ["{7, 8}", ["deliver(7)"]],
])("a precondition guards a pattern that reads the queue %s", (queue, expected) => {
  const system = load(`automaton A signature output deliver(m: Nat) states q: Seq[Nat] := ${queue}
    transitions output deliver(head(q)) pre q ~= {} eff q := tail(q)`);
  expect(stepsFromStart(system).map(({ action }) => system.actions.text(action))).toEqual(expected);
});

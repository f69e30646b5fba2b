// What the compiler claims to know of a term lets the checker skip work, so a false "yes" here is a wrong verdict.

import { describe, expect, test } from "vitest";
import { InputError } from "../../../spec/diagnostic.js";
import { loadSpec } from "../../../spec/index.js";
import { successors } from "../../../spec/steps.js";

const load = (text) => loadSpec("test.ioa", { text });

describe("a detector's", () => {
  const detector = (allows) =>
    load(`import "std/locations" detector D output fd(leader: Loc, at: Loc) allows ${allows}`).detector("D");

  test.each([
    ["\\A e \\in outputs: e.leader = 1", false, false],
    ["\\A e \\in outputs: e.leader \\notin e.crashed", true, false],
    ["\\A e \\in outputs: \\A b \\in e.before: b.leader = e.leader", false, true],
    ["size({e.leader for e \\in outputs}) = 1", false, false],
    ["size(outputs) < 3", true, true],
    ["\\A a, b \\in outputs: a = b", true, true],
    ["outputs = recurring", true, true],
    ["size({[e, 1] for e \\in outputs}) < 3", true, true],
  ])("%s reads crashed: %s, before: %s", (allows, crashed, before) => {
    expect(detector(allows).reads).toMatchObject({ crashed, before });
  });

  test.each([
    ["\\A e \\in recurring: e.leader = 1", true],
    ["~\\E e \\in recurring: e.leader = 1", true],
    ["(\\E e \\in recurring: e.leader = 1) => 1 \\in live", true],
    ["\\E e \\in recurring: e.leader = 1", false],
    ["(\\A e \\in recurring: e.leader = 1) => 1 \\in live", false],
    ["(\\A e \\in recurring: e.leader = 1) <=> 1 \\in live", false],
    ["\\A e \\in recurring: \\E d \\in recurring: d.leader ~= e.leader", false],
    ["if \\A e \\in recurring: e.leader = 1 then false else true", false],
    ["let r = recurring in r ~= {}", false],
  ])("%s survives the loss of recurring events: %s", (allows, antitone) => {
    expect(detector(allows).antitone.recurring).toBe(antitone);
  });
});

test.each([
  ["B.C[1].x = A.x /\\ A.x = B.C[2].x", true],
  ["\\A i: (1..2) (B.C[i].x = A.x)", true],
  ["B.C[1].x = A.x", false],
  ["B.C[1].x = A.x \\/ B.C[2].x = A.x", false],
  ["B.C[1].x = B.C[2].x", false],
  ["\\A i: (1..2) (i = 1 => B.C[i].x = A.x)", false],
  ["\\A i: (1..2) (A.x => B.C[i].x = A.x)", false],
])("the relation %s is a function: %s", (relation, functional) => {
  const [assertion] = load(`
    automaton A signature internal a states x: Bool := false transitions internal a
    automaton Cell(i: 1..2) signature internal b(const i) states x: Bool := false transitions internal b(i)
    automaton B components C[i: 1..2]: Cell(i)
    forward simulation from A to B: ${relation}`).assertions;
  expect(assertion.relation.functional).toBe(functional);
});

describe("solving", () => {
  function actions(parameters, pre) {
    const names = parameters.replace(/: [^,]*/g, "");
    const system = load(`automaton A signature output a(${parameters})
      states q: Seq[0..3] := {}, s: Set[Nat] := {7, 4000000000}
      transitions output a(${names}) pre ${pre}`).system("A");
    return [...new Set(successors(system, [...system.initial()][0]).map(({ action }) => system.actions.text(action)))];
  }

  test.each([
    ["m: 0..3", "(m = 0 => len(q) > 0) /\\ m < len(q) /\\ m = head(q)", []],
    ["x: Nat, y: Nat", "x = y + 1 /\\ y \\in s", ["a(8, 7)", "a(4000000001, 4000000000)"]],
    ["x: Nat", "\\E y \\in s: x = 2 * y", ["a(14)", "a(8000000000)"]],
    ["x: Nat", "\\E y: Nat (x = 2 * y /\\ y \\in s)", ["a(14)", "a(8000000000)"]],
    ["x: Nat", "\\E b: Bool, y: Nat (y \\in {-1, 7} /\\ x = y + (if b then 1 else 0))", ["a(7)", "a(8)"]],
    ["x: Nat", "x > 7 /\\ x \\in s", ["a(4000000000)"]],
    ["b: Bool", "b = (\\E x: Nat (x \\in s /\\ x < 10))", ["a(true)"]],
    ["k: Nat", "k = size({x: Nat where x \\in s \\/ x = 1})", ["a(3)"]],
  ])("for %s in %s", (parameters, pre, expected) => {
    expect(actions(parameters, pre)).toEqual(expected);
  });

  test.each([
    ["x: Nat", "x < 3"],
    ["b: Bool", "\\A x: Nat (x >= 0)"],
    ["x: 0..99999999", "x * x = 4"],
    ["x: 1..9999, y: 1..9999, z: 1..9999", "x * y = z * z + 1"],
  ])("refuses to enumerate %s in %s", (parameters, pre) => {
    expect(() => actions(parameters, pre)).toThrow(InputError);
  });
});

test("a failure is explained where the components' arrays have different indices", () => {
  const [{ system, predicate }] = load(`
    automaton Cell(k: 1..2) signature internal b(const k) states c: Array[1..k, Nat] := constant(k) transitions internal b(k)
    automaton A components C[k: 1..2]: Cell(k)
    invariant of A: \\A k: (1..2) (C[k].c[1] < 2)`).assertions;
  expect(predicate.explain([...system.initial()][0])).toMatchObject({
    conjunct: "C[k].c[1] < 2",
    bindings: [["k", 2]],
  });
});

test.each([
  ["to = value + 1", ["parameter-outside-type"]],
  ["to = value + 1 /\\ value < 2", []],
  ["to = value + 1 /\\ to <= 2", []],
  ["to = value + 1 /\\ ~seen[to]", ["parameter-outside-type"]],
])("%s, with no room for a larger value, warns of %j", (pre, codes) => {
  const system = load(`automaton A signature internal raise(to: 0..2)
    states value: 0..2 := 2, seen: Array[0..2, Bool] := constant(false)
    transitions internal raise(to) pre ${pre}`).system("A");
  expect(successors(system, [...system.initial()][0])).toEqual([]);
  expect(system.warnings(false).map(({ code }) => code)).toEqual(codes);
});

import { describe, expect, test } from "vitest";
import { formatStructure, formatType } from "../../../spec/types/relations.js";
import { findTerm } from "../../../spec/types/walk.js";
import { load, show } from "./support.js";

const r = String.raw;
const source = (text) => ({ name: "term", text });

const program = load(`
  type Colour = enumeration of red, green
  type Light = enumeration of green, amber
  type Word = union of waiting, heard: Nat
  type Pair = tuple of left: Colour, right: Seq[Nat]
  const n := 3
  automaton A
    signature internal a(c: Colour, k: 1..n)
    states x: 1..n, s: Set[1..n], bag: Mset[Nat], q: Seq[Nat], o: Null[Pair], w: Word, light: Light,
           row: Array[1..n, Bool], table: Map[Colour, Set[Nat]], size, heard: Bool
    transitions internal a(c, k)`);
const automaton = program.automaton("A");
const term = (text) => program.term(source(text), { automaton });
const first = (text, test) => findTerm(term(text), test);

describe("a term's type", () => {
  test.each([
    ["{} |- red", "Seq[Colour]"],
    ["1 -| {}", "Seq[Int]"],
    ["{1} || {2}", "Seq[Int]"],
    ["{{}, q}", "Set[Seq[Nat]]"],
    ["insert(1, {})", "Set[Int]"],
    [r`{1} \U bag`, "Mset[Int]"],
    ["s - {1}", "Set[1..n]"],
    ["x - 1", "Int"],
    ["min(s) + max(1, 2)", "Int"],
    ["if size then nil else o", "Null[Pair]"],
    ["if size then green else amber", "Light"],
    ["embed({red})", "Null[Set[Colour]]"],
    ["update(empty, red, true)", "Map[Colour, Bool]"],
    ["table[green]", "Set[Nat]"],
    ["assign(row, 1, true)", "Array[1..n, Bool]"],
    ["o.val.right[0]", "Nat"],
    ["w.heard", "Nat"],
    ["heard(1)", "Word"],
    ["size(s)", "Int"],
    ["[1, red]", "[Int, Colour]"],
    [r`{[i, c] for i \in s, c: Colour where i > 1}`, "Set[[Int, Colour]]"],
    ["{c: Colour where c ~= red}", "Set[Colour]"],
    ["let y = s in y", "Set[Int]"],
    ["let y = row in y", "Array[1..n, Bool]"],
  ])("%s is %s", (text, type) => expect(formatType(term(text).type)).toBe(type));
});

describe("the context completes a literal", () => {
  const literal = (part) =>
    ["collection", "tuple", "case"].includes(part.kind) || ["nil", "empty", "constant"].includes(part.operator);
  test.each([
    ["{} = q", "Seq[Nat]"],
    ["bag = {1, 1}", "Mset[Nat]"],
    ["head({}) = red", "Seq[Colour]"],
    ["nil = o", "Null[Pair]"],
    ["nil.val = red", "Null[Colour]"],
    ["embed([green, {}]) = o", "Pair"],
    ["constant(true) = row", "Array[1..n, Bool]"],
    ["assign(constant(true), 1, false) = row", "Array[1..n, Bool]"],
    ["empty = table", "Map[Colour, Set[Nat]]"],
    ["green = light", "Light"],
    [r`green \in {red}`, "Colour"],
    ["heard = tag(w)", "tag(Word)"],
    [r`tag(w) \in {waiting, heard}`, "Set[tag(Word)]"],
    ["q = let y = 1 in {y}", "Seq[Nat]"],
  ])("in %s to %s", (text, type) => expect(formatType(first(text, literal).type)).toBe(type));

  test("with the index of the case in the chosen type", () => {
    const index = (text) => first(text, ({ kind }) => kind === "case").index;
    expect([index("green = light"), index("green = red"), index("tag(w) = heard")]).toEqual([0, 1, 1]);
  });
});

describe("binders", () => {
  test("over a set take no range from it, which would skip elements", () => {
    expect(formatType(term(r`\A y \in s \U {0}: y > 0`).binders[0].variable.type)).toBe("Int");
  });

  test("over a range that varies become an interval", () => {
    const [{ variable, set }] = term(r`\A y: (1..x) (y > 0)`).binders;
    expect([formatType(variable.type), set.operator]).toEqual(["Int", "interval"]);
    expect(term(r`\A y: (1..n) (y > 0)`).binders[0].set).toBeNull();
    const { own } = load(
      "automaton A signature internal a states x: Nat := 2 transitions internal a eff x := choose y: 0..x where y > 0",
    );
    expect(show(own.automata[0].transitions[0].eff[0].value.where)).toBe("(and (in y (interval 0 x)) (greater y 0))");
  });

  test("shadow outer names, but not in their own set", () => {
    const { binders, body } = term(r`\A s \in s: s = x`);
    expect(binders[0].set.kind).toBe("state");
    expect(body.args[0].variable).toBe(binders[0].variable);
  });
});

test("in a pattern, only a new name binds", () => {
  const { own } = load(`
    type Colour = enumeration of red, green
    const n := 2
    automaton A(i: Nat)
      signature input a(p, q, s, t, u, v, w: Nat, c: Colour)
      states x: Nat
      transitions input a(y, y, i, _, const n, const x, y + 1, red)`);
  const { args } = own.automata[0].transitions[0].pattern;
  expect(args.map((arg) => (arg.kind === "equal" ? show(arg.term) : arg.kind))).toEqual([
    "bind",
    "y",
    "i",
    "any",
    "n",
    "x",
    "(add y 1)",
    "(case)",
  ]);
});

test("state is read through nested, generic composites with their arguments filled in", () => {
  const nested = load(`
    automaton Cell(T: type, k: Nat, start: T) signature internal a states all: Array[1..k, T] := constant(start), top: 0..k
      transitions internal a
    automaton Row(U: type, u: U) components C[i: 1..2]: Cell(Set[U], 3, {u})
    automaton Whole components X: Row(Bool, true)
    automaton Other components Y: Row(Nat, 0)
    forward simulation from Whole to Other: Other.Y.C[2].top = 0`);
  const read = (text) => nested.term(source(text), { automaton: nested.automaton("Whole") });
  const { type, path } = read("X.C[1].all");
  expect([formatStructure(type.element), show(type.key.high)]).toEqual(["Set[Bool]", "(let 3 k)"]);
  expect(path.map(({ component, indices }) => [component.name, ...indices.map(show)])).toEqual([["X"], ["C", "1"]]);
  expect(formatType(read("Whole.X.C[1].top").type)).toBe("Int");
  expect(nested.own.assertions[0].term.args[0]).toMatchObject({ kind: "state", side: 1 });
});

test("text given later is checked in the file's scope, each time afresh", () => {
  expect(() => term("sizes + 1")).toThrow("term:1:1: error: unknown name `sizes`");
  expect(() => term("1 +")).toThrow("term:1:4: error: expected a term");
  expect(() => term("")).toThrow("expected a term");
  expect(() => program.term(source("x"), {})).toThrow("unknown name `x`");
  expect(program.action(source("a(green, n)"), automaton).args.map(({ type }) => formatType(type))).toEqual([
    "Colour",
    "Int",
  ]);
  expect(() => program.action(source("a(red)"), automaton)).toThrow("has 2 parameters, not 1");
  expect(() => program.action(source("b"), automaton)).toThrow("`A` has no action `b`");
  expect(() => program.action(source("1"), automaton)).toThrow("expected an action");
  expect(() => program.automaton("B")).toThrow("test.ioa has no automaton `B`");
});

test("unnamed assertions are numbered by kind and automaton", () => {
  const { own, constraints } = load(`automaton A signature internal a transitions internal a automaton B components X: A
    invariant First of A: true invariant of B: true constraint of A: true invariant of A: true reachable of A: true
    forward simulation from A to B: true A implements B`);
  expect(own.assertions.map(({ name }) => name)).toEqual([
    "First",
    "invariant 1",
    "invariant 2",
    "reachable 1",
    "simulation 1",
    "implements B",
  ]);
  expect(constraints).toHaveLength(1);
});

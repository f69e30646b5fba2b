// What only the compiler can find wrong with a spec.

import { describe, expect, test } from "vitest";
import { check } from "../../../checker/check.js";
import { InputError, position } from "../../../spec/diagnostic.js";
import { loadSpec } from "../../../spec/index.js";

/** Each error as `line code`. */
async function refusals(text, onResult?) {
  try {
    await check(loadSpec("test.ioa", { text }), { workers: 1, onResult });
    return [];
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.diagnostics.map(({ code, span }) => `${position(span).line} ${code}`);
  }
}

test("all errors come together, each once, and before any search", async () => {
  const results = [];
  const text = `automaton B(k: 1..3) where k > 1 signature output o(const k) transitions output o(k)
    automaton Fine components X: B(2)
    automaton C components X: B(1); Y: B(7)
    automaton D components X: B(2); Y: B(2)
    automaton E signature input i(x: Nat), j(x: Int) transitions input i(x) input j(x)
    automaton F(k: Nat) signature output i(x: Nat), j(x: Int) states y, z: Nat transitions output i(x) output j(x)
    automaton G components X[k: 1..3]: F(k)
    invariant of Fine: true   invariant of C: true   invariant of C: false
    invariant of D: true   invariant of E: true   invariant of G: true
    property of Fine: \\A k: Nat (eventually occurs o(k))
    constraint of Fine: \\A k: Nat (k >= 0)`;
  expect(await refusals(text, (result) => results.push(result))).toEqual([
    ...["3 where-fails", "3 evaluation", "4 two-owners", "5 open-input-too-large", "5 open-input-too-large"],
    ...new Array(4).fill("6 domain-too-large"),
    ...["10 domain-too-large", "11 domain-too-large"],
  ]);
  expect(results).toEqual([]);
});

test("a task whose condition has no value for an action is refused", async () => {
  const text = `automaton A signature internal go(i: 0..1) transitions internal go(i)
    tasks {go(i) where div(1, i) = 1}
    property of A: eventually occurs go(1)`;
  expect(await refusals(text)).toEqual(["2 evaluation"]);
});

test("start states are not sought among too many combinations", async () => {
  const text = `automaton A signature internal go states x, y, z: 0..9999
    initially x + y + z = 0 transitions internal go
    invariant of A: true`;
  expect(await refusals(text)).toEqual(["2 domain-too-large"]);
});

describe("an input of infinite type", () => {
  const system = (output, input) => `
    type Body = union of ping, data: Nat, flag: Bool
    type M = tuple of to: 1..3, body: Body, reply: Null[Int]
    automaton S(i: 1..2) signature output o(m: M) where ${output} transitions output o([1, ping, nil])
    automaton R signature input o(m: M) where ${input} transitions input o(m)
    automaton A components S[i: 1..2]: S(i); R: R
    invariant of A: true`;

  test.each([
    ["m.to = i", "m.to < 3"],
    ["(tag(m.body) = data) = (i = 1)", "true"],
    ["(m.reply = nil) = (i = 1)", "true"],
    ["m.to = i /\\ m.body ~= ping", "m.to = 1 /\\ tag(m.body) = flag"],
    ["m.to = i /\\ tag(m.body) = flag /\\ m.body.flag", "m.to = 2 /\\ tag(m.body) = flag /\\ m.body.flag"],
  ])("is covered by outputs where %s, if it has %s", async (output, input) => {
    expect(await refusals(system(output, input))).toEqual([]);
  });

  test.each([
    ["m.to = i", "true"],
    ["m.to = i /\\ m.body = ping", "m.to = 1"],
    ["m.to = i /\\ m.reply = nil", "m.to = 1"],
    ["m.to = i /\\ tag(m.body) = flag /\\ ~m.body.flag", "m.to = 2 /\\ tag(m.body) = flag"],
    ["m.to = i /\\ m.body ~= data(7)", "m.to = 1"],
    ["m.to = i", "m.reply = embed(7)"],
  ])("is not covered by outputs where %s, if it has %s", async (output, input) => {
    expect(await refusals(system(output, input))).toEqual(["5 open-input-too-large"]);
  });
});

import { describe, expect, test } from "vitest";
import { checkModel, checkText, detail, story, warningCodes } from "../temporal/support/specs.js";

const queue = (name, capacity, next = "head(q)", rest = "tail(q)") => `
  automaton ${name} signature output put(b: Bool), get(b: Bool) states q: Seq[Bool] := {}
  transitions output put(b) pre ${capacity === null ? "true" : `len(q) < ${capacity}`} eff q := q |- b
              output get(b) pre q ~= {} /\\ b = ${next} eff q := ${rest}
`;
const ticker = (name, kind = "output") => `automaton ${name} signature ${kind} tick transitions ${kind} tick\n`;
/** Ticks, and may count in secret for ever. */
const musing = `
  automaton B signature output tick internal muse states k: Nat := 0
  transitions output tick  internal muse eff k := k + 1
`;
const first = async (text, limits = {}) => (await checkText(text, limits))[0];

test("the alternating bit protocol is a buffer", async () => {
  const results = await checkModel("classic/alternating-bit.ioa", {}, ["implements Buffer", "InOrder"]);
  expect(results).toMatchObject([0, 1].map(() => ({ verdict: "holds", states: 156 })));
  expect(results.flatMap(warningCodes)).toEqual([]);
});

describe("implements", () => {
  test("shows a shortest offending execution, and what was possible instead", async () => {
    const result = await first(`${queue("A", 2, "last(q)", "init(q)")} ${queue("B", 2)} A implements B`);
    expect(story(result)).toBe("put(false) put(true) get(true)");
    expect(detail(result, "B could output instead")).toBe("get(false)");
  });

  test("finds the right side's states on demand, whatever its constraint", async () => {
    const text = `${queue("A", 3)} ${queue("B", null)} constraint of B: len(q) < 1 A implements B`;
    expect(await first(text)).toMatchObject({ verdict: "holds", states: 15 });
  });

  test("refutes an infinite left side, and is bounded by its constraint", async () => {
    expect(story(await first(`${queue("A", null)} ${queue("B", 2)} A implements B`)).split(" ")).toHaveLength(3);
    const cut = `${queue("A", null)} constraint of A: len(q) < 3 A implements B`;
    expect((await first(queue("B", 3) + cut)).verdict).toBe("bounded");
    expect((await first(queue("B", 2) + cut)).verdict).toBe("violated");
  });

  test("is unknown where the right side's internal steps never end", async () => {
    const result = await first(`${ticker("A")} ${musing} A implements B`, { maxStates: 100 });
    expect(result).toMatchObject({ verdict: "unknown", reason: "stopped at the limit of 100 states" });
  });

  test("says when the signatures differ", async () => {
    const missing = await first(`${ticker("A")} ${ticker("B", "internal")} A implements B`);
    expect(missing.counterexample.summary).toMatch(/signatures differ: tick is an output of A, but is internal to B/);
    for (const left of ["input", "internal"]) {
      const result = await first(`${ticker("A", left)} ${ticker("B")} A implements B`);
      expect([result.verdict, warningCodes(result)]).toEqual(["holds", ["signatures-differ"]]);
    }
  });

  test("reports an error on the right with the execution on the left", async () => {
    const failing = "automaton B signature output tick states k: 0..1 := 0 transitions output tick eff k := k + 1";
    const result = await first(`${ticker("A")} ${failing} A implements B`);
    expect([result.verdict, story(result)]).toEqual(["error", "tick"]);
  });
});

describe("forward simulation", () => {
  const between = (right, relation) => first(`${queue("A", 2)} ${right} forward simulation from A to B: ${relation}`);

  test("needs related start states", async () => {
    const { counterexample } = await between(queue("B", 2), "B.q = A.q /\\ len(B.q) = 1");
    expect(counterexample).toMatchObject({
      summary: expect.stringMatching(/No start state/),
      execution: { steps: [] },
    });
    expect(counterexample.explanation.conjunct).toBe("len(B.q) = 1");
  });

  test("shows the step that cannot be matched, and from where", async () => {
    const result = await between(queue("B", 1), "B.q = A.q");
    expect(story(result)).toBe("put(false) put(false)");
    expect(detail(result, "Related state of B before that step")).toBe("q = {false}");
  });

  test("refutes a relation that is too weak, though the pairs that run together are fine", async () => {
    expect((await between(queue("B", 2), "len(B.q) = len(A.q)")).verdict).toBe("violated");
  });

  test("holds against an infinite right side if the relation determines its state", async () => {
    expect((await between(queue("B", null), "B.q = A.q")).verdict).toBe("holds");
    expect((await first(`${ticker("A")} ${musing} forward simulation from A to B: B.k = 0`)).verdict).toBe("holds");
  });

  test("and is bounded if it does not", async () => {
    const result = await first(`${ticker("A")} ${musing} forward simulation from A to B: B.k >= 0`);
    expect(result).toMatchObject({
      verdict: "bounded",
      reason: expect.stringMatching(/among the first .* states of B/),
    });
  });

  test("says how the right side gets to an error that no match meets", async () => {
    const failing = `automaton B signature output tick, tock states k: 0..2 := 0
      transitions output tick  output tock eff k := k + 1`;
    expect(await first(`${ticker("A")} ${failing} forward simulation from A to B: true`)).toMatchObject({
      verdict: "error",
      reason: "the steps of B cannot be evaluated after tock, tock",
    });
  });

  test("tries the first states of the right side before it goes on to a limit on states", async () => {
    const endless = `${ticker("A")}
      automaton B signature output tick, tock states k: Nat := 0
      transitions output tick pre k ~= 3  output tock eff k := k + 1`;
    const verdict = async (relation) =>
      (await first(`${endless} forward simulation from A to B: ${relation}`, { maxStates: 11_000 })).verdict;
    expect([await verdict("B.k <= 3"), await verdict("B.k < 3")]).toEqual(["violated", "unknown"]);
  });
});

import { expect, test } from "vitest";
import { Evaluation, replayFair } from "../../../checker/temporal/validate.js";
import { letters, tableAtom, tableSystem } from "./support/tables.js";

// Action 0 goes back and forth between 0 and 1. Action 1 leaves 1 for 2.
const edges = [
  { from: 0, action: 0, to: 1 },
  { from: 1, action: 0, to: 0 },
  { from: 1, action: 1, to: 2 },
];
const system = (strong) => tableSystem("A", { starts: [0], edges, tasks: [{ strong, actions: [1] }] }, letters(2));
const run = (states, actions, loop) => ({ states: states.map((state) => Int32Array.of(state)), actions, loop });

test("a lasso is refused unless it is real, closed and fair", () => {
  expect(replayFair(system(false), run([0, 1, 0], [0, 0], 0)).fairness).toMatchObject([{ reason: "disabled", at: 0 }]);
  expect(() => replayFair(system(false), run([0, 0], [0], 0))).toThrow(/not possible/);
  expect(() => replayFair(system(false), run([0, 1], [0], 0))).toThrow(/not closed/);
  expect(() => replayFair(system(true), run([0, 1, 0], [0, 0], 0))).toThrow(/not fair/);
  expect(() => replayFair(system(false), run([0, 1], [0], 1))).toThrow(/not fair/);
});

test("a finite prefix leaves open what a lasso settles", () => {
  const formula = { kind: "eventually", operand: tableAtom("s = 2", true, false, (state) => state === 2) };
  expect(new Evaluation(run([0, 1, 0], [0, 0], 0)).values(formula)[0]).toMatchObject({ true: false, false: true });
  expect(new Evaluation(run([0, 1, 0], [0, 0], null)).values(formula)[0]).toMatchObject({ true: true, false: true });
});

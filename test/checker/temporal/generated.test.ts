import fc from "fast-check";
import { expect, test } from "vitest";
import { conjunctsOf } from "../../../checker/temporal/formula.js";
import { checkProperties } from "../../../checker/temporal/index.js";
import { Evaluation } from "../../../checker/temporal/validate.js";
import { evaluateOnLasso } from "./support/naive.js";
import {
  arbitraryTable,
  fairRuns,
  isFair,
  letters,
  prefixes,
  span,
  tableAtom,
  tableRun,
  tableSystem,
} from "./support/tables.js";

const STATES = 3;
const ACTIONS = 3;
const STEPS = 5;
const alphabet = letters(ACTIONS);
const SCALE = Number(process.env.FUZZ_SCALE ?? 1);

function arbitraryAtom(value) {
  const row = (length) => fc.array(value, { minLength: length, maxLength: length });
  return fc.oneof(
    { weight: 6, arbitrary: row(STATES).map((v) => tableAtom(`state[${v}]`, true, false, (s) => v[s])) },
    { weight: 3, arbitrary: row(ACTIONS + 1).map((v) => tableAtom(`action[${v}]`, false, true, (_, a) => v[a + 1])) },
    { weight: 1, arbitrary: row(12).map((v) => tableAtom(`both[${v}]`, true, true, (s, a) => v[4 * s + a + 1])) },
    { weight: 1, arbitrary: value.map((v) => tableAtom(String(v), false, false, () => v)) },
  );
}

const always = (operand) => ({ kind: "always", operand });
const eventually = (operand) => ({ kind: "eventually", operand });

function arbitraryFormula(atom, depth) {
  if (depth === 0) return atom;
  const part = fc.oneof({ weight: 1, arbitrary: atom }, { weight: 3, arbitrary: arbitraryFormula(atom, depth - 1) });
  return fc.oneof(
    fc.record({ kind: fc.constantFrom("not", "always", "eventually"), operand: part }),
    fc.record({ kind: fc.constantFrom("and", "or"), operands: fc.array(part, { minLength: 2, maxLength: 3 }) }),
    fc.record({ kind: fc.constantFrom("implies", "until", "until", "iff"), left: part, right: part }),
    part.chain((operand) => fc.constantFrom(always(eventually(operand)), eventually(always(operand)))),
  );
}

/** A table in which anything can follow, to try the continuations of a finite prefix after one real step. */
const anything = {
  starts: [0, 1, 2],
  edges: [0, 1, 2].flatMap((from) => [0, 1, 2].map((to) => ({ from, to, action: (from + 2 * to) % ACTIONS }))),
};
const continuations = [...fairRuns(anything, 2)];

function confirm(table, formula, { verdict, counterexample }) {
  const run = tableRun(table, alphabet, counterexample.execution);
  // The conjunct that is reported need not be the first to be evaluated, and another may fail or be false.
  const outcomes =
    conjunctsOf(formula).length > 1 || run.loop === null ? [false, "fails"] : [verdict === "error" && "fails"];
  if (run.loop !== null) {
    expect(isFair(table, run)).toBe(true);
    expect(outcomes).toContain(evaluateOnLasso(formula, run));
    return;
  }
  const last = run.states.at(-1);
  const steps = table.edges.filter(({ from }) => from === last);
  const rests = continuations.flatMap((rest) => {
    if (rest.edges.length === 0 && rest.states[0] === last) return [rest];
    return steps
      .filter(({ to }) => to === rest.states[0])
      .map((step) => ({ states: [last, ...rest.states], edges: [step, ...rest.edges], loop: rest.loop + 1 }));
  });
  for (const rest of rests) {
    const whole = {
      states: [...run.states, ...rest.states.slice(1)],
      edges: [...run.edges, ...rest.edges],
      loop: run.edges.length + rest.loop,
    };
    expect(outcomes).toContain(evaluateOnLasso(formula, whole));
  }
}

function isBadPrefix(system, formula, { states, edges }) {
  const run = {
    states: states.map((state) => Int32Array.of(state)),
    actions: edges.map(({ action }) => action),
    loop: null,
  };
  return !new Evaluation(run, system).values(formula)[0].true;
}

/** Whatever is reported is confirmed, and where nothing is, no short fair execution says otherwise. */
function agreeWithNaive(tables, formulas, seed, numRuns) {
  const seen = new Map();
  fc.assert(
    fc.property(tables, formulas, (table, formula) => {
      const system = tableSystem("A", table, alphabet);
      const [result] = checkProperties([{ kind: "property", subject: "A", name: "P", span, system, formula }]);
      const { verdict, counterexample } = result;
      const { loop, steps } = counterexample?.execution ?? {};
      const shape = counterexample && (loop === null ? " prefix" : loop === steps.length ? " quiescent" : " lasso");
      seen.set(verdict + (shape ?? ""), (seen.get(verdict + (shape ?? "")) ?? 0) + 1);
      if (counterexample !== undefined) return confirm(table, formula, result);
      const isCut = [...prefixes(table, STATES)].some(({ states }) => table.cut?.includes(states.at(-1)));
      expect(verdict).toBe(isCut ? "bounded" : "holds");
      expect([...fairRuns(table, STEPS)].find((run) => evaluateOnLasso(formula, run) !== true)).toBeUndefined();
      expect([...prefixes(table, STATES)].find((prefix) => isBadPrefix(system, formula, prefix))).toBeUndefined();
    }),
    { seed, numRuns: SCALE * numRuns },
  );
  return seen;
}

const tables = arbitraryTable(STATES, ACTIONS, 7);
const atoms = arbitraryAtom(fc.boolean());

test("verdicts agree with a naive evaluation on lassos", () => {
  const seen = agreeWithNaive(tables, arbitraryFormula(atoms, 3), 1, 2500);
  expect([...seen.keys()].sort()).toEqual(["holds", "violated lasso", "violated prefix", "violated quiescent"]);
  expect(Math.min(...seen.values())).toBeGreaterThan(100);
});

test("and for combinations of fairness conditions", () => {
  const limit = atoms.chain((atom) => fc.constantFrom(always(eventually(atom)), eventually(always(atom))));
  const junction = (kind, part) =>
    fc.array(part, { minLength: 1, maxLength: 3 }).map((operands) => ({ kind, operands }));
  const formulas = junction("or", junction("and", junction("or", limit)));
  const busy = tables.map((table) => ({ ...table, tasks: [...table.tasks, { strong: false, actions: [0, 1, 2] }] }));
  const seen = agreeWithNaive(busy, formulas, 2, 1000);
  expect(Math.min(seen.get("holds"), seen.get("violated lasso"))).toBeGreaterThan(50);
});

test("and under a constraint", () => {
  const cutTables = fc.tuple(tables, fc.constantFrom([1], [2])).map(([table, cut]) => ({ ...table, cut }));
  expect(agreeWithNaive(cutTables, arbitraryFormula(atoms, 2), 3, 1000).get("bounded")).toBeGreaterThan(100);
});

test("and where atoms can fail, which matters only if no guard protects them", () => {
  const failing = arbitraryAtom(fc.constantFrom(true, true, true, false, false, false, "fails"));
  const seen = agreeWithNaive(tables, arbitraryFormula(failing, 3), 4, 1500);
  expect(Math.min(seen.get("holds"), seen.get("error prefix"))).toBeGreaterThan(100);
  expect(seen.get("error lasso")).toBeGreaterThan(0);
});

test("a counterexample to `always p` is as short as one to the invariant", () => {
  const stateAtoms = atoms.filter(({ readsAction }) => !readsAction);
  fc.assert(
    fc.property(tables, fc.subarray([1, 2]), stateAtoms, (whole, cut, atom) => {
      const table = { ...whole, cut };
      const system = tableSystem("A", table, alphabet);
      const [result] = checkProperties([
        { kind: "property", subject: "A", name: "P", span, system, formula: always(atom) },
      ]);
      const shortest = [...prefixes(table, STATES)].find(({ states }) => !atom.value(states.at(-1)));
      expect(result.counterexample?.execution.steps.length).toBe(shortest?.edges.length);
    }),
    { seed: 5, numRuns: 300 },
  );
});

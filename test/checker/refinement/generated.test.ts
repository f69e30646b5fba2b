import fc from "fast-check";
import { expect, test } from "vitest";
import { checkImplements, checkSimulation } from "../../../checker/refinement/index.js";
import { arbitraryTable, letters, prefixes, span, tableRun, tableSystem } from "../temporal/support/tables.js";

const STATES = 3;
const alphabet = letters(4);
const kinds = ["internal", "internal", "output", "input"];
const isHidden = (action) => kinds[action] === "internal";
const table = (edges) => arbitraryTable(STATES, alphabet.length, edges).map((each) => ({ ...each, kinds }));

function assertion(left, right) {
  const [system, target] = [tableSystem("A", left, alphabet), tableSystem("B", right, alphabet)];
  return { subject: "A", name: "refinement", span, system, target };
}

/** Where the fragments from a state end that have a given trace. */
function ends({ edges }, state, trace, idle = 0) {
  const further = edges.flatMap(({ from, action, to }) => {
    if (from !== state) return [];
    if (isHidden(action)) return idle < STATES - 1 ? ends({ edges }, to, trace, idle + 1) : [];
    return action === trace[0] ? ends({ edges }, to, trace.slice(1)) : [];
  });
  return [...new Set(trace.length === 0 ? [state, ...further] : further)];
}

const traceOf = (edges) => edges.map(({ action }) => action).filter((action) => !isHidden(action));
const reachable = (each) => [...new Set([...prefixes(each, STATES - 1)].map(({ states }) => states.at(-1)))];

test("`implements` finds a shortest execution whose trace the other side lacks", () => {
  const STEPS = 4;
  const lengths = new Set();
  fc.assert(
    fc.property(table(6), table(10), (left, right) => {
      const offends = ({ edges }) => right.starts.every((start) => ends(right, start, traceOf(edges)).length === 0);
      const shortest = [...prefixes(left, STEPS)].find(offends)?.edges.length;
      const { verdict, counterexample } = checkImplements({ ...assertion(left, right), kind: "implements" });
      lengths.add(shortest);
      if (verdict === "holds") return shortest === undefined;
      const run = tableRun(left, alphabet, counterexample.execution);
      expect(offends(run)).toBe(true);
      return shortest === (run.edges.length > STEPS ? undefined : run.edges.length);
    }),
    { seed: 1, numRuns: 1200 },
  );
  expect(lengths).toEqual(new Set([undefined, 1, 2, 3, 4]));
});

test("`forward simulation` agrees with the definition, over all related pairs of reachable states", () => {
  const row = fc.oneof(fc.subarray([0, 1, 2], { minLength: 1 }), fc.subarray([0, 1, 2], { maxLength: 1 }));
  const verdicts = new Map();
  fc.assert(
    fc.property(table(4), table(12), fc.tuple(row, row, row), (left, right, related) => {
      const isMatched = ({ action, to }, partner) =>
        ends(right, partner, traceOf([{ action }])).some((end) => related[to].includes(end));
      const partners = (state) => reachable(right).filter((partner) => related[state].includes(partner));
      const isStuck = (edge) => partners(edge.from).some((partner) => !isMatched(edge, partner));
      const isAlone = (start) => !right.starts.some((partner) => related[start].includes(partner));
      const steps = left.edges.filter(({ from }) => reachable(left).includes(from));
      const relation = {
        functional: related.every((each) => each.length <= 1),
        holds: (a, b) => related[a[0]].includes(b[0]),
        explain: () => ({ conjunct: "related", span, bindings: [] }),
      };
      const { verdict, counterexample } = checkSimulation({ ...assertion(left, right), kind: "simulation", relation });
      verdicts.set(verdict, (verdicts.get(verdict) ?? 0) + 1);
      expect(verdict).toBe(left.starts.some(isAlone) || steps.some(isStuck) ? "violated" : "holds");
      if (verdict === "holds") return;
      const { states, edges } = tableRun(left, alphabet, counterexample.execution);
      expect(edges.length === 0 ? isAlone(states[0]) : isStuck(edges.at(-1))).toBe(true);
    }),
    { seed: 2, numRuns: 1500 },
  );
  expect(Math.min(verdicts.get("holds"), verdicts.get("violated"))).toBeGreaterThan(200);
});

import fc from "fast-check";
import { expect, test } from "vitest";
import { Budget, Stopped } from "../../../checker/search/budget.js";
import { exploreGraph } from "../../../checker/search/graph.js";
import { FairCycles, lassoThrough } from "../../../checker/temporal/cycles.js";
import { edgeFairness } from "../../../checker/temporal/fairness.js";
import { isStronglyConnected, subsets } from "./support/naive.js";

/** Every state is a start state, so the graph keeps their numbers. An action is the index of its edge. */
function build(size, edges, conditions) {
  const graph = exploreGraph({
    width: 1,
    initial: () => Array.from({ length: size }, (_, state) => Int32Array.of(state)),
    steps(state, out) {
      for (const [action, edge] of edges.entries()) {
        if (edge.from === state[0]) out.add(action, state, Int32Array.of(edge.to));
      }
    },
  });
  return { graph, fairness: edgeFairness(graph, conditions, (edge) => edges[graph.edgeAction[edge]].takes) };
}

function findFairLasso(graph, fairness, { edges = undefined, required = [] } = {}) {
  const cycles = new FairCycles(graph, fairness);
  const candidates = [...cycles.components(cycles.region(undefined, edges))]
    .filter((component) => required.every((test) => cycles.someEdge(component, test)))
    .map((component) => ({ component, required }));
  const cycle = cycles.shortest(candidates, (state) => graph.pathTo(state).actions.length);
  return cycle && lassoThrough(graph, cycle);
}

function isFair(loop, edges, conditions) {
  return conditions.every((strength, condition) => {
    const takes = (edge) => edge.takes.includes(condition);
    const enabled = ({ from }) => edges.some((edge) => edge.from === from && takes(edge));
    if (loop.some(takes)) return true;
    return strength === "weak" ? !loop.every(enabled) : strength === "strong" && !loop.some(enabled);
  });
}

test("finds a fair cycle exactly where some set of edges is one", () => {
  const state = fc.nat(3);
  const edge = fc.record({
    from: state,
    to: state,
    takes: fc.subarray([0, 1, 2]),
    kept: fc.nat(4),
    wanted: fc.boolean(),
  });
  const strength = fc.constantFrom("weak", "strong", "strong", "unconditional");
  const answers = [0, 0];
  fc.assert(
    fc.property(
      fc.array(edge, { minLength: 3, maxLength: 9 }),
      fc.tuple(strength, strength, strength),
      (edges, conditions) => {
        const { graph, fairness } = build(4, edges, conditions);
        const suits = (loop) =>
          loop.every(({ kept }) => kept > 0) && loop.some(({ wanted }) => wanted) && isFair(loop, edges, conditions);
        const lasso = findFairLasso(graph, fairness, {
          edges: (at) => edges[graph.edgeAction[at]].kept > 0,
          required: [(at) => edges[graph.edgeAction[at]].wanted],
        });
        answers[Number(lasso !== null)]++;
        expect(lasso !== null).toBe(subsets(edges).some((loop) => suits(loop) && isStronglyConnected(loop)));
        if (lasso === null) return;
        const taken = lasso.actions.map((action) => edges[action]);
        expect(taken.map(({ from, to }) => [from, to])).toEqual(taken.map((_, at) => lasso.states.slice(at, at + 2)));
        expect(lasso.states.at(-1)).toBe(lasso.states[lasso.loop]);
        expect(suits(taken.slice(lasso.loop))).toBe(true);
      },
    ),
    { seed: 1, numRuns: 3000 },
  );
  expect(Math.min(...answers)).toBeGreaterThan(500);
});

test("leaves out the part of a component that the loop does not need", () => {
  const ring = [0, 1, 2, 3].map((from) => ({ from, to: (from + 1) % 4, takes: [] }));
  const { graph, fairness } = build(4, [...ring, { from: 2, to: 2, takes: [0] }], ["unconditional"]);
  expect(findFairLasso(graph, fairness)).toEqual({ states: [2, 2], actions: [4], loop: 0 });
});

const LENGTH = 200_000;
const ring = () =>
  exploreGraph({
    width: 1,
    initial: () => [Int32Array.of(0)],
    steps: (state, out) => out.add(0, state, Int32Array.of((state[0] + 1) % LENGTH)),
  });

test("does not recurse on the length of a cycle", () => {
  const graph = ring();
  const fairness = edgeFairness(graph, ["strong"], () => [0]);
  expect(findFairLasso(graph, fairness).actions.length).toBe(LENGTH);
});

test("throws, rather than answer, when the budget runs out", () => {
  const graph = ring();
  const fairness = edgeFairness(graph, [], () => []);
  expect(() => [...new FairCycles(graph, fairness, new Budget({ deadline: 0 })).components()]).toThrow(Stopped);
});

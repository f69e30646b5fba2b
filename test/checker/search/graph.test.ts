import fc from "fast-check";
import { expect, test } from "vitest";
import { CUT, exploreGraph } from "../../../checker/search/graph.js";
import { successors } from "../../../spec/steps.js";
import { fail, generated, grid, naiveLevels, orFailure, scrambled } from "./support/spaces.js";

test("states, edges and paths agree with a naive search", () => {
  const bounds = fc.option(fc.nat(5), { nil: undefined, freq: 2 });
  fc.assert(
    fc.property(generated, fc.array(fc.nat(60), { maxLength: 4 }), bounds, ({ space, predicate }, cutAt, depth) => {
      const constraint = predicate(cutAt);
      const graph = exploreGraph(space, { constraint, limits: { depth } });
      const levels = naiveLevels(space, constraint).slice(0, depth === undefined ? undefined : depth + 1);
      const visits = levels.flat().filter(({ within }) => within);
      const failing = visits.findIndex(({ state }) => orFailure(() => successors(space, state)) === "failed");
      expect(graph.error?.state ?? -1).toBe(failing);
      expect(graph.expanded).toBe(failing < 0 ? visits.length : failing);
      for (const [id, { state, path }] of visits.slice(0, graph.expanded).entries()) {
        expect([graph.state(id), graph.find(state), graph.pathTo(id).actions]).toEqual([state, id, path]);
        const edges = successors(space, state).map((step) => {
          const target = visits.findIndex((visit) => String(visit.state) === String(step.state));
          if (target < 0) expect(constraint(step.state) ? graph.cut.depth : graph.cut.constraint).toBe(true);
          return [step.action, target < 0 ? CUT : target];
        });
        const [from, to] = graph.edgeStart.subarray(id);
        expect(
          [...graph.edgeAction.subarray(from, to)].map((action, k) => [action, graph.edgeTarget[from + k]]),
        ).toEqual(edges);
      }
    }),
    { seed: 3, numRuns: 300 },
  );
});

test("a graph that is expanded in batches has the edges of a naive search, up to a failure", () => {
  fc.assert(
    fc.property(scrambled(32_000, 36_000), ({ space, idOf }) => {
      const constraint = (state: Int32Array) => idOf(state) % 11 !== 7;
      const visits = naiveLevels(space, constraint).flatMap((level) => level.filter(({ within }) => within));
      const numbers = new Map(visits.map(({ state }, id) => [idOf(state), id]));
      const failing = visits.length - 1001;
      const steps = (state, out) => {
        space.steps(state, out);
        if (numbers.get(idOf(state)) === failing) fail();
      };
      const graph = exploreGraph({ ...space, steps }, { constraint });
      const targets = visits
        .slice(0, failing)
        .map(({ state }) => successors(space, state).map((step) => numbers.get(idOf(step.state)) ?? CUT));
      const found = targets.map((_, id) => graph.edgeTarget.subarray(graph.edgeStart[id], graph.edgeStart[id + 1]));
      expect(failing).toBeGreaterThan(20_000);
      expect([graph.error?.state, graph.expanded]).toEqual([failing, failing]);
      expect(found.findIndex((each, id) => String(each) !== String(targets[id]))).toBe(-1);
    }),
    { seed: 4, numRuns: 2 },
  );
});

test("a large graph is packed as it grows, and each state keeps its number", () => {
  const graph = exploreGraph(grid(3, 44, 1021));
  expect(graph).toMatchObject({
    size: 45 ** 3,
    depth: 3 * 44,
    stopped: null,
    cut: { constraint: false, depth: false },
  });
  expect(graph.edgeStart[graph.size]).toBe(3 * 45 ** 3);
  for (let id = 0; id < graph.size; id += 97) expect(graph.find(graph.state(id))).toBe(id);
  expect([graph.find(Int32Array.of(1, 0, 0)), graph.find(Int32Array.of(2 ** 30, 0, 0))]).toEqual([-1, -1]);
});

test("the limit on states is exact", () => {
  expect(exploreGraph(grid(2, 9), { limits: { maxStates: 100 } })).toMatchObject({ size: 100, stopped: null });
  expect(exploreGraph(grid(2, 9), { limits: { maxStates: 99 } })).toMatchObject({ size: 99, stopped: "states" });
});

test("memory and time stop an endless graph", () => {
  expect(exploreGraph(grid(3, 2 ** 20), { limits: { maxMemory: 1 } }).stopped).toBe("memory");
  expect(exploreGraph(grid(3, 2 ** 20), { limits: { deadline: Date.now() + 20 } }).stopped).toBe("time");
});

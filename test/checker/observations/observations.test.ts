import { describe, expect, test } from "vitest";
import { parseTrace } from "../../../checker/detectors/text.js";
import { fairBranches, isFairBranch } from "../../../checker/observations/branches.js";
import { findDefect } from "../../../checker/observations/defects.js";
import { finiteObservations, periodicObservations } from "../../../checker/observations/enumerate.js";
import { ExplicitGraph } from "../../../checker/observations/graph.js";
import {
  distinctSuccessors,
  findVertex,
  firstSuccessor,
  firstVertices,
  futureClass,
  hasEdge,
  liveLocations,
  makeObservation,
  type Observation,
  prefixOfSize,
  vertexAt,
  vertexName,
} from "../../../checker/observations/observation.js";
import {
  insert,
  isPrefix,
  limit,
  observationKey,
  sameObservation,
  union,
} from "../../../checker/observations/operations.js";
import { formatObservation, parseObservation } from "../../../checker/observations/text.js";
import { compatibleTraces, isCompatible, viability } from "../../../checker/observations/viability.js";
import { allLassos, arbitraryJudge, fakeDetector, READS_ALL, view, words, written } from "../detectors/reference.js";

const two = fakeDetector(2, 2);
const read = (text: string) => parseObservation(text, two);
const finiteUpTo = (alphabet: typeof two, size: number) =>
  Array.from({ length: size + 1 }, (_, at) => [...finiteObservations(alphabet, at)]).flat();
const shapes = [
  ...periodicObservations(fakeDetector(2, 1), { stem: 4, block: 3 }),
  ...periodicObservations(fakeDetector(3, 1), { stem: 2, block: 3 }),
];

/** The first vertices of each location with their edges, whatever the written order. */
function picture(observation: Observation, depth = 14) {
  const graph = firstVertices(observation, 6 * depth).filter(({ index }) => index <= depth);
  return graph
    .map(({ location, index, output, clock }) => [location, index, output, clock].join())
    .sort()
    .join(" ");
}

describe("enumeration", () => {
  test.each([
    [2, [2, 5, 14, 42, 132, 429]],
    [3, [3, 12, 58, 321, 1968]],
  ])("with one output value and n = %i there are %j finite observations", (n, counts) => {
    const all = counts.map((_, at) => [...finiteObservations(fakeDetector(n, 1), at + 1)]);
    expect(all.map(({ length }) => length)).toEqual(counts);
    expect(all.map((some) => new Set(some.map((one) => observationKey(one))).size)).toEqual(counts);
    expect(all.flat().filter((one) => ExplicitGraph.of(one).defect())).toEqual([]);
  });

  test("infinite ones come once each, and are all the clock assignments whose unrolling has the five properties", () => {
    const expected = new Set<string>();
    for (const size of [1, 2, 3, 4]) {
      for (const outputs of words([0, 1, 2], size)) {
        for (const others of words([0, 1, 2, 3].slice(0, size), size)) {
          const counts = [0, 0];
          const drafts = outputs.map((output, at) => {
            const own = output >> 1;
            return {
              location: own + 1,
              output,
              clock: [others[at], others[at]].with(own, counts[own]++),
              fits: others[at] <= counts[1 - own],
            };
          });
          if (!drafts.every(({ fits }) => fits)) continue;
          for (let stem = Math.max(0, size - 2); stem <= Math.min(2, size - 1); stem++) {
            const candidate = makeObservation(2, drafts.slice(0, stem), drafts.slice(stem));
            const graph = ExplicitGraph.of(candidate, 12);
            const isSeen = liveLocations(candidate).every((live) =>
              candidate.vertices.every((from) => graph.at(live).some((to) => graph.hasEdge(from, to))),
            );
            expect(findDefect(candidate) === undefined).toBe(graph.defect() === undefined && isSeen);
            if (graph.defect() === undefined && isSeen) expected.add(picture(candidate));
          }
        }
      }
    }
    const found = [...periodicObservations(two, { stem: 2, block: 2, output: (output) => output < 3 })];
    expect(found.map((one) => picture(one)).sort()).toEqual([...expected].sort());
  });

  test("longer lags are transitive in every repetition", () => {
    expect(shapes.filter((one, at) => at % 5 === 0 && ExplicitGraph.of(one, 20).defect())).toEqual([]);
  });
});

describe("queries", () => {
  test("successors and future classes agree with a long unrolling", () => {
    for (const observation of shapes.filter((_, at) => at % 3 === 0)) {
      const vertices = firstVertices(observation, 60);
      expect(vertices.map(({ location, index }) => findVertex(observation, location, index))).toEqual(vertices);
      const future = (position: number) =>
        vertices
          .slice(position, position + 25)
          .map((to) => `${to.output} ${hasEdge(vertices[position], to)}`)
          .join();
      for (const tag of [null, ...vertices.slice(0, 12)]) {
        if (tag) expect(future(tag.position)).toBe(future(futureClass(observation, tag.position)));
        for (let location = 1; location <= observation.n; location++) {
          const later = vertices.filter((to) => to.location === location && (tag === null || hasEdge(tag, to)));
          const classes = later.map(({ position }) => futureClass(observation, position));
          const firsts = later.filter((_, at) => classes.indexOf(classes[at]) === at).map(({ position }) => position);
          expect(firstSuccessor(observation, tag, location)?.position).toBe(later[0]?.position);
          expect(
            distinctSuccessors(observation, tag, location)
              .map(({ position }) => position)
              .join(),
          ).toBe(firsts.join());
        }
      }
    }
  });

  test("a lag reaches across repetitions", () => {
    const observation = read("1:0 2:0 after() | 1:0 after() 2:0 after()");
    expect(vertexAt(observation, 8).clock).toEqual([4, 3]);
    expect(vertexName(firstSuccessor(observation, vertexAt(observation, 8), 2) ?? vertexAt(observation, 0))).toBe(
      "2#7",
    );
  });
});

describe("operations", () => {
  const small = finiteUpTo(two, 3);
  const same = (a: ExplicitGraph, b: ExplicitGraph) => a.isPrefixOf(b) && b.isPrefixOf(a);

  test("prefix, union and insertion on clocks agree with those on explicit graphs", () => {
    const graphs = small.map((one) => ExplicitGraph.of(one));
    small.forEach((a, i) => {
      const vertex = { location: 2, index: graphs[i].at(2).length + 1, output: 3 };
      expect(same(ExplicitGraph.of(insert(a, 2, 3)), graphs[i].insert(vertex))).toBe(true);
      const wrong = small.filter((b, j) => {
        const [joined, expected] = [union(a, b), graphs[i].union(graphs[j])];
        const consistent =
          expected.defect() === undefined && graphs[i].isPrefixOf(expected) && graphs[j].isPrefixOf(expected);
        const unionAgrees = joined ? !findDefect(joined) && same(ExplicitGraph.of(joined), expected) : !consistent;
        return !unionAgrees || isPrefix(a, b) !== graphs[i].isPrefixOf(graphs[j]);
      });
      expect(wrong).toEqual([]);
    });
  });

  test("two successive prefixes give back the limit", () => {
    for (const whole of shapes) {
      const block = whole.vertices.length - whole.loop;
      const [first, second] = [whole.loop + 1, whole.loop + 1 + 2 * block].map((size) => prefixOfSize(whole, size));
      expect(isPrefix(second, whole) && sameObservation(limit(first, second), whole)).toBe(true);
    }
    expect(sameObservation(read("| 1:0 1:1 1:0"), read("| 1:0 1:1"))).toBe(false);
    expect(isPrefix(read("| 1:0"), read("1:0 1:0 1:0"))).toBe(false);
    expect(() => limit(read("1:0"), read("1:1 1:0"))).toThrow(RangeError);
    expect(() => insert(read("| 1:0"), 1, 0)).toThrow(RangeError);
  });

  const [a, b, c, other] = [1, 2, 3, 1].map((index, at) => ({ location: 1, index, output: at === 3 ? 1 : 0 }));
  test.each([
    ["property 1", [a, other], []],
    ["property 2", [b], []],
    ["property 3", [a, b], []],
    [
      "property 5",
      [a, b, c],
      [
        [a, b],
        [b, c],
      ],
    ],
    [
      "cycle",
      [a, b],
      [
        [a, b],
        [b, a],
        [a, a],
        [b, b],
      ],
    ],
    [
      undefined,
      [a, b, c, a],
      [
        [a, b],
        [b, c],
        [a, c],
      ],
    ],
  ] as const)("an explicit graph's defect is %s", (defect, vertices, edges) => {
    expect(new ExplicitGraph(vertices, edges).defect()).toBe(defect);
  });
});

describe("text", () => {
  test("every observation reads back as it was written", () => {
    for (const observation of [...shapes, ...finiteUpTo(fakeDetector(3, 1), 4)]) {
      const detector = fakeDetector(observation.n, 1);
      expect(parseObservation(formatObservation(observation, detector), detector)).toEqual(observation);
    }
  });

  test("a chain needs no `after`, and implied edges are left out", () => {
    expect(formatObservation(read("1:0 2:1 after(1#1) | 2:0 after(1#1, 2#1)"), two)).toBe("1:0 2:1 | 2:0");
    expect(formatObservation(read("1:0 1:0 1:1 2:0 after(1#1 1#2)"), two)).toBe("1:0 1:0 1:1 2:0 after(1#2)");
  });

  test.each([
    ["1:0 crash(2) | 1:0", /1:5: error: an observation has no crashes/],
    ["1:0 2:0 after(1#2)", /1:15: error: no vertex 1#2 is written before/],
    ["1:0 2:0 after(1#0)", /1:15: error: no vertex 1#0/],
    ["1:0 2:0 after(3#1)", /1:15: error: there is no location 3/],
    ["1:0 2:0 after(1)", /1:16: error: expected `#`/],
    ["1:0 2:0 after(1#1", /1:18: error: expected a vertex .* the end/],
    ["1:0 | 2:0 after()", /1:1: error: location 2 is live, but none of its vertices comes after 1#1/],
    ["1:0 1:0 | 2:0 after() 1:0 after() 2:0", /1:11: error: when the block repeats, this vertex becomes 2#3/],
  ])("%s is refused", (text, message) => {
    expect(() => read(text)).toThrow(message);
  });
});

describe("viability", () => {
  const observations = [...finiteUpTo(two, 2), ...periodicObservations(two, { stem: 1, block: 2 })];
  const lassos = [2, 3, 4].flatMap((length) => allLassos(two, length));

  /** Reads the k-th output at a location as its k-th vertex, for many passes. */
  function listsInOrder(observation: Observation, trace: (typeof lassos)[number]) {
    const counts = [0, 0];
    const inOrder = written(trace, 12).every((event) => {
      if (event < 0) return true;
      const vertex = findVertex(observation, (event >> 1) + 1, counts[event >> 1] + 1);
      const ready = vertex?.output === event && vertex.clock.every((seen, at) => seen <= counts[at]);
      counts[event >> 1]++;
      return ready;
    });
    const isComplete = (column: readonly unknown[], at: number) =>
      observation.period[at] > 0 ? counts[at] >= 12 : counts[at] === column.length;
    return inOrder && observation.byLocation.every(isComplete);
  }

  test("compatibility agrees with a long unrolling", () => {
    for (const observation of observations) {
      expect(
        lassos.filter((trace) => isCompatible(observation, two, trace) !== listsInOrder(observation, trace)),
      ).toEqual([]);
    }
  });

  test("an observation is viable exactly if some ordering with some crashes is allowed", () => {
    const verdicts = new Set<string>();
    for (const observation of observations) {
      const listed = [...compatibleTraces(observation, two, 3)];
      expect(listed.filter((trace) => !listsInOrder(observation, trace))).toEqual([]);
      const views = new Set(
        [...listed, ...lassos.filter((t) => listsInOrder(observation, t))].map((t) => view(two, t)),
      );
      const judges = [1, 2, 3].map((seed) => (seen: string) => !arbitraryJudge(seed, 4)(seen));
      for (const judge of [...judges, ...[...views].map((only) => (seen: string) => seen === only)]) {
        const { verdict } = viability(observation, fakeDetector(2, 2, READS_ALL, judge));
        expect(verdict).toBe([...views].some(judge) ? "viable" : "not-viable");
        verdicts.add(verdict);
      }
    }
    expect(verdicts.size).toBe(2);
  });

  test("a trace whose locations run at other speeds is not compatible", () => {
    const observation = read("1:0 1:0 1:0 2:0 after() 2:0 after() | 1:0 after() 2:0 after()");
    expect(isCompatible(observation, two, parseTrace("| 2:0 2:0 1:0 1:0", two))).toBe(true);
    expect(isCompatible(observation, two, parseTrace("| 1:0 1:0 1:0 2:0 2:0", two))).toBe(false);
  });
});

describe("fair branches", () => {
  test("a chain has one for each choice of early vertices and each loop that visits both locations", () => {
    expect([...fairBranches(read("1:1 | 1:0 2:0"))]).toHaveLength(2 ** 3);
    expect([...fairBranches(read("1:1 | 1:0 2:0"), 2)]).toHaveLength(2 ** 3 * 3 * 3);
    expect([...fairBranches(read("1:0 2:0"))]).toEqual([]);
  });

  test("through concurrent rounds, a branch must skip some to change location", () => {
    const observation = read("| 1:0 2:0 after()");
    expect([...fairBranches(observation)]).toEqual([]);
    expect(isFairBranch(observation, { stem: [], loop: [0, 3], blocks: 2 })).toBe(true);
    expect(isFairBranch(observation, { stem: [], loop: [0, 3], blocks: 1 })).toBe(false);
    expect(isFairBranch(observation, { stem: [], loop: [0], blocks: 1 })).toBe(false);
  });
});

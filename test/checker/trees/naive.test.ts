import fc from "fast-check";
import { expect, test } from "vitest";
import { periodicObservations } from "../../../checker/observations/enumerate.js";
import { firstVertices, makeObservation, type Observation } from "../../../checker/observations/observation.js";
import { firstGadget } from "../../../checker/trees/first.js";
import { type GadgetReading, gadgetNames, sameGadget } from "../../../checker/trees/gadgets.js";
import { edgeName, type TreeNode, weightOf } from "../../../checker/trees/node.js";
import { rankedNodes, rankingOf } from "../../../checker/trees/ranking.js";
import { stabilisation } from "../../../checker/trees/stabilisation.js";
import { ExecutionTree } from "../../../checker/trees/tree.js";
import type { Algorithm } from "../../../spec/system.js";
import { type NaiveNode, naiveTree } from "./naive.js";
import { algorithm, FAULTY, nodeAt } from "./support.js";

const algorithms = fc.constantFrom("rotating", "eager", "system-b").map((name) => algorithm(name));

/** Each vertex sees its own location's last, and with `sees` also some vertex before it. */
function drafts({ n, detector }: Algorithm, picks: { output: number; sees: number }[]) {
  const made: { location: number; output: number; clock: number[]; reach: number[] }[] = [];
  for (const { output: pick, sees } of picks) {
    const output = pick % detector.outputs.length;
    const { location } = detector.outputs[output];
    const before = sees === 0 ? made : [made.findLast((v) => v.location === location), made.at(-sees)];
    const clock = Array.from({ length: n }, (_, at) => Math.max(0, ...before.map((v) => v?.reach[at] ?? 0)));
    made.push({ location, output, clock, reach: clock.with(location - 1, clock[location - 1] + 1) });
  }
  return made;
}

const picks = (minLength: number, maxLength: number) =>
  fc.array(fc.record({ output: fc.nat(23), sees: fc.constantFrom(0, 0, 1, 2, 3, 20) }), { minLength, maxLength });

/** `size` vertices stand for an infinite observation, which is enough for the nodes that are compared. */
function compare(of: Algorithm, observation: Observation, weight: number, size = Number.POSITIVE_INFINITY) {
  const tree = new ExecutionTree(of, observation);
  const naive = naiveTree(of, firstVertices(observation, size));
  const horizon = tree.infinite ? 3 : undefined;
  const walk = (node: TreeNode, twin: NaiveNode, depth: number) => {
    expect([tree.valence(node), node.decided], String(twin.path)).toEqual([naive.valence(twin), twin.decided]);
    expect(String(tree.configurations.state(node.configuration))).toBe(String(twin.state));
    if (depth === 0) return;
    const children = tree.children(node, horizon);
    const twins = new Map(naive.children(twin).map((child) => [child.path.at(-1), child]));
    if (!tree.infinite) expect(children.map(edgeName).sort()).toEqual([...twins.keys()].sort());
    for (const child of children) walk(child, twins.get(edgeName(child)) as NaiveNode, depth - 1);
  };
  walk(tree.root, naive.root, 2);

  const nodes = naive.ranked(weight);
  expect(rankingOf(tree).countLighter(weight + 1)).toBe(BigInt(nodes.length));
  for (let rank = 0; rank < nodes.length; rank += 1 + (rank >> 4)) {
    const node = nodeAt(tree, nodes[rank].path);
    expect([rankingOf(tree).rank(node), tree.valence(node)]).toEqual([BigInt(rank), naive.valence(nodes[rank])]);
  }

  let compared = 0;
  for (const reading of ["repaired", "printed"] as GadgetReading[]) {
    const found = firstGadget(tree, reading);
    const expected = naive.first(nodes, reading === "printed");
    if (found === null) expect(expected).toBeNull();
    else if (rankedNodes(found).every((node) => weightOf(node) <= weight)) {
      expect({ ...gadgetNames(found), metric: found.metric }).toEqual(expected);
      compared++;
    } else if (expected !== null) expect(expected.metric).toBeGreaterThan(found.metric);
  }

  // From here on a finite tree answers from its quotient, and no longer by search.
  const { quotient } = tree;
  const configurations = new Set(Array.from({ length: quotient.size }, (_, id) => quotient.configuration(id)));
  expect(configurations.size).toBe(naive.configurations());
  walk(tree.root, naive.root, 2);
  return compared;
}

test("finite trees agree with the naive tree", () => {
  let gadgets = 0;
  const property = fc.property(algorithms, fc.oneof(picks(0, 5), picks(7, 11), picks(7, 11)), (of, chosen) => {
    gadgets += compare(of, makeObservation(2, drafts(of, chosen)), 5);
  });
  fc.assert(property, { seed: 10, numRuns: 36 });
  expect(gadgets).toBeGreaterThan(20);
});

test("a finite tree with three locations agrees with the naive tree", () => {
  const of = algorithm("eager", { n: 3 });
  const property = fc.property(picks(3, 5), (chosen) => void compare(of, makeObservation(3, drafts(of, chosen)), 3));
  // The naive distances ignore the height, so this is as large as they can afford.
  fc.assert(property, { seed: 11, numRuns: 1 });
});

test("searching and sweeping a finite tree agree with its quotient, whichever nodes are asked first", () => {
  const spinning = algorithm(FAULTY, { fault: "spinning" });
  const selfish = algorithm(FAULTY, { fault: "selfish" });
  const seen = new Set<string>();
  const subjects = fc.oneof(algorithms, fc.constantFrom(spinning, selfish));
  const property = fc.property(subjects, picks(6, 13), fc.boolean(), (of, chosen, deepestFirst) => {
    const observation = makeObservation(2, drafts(of, chosen));
    const [searched, explored] = [0, 1].map(() => new ExecutionTree(of, observation));
    const { quotient } = explored;
    expect([...searched.decisions()]).toEqual(Array.from({ length: quotient.size }, (_, id) => quotient.decided(id)));
    const nodes = [...explored.nodes({ merge: "twins", bottom: true })];
    if (deepestFirst) nodes.reverse();
    const valences = nodes.map((node) => explored.valence(node));
    expect(nodes.findIndex((node, at) => searched.valence(node) !== valences[at])).toBe(-1);
    for (const valence of valences) seen.add(valence);
  });
  fc.assert(property, { seed: 14, numRuns: 40 });
  expect(seen.size).toBe(4);
});

const periodic = [...periodicObservations(algorithm("eager").detector, { stem: 2, block: 2 })];

test("infinite trees agree with a long naive one, partial orders included", () => {
  let gadgets = 0;
  const property = fc.property(algorithms, fc.noBias(fc.nat(periodic.length - 1)), (of, at) => {
    gadgets += compare(of, periodic[at], 4, 22);
  });
  fc.assert(property, { seed: 12, numRuns: 10 });
  expect(gadgets).toBeGreaterThan(8);
});

test("the certificate holds far beyond its size, and prefixes need no guide", () => {
  let certified = 0;
  const property = fc.property(algorithms, picks(0, 8), picks(1, 3), (of, stem, block) => {
    const repeating = drafts(of, block).map(({ location, output }) => ({ location, output }));
    const tree = new ExecutionTree(of, makeObservation(2, drafts(of, stem), repeating));
    const first = firstGadget(tree);
    if (first === null) return;
    const { stableFrom, certificate, prefixes } = stabilisation(tree, first);
    for (const size of [...prefixes.keys(), certificate.size, certificate.size + 1, certificate.size + 9]) {
      const found = firstGadget(tree.prefix(size + 1));
      if (size < prefixes.length) expect(found?.metric).toBe(prefixes[size]?.metric);
      if (size + 2 >= stableFrom) expect(sameGadget(found, first)).toBe(size + 1 >= stableFrom);
      if (size + 1 >= certificate.size) expect(found?.ranks).toEqual(first.ranks);
    }
    certified++;
  });
  fc.assert(property, { seed: 13, numRuns: 24 });
  expect(certified).toBeGreaterThan(12);
});

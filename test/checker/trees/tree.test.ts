import { describe, expect, test } from "vitest";
import { parseTrace } from "../../../checker/detectors/text.js";
import { parseObservation } from "../../../checker/observations/text.js";
import { admit } from "../../../checker/trees/admission.js";
import { analyse } from "../../../checker/trees/analysis.js";
import { fairTreeBranches } from "../../../checker/trees/branches.js";
import { firstGadget } from "../../../checker/trees/first.js";
import { decisionGadgets, type GadgetReading } from "../../../checker/trees/gadgets.js";
import { isBottom } from "../../../checker/trees/node.js";
import { cantor, cantorSum, rankingOf } from "../../../checker/trees/ranking.js";
import { AlgorithmRejected, witness } from "../../../checker/trees/rejection.js";
import { fairRuns } from "../../../checker/trees/runs.js";
import { ExecutionTree } from "../../../checker/trees/tree.js";
import { formatAction } from "../../../spec/value.js";
import { algorithm, FAULTY, nodeAt, PSEUDO, treeOf } from "./support.js";

const faulty = (fault: string) => algorithm(FAULTY, { fault });

describe("admission", () => {
  function rejection(fault: string, text: string) {
    try {
      admit(treeOf(faulty(fault), text));
    } catch (error) {
      if (!(error instanceof AlgorithmRejected)) throw error;
      const { reason, witness } = error.rejection;
      return [reason, witness.execution.steps.map(({ action }) => formatAction(action)).join(" ")];
    }
    return null;
  }

  test.each([
    ["twoStarts", "not-deterministic", ""],
    ["twoOutcomes", "not-deterministic", ""],
    ["twoActions", "not-deterministic", "propose(0, 2) fd({1}, 2) send(0, 2, 1)"],
    ["undead", "acts-after-crash", "propose(0, 1) crash(1) send(0, 1, 2)"],
    ["woken", "acts-after-crash", expect.stringMatching(/crash\(1\) receive\(0, 2, 1\) send\(0, 1, 2\)$/)],
    ["overflow", "error", "fd({}, 1)"],
    ["selfish", "decides-both", expect.stringMatching(/decide\(0, .*decide\(1, |decide\(1, .*decide\(0, /)],
  ])("%s is rejected as %s", (fault, reason, actions) => {
    expect(rejection(fault, "| 2:{1} 1:{}")).toEqual([reason, actions]);
  });

  test("the same process without a fault is admitted", () => {
    expect(rejection("none", "| 2:{1} 1:{}")).toBeNull();
  });

  test("a finite tree is rejected only if it is tall enough to decide both values", () => {
    expect(rejection("selfish", "2:{1} 1:{} ".repeat(3))).toBeNull();
    expect(rejection("selfish", "2:{1} 1:{} ".repeat(4))?.[0]).toBe("decides-both");
  });
});

test("a quotient that is not finite stops at the limit, and a finite observation of it has a tree", () => {
  const limits = { maxStates: 20_000 };
  expect(() => treeOf(faulty("counting"), "| 1:{} 2:{}", { limits }).quotient).toThrow(/states/);
  expect(analyse(treeOf(faulty("counting"), "1:{} 2:{} ".repeat(4), { limits })).root).toBe("bivalent");
});

test("a process that can spin has valences in a tall finite tree", () => {
  const tree = treeOf(faulty("spinning"), "1:{} 2:{} ".repeat(40));
  expect(firstGadget(tree)).toMatchObject({ critical: 1, base: tree.root });
});

test("a child ranks before its parent where the index of the tag falls", () => {
  const tree = treeOf(algorithm("rotating"), "1:{} 1:{} 1:{} | 2:{1}");
  const [parent, child] = [["FD(1)#3"], ["FD(1)#3", "FD(2)#1"]].map((path) => rankingOf(tree).rank(nodeAt(tree, path)));
  expect(child).toBeLessThan(parent as bigint);
  expect(rankingOf(tree).rank(nodeAt(tree, ["Proc(1)"]))).toBeNull();
});

test("a node's rank depends on the tree", () => {
  const tree = treeOf(algorithm("rotating"), "1:{} | 2:{1}");
  const ranks = [tree.prefix(1), tree].map((each) => rankingOf(each).rank(nodeAt(each, ["FD(1)#1"])));
  expect(ranks[0]).toBeLessThan(ranks[1] as bigint);
});

test("in a finite tree a printed hook's l-edge can be bottom, and a repaired one's cannot", () => {
  const tree = treeOf(algorithm("rotating"), "1:{} 1:{} | 2:{1}").prefix(7);
  const hasBottomL = (reading: GadgetReading) => [...decisionGadgets(tree, reading)].some(({ l }) => isBottom(l));
  expect([hasBottomL("printed"), hasBottomL("repaired")]).toEqual([true, false]);
});

test("the sum of a pair is recovered from its code, however large", () => {
  for (const a of [0n, 1n, 2n, 7n, 10n ** 30n]) {
    for (const b of [0n, 1n, 5n, 10n ** 40n + 1n]) expect(cantorSum(cantor(a, b))).toBe(a + b);
  }
});

test("similarity modulo i allows a longer queue from i, in one direction only", () => {
  const tree = treeOf(algorithm("rotating"), "| 1:{} 2:{}");
  const [before, after] = [["Env(1,0)"], ["Env(1,0)", "Proc(1)"]].map((path) => nodeAt(tree, path));
  const modulo = (i: number) => [tree.similarModulo(before, after, i), tree.similarModulo(after, before, i)];
  expect([modulo(1), modulo(2)]).toEqual([
    [true, false],
    [false, false],
  ]);
  expect(tree.similarModulo(before, nodeAt(tree, ["Env(1,0)", "FD(1)#1"]), 1)).toBe(false);
});

test("a replica follows labels and tags, and is missing where the other tree has no such edge", () => {
  const tree = treeOf(algorithm("rotating"), "1:{} 1:{} | 2:{1}");
  const prefix = tree.prefix(2);
  expect(prefix.replica(nodeAt(tree, ["Env(2,0)", "FD(1)#2"]))).toMatchObject({ depth: 2, nonBottom: false });
  expect(prefix.replica(nodeAt(tree, ["FD(2)#1"]))).toBeNull();
  expect(prefix.replica(nodeAt(tree, ["Env(1,0)", "Proc(1)", "Chan(1,2)"]))).toBeNull();
  expect(tree.replica(nodeAt(prefix, ["FD(2)"]))).toBeNull();
});

test("a replica does not depend on which were asked for before", () => {
  const tree = treeOf(algorithm("eager"), "1:{} 1:{} | 2:{1}");
  const nodes = [...tree.nodes({ depth: 4, bottom: true, merge: "twins" })];
  const prefix = tree.prefix(3);
  const asked = [...nodes, ...nodes.toReversed(), ...nodes.map((_, at) => nodes[(at * 37) % nodes.length])];
  const replicas = asked.map((node) => prefix.replica(node));
  expect(replicas).toEqual(asked.map((node) => tree.prefix(3).replica(node)));
  expect(new Set(replicas.map((replica) => replica?.nonBottom))).toEqual(new Set([true, false, undefined]));
});

test("a node that the tree does not have is refused, and not taken to have no valence", () => {
  const stranger = nodeAt(treeOf(algorithm("rotating"), "| 1:{} 2:{}"), ["Env(1,0)"]);
  expect(() => treeOf(algorithm("rotating"), "| 2:{1}").valence(stranger)).toThrow(RangeError);
});

test("a guide must hold the observation that it guides", () => {
  const of = algorithm("rotating");
  const guide = treeOf(of, "1:{} 2:{} after() | 1:{} 2:{}");
  const guided = (text: string) => () => new ExecutionTree(of, parseObservation(text, of.detector), { guide });
  expect(guided("1:{} 2:{} after() 2:{}")).not.toThrow();
  expect(guided("1:{} 2:{}")).toThrow(RangeError);
  expect(guided("1:{2}")).toThrow(RangeError);
});

test("a fair branch loops through every label, and is an execution", () => {
  const tree = treeOf(algorithm("eager"), "1:{} 1:{} | 2:{1}");
  const branches = [...fairTreeBranches(tree)];
  expect(new Set(branches.map(({ edges }) => edges.at(-1)?.decided))).toEqual(new Set([1, 2]));
  for (const { edges, loop } of branches) {
    expect(new Set(edges.slice(loop).map(({ label }) => label)).size).toBe(tree.labels.length);
    const actions = edges.filter((edge) => !isBottom(edge)).map(({ action }) => action);
    expect(witness(tree.algorithm.system, actions, "", loop).execution.loop).toBe(loop);
  }
});

test("fair runs decide unless the trace never reports a crash", () => {
  const of = algorithm("rotating");
  const decisions = (text: string) =>
    new Set([...fairRuns(of, parseTrace(text, of.detector))].map(({ decided }) => decided));
  expect(decisions("crash(1) | 2:{1}")).toEqual(new Set([1, 2]));
  expect(decisions("crash(1) | 2:{}")).toEqual(new Set([0, 1, 2]));
  expect(() => decisions("crash(1) crash(2)")).toThrow(/infinite trace/);
});

test.each([PSEUDO, "1:{} 2:{} ".repeat(5)])("the drawing of %s holds the first gadget, and is plain data", (text) => {
  const analysis = analyse(treeOf(algorithm("eager"), text), { nodes: 30 });
  const { nodes, first } = structuredClone(analysis);
  for (const { edges, value } of first?.sides ?? []) {
    const names = [...(first?.path ?? []), ...edges.map(({ name }) => name)];
    const end = names.reduce((at, name) => nodes[at].edges?.find((edge) => edge.name === name)?.to as number, 0);
    expect(nodes[end].valence).toBe(`${value}-valent`);
  }
  expect(first).not.toBeNull();
  expect(nodes.some(({ edges }) => edges === null)).toBe(true);
});

test("the census of a finite tree judges each class at its shallowest node", () => {
  const tree = treeOf(algorithm("eager"), "1:{} 2:{1} ".repeat(4));
  const valences = { none: 0, "0-valent": 0, "1-valent": 0, bivalent: 0 };
  for (const node of tree.nodes({ merge: "classes" })) valences[tree.valence(node)]++;
  expect(analyse(tree).census.valences).toEqual(valences);
  expect(Object.values(valences)).not.toContain(0);
});

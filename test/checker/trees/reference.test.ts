// Values that a separate brute-force program computed, and the behaviour that systems A, B and C were built to show.

import { describe, expect, test } from "vitest";
import { analyse } from "../../../checker/trees/analysis.js";
import { firstGadget } from "../../../checker/trees/first.js";
import { decisionGadgets, decisionGadgetsAt, type Gadget, gadgetNames } from "../../../checker/trees/gadgets.js";
import { isBottom } from "../../../checker/trees/node.js";
import { algorithm, nodeAt, PSEUDO, SYSTEM_C, treeOf } from "./support.js";

const places = ({ l, r }: Gadget) => `${l.label.location} ${r?.label.location}`;

describe("reference values", () => {
  test.each([
    ["rotating", "| 1:{} 2:{}", 39, [], 1, [0n, 2n, 1n], 35n, 8],
    ["rotating", "1:{} 1:{} | 2:{1}", 138, ["FD(2)#1"], 2, [16n, 45n, 44n], 8268194n, 8],
    ["eager", PSEUDO, 130, ["FD(1)#5"], 2, [1506n, 4451n, 4450n], 785042912050079n, 12],
  ])("%s on %s", (name, text, configurations, path, critical, ranks, metric, stableFrom) => {
    const [l, r] = [`Env(${critical},1)`, `Env(${critical},0)`];
    expect(analyse(treeOf(algorithm(name), text))).toMatchObject({
      configurations,
      root: "bivalent",
      first: { kind: "hook", path, l, r, last: null, critical, ranks, metric },
      stableFrom,
    });
  });

  test("pseudo gadgets elect the faulty location in the prefixes of size 8 to 11", () => {
    const { prefixes } = analyse(treeOf(algorithm("eager"), PSEUDO), { prefixes: 20 });
    expect(prefixes).toHaveLength(20);
    expect(prefixes.filter(({ pseudo }) => pseudo).map(({ size }) => size)).toEqual([8, 9, 10, 11]);
    expect(prefixes.filter(({ faultyLeader }) => faultyLeader).map(({ first }) => first?.critical)).toEqual([
      1, 1, 1, 1,
    ]);
  });

  test("eager has forks, and hooks at two locations", () => {
    const gadgets = [...decisionGadgets(treeOf(algorithm("eager"), "2:{1} | 1:{} 2:{}"), "printed")];
    expect(gadgets.some(({ kind }) => kind === "fork")).toBe(true);
    expect(gadgets.some(({ l, r }) => r !== null && l.label.location !== r.label.location)).toBe(true);
  });

  test("with n = 3 a printed hook's l or r may be faulty, and a repaired one's r never", () => {
    const tree = treeOf(algorithm("eager", { n: 3 }), "2:{1,3} 3:{1} | 1:{3} 2:{3}");
    const printed = [...decisionGadgets(tree, "printed")].filter(({ kind }) => kind === "hook");
    expect(printed.some(({ l }) => l.label.location === 3)).toBe(true);
    expect(printed.some(({ r }) => r?.label.location === 3)).toBe(true);
    expect([...decisionGadgets(tree)].some(({ r }) => r?.label.location === 3)).toBe(false);
  });
});

describe("the three systems", () => {
  test("every decision gadget of A has a bottom last edge", () => {
    const gadgets = [...decisionGadgets(treeOf(algorithm("system-a", {}), "| 1:1"), "printed")];
    expect(gadgets.map(({ last }) => isBottom(last))).toEqual([true, true]);
  });

  test("one node of B has a fork, and printed hooks with the faulty location on either side", () => {
    const tree = treeOf(algorithm("system-b"), "2:{} 1:{} | 2:{1}");
    const base = nodeAt(tree, ["Env(1,0)", "Proc(1)", "Chan(1,2)", "Env(2,1)"]);
    const printed = decisionGadgetsAt(tree, base, "printed");
    expect(printed.map(gadgetNames)).toEqual(
      expect.arrayContaining([
        expect.objectContaining({ kind: "fork", l: "FD(2)#1", last: "FD(2)#2" }),
        expect.objectContaining({ l: "FD(1)#1", r: "FD(2)#1", last: "FD(1)#1" }),
        expect.objectContaining({ l: "FD(2)#1", r: "FD(1)#1", last: "FD(2)#2" }),
      ]),
    );
    const repaired = decisionGadgetsAt(tree, base).map(places);
    expect(repaired).toContain("1 2");
    expect(repaired).not.toContain("2 1");
  });

  test("the first gadget of C elects the faulty location as printed, and the live one as repaired", () => {
    const tree = treeOf(algorithm("system-c"), SYSTEM_C);
    const path = ["Env(1,0)", "Proc(1)", "Env(2,1)", "Chan(1,2)"];
    const hook = { kind: "hook", path, l: "FD(1)#1", r: "FD(2)#1", last: "FD(1)#1" };
    expect(analyse(tree, { reading: "printed" }).first).toMatchObject({ ...hook, critical: 1 });
    expect(firstGadget(tree)?.critical).toBe(2);
  });
});

test.each([
  ["omega", 3, "1:1 2:1 3:1 1:1 | 2:2 3:2", [2, 3]],
  ["rotating", 4, "| 2:{1} 3:{1} 4:{1}", [2, 3, 4]],
])("%s with n = %i elects a live location when the first leader crashes", (name, n, text, live) => {
  const { first, prefixes, stableFrom } = analyse(treeOf(algorithm(name, { n }), text));
  expect(live).toContain(first?.critical);
  expect(prefixes[(stableFrom as number) - 1].first?.critical).toBe(first?.critical);
});

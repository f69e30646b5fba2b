import { afterEach, expect, test, vi } from "vitest";
import { Budget, describeStop, stopBehind } from "../../../checker/search/budget.js";
import { Table } from "../../../spec/compile/values/table.js";

const MEBIBYTE = 2 ** 20;

function pretend(rss, arrayBuffers) {
  vi.spyOn(process, "memoryUsage").mockReturnValue({
    rss: rss * MEBIBYTE,
    arrayBuffers: arrayBuffers * MEBIBYTE,
  } as never);
}

afterEach(() => vi.restoreAllMocks());

test.each([
  ["states", { maxStates: 1 }, "stopped at the limit of 1 state"],
  ["states", { maxStates: 2000 }, "stopped at the limit of 2,000 states"],
  ["memory", { maxMemory: 4096 }, "stopped near the memory limit of 4,096 bytes"],
  ["memory", { maxMemory: 1.5 * 2 ** 30 }, "stopped near the memory limit of 1.5 GiB"],
] as const)("a stop for %s with %o names its limit", (stop, limits, reason) => {
  expect(describeStop(stop, limits)).toBe(reason);
});

test("a thread that died of a full heap does not blame the limit on memory", () => {
  const stop = stopBehind(Object.assign(new Error(), { code: "ERR_WORKER_OUT_OF_MEMORY" }));
  expect(describeStop(stop, { maxMemory: 2 ** 40 })).toMatch(/JavaScript heap, [\d.]+ [MG]iB$/);
});

test("room is left for a table of values that is about to double", () => {
  const table = new Table("large");
  const fillTo = (entries: number) => {
    while (table.count < entries) table.intern(Array(1024).fill(table.count));
  };
  pretend(1, 0);
  let now = Date.now();
  vi.spyOn(Date, "now").mockImplementation(() => (now += 1000));
  const limits = { maxMemory: 2 * MEBIBYTE };
  const budget = new Budget(limits);
  fillTo(1100);
  expect(budget.check()).toBe(null);
  fillTo(2040);
  expect(budget.check()).toBe("memory");
  // Later work that leaves the table alone does not pay for it, nor work that has seen it double.
  const later = new Budget(limits);
  expect(later.check()).toBe(null);
  fillTo(2050);
  expect(later.check()).toBe(null);
});

test("work that stops at the memory limit leaves room for the next, though its buffers stay resident", async () => {
  // A copy of the module that has not seen the buffers of other tests.
  const { Budget } = await import("../../../checker/search/budget.js?fresh");
  const limits = { maxMemory: 300 * MEBIBYTE };
  const first = new Budget(limits);
  pretend(299, 220);
  expect(first.affords(8 * MEBIBYTE)).toBe(false);
  // Nothing has been freed yet.
  expect(new Budget(limits).affords(8 * MEBIBYTE)).toBe(false);
  pretend(299, 5);
  expect(new Budget(limits).affords(8 * MEBIBYTE)).toBe(true);
  expect(new Budget(limits).affords(40 * MEBIBYTE)).toBe(false);
});

import { expect, test } from "vitest";
import { describeStop, stopBehind } from "../../../checker/search/budget.js";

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

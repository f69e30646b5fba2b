import { afterEach, expect, test, vi } from "vitest";
import { Hiring } from "../../../checker/search/hiring.js";

const MEBIBYTE = 2 ** 20;

afterEach(() => vi.restoreAllMocks());

test.each([
  ["wait until the search has run a while", 100, 200, false],
  ["are due once there are two tasks to share", 300, 200, true],
  ["wait while the queue holds less than that", 300, 199, false],
])("threads %s", (_, milliseconds, queued, due) => {
  const clock = vi.spyOn(Date, "now").mockReturnValue(0);
  const hiring = new Hiring(undefined, { leastShare: 100 }, 0, 0);
  clock.mockReturnValue(milliseconds);
  expect(hiring.isDue(5000, 5000 + queued)).toBe(due);
});

test("each thread needs room for its own copy of the values", () => {
  const budget = { fits: (bytes: number) => bytes <= 1000 * MEBIBYTE };
  const threadsWith = (mebibytes: number) =>
    new Hiring({ count: () => 0, bytes: () => mebibytes * MEBIBYTE }, {}, 0, 0).affordable(7, budget);
  expect([0, 200, 500].map(threadsWith)).toEqual([7, 2, 0]);
});

import { afterEach, expect, test, vi } from "vitest";
import { Budget } from "../../../checker/search/budget.js";

const MEBIBYTE = 2 ** 20;
const limits = { maxMemory: 300 * MEBIBYTE };

function pretend(rss, arrayBuffers) {
  vi.spyOn(process, "memoryUsage").mockReturnValue({
    rss: rss * MEBIBYTE,
    arrayBuffers: arrayBuffers * MEBIBYTE,
  } as never);
}

afterEach(() => vi.restoreAllMocks());

test("work that stops at the memory limit leaves room for the next, though its buffers stay resident", () => {
  const first = new Budget(limits);
  pretend(299, 220);
  expect(first.affords(8 * MEBIBYTE)).toBe(false);
  // Nothing has been freed yet.
  expect(new Budget(limits).affords(8 * MEBIBYTE)).toBe(false);
  pretend(299, 5);
  expect(new Budget(limits).affords(8 * MEBIBYTE)).toBe(true);
  expect(new Budget(limits).affords(40 * MEBIBYTE)).toBe(false);
});

import { expect, onTestFinished, test, vi } from "vitest";
import { Pace } from "../../../checker/search/pace.js";

/** Each round is its states, its threads and its milliseconds, on a clock that stands still otherwise. */
function leastShareAfter(...rounds: [number, number, number][]): number {
  let now = 0;
  const clock = vi.spyOn(performance, "now").mockImplementation(() => now);
  onTestFinished(() => clock.mockRestore());
  const pace = new Pace();
  for (const [sources, threads, milliseconds] of [...rounds, [1, 1, 0]]) {
    pace.beginRound(sources, threads);
    now += milliseconds;
  }
  return pace.leastShare;
}

test("cheap states are shared by the hundred, and dear ones singly", () => {
  expect(leastShareAfter([1024, 1, 1], [1024, 1, 1])).toBe(103);
  expect(leastShareAfter([4096, 4, 1], [4096, 4, 1])).toBe(103);
  expect(leastShareAfter([8, 1, 4], [8, 1, 4])).toBe(1);
});

test("one round that was held up does not make states look dear", () => {
  expect(leastShareAfter([1024, 1, 1], [1024, 1, 500])).toBe(103);
  expect(leastShareAfter([1024, 1, 500])).toBe(Number.POSITIVE_INFINITY);
});

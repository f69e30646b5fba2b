import { describe, expect, test } from "vitest";
import { align, isInAllowed, isInTransformed } from "../../../checker/detectors/alignment.js";
import {
  type Change,
  isConstrainedReordering,
  isCrashExtension,
  isSampling,
  isStrongSampling,
  select,
} from "../../../checker/detectors/changes.js";
import { checkClosure } from "../../../checker/detectors/closure.js";
import { validLassos } from "../../../checker/detectors/lassos.js";
import { isAllowed, isValid } from "../../../checker/detectors/membership.js";
import { findCrashExtension, findSampling, strongSamplings } from "../../../checker/detectors/operations.js";
import { findReordering } from "../../../checker/detectors/reordering.js";
import { Summaries } from "../../../checker/detectors/summaries.js";
import { formatEvent, parseTrace } from "../../../checker/detectors/text.js";
import { mincrash, sameTrace, type Trace } from "../../../checker/detectors/trace.js";
import {
  allLassos,
  arbitraryJudge,
  fakeDetector,
  OPERATIONS,
  READS_ALL,
  valid,
  view,
  words,
  written,
} from "./reference.js";

const SEARCHES = {
  sampling: findSampling,
  reordering: findReordering,
  "crash-extension": findCrashExtension,
  "strong-sampling": strongSamplings("printed"),
  "strong-sampling-repaired": strongSamplings("repaired"),
};
const NAMES = Object.keys(SEARCHES) as (keyof typeof SEARCHES)[];

const READS = [
  READS_ALL,
  { ...READS_ALL, before: false },
  { ...READS_ALL, crashed: false },
  { ...READS_ALL, before: false, crashed: false },
  { ...READS_ALL, before: false, recurring: false },
  { ...READS_ALL, outputs: false },
];

const upTo = (n: number, values: number, depth: number) =>
  Array.from({ length: depth }, (_, at) => [...validLassos(fakeDetector(n, values), at + 1)]).flat();

describe("lassos", () => {
  test.each([
    [1, 2, 5],
    [2, 2, 4],
    [3, 1, 4],
  ])("every valid trace is enumerated once, for n = %i with %i values and %i events", (n, values, depth) => {
    const detector = fakeDetector(n, values);
    const unrolled = (trace: Trace) => written(trace, 20).slice(0, 20).join();
    const expected = new Set(
      Array.from({ length: depth }, (_, at) => allLassos(detector, at + 1))
        .flat()
        .map(unrolled),
    );
    expect(upTo(n, values, depth).map(unrolled).sort()).toEqual([...expected].sort());
  });

  test("validity and membership agree with a long unrolling", () => {
    const judge = arbitraryJudge(1, 2);
    const detector = fakeDetector(2, 2, READS_ALL, judge);
    const summaries = new Summaries(detector);
    for (const word of words([0, 1, 2, -1, -2], 4)) {
      for (let at = 0; at <= 4; at++) {
        const trace = { stem: word.slice(0, at), loop: word.slice(at) };
        const expected = valid(detector, trace) && judge(view(detector, trace));
        expect(isValid(detector, trace)).toBe(valid(detector, trace));
        expect(isAllowed(detector, trace)).toBe(expected);
        if (valid(detector, trace)) expect(summaries.allows(trace)).toBe(expected);
      }
    }
  });

  test.each([
    ["crash(2) 1:0 crash(2) | 1:0", "crash(2) | 1:0"],
    ["| 1:0 crash(2) 1:1", "1:0 crash(2) | 1:1 1:0"],
    ["1:0 | crash(1) crash(2)", "1:0 crash(1) crash(2)"],
  ])("mincrash of %s is %s", (given, expected) => {
    const detector = fakeDetector(2, 2);
    expect(mincrash(parseTrace(given, detector))).toEqual(parseTrace(expected, detector));
  });
});

describe.each(NAMES)("%s", (name) => {
  const sample = [
    ...upTo(2, 2, 3).map((trace) => ({ n: 2, trace })),
    ...upTo(2, 2, 4).flatMap((trace, at) => (at % 11 === 0 && trace.loop.length < 3 ? [{ n: 2, trace }] : [])),
    ...upTo(3, 2, 4).flatMap((trace, at) => (at % 13 === 0 && trace.loop.length < 3 ? [{ n: 3, trace }] : [])),
  ];

  test("reaches every view that brute force does, by changes that fit the definition", () => {
    for (const { n, trace } of sample) {
      const reached = new Set<string>();
      const recorder = new Summaries(fakeDetector(n, 2, READS_ALL, (seen) => !reached.add(seen)));
      SEARCHES[name](trace, recorder, (summary, loop) => recorder.allowsFrom(summary, loop));
      const { detector } = recorder;
      const viewsAfter = (passes: number) => OPERATIONS[name](detector, trace, passes).map((t) => view(detector, t));
      const naive = new Set(viewsAfter(2));
      expect([...naive].filter((seen) => !reached.has(seen))).toEqual([]);
      // Witnesses are asked for two of them, first of all for those that take more passes than brute force makes.
      for (const target of [...reached].sort((a, b) => Number(naive.has(b)) - Number(naive.has(a))).slice(-2)) {
        const seeker = new Summaries(fakeDetector(n, 2, READS_ALL, (seen) => seen === target));
        const change = SEARCHES[name](trace, seeker, (summary, loop) => seeker.allowsFrom(summary, loop)) as Change;
        expect(view(detector, change.result)).toBe(target);
        expect(sameTrace(change.original, name === "reordering" ? mincrash(trace) : trace)).toBe(true);
        expect(fits(name, detector, change)).toBe(true);
        const columns = align(change, detector);
        const texts = (t: Trace) => written(t, 1).map((event) => formatEvent(event, detector));
        expect(columns.filter(isInAllowed).map(({ text }) => text)).toEqual(texts(change.original));
        expect(columns.filter(isInTransformed).map(({ text }) => text)).toEqual(texts(change.result));
      }
    }
  });

  test.each(READS)("the closure search stops at the same lasso as brute force, reading %j", (reads) => {
    const lassos = upTo(2, 2, 3);
    const blind = fakeDetector(2, 2, reads);
    const views = lassos.map((trace) => [...new Set(OPERATIONS[name](blind, trace, 2).map((t) => view(blind, t)))]);
    const candidates = [...new Set(views.flat())];
    for (const refused of candidates.filter((_, at) => at % Math.ceil(candidates.length / 50) === 0)) {
      const first = lassos.findIndex((trace, at) => view(blind, trace) !== refused && views[at].includes(refused));
      const detector = fakeDetector(2, 2, reads, (seen) => seen !== refused);
      const [result] = checkClosure(detector, { properties: [name], limits: { depth: 3 } });
      // Two passes are not enough to show every order of first outputs, so the search may find, and replay, more.
      if (reads.before && result.verdict === "violated" && (first < 0 || result.lassos <= first)) continue;
      expect([result.verdict, result.lassos]).toEqual(first < 0 ? ["bounded", lassos.length] : ["violated", first + 1]);
    }
  });
});

function fits(name: keyof typeof SEARCHES, detector: ReturnType<typeof fakeDetector>, change: Change) {
  if (name === "sampling") return isSampling(detector, change);
  if (name === "reordering") return isConstrainedReordering(detector, change);
  if (name === "crash-extension") return isCrashExtension(detector, change);
  return isStrongSampling(detector, change, name === "strong-sampling" ? "printed" : "repaired");
}

test.each([
  [[0, 1, 2, 3, 4, 5, 6, 7], NAMES.filter((name) => name !== "crash-extension")],
  [
    [0, 2, 3, 4, 6, 7],
    ["sampling", "strong-sampling", "strong-sampling-repaired"],
  ],
  [
    [1, 2, 3, 4, 5, 6, 7],
    ["strong-sampling", "strong-sampling-repaired"],
  ],
  [
    [0, 1, 2, 3, 4, 5, 7],
    ["strong-sampling", "strong-sampling-repaired"],
  ],
  [[0, 1, 2, 4, 5, 6, 7], ["strong-sampling"]],
  [[0, 1, 2, 4, 6, 7], []],
  [[0, 1, 2, 3, 4, 5], ["crash-extension"]],
  [[2, 0, 1, 3, 4, 5, 6, 7], ["reordering"]],
  [[0, 1, 3, 2, 4, 5, 6, 7], ["reordering"]],
  [[1, 0, 2, 3, 4, 5, 6, 7], []],
  [[0, 1, 2, 4, 3, 5, 6, 7], []],
  [[0, 3, 1, 2, 4, 5, 6, 7], []],
  [[0, 1, 2], ["crash-extension"]],
  [[0, 1, 2, 4], []],
])("taking the events %j fits the definitions of %j", (origins, expected) => {
  const detector = fakeDetector(2, 2);
  const change = select(parseTrace("2:0 2:1 1:0 crash(2) 1:1 crash(2) | 1:0 1:1", detector), origins);
  expect(NAMES.filter((name) => fits(name, detector, change))).toEqual(expected);
});

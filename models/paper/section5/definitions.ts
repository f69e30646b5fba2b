// Section 5.2: what the paper says in passing about its definition of an AFD.

import { claim, type Detector, type Finding, family, type Scope, Undecided } from "ioacheck";
import {
  type Change,
  type ClosureResult,
  complete,
  crash,
  isAllowed,
  isConstrainedReordering,
  isCrash,
  liveIn,
  mincrash,
  select,
  type Trace,
  unroll,
} from "ioacheck/theory";
import { traceExhibit } from "../cases/exhibits.js";
import { type Choice, choiceLabel, closure, isClosed, lassosUpTo, loadDetector, showClosure } from "./library.js";

const AFDS = ["Omega", "Perfect", "Strong", "EventuallyStrong", "Sigma"];

const depthOf = ({ bounds }: Scope): number => (bounds === "quick" ? 3 : 4);

interface Traces {
  readonly detector: Detector;
  readonly allowed: readonly Trace[];
  /** As printed. */
  readonly isStrongSampling: boolean;
}

const traces = family<Choice, Traces>({
  bounds: (scope: Scope) => ({ detectors: AFDS, n: 2, "lasso events": depthOf(scope) }),
  inputs: (scope) => AFDS.map((detector): Choice => ({ detector, n: 2, depth: depthOf(scope) })),
  label: choiceLabel,
  build(choice, scope): Traces {
    const detector = loadDetector(choice);
    return {
      detector,
      allowed: [...lassosUpTo(detector, choice.depth)].filter((trace) => isAllowed(detector, trace)),
      isStrongSampling: closure(detector, choice.depth, scope, ["strong-sampling"]).every(isClosed),
    };
  },
});

const perfect = family<Choice, ClosureResult[]>({
  bounds: ({ bounds }: Scope) => ({ n: bounds === "quick" ? 2 : 3, "lasso events": 4 }),
  inputs: ({ bounds }) =>
    (bounds === "quick" ? [2] : [2, 3]).map((n): Choice => ({ detector: "Perfect", n, depth: 4 })),
  label: choiceLabel,
  build: (choice, scope) =>
    closure(loadDetector(choice), choice.depth, scope, ["strong-sampling", "strong-sampling-repaired"]),
});

/** Each way to move one event to a later place, within the stem and one pass of the loop. */
function* delays(trace: Trace): Generator<Delay> {
  const original = unroll(trace, 1);
  const places = [...original.stem, ...original.loop].map((_, at) => at);
  for (const [from, event] of original.stem.entries()) {
    for (let to = from + 1; to < original.stem.length; to++) {
      const change = select(original, places.toSpliced(from, 1).toSpliced(to, 0, from));
      yield { ...change, event, passed: original.stem.slice(from + 1, to + 1) };
    }
  }
}

interface Delay extends Change {
  readonly event: number;
  /** The events that it now follows. */
  readonly passed: readonly number[];
}

const allDelays = ({ allowed }: Traces): Delay[] => allowed.flatMap((trace) => [...delays(mincrash(trace))]);

function showDelay(summary: string): (delay: Delay, subject: Traces) => Finding {
  return ({ original, result }, { detector }) => ({
    summary,
    exhibits: [traceExhibit("trace", original, detector), traceExhibit("changed", result, detector)],
  });
}

/** Each prefix of an allowed trace, once, with the crash of one more location after it. */
function crashesAfterPrefixes({ detector, allowed }: Traces): number[][] {
  const prefixes = new Map<string, number[]>();
  for (const { stem } of allowed.map((trace) => unroll(trace, 1))) {
    for (let length = 0; length <= stem.length; length++)
      prefixes.set(stem.slice(0, length).join(), stem.slice(0, length));
  }
  return [...prefixes.values()].flatMap((stem) =>
    liveIn(detector, { stem, loop: [] }).map((at) => [...stem, crash(at)]),
  );
}

function canGoOn(detector: Detector, prefix: readonly number[], spared: readonly number[]): boolean {
  const { verdict } = complete(detector, prefix, spared);
  if (verdict === "unknown") throw new Undecided(`too many ways for a trace of ${detector.name} to go on`);
  return verdict === "completed";
}

export default [
  claim<ClosureResult[], ClosureResult>("5.perfect", {
    statement: "Keeping to strong-sampling AFDs does not leave out the perfect detector.",
    over: perfect,
    cases: ([printed]) => [printed],
    count: ({ cases }) => cases,
    conclusion: isClosed,
    show: showClosure,
    erratum:
      "A strong sampling may drop a location's first crash and keep a later one, so a suspicion comes too early.",
    repaired: {
      statement: "The perfect detector is closed under the strong samplings that keep each location's first crash.",
      cases: ([, repaired]) => [repaired],
    },
  }),
  claim<Traces, Delay>("5.postponed-crash", {
    statement: "If an AFD is closed under strong sampling as printed, any crash in one of its traces can be postponed.",
    over: traces,
    cases: allDelays,
    hypothesis: ({ event }, { isStrongSampling }) => isStrongSampling && isCrash(event),
    conclusion: ({ result }, { detector }) => isAllowed(detector, result),
    show: showDelay("The detector allows the first trace, but not the second."),
  }),
  claim<Traces, Delay>("5.crash-order", {
    statement: "A constrained reordering keeps each crash ahead of every event that followed it.",
    over: traces,
    cases: allDelays,
    hypothesis: (delay, { detector }) => isCrash(delay.event) && isConstrainedReordering(detector, delay),
    conclusion: ({ passed }) => passed.length === 0,
    show: showDelay("The second trace is a constrained reordering of the first, and a crash has been overtaken."),
    erratum: "The definition lets crashes swap, as its footnote intends; the sentence that explains it does not.",
    repaired: {
      statement: "A constrained reordering keeps each crash ahead of every output that followed it.",
      conclusion: ({ passed }) => passed.every(isCrash),
    },
  }),
  claim<Traces, readonly number[]>("5.crash-any-time", {
    statement: "In an AFD a crash may occur at any time, taken to mean that it never forces another location to crash.",
    over: traces,
    cases: crashesAfterPrefixes,
    conclusion: (stem, { detector }) => canGoOn(detector, stem, liveIn(detector, { stem, loop: [] })),
    size: (stem) => stem.length,
    show: (stem, { detector }) => ({
      summary: `No trace of ${detector.name} goes on from here without a further crash.`,
      exhibits: [traceExhibit("prefix", { stem, loop: [] }, detector, [stem.length - 1])],
    }),
    erratum: "Clause (a) of crash extension is met by crashing everyone, so it promises nothing to a survivor.",
    repaired: {
      statement: "In an AFD a crash may occur at any time, though the other locations may then have to crash too.",
      conclusion: (stem, { detector }) => canGoOn(detector, stem, []),
    },
  }),
];

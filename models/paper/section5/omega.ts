// Section 5.3: the leader election oracle. The paper leaves these as exercises.

import { assertions, type Claim, claim, type Detector, type Family, family, type Scope } from "ioacheck";
import { type ClosureResult, isAllowed, type Trace } from "ioacheck/theory";
import { traceExhibit } from "../cases/exhibits.js";
import {
  type Choice,
  choiceLabel,
  closure,
  isClosed,
  LIBRARY,
  lassosUpTo,
  loadDetector,
  showClosure,
} from "./library.js";

const SIZES = {
  quick: [
    { n: 2, depth: 5 },
    { n: 3, depth: 4 },
  ],
  full: [
    { n: 2, depth: 7 },
    { n: 3, depth: 5 },
    { n: 4, depth: 4 },
  ],
} as const;

function sizeBounds({ bounds }: Scope): Record<string, number> {
  return Object.fromEntries(SIZES[bounds].map(({ n, depth }) => [`lasso events, n = ${n}`, depth]));
}

/** `crashBounds` gives the values of f to try. */
function closures(detector: string, crashBounds: (n: number) => (number | undefined)[]): Family<ClosureResult[]> {
  return family<Choice, ClosureResult[]>({
    bounds: sizeBounds,
    inputs: ({ bounds }) =>
      SIZES[bounds].flatMap((size) => crashBounds(size.n).map((f): Choice => ({ detector, ...size, f }))),
    label: choiceLabel,
    build: (choice, scope) => closure(loadDetector(choice), choice.depth, scope),
  });
}

function isStrongSamplingAfd(id: string, statement: string, over: Family<ClosureResult[]>): Claim {
  return claim(id, {
    statement,
    over,
    cases: (results) => results.filter(({ name }) => name !== "extra-crashes"),
    count: ({ cases }) => cases,
    conclusion: isClosed,
    show: showClosure,
  });
}

interface OmegaPair {
  readonly omega: Detector;
  readonly bounded: Detector;
  readonly depth: number;
}

const omegaPairs = family<Choice, OmegaPair>({
  bounds: sizeBounds,
  inputs: ({ bounds }) =>
    SIZES[bounds].flatMap(({ n, depth }) => [n - 1, n].map((f): Choice => ({ detector: "Omega_f", n, f, depth }))),
  label: choiceLabel,
  build: (choice): OmegaPair => ({
    omega: loadDetector({ ...choice, detector: "Omega" }),
    bounded: loadDetector(choice),
    depth: choice.depth,
  }),
});

export default [
  isStrongSamplingAfd(
    "5.omega",
    "Omega is an AFD, and is closed under strong sampling in both readings.",
    closures("Omega", () => [undefined]),
  ),
  isStrongSamplingAfd(
    "5.omega-f",
    "For every f up to n, Omega_f is an AFD, and is closed under strong sampling in both readings.",
    closures("Omega_f", (n) => Array.from({ length: n + 1 }, (_, f) => f)),
  ),
  claim<OmegaPair, Trace>("5.omega-n", {
    statement: "Omega_f has the same traces as Omega when f is n, and already when it is n - 1.",
    over: omegaPairs,
    cases: ({ omega, depth }) => lassosUpTo(omega, depth),
    conclusion: (trace, { omega, bounded }) => isAllowed(omega, trace) === isAllowed(bounded, trace),
    show: (trace, { omega }) => ({
      summary: "Only one of the two allows this trace.",
      exhibits: [traceExhibit("trace", trace, omega)],
    }),
  }),
  assertions("5.algorithm-1", LIBRARY, {
    statement: "Every fair trace of Algorithm 1 is one of Omega's, for three locations and any crashes.",
    only: ["ElectLeast.solves Omega"],
    defines: { n: 3 },
  }),
];

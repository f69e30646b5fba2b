// Section 8.2: observations and the traces that are compatible with them.

import { claim, type Detector, family, type Scope } from "ioacheck";
import {
  type Branch,
  type Change,
  compatibleTraces,
  fairBranches,
  findVertex,
  finiteObservations,
  isAllowed,
  isCompatible,
  isCrash,
  isStrongSampling,
  liveIn,
  liveLocations,
  locationOf,
  type Observation,
  outputsOnly,
  periodicObservations,
  sameTrace,
  select,
  type Trace,
  vertexAt,
} from "ioacheck/theory";
import { observationExhibit, traceExhibit } from "../cases/exhibits.js";
import { locations } from "../cases/observations.js";
import { closure, isClosed, lassosUpTo, loadDetector } from "../section5/library.js";
import { oneOutputEach } from "./alphabets.js";

interface Setting {
  readonly detector: Detector;
  readonly observations: readonly Observation[];
  readonly allowed: readonly Trace[];
  /** In the repaired reading, which more detectors meet. */
  readonly isStrongSampling: boolean;
}

const DETECTORS = {
  quick: ["Omega", "Introduced", "Perfect"],
  full: ["Omega", "Introduced", "Perfect", "Strong", "Sigma"],
} as const;
const STEM = { quick: 1, full: 2 } as const;
const BLOCK = 2;

/** With one output at each location, longer observations can be afforded. */
const LONG_STEM = 3;

type Input = { readonly detector: string; readonly stem: number; readonly oneOutput: boolean };

const settings = family<Input, Setting>({
  bounds: ({ bounds }: Scope) => ({
    detectors: DETECTORS[bounds],
    n: 2,
    stem: STEM[bounds],
    "stem, with one output value": LONG_STEM,
    block: BLOCK,
  }),
  inputs: ({ bounds }) => [
    ...DETECTORS[bounds].map((detector) => ({ detector, stem: STEM[bounds], oneOutput: false })),
    { detector: "Omega", stem: LONG_STEM, oneOutput: true },
  ],
  label: ({ detector, oneOutput }) => (oneOutput ? `${detector} with one output value` : detector),
  build({ detector: name, stem, oneOutput }, scope): Setting {
    const detector = loadDetector({ detector: name, n: 2 });
    const output = oneOutput ? oneOutputEach(detector) : (): boolean => true;
    const finite = [0, ...locations(stem + 1)].flatMap((size) => [...finiteObservations(detector, size, { output })]);
    const isUsed = (trace: Trace): boolean =>
      [...trace.stem, ...trace.loop].every((event) => isCrash(event) || output(event));
    return {
      detector,
      observations: [...finite, ...periodicObservations(detector, { stem, block: BLOCK, output })],
      allowed: [...lassosUpTo(detector, stem + BLOCK)].filter((trace) => isUsed(trace) && isAllowed(detector, trace)),
      isStrongSampling: closure(detector, stem + BLOCK, scope, ["strong-sampling-repaired"]).every(isClosed),
    };
  },
});

interface Compatible {
  readonly observation: Observation;
  readonly trace: Trace;
}

interface Sampled extends Compatible {
  readonly part: 1 | 2;
  /** The outputs along the branch. */
  readonly events: Trace;
  readonly sampling: Change;
}

/** Deletes from the trace the outputs whose vertices are not on the branch. */
function keepBranch({ observation, trace }: Compatible, branch: Branch, detector: Detector): Change {
  const original = { stem: trace.stem, loop: Array.from({ length: branch.blocks }, () => trace.loop).flat() };
  const onBranch = new Set<number | undefined>([...branch.stem, ...branch.loop]);
  const counts = new Array<number>(detector.n).fill(0);
  const kept = [...original.stem, ...original.loop].flatMap((event, at) => {
    const location = locationOf(detector, event);
    return isCrash(event) || onBranch.has(findVertex(observation, location, ++counts[location - 1])?.position)
      ? [at]
      : [];
  });
  return select(original, kept);
}

function* sampledBranches({ detector, observations }: Setting): Generator<Sampled> {
  for (const observation of observations) {
    const outputs = (path: readonly number[]): number[] =>
      path.map((position) => vertexAt(observation, position).output);
    for (const trace of compatibleTraces(observation, detector)) {
      for (const branch of [...fairBranches(observation, 1), ...fairBranches(observation, 2)]) {
        const events = { stem: outputs(branch.stem), loop: outputs(branch.loop) };
        const sampling = keepBranch({ observation, trace }, branch, detector);
        for (const part of [1, 2] as const) yield { observation, trace, events, sampling, part };
      }
    }
  }
}

export default [
  claim<Setting, Compatible>("8.5", {
    statement: "An observation and a trace of the detector that is compatible with it have the same live locations.",
    over: settings,
    *cases({ observations, allowed }) {
      for (const observation of observations) for (const trace of allowed) yield { observation, trace };
    },
    hypothesis: ({ observation, trace }, { detector }) => isCompatible(observation, detector, trace),
    conclusion: ({ observation, trace }, { detector }) =>
      liveLocations(observation).join() === liveIn(detector, trace).join(),
    show: ({ observation, trace }, { detector }) => ({
      summary: "A location is live in only one of them.",
      exhibits: [observationExhibit("observation", observation, detector), traceExhibit("trace", trace, detector)],
    }),
  }),
  claim<Setting, Sampled>("8.6", {
    statement:
      "The events of a fair branch are the outputs of a strong sampling of any compatible trace, " +
      "which keeps every crash and which a strong-sampling AFD allows.",
    over: settings,
    bounds: { "blocks in a branch's loop": 2 },
    cases: sampledBranches,
    hypothesis: ({ part }, setting) => part === 1 || setting.isStrongSampling,
    conclusion: ({ part, events, sampling }, { detector }) =>
      part === 1
        ? isStrongSampling(detector, sampling, "repaired") && sameTrace(outputsOnly(sampling.result), events)
        : isAllowed(detector, sampling.result),
    show: ({ part, observation, trace, events, sampling }, { detector }) => ({
      summary:
        part === 1 ? "Deleting the other outputs does not give such a sampling." : "The sampling is not allowed.",
      exhibits: [
        observationExhibit("observation", observation, detector),
        traceExhibit("trace", trace, detector),
        traceExhibit("branch", events, detector),
        traceExhibit("sampling", sampling.result, detector),
      ],
    }),
  }),
];

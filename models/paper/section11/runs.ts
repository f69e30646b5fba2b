// Fair executions of Algorithm 3 that are eventually periodic, so that their limits are exact.

import { type Algorithm, type Family, family, type Scope } from "ioacheck";
import {
  type Ballot,
  crash,
  Extraction,
  formatTrace,
  type GadgetReading,
  type Observation,
  parseObservation,
  parseTrace,
  type Schedule,
  type Trace,
  viability,
} from "ioacheck/theory";
import {
  type AlgorithmName,
  algorithmArguments,
  algorithmLabel,
  chooseAlgorithms,
  loadAlgorithm,
} from "../cases/algorithms.js";
import { traceExhibit } from "../cases/exhibits.js";
import { infiniteObservations, locations } from "../cases/observations.js";

export interface RunCase {
  readonly algorithm: Algorithm;
  readonly extraction: Extraction;
  /** Whether at most f locations crash, as section 11.2 fixes it. */
  readonly tolerated: boolean;
  /** Until a whole loop after each live location holds the limit's certificate. */
  readonly ballots: readonly Ballot[];
  /** The same execution, with hooks and their critical locations as printed. */
  asPrinted(): RunCase;
  readonly command: readonly string[] | null;
}

type RunInput = { readonly algorithm: AlgorithmName; readonly trace: string; readonly schedule: Schedule };

const PROMPT: Schedule = { delay: 0 };

/** Executions on which something of note happens. */
const CHOSEN: readonly RunInput[] = [
  { algorithm: { file: "system-a", n: 1 }, trace: "| 1:1", schedule: PROMPT },
  {
    algorithm: { file: "system-c", n: 2 },
    trace: `2:[{},1] 1:[{},0] ${"2:[{},0] 1:[{},0] ".repeat(11)}crash(1) | 2:[{1},0]`,
    schedule: PROMPT,
  },
  // A crash in the middle of a broadcast: location 3 learns of the last vertex of 1 only through 2.
  {
    algorithm: { file: "rotating", n: 3 },
    trace: "1:{} crash(1) | 2:{1} 3:{1}",
    schedule: { delay: 0, lastErrands: 1 },
  },
  // More than f crashes, with a survivor.
  { algorithm: { file: "omega", n: 3 }, trace: "1:1 crash(1) crash(2) | 3:3", schedule: PROMPT },
];

function schedules(n: number, { bounds }: Scope): Schedule[] {
  const full = bounds === "full";
  const random = (seed: number): Schedule => ({ delay: 0, random: { seed, until: 3 * n } });
  if (n > 2) return full ? [PROMPT, { delay: 1 }, { delay: 0, lastErrands: 1 }] : [{ delay: 1 }];
  return [PROMPT, { delay: 2 }, { delay: 1, lastErrands: 0 }, ...locations(full ? 4 : 1).map(random)];
}

function observationsPerAlgorithm(n: number, { bounds }: Scope): number {
  return (n > 2 ? 1 : 6) * (bounds === "full" ? 6 : 1);
}

function inputs(scope: Scope): RunInput[] {
  const generated = chooseAlgorithms(scope).flatMap(({ name, chosen }) => {
    const algorithm = loadAlgorithm(name, scope);
    const { detector, n } = algorithm;
    const traceOf = (observation: Observation): Trace[] => {
      const found = viability(observation, detector);
      return found.verdict === "viable" ? [found.trace] : [];
    };
    const sampled = infiniteObservations(algorithm, {
      stem: 2,
      finite: 0,
      sample: observationsPerAlgorithm(n, scope),
    }).flatMap(traceOf);
    const allCrash = sampled
      .slice(0, 1)
      .map(({ stem, loop }) => ({ stem: [...stem, ...loop, ...locations(n).map(crash)], loop: [] }));
    const input = (schedule: Schedule) => (trace: Trace) => ({
      algorithm: name,
      trace: formatTrace(trace, detector),
      schedule,
    });
    return [
      ...schedules(n, scope).flatMap((schedule) => sampled.map(input(schedule))),
      ...[...allCrash, ...chosen.flatMap((text) => traceOf(parseObservation(text, detector)))].map(input(PROMPT)),
    ];
  });
  const all = [...(scope.algorithm === null ? CHOSEN : []), ...generated];
  const size = ({ algorithm, trace }: RunInput): number => 1000 * algorithm.n + trace.split(":").length;
  return [...new Map(all.map((input) => [label(input), input])).values()].sort((a, b) => size(a) - size(b));
}

function label({ algorithm, trace, schedule: { delay, random, lastErrands } }: RunInput): string {
  const how = [
    `delay ${delay}`,
    random && `seed ${random.seed}`,
    lastErrands !== undefined && `${lastErrands} last sends`,
  ];
  return `${algorithmLabel(algorithm)} extracts from ${trace}, ${how.filter(Boolean).join(", ")}`;
}

function build(input: RunInput, scope: Scope, reading: GadgetReading = "repaired"): RunCase {
  const { schedule } = input;
  const algorithm = loadAlgorithm(input.algorithm, scope);
  const trace = parseTrace(input.trace, algorithm.detector);
  const extraction = new Extraction(algorithm, trace, schedule, { reading, limits: scope.limits });
  const { delay, random, lastErrands } = schedule;
  const command = [
    ...["extract", ...algorithmArguments(input.algorithm, scope), "--trace", input.trace],
    ...(delay > 0 ? ["--delay", String(delay)] : []),
    ...(random ? ["--seed", String(random.seed), "--outputs", String(random.until)] : []),
    ...(reading === "printed" ? ["--reading", reading] : []),
  ];
  let ballots: readonly Ballot[] | undefined;
  let printed: RunCase | undefined;
  return {
    algorithm,
    extraction,
    tolerated: extraction.live.length >= Math.max(1, algorithm.n - algorithm.f),
    get ballots() {
      ballots ??= extraction.finish();
      return ballots;
    },
    asPrinted: () => {
      printed ??= build(input, scope, "printed");
      return printed;
    },
    command: lastErrands === undefined ? command : null,
  };
}

export const fairRuns: Family<RunCase> = family({
  bounds: (scope: Scope) => {
    const all = inputs(scope);
    const sizes = [...new Set(all.map(({ algorithm }) => algorithm.n))];
    return {
      algorithms: [...new Set(all.map(({ algorithm }) => algorithmLabel(algorithm)))],
      ...Object.fromEntries(
        sizes.map((n) => [`n=${n} sampled runs`, all.filter(({ algorithm }) => algorithm.n === n).length]),
      ),
    };
  },
  inputs,
  label,
  build: (input, scope) => build(input, scope),
  show: ({ algorithm, extraction }) => [traceExhibit("detector trace", extraction.trace, algorithm.detector)],
});

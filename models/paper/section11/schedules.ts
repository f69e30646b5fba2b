// Every schedule of Algorithm 3 on short traces, and the words in which section 11 speaks of executions.

import { type Detector, type Family, type Finding, family, type Scope } from "ioacheck";
import {
  crash,
  type ExplicitGraph,
  type ExtractionEvent,
  extractionSteps,
  formatEvent,
  formatTrace,
  type Moment,
  parseTrace,
  type Trace,
  type Triple,
  vertexName,
} from "ioacheck/theory";
import { type AlgorithmName, algorithmLabel, loadAlgorithm } from "../cases/algorithms.js";
import { once } from "../cases/memo.js";
import { locations } from "../cases/observations.js";

export interface Schedules {
  readonly detector: Detector;
  readonly steps: readonly Moment[];
  readonly changes: readonly Change[];
}

/** A step that gives a process a graph other than the one it had. */
export interface Change {
  readonly moment: Moment;
  readonly before: ExplicitGraph;
  readonly after: ExplicitGraph;
}

/** The graphs do not depend on the consensus algorithm, so one for each n will do. */
function algorithms({ algorithm }: Scope): AlgorithmName[] {
  if (algorithm !== null) return [{ file: algorithm.compiled.name, n: algorithm.compiled.n }];
  return [2, 3].map((n) => ({ file: "rotating", n }));
}

function mostOutputs(n: number, { bounds }: Scope): number {
  return (n <= 2 ? 4 : n === 3 ? 2 : 1) + (bounds === "full" ? 1 : 0);
}

/** Each order of locations, with values that differ from one output to the next, and with at most one crash. */
function* traces(detector: Detector, outputs: number, stem: readonly number[] = []): Generator<Trace> {
  const made = stem.filter((event) => event >= 0);
  if (made.length === outputs) {
    yield { stem, loop: [] };
    return;
  }
  for (const i of locations(detector.n).filter((at) => !stem.includes(crash(at)))) {
    const own = detector.outputs.flatMap(({ location }, output) => (location === i ? [output] : []));
    const longer = [...stem, own[made.filter((output) => own.includes(output)).length % own.length]];
    yield* traces(detector, outputs, longer);
    if (made.length === stem.length) yield* traces(detector, outputs, [...longer, crash(i)]);
  }
}

export const allSchedules: Family<Schedules> = family({
  bounds: (scope: Scope) =>
    Object.fromEntries(algorithms(scope).map(({ n }) => [`n=${n} outputs`, mostOutputs(n, scope)])),
  inputs: (scope) =>
    algorithms(scope).flatMap((algorithm) => {
      const { detector } = loadAlgorithm(algorithm, scope);
      const all = [...traces(detector, mostOutputs(algorithm.n, scope))];
      return all.map((trace) => ({ algorithm, trace: formatTrace(trace, detector) }));
    }),
  label: ({ algorithm, trace }) => `${algorithmLabel(algorithm)}, all schedules of ${trace}`,
  build(input, scope) {
    const algorithm = loadAlgorithm(input.algorithm, scope);
    const steps = extractionSteps(algorithm, parseTrace(input.trace, algorithm.detector), scope.limits);
    const changes = steps.flatMap((moment) =>
      moment.graphs.flatMap((after, at) => {
        const before = (moment.previous as Moment).graphs[at];
        return before === after ? [] : [{ moment, before, after }];
      }),
    );
    return { detector: algorithm.detector, steps, changes };
  },
});

/** The execution's states, from the start to this one. */
export function history(moment: Moment): Moment[] {
  return moment.previous === null ? [moment] : [...history(moment.previous), moment];
}

/** Each graph that the execution has shown, at any location or at one. */
export function graphsSoFar(moment: Moment, location?: number): ExplicitGraph[] {
  const graphs = history(moment).flatMap((each) =>
    location === undefined ? each.graphs : [each.graphs[location - 1]],
  );
  return [...new Set(graphs)];
}

/** The first state in which the vertex is in some graph, or in that of one location. */
export function firstHolding(moment: Moment, vertex: Triple, location?: number): Moment | undefined {
  const holds = (graph: ExplicitGraph): boolean => graph.has(vertex);
  return history(moment).find(({ graphs }) =>
    location === undefined ? graphs.some(holds) : holds(graphs[location - 1]),
  );
}

/** The states that follow the outputs at a location. */
export function outputsAt(moment: Moment, location: number): Moment[] {
  return history(moment).filter(({ event }) => event?.kind === "fd" && event.location === location);
}

export function isOutputOf(event: ExtractionEvent | null | undefined, { output }: Triple): boolean {
  return event?.kind === "fd" && event.output === output;
}

/** Graphs recur in many executions, and what is asked of them is slow to work out. */
export function relation(test: (a: ExplicitGraph, b: ExplicitGraph) => boolean): typeof test {
  const from = once((a: ExplicitGraph) => once((b: ExplicitGraph) => test(a, b)));
  return (a, b) => from(a)(b);
}

function describeEvent(event: ExtractionEvent, detector: Detector): string {
  const { location } = event;
  switch (event.kind) {
    case "crash":
      return `crash(${location})`;
    case "fd":
      return formatEvent(event.output, detector);
    case "send":
      return `send(${location} to ${event.peer})`;
    case "receive":
      return `receive(${event.peer} to ${location})`;
    case "leader":
      return `leader(${event.leader} at ${location})`;
  }
}

export function showMoment(summary: string, moment: Moment, detector: Detector): Finding {
  const events = history(moment).flatMap(({ event }) => (event === null ? [] : [describeEvent(event, detector)]));
  const graphs = moment.graphs.map(({ vertices, edges }, at) => {
    const text = [...vertices.map(vertexName), ...edges.map((edge) => edge.map(vertexName).join(" -> "))].join(", ");
    return { kind: "text", label: `graph of ${at + 1}`, text } as const;
  });
  return { summary, exhibits: [{ kind: "text", label: "execution", text: events.join(" ") }, ...graphs] };
}

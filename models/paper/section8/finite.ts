// Section 8.3: union and insertion, on graphs with explicit edges.

import { claim, type Detector, family, type Scope } from "ioacheck";
import { ExplicitGraph, finiteObservations, formatEvent, type Observation, type Triple } from "ioacheck/theory";
import { observationExhibit } from "../cases/exhibits.js";
import { locations } from "../cases/observations.js";
import { loadDetector } from "../section5/library.js";
import { oneOutputEach } from "./alphabets.js";

interface Finite {
  readonly observation: Observation;
  readonly graph: ExplicitGraph;
}

interface Finites {
  readonly detector: Detector;
  readonly all: readonly Finite[];
}

/** `values` is the number of outputs at each location. */
const SIZES = {
  quick: [
    { n: 2, values: 2, size: 3 },
    { n: 2, values: 1, size: 4 },
    { n: 3, values: 1, size: 3 },
  ],
  full: [
    { n: 2, values: 2, size: 4 },
    { n: 2, values: 1, size: 6 },
    { n: 3, values: 1, size: 4 },
  ],
} as const;

type Size = (typeof SIZES)[Scope["bounds"]][number];

const label = ({ n, values }: Size): string => `n=${n} values=${values}`;

const finites = family({
  bounds: ({ bounds }: Scope) =>
    Object.fromEntries(SIZES[bounds].map((input) => [`vertices, ${label(input)}`, input.size])),
  inputs: ({ bounds }) => SIZES[bounds],
  label,
  build({ n, values, size }): Finites {
    const detector = loadDetector({ detector: "Omega", n });
    const output = values === 1 ? oneOutputEach(detector) : undefined;
    const observations = [0, ...locations(size)].flatMap((count) => [
      ...finiteObservations(detector, count, { output }),
    ]);
    return {
      detector,
      all: observations.map((observation) => ({ observation, graph: ExplicitGraph.of(observation) })),
    };
  },
});

function agreeOnActions(a: ExplicitGraph, b: ExplicitGraph): boolean {
  return a.vertices.every((v) => b.at(v.location, v.index).every(({ output }) => output === v.output));
}

function agreeOnEdges(a: ExplicitGraph, b: ExplicitGraph): boolean {
  return a.vertices.every((v) => !b.has(v) || a.agreesOn(v, b));
}

interface Insertion extends Finite, Omit<Triple, "index"> {
  /** The largest index at the location, if it has a vertex. */
  readonly k: number | undefined;
}

function insertions({ detector, all }: Finites): Insertion[] {
  return all.flatMap((finite) =>
    detector.outputs.map(({ location }, output) => {
      const indices = finite.graph.at(location).map(({ index }) => index);
      return { ...finite, location, output, k: indices.length > 0 ? Math.max(...indices) : undefined };
    }),
  );
}

function insertsWell({ graph, location, output }: Insertion, k: number): boolean {
  return graph.insert({ location, index: k + 1, output }).defect() === undefined;
}

export default [
  claim<Finites, readonly [Finite, Finite]>("8.7", {
    statement: "The union of two finite observations that agree on actions and on incoming edges is an observation.",
    over: finites,
    *cases({ all }) {
      for (const a of all) for (const b of all) yield [a, b];
    },
    hypothesis: ([a, b]) => agreeOnActions(a.graph, b.graph) && agreeOnEdges(a.graph, b.graph),
    conclusion: ([a, b]) => a.graph.union(b.graph).defect() === undefined,
    show: ([a, b], { detector }) => ({
      summary: `Their union has a defect: ${a.graph.union(b.graph).defect()}.`,
      exhibits: [
        observationExhibit("first", a.observation, detector),
        observationExhibit("second", b.observation, detector),
      ],
    }),
  }),
  claim<Finites, Insertion>("8.8", {
    statement: "Inserting a vertex whose index is one above the largest at its location gives a finite observation.",
    over: finites,
    cases: insertions,
    conclusion: (insertion) => insertion.k !== undefined && insertsWell(insertion, insertion.k),
    show: ({ observation, location, output, k }, { detector }) => ({
      summary:
        k === undefined
          ? `Location ${location} has no vertex, and so no largest index: ${formatEvent(output, detector)} cannot be inserted.`
          : `Inserting ${formatEvent(output, detector)} does not give an observation.`,
      exhibits: [observationExhibit("observation", observation, detector)],
    }),
    erratum:
      "A location with no vertex has no largest index, and every run of Algorithm 3 starts with such an insertion.",
    repaired: {
      statement: "The same, where a location with no vertex counts as having the largest index 0.",
      conclusion: (insertion) => insertsWell(insertion, insertion.k ?? 0),
    },
  }),
];

// Sections 8.1 and 8.4: infinite graphs, each given as the limit of a sequence of finite ones with explicit edges.
// Many of them are not observations, so the hypotheses have work to do.

import { claim, type Detector, type Exhibit, family, type Scope } from "ioacheck";
import {
  ExplicitGraph,
  liveLocations,
  type Observation,
  periodicObservations,
  type Triple,
  vertexName,
} from "ioacheck/theory";
import { observationExhibit } from "../cases/exhibits.js";
import { locations } from "../cases/observations.js";
import { loadDetector } from "../section5/library.js";
import { oneOutputEach } from "./alphabets.js";

/** A periodic graph up to a round by which every lag has been made up, so that all later rounds are like its last. */
class Limit {
  readonly sequence: readonly ExplicitGraph[];
  readonly graph: ExplicitGraph;
  readonly live: readonly number[];
  /** The vertices of which all others are repetitions. */
  readonly early: readonly Triple[];
  readonly lastRound: readonly Triple[];

  /** `cap` is one more vertex, at a location that is not live, with an edge from every other. */
  constructor(
    readonly pattern: Observation,
    readonly cap?: Triple,
  ) {
    const written = pattern.vertices.length;
    const block = written - pattern.loop;
    const end = written + (pattern.loop + 1) * block;
    // The sequence grows by single vertices, stands still once, and then leaps.
    this.sequence = [...locations(written), written, end - block, end].map((size) => {
      const member = ExplicitGraph.of(pattern, size);
      return cap ? member.insert(cap) : member;
    });
    this.graph = this.sequence.reduce((sum, member) => sum.union(member));
    this.live = liveLocations(pattern);
    this.early = cap ? [...pattern.vertices, cap] : pattern.vertices;
    this.lastRound = ExplicitGraph.of(pattern, end).vertices.slice(-block);
  }

  get isChain(): boolean {
    return this.sequence.every((member, y) => y === 0 || this.sequence[y - 1].isPrefixOf(member));
  }

  hasSuccessorAt(from: Triple, location: number): boolean {
    return this.graph.at(location).some((to) => this.graph.hasEdge(from, to));
  }

  private verdict?: boolean;

  get isObservation(): boolean {
    this.verdict ??=
      this.graph.defect() === undefined &&
      this.early.every((from) => this.live.every((j) => j === from.location || this.hasSuccessorAt(from, j)));
    return this.verdict;
  }
}

interface Limits {
  readonly detector: Detector;
  readonly all: readonly Limit[];
}

const SIZES = {
  quick: [
    { n: 2, stem: 3, block: 3 },
    { n: 3, stem: 1, block: 2 },
  ],
  full: [
    { n: 2, stem: 4, block: 3 },
    { n: 3, stem: 2, block: 3 },
  ],
} as const;

const PARTS = { quick: 1, full: 8 } as const;

const limits = family({
  bounds: ({ bounds }: Scope) =>
    Object.fromEntries(
      SIZES[bounds].flatMap(({ n, stem, block }) => [
        [`stem, n = ${n}`, stem],
        [`block, n = ${n}`, block],
      ]),
    ),
  inputs: ({ bounds }) => SIZES[bounds].flatMap((size) => locations(PARTS[bounds]).map((part) => ({ ...size, part }))),
  label: ({ n, part }) => `n=${n} part ${part}`,
  build({ n, stem, block, part }, { bounds }): Limits {
    const detector = loadDetector({ detector: "Omega", n });
    const patterns = [
      ...periodicObservations(detector, { stem, block, unseen: true, output: oneOutputEach(detector) }),
    ];
    const caps = ({ byLocation, period }: Observation): Triple[] =>
      locations(n)
        .filter((location) => period[location - 1] === 0)
        .map((location) => ({
          location,
          index: byLocation[location - 1].length + 1,
          output: detector.outputs.findIndex((output) => output.location === location),
        }));
    const all = patterns
      .filter((_, at) => at % PARTS[bounds] === part - 1)
      .flatMap((pattern) => [undefined, ...caps(pattern)].map((cap) => new Limit(pattern, cap)));
    return { detector, all };
  },
});

/** A limit with what a statement quantifies over in it. */
type Case<T> = T & { readonly limit: Limit };

function each<T extends object>(choices: (limit: Limit) => readonly T[]): (subject: Limits) => Case<T>[] {
  return ({ all }) => all.flatMap((limit) => choices(limit).map((choice) => ({ ...choice, limit })));
}

function exhibits({ pattern, cap }: Limit, { detector }: Limits): Exhibit[] {
  const capped: Exhibit[] = cap ? [{ kind: "text", label: "and", text: `${vertexName(cap)}, after all of these` }] : [];
  return [observationExhibit("graph", pattern, detector), ...capped];
}

export default [
  claim<Limits, Case<{ i: number }>>("8.1", {
    statement: "A live location has exactly one vertex with each index.",
    over: limits,
    cases: each(({ live }) => live.map((i) => ({ i }))),
    hypothesis: ({ limit }) => limit.isObservation,
    conclusion: ({ limit: { graph }, i }) => locations(graph.at(i).length).every((k) => graph.at(i, k).length === 1),
    byConstruction: "A finite description of infinitely many vertices has to number them itself.",
  }),
  claim<Limits, Case<{ v: Triple; j: number }>>("8.2", {
    statement: "Every vertex has an edge to all late enough vertices of any other location that is live.",
    over: limits,
    cases: each(({ early, live }) => early.flatMap((v) => live.filter((j) => j !== v.location).map((j) => ({ v, j })))),
    hypothesis: ({ limit }) => limit.isObservation,
    conclusion: ({ limit, v, j }) =>
      limit.lastRound.every((late) => late.location !== j || limit.graph.hasEdge(v, late)),
    show: ({ limit, v, j }, subject) => ({
      summary: `However late a vertex at ${j} is, ${vertexName(v)} may have no edge to it.`,
      exhibits: exhibits(limit, subject),
    }),
  }),
  claim<Limits, Case<{ i: number; j: number }>>("8.3", {
    statement: "Late enough vertices of a live location have no edge to a location that is not live.",
    over: limits,
    cases: each(({ pattern, live }) =>
      locations(pattern.n).flatMap((i) => (live.includes(i) ? [] : live.map((j) => ({ i, j })))),
    ),
    hypothesis: ({ limit }) => limit.isObservation,
    conclusion: ({ limit, i, j }) =>
      !limit.lastRound.some((late) => late.location === j && limit.hasSuccessorAt(late, i)),
    show: ({ limit, i, j }, subject) => ({
      summary: `Vertices at ${j} have edges to location ${i} for ever.`,
      exhibits: exhibits(limit, subject),
    }),
  }),
  claim<Limits, Case<{ v: Triple }>>("8.4", {
    statement: "Every vertex of an observation has finitely many incoming edges.",
    over: limits,
    cases: each(({ early }) => early.map((v) => ({ v }))),
    hypothesis: ({ limit }) => limit.isObservation,
    conclusion: ({ limit, v }) => !limit.lastRound.some((late) => limit.graph.hasEdge(late, v)),
    show: ({ limit, v }, subject) => ({
      summary: `Every round adds an edge into ${vertexName(v)}.`,
      exhibits: exhibits(limit, subject),
    }),
  }),
  claim<Limits, Limit>("8.9", {
    statement:
      "In a sequence of finite observations, each a prefix of the next, every member is a prefix of the limit.",
    over: limits,
    cases: ({ all }) => all,
    hypothesis: (limit) => limit.isChain,
    conclusion: ({ sequence, graph }) => sequence.every((member) => member.isPrefixOf(graph)),
    show: (limit, subject) => ({
      summary: "A member is not a prefix of the limit.",
      exhibits: exhibits(limit, subject),
    }),
  }),
  claim<Limits, Limit>("8.10", {
    statement: "The limit of such a sequence is an observation if each vertex has a successor at each live location.",
    over: limits,
    cases: ({ all }) => all,
    hypothesis: (limit) =>
      limit.isChain && limit.early.every((v) => limit.live.every((j) => limit.hasSuccessorAt(v, j))),
    conclusion: (limit) => limit.isObservation,
    show: (limit, subject) => ({
      summary: `The limit breaks ${limit.graph.defect() ?? "property 4"}.`,
      exhibits: exhibits(limit, subject),
    }),
  }),
];

// Statements 11.13 to 11.21: the limit of the graphs, and the leader that it elects.

import { claim, type Exhibit, type Finding, Undecided } from "ioacheck";
import {
  type Ballot,
  decisionGadgets,
  ExplicitGraph,
  findDefect,
  firstSuccessor,
  firstVertices,
  type Gadget,
  gadgetNames,
  isBottom,
  isPrefix,
  liveLocations,
  type Observation,
  sameObservation,
  vertexName,
  viability,
} from "ioacheck/theory";
import { observationExhibit, pathExhibit } from "../cases/exhibits.js";
import { locations } from "../cases/observations.js";
import { fairRuns, type RunCase } from "./runs.js";

function limitOf({ extraction }: RunCase, location: number = extraction.live[0]): Observation {
  return extraction.run.limit(location);
}

function livePairs({ extraction: { live } }: RunCase): (readonly [number, number])[] {
  return live.flatMap((i) => live.flatMap((j) => (i === j ? [] : [[i, j] as const])));
}

/** The distinct graphs that a location holds up to a time. */
function graphsUpTo({ extraction: { run } }: RunCase, location: number, time: number): Observation[] {
  run.graphAt(time, location);
  const held = run.steps.filter((step) => step.time <= time).map(({ state }) => run.automaton.graph(state, location));
  return [...new Set(held)].map((graph) => run.automaton.graphs.observation(graph));
}

/** After this time, a run only repeats itself with higher indices. */
function oneLoopIn({ extraction: { run, trace } }: RunCase, loops = 1): number {
  return run.periodicFrom + loops * trace.loop.length;
}

function showLimit(summary: string, run: RunCase): Finding {
  return { summary, exhibits: [observationExhibit("limit", limitOf(run), run.algorithm.detector), ...again(run)] };
}

function again({ command }: RunCase): Exhibit[] {
  return command === null ? [] : [{ kind: "command", label: "run", arguments: command }];
}

/** A location's ballots from the one on which, by the certificate, its first gadget can change no more. */
function lateBallots({ extraction: { certificate }, ballots }: RunCase, location: number): Ballot[] {
  const own = ballots.filter((ballot) => ballot.location === location);
  return own.filter(({ observation }) => certificate !== null && isPrefix(certificate, observation));
}

/** A decision gadget that has a bottom edge, whose lower end the printed order of nodes does not rank. */
function unranked({ extraction: { tree } }: RunCase): Gadget | undefined {
  for (const gadget of tree === null ? [] : decisionGadgets(tree, "printed")) if (isBottom(gadget.last)) return gadget;
  return undefined;
}

function findsFirstGadget(location: number, run: RunCase): boolean {
  const { first } = run.extraction;
  const late = lateBallots(run, location);
  const expected = JSON.stringify(first && gadgetNames(first));
  return late.length > 0 && late.every(({ election }) => JSON.stringify(election?.gadget) === expected);
}

/** Whether the leaders named in the run are a trace of Omega_f. */
function solvesOmegaF(run: RunCase): boolean {
  const { extraction, ballots } = run;
  const { live } = extraction;
  const crashed = new Set<number>();
  for (const { event } of extraction.run.steps) {
    if (event.kind === "leader" && crashed.has(event.location)) return false;
    if (event.kind === "crash") crashed.add(event.location);
  }
  // A live location that answers each of its outputs names a leader infinitely often.
  if (ballots.some(({ location, leader }) => live.includes(location) && leader === undefined)) return false;
  if (!run.tolerated) return true;
  const late = live.map((i) => lateBallots(run, i).map(({ leader }) => leader));
  return late.every(({ length }) => length > 0) && live.some((l) => late.flat().every((leader) => leader === l));
}

function showLeaders(run: RunCase): Finding {
  const { live } = run.extraction;
  const leaders = live.map((i) => {
    const text = run.ballots.flatMap(({ location, leader }) => (location === i ? [leader ?? "none"] : [])).join(" ");
    return { kind: "text", label: `leaders at ${i}`, text } as const;
  });
  const last = run.ballots.at(-1)?.leader;
  const summary =
    last === undefined || live.includes(last)
      ? "The leaders are not a trace of Omega_f."
      : `The live locations settle on location ${last}, which has crashed.`;
  return { summary, exhibits: [...leaders, ...again(run)] };
}

export default [
  claim("11.13", {
    statement: "Each graph that a process holds is a prefix of the limit of its graphs.",
    over: fairRuns,
    cases: (run) =>
      locations(run.algorithm.n).flatMap((i) => {
        const limit = limitOf(run, i);
        return graphsUpTo(run, i, oneLoopIn(run, 3)).map((graph) => ({ i, graph, limit }));
      }),
    conclusion: ({ graph, limit }) => isPrefix(graph, limit),
    show: ({ i, graph, limit }, { algorithm: { detector } }) => ({
      summary: `A graph of location ${i} is no prefix of its limit.`,
      exhibits: [observationExhibit("graph", graph, detector), observationExhibit("limit", limit, detector)],
    }),
  }),
  claim("11.14", {
    statement: "Each graph of a live process is a prefix of some later graph of every other live process.",
    over: fairRuns,
    cases: (run) =>
      livePairs(run).flatMap(([i, j]) => graphsUpTo(run, i, oneLoopIn(run)).map((graph) => ({ i, j, graph }))),
    conclusion: ({ j, graph }, run) => {
      const { run: execution } = run.extraction;
      return isPrefix(graph, execution.automaton.graphs.observation(execution.graphAt(2 * oneLoopIn(run), j)));
    },
    show: ({ i, j, graph }, run) => ({
      summary: `This graph of location ${i} never becomes a prefix of one of location ${j}.`,
      exhibits: [observationExhibit("graph", graph, run.algorithm.detector), ...again(run)],
    }),
  }),
  claim("11.15", {
    statement: "The graphs of all live processes have one limit.",
    over: fairRuns,
    cases: livePairs,
    conclusion: ([i, j], run) => sameObservation(limitOf(run, i), limitOf(run, j)),
    show: (pair, run) => ({
      summary: `Locations ${pair.join(" and ")} have different limits.`,
      exhibits: pair.map((i) => observationExhibit(`limit of ${i}`, limitOf(run, i), run.algorithm.detector)),
    }),
  }),
  claim("11.16", {
    statement: "In the limit, each vertex has an edge to some vertex of each location that has infinitely many.",
    over: fairRuns,
    cases: (run) =>
      run.extraction.live.slice(0, 1).flatMap((witness) => {
        const limit = limitOf(run, witness);
        const vertices = firstVertices(limit, 2 * limit.vertices.length);
        return liveLocations(limit).flatMap((i) => vertices.map((vertex) => ({ limit, vertex, i })));
      }),
    conclusion: ({ limit, vertex, i }) => firstSuccessor(limit, vertex, i) !== undefined,
    show: ({ vertex, i }, run) => showLimit(`Vertex ${vertexName(vertex)} has no edge to location ${i}.`, run),
  }),
  claim("11.17", {
    statement: "The limit is an observation.",
    over: fairRuns,
    hypothesis: ({ extraction }) => extraction.live.length > 0,
    conclusion: (run) =>
      findDefect(limitOf(run)) === undefined && ExplicitGraph.of(limitOf(run)).defect() === undefined,
    show: (run) => showLimit("The limit is no observation.", run),
  }),
  claim("11.18", {
    statement: "The limit is viable for the detector.",
    over: fairRuns,
    hypothesis: ({ extraction }) => extraction.live.length > 0,
    conclusion: (run) => {
      const { verdict } = viability(limitOf(run), run.algorithm.detector);
      if (verdict === "unknown") throw new Undecided("the search for a compatible trace was too large");
      return verdict === "viable";
    },
    show: (run) => showLimit("No trace of the detector is compatible with the limit.", run),
  }),
  claim("11.19", {
    statement: "With at most f crashes, the limit's tree has a decision gadget.",
    over: fairRuns,
    hypothesis: (_, { tolerated }) => tolerated,
    conclusion: ({ extraction: { tree } }) => tree !== null && !decisionGadgets(tree, "printed").next().done,
    show: (run) => showLimit("The limit's tree has neither a fork nor a hook.", run),
  }),
  claim<RunCase, number>("11.20", {
    statement: "From some point on, the first gadget of each live process is that of the limit.",
    over: fairRuns,
    cases: ({ extraction }) => extraction.live,
    hypothesis: (_, { tolerated }) => tolerated,
    conclusion: (i, run) => unranked(run) === undefined && findsFirstGadget(i, run.asPrinted()),
    show: (i, run) => {
      const { tree } = run.extraction;
      const gadget = unranked(run);
      if (tree === null || gadget === undefined) return showLimit(`Location ${i} keeps another first gadget.`, run);
      return {
        summary: "The limit has no first gadget, since this hook ends in a bottom edge and so has no metric.",
        exhibits: [
          pathExhibit("l", tree, gadget.l, { valences: true }),
          pathExhibit("r, then l", tree, gadget.last, { valences: true }),
        ],
      };
    },
    erratum: "The metric is undefined on a hook whose last edge is bottom, so there may be no first gadget.",
    repaired: {
      statement:
        "With the repaired hooks and metric, from some point on the first gadget of each live process is that of the limit.",
      conclusion: findsFirstGadget,
      show: (i, run) => showLimit(`Location ${i} keeps another first gadget.`, run),
    },
  }),
  claim("11.21", {
    statement: "Algorithm 3 solves Omega_f, where a hook's critical location is that of its l-edge.",
    over: fairRuns,
    conclusion: (run) => solvesOmegaF(run.asPrinted()),
    show: (run) => showLeaders(run.asPrinted()),
    erratum:
      "A hook's two actions may be at different locations. Taking that of l can elect a crashed location for ever.",
    repaired: {
      statement: "Algorithm 3 solves Omega_f, with the repaired hooks, critical locations and metric.",
      conclusion: solvesOmegaF,
      show: showLeaders,
    },
  }),
];

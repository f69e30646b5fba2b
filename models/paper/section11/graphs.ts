// Statements 11.1 to 11.12: the graphs that the processes of Algorithm 3 hold.

import { claim } from "ioacheck";
import type { ExplicitGraph, Moment, Triple } from "ioacheck/theory";
import { once } from "../cases/memo.js";
import {
  allSchedules,
  type Change,
  firstHolding,
  graphsSoFar,
  history,
  isOutputOf,
  outputsAt,
  relation,
  type Schedules,
  showMoment,
} from "./schedules.js";

const isSubgraph = relation(
  (a, b) => a.vertices.every((vertex) => b.has(vertex)) && a.edges.every(([from, to]) => b.hasEdge(from, to)),
);
const isPrefix = relation((a, b) => a.isPrefixOf(b));
const isObservation = once((graph: ExplicitGraph) => graph.defect() === undefined);
const sameOutputs = relation((a, b) =>
  a.vertices.every(({ location, index, output }) => b.at(location, index).every((other) => other.output === output)),
);
const sameIncomingEdges = relation((a, b) => a.vertices.every((vertex) => !b.has(vertex) || a.agreesOn(vertex, b)));

const steps = ({ steps }: Schedules): readonly Moment[] => steps;

/** A statement about every graph in a run needs checking only where a graph is new. */
const changes = ({ changes }: Schedules): readonly Change[] => changes;

function* newVertices({ changes }: Schedules): Generator<Change & { readonly vertex: Triple }> {
  for (const change of changes) {
    for (const vertex of change.after.vertices) if (!change.before.has(vertex)) yield { ...change, vertex };
  }
}

function* newEdges({ changes }: Schedules): Generator<Change & { readonly from: Triple; readonly to: Triple }> {
  for (const change of changes) {
    for (const [from, to] of change.after.edges) if (!change.before.hasEdge(from, to)) yield { ...change, from, to };
  }
}

function holder({ moment, after, before }: Change): number {
  return 1 + moment.graphs.findIndex((graph, at) => graph === after && moment.previous?.graphs[at] === before);
}

export default [
  claim("11.1", {
    statement: "No step takes a vertex or an edge out of a process's graph.",
    over: allSchedules,
    cases: steps,
    conclusion: ({ previous, graphs }) =>
      graphs.every((graph, at) => isSubgraph((previous as Moment).graphs[at], graph)),
    show: (moment, { detector }) => showMoment("The last step takes something out of a graph.", moment, detector),
  }),
  claim("11.2", {
    statement: "A process's graph is a subgraph of each of its later graphs.",
    over: allSchedules,
    cases: changes,
    conclusion: (change) => graphsSoFar(change.moment, holder(change)).every((old) => isSubgraph(old, change.after)),
    show: ({ moment }, { detector }) =>
      showMoment("A graph lacks something that its process had before.", moment, detector),
  }),
  claim("11.3", {
    statement: "A vertex first appears at its own location, by the detector output that it records.",
    over: allSchedules,
    cases: newVertices,
    hypothesis: ({ moment, vertex }) => firstHolding(moment, vertex) === moment,
    conclusion: (change) => holder(change) === change.vertex.location && isOutputOf(change.moment.event, change.vertex),
    show: ({ moment }, { detector }) => showMoment("The last step makes a vertex in some other way.", moment, detector),
  }),
  claim("11.4", {
    statement:
      "When a location first holds its k-th vertex, its counter was k - 1, the vertex records its k-th output, " +
      "and it held one vertex of its own for each lower index and none for k.",
    over: allSchedules,
    cases: newVertices,
    hypothesis: ({ moment, vertex }) => firstHolding(moment, vertex, vertex.location) === moment,
    conclusion: ({ moment, vertex }) => {
      const { location, index } = vertex;
      const { graphs, counters } = moment.previous as Moment;
      const held = (k: number): number => graphs[location - 1].at(location, k).length;
      return (
        counters[location - 1] === index - 1 &&
        isOutputOf(outputsAt(moment, location)[index - 1]?.event, vertex) &&
        held(index) === 0 &&
        Array.from({ length: index - 1 }, (_, k) => held(k + 1)).every((count) => count === 1)
      );
    },
    show: ({ moment }, { detector }) =>
      showMoment("The last step gives a location a vertex of its own that is out of turn.", moment, detector),
  }),
  claim("11.5", {
    statement: "Each edge into a vertex was already there when the vertex's own location first held it.",
    over: allSchedules,
    cases: newEdges,
    conclusion: ({ moment, from, to }) =>
      firstHolding(moment, to, to.location)?.graphs[to.location - 1].hasEdge(from, to) ?? false,
    show: ({ moment }, { detector }) =>
      showMoment("The last step adds an edge that its vertex was made without.", moment, detector),
  }),
  claim("11.6", {
    statement: "A graph that has a vertex includes the whole graph in which that vertex first appeared.",
    over: allSchedules,
    cases: ({ changes }) => changes.flatMap((change) => change.after.vertices.map((vertex) => ({ ...change, vertex }))),
    conclusion: ({ moment, after, vertex }) =>
      (firstHolding(moment, vertex) as Moment).graphs.every((graph) => !graph.has(vertex) || isSubgraph(graph, after)),
    show: ({ moment }, { detector }) =>
      showMoment("A graph has a vertex without all that its maker knew.", moment, detector),
  }),
  claim("11.7", {
    statement: "If a graph has an edge, the output at its start occurred before the output at its end.",
    over: allSchedules,
    cases: newEdges,
    conclusion: ({ moment, from, to }) => {
      const time = ({ location, index }: Triple): number =>
        history(moment).indexOf(outputsAt(moment, location)[index - 1]);
      return time(from) >= 0 && time(from) < time(to);
    },
    show: ({ moment }, { detector }) =>
      showMoment("The last step adds an edge against the order of events.", moment, detector),
  }),
  claim("11.8", {
    statement: "A detector output leaves a process with an observation if it had one.",
    over: allSchedules,
    cases: steps,
    hypothesis: ({ previous, event }) =>
      event?.kind === "fd" && isObservation((previous as Moment).graphs[event.location - 1]),
    conclusion: ({ graphs, event }) => event !== null && isObservation(graphs[event.location - 1]),
    show: (moment, { detector }) =>
      showMoment("The last output leaves a graph that is no observation.", moment, detector),
  }),
  claim("11.9", {
    statement: "No two graphs of an execution give one location and index different outputs.",
    over: allSchedules,
    cases: changes,
    conclusion: ({ moment, after }) => graphsSoFar(moment).every((other) => sameOutputs(other, after)),
    show: ({ moment }, { detector }) =>
      showMoment("Two graphs of this execution disagree on an output.", moment, detector),
  }),
  claim("11.10", {
    statement: "A vertex has the same incoming edges in all the graphs of an execution that have it.",
    over: allSchedules,
    cases: changes,
    conclusion: ({ moment, after }) => graphsSoFar(moment).every((other) => sameIncomingEdges(other, after)),
    show: ({ moment }, { detector }) =>
      showMoment("Two graphs of this execution disagree on the edges into a vertex.", moment, detector),
  }),
  claim("11.11", {
    statement: "Each process's graph is always an observation.",
    over: allSchedules,
    cases: steps,
    conclusion: ({ graphs }) => graphs.every(isObservation),
    show: (moment, { detector }) =>
      showMoment("The last step leaves a graph that is no observation.", moment, detector),
  }),
  claim("11.12", {
    statement: "A process's graph is a prefix of each of its later graphs.",
    over: allSchedules,
    cases: changes,
    conclusion: (change) => graphsSoFar(change.moment, holder(change)).every((old) => isPrefix(old, change.after)),
    show: ({ moment }, { detector }) =>
      showMoment("A graph does not have an earlier one of its process as a prefix.", moment, detector),
  }),
];

import type { Mutant } from "../../../support/mutants.js";

const automaton = "checker/extraction/automaton.ts";
const graphs = "checker/extraction/graphs.ts";
const UNITED_EDGES = "(a.sources[vertex] ?? 0n) | (b.sources[vertex] ?? 0n)";

export default [
  {
    name: "a message replaces the graph instead of joining it",
    file: automaton,
    replace: "this.graphs.union(state[own + GRAPH], queue[0])",
    with: "queue[0]",
    kills: ["11.1", "11.2", "11.12"],
  },
  {
    name: "a vertex records another output than the one that occurred",
    file: automaton,
    replace: "{ location, index, output: event }",
    with: "{ location, index, output: event ^ 1 }",
    kills: ["11.3", "11.4"],
  },
  {
    name: "the counter stays at 1",
    file: automaton,
    replace: "++state[own + COUNTER]",
    with: "1",
    kills: ["11.8", "11.9"],
  },
  {
    name: "a received vertex comes after all that the receiver had",
    file: graphs,
    replace: UNITED_EDGES,
    with: "a.sources[vertex] ?? b.sources[vertex] | a.vertices",
    kills: ["11.5", "11.7", "11.10"],
  },
  {
    name: "a received vertex loses its edges",
    file: graphs,
    replace: UNITED_EDGES,
    with: "a.sources[vertex] ?? 0n",
    kills: ["11.6", "11.11"],
  },
  {
    name: "location 2 sends nothing to location 3",
    file: automaton,
    replace: "(to) => to !== location",
    with: "(to) => to !== location && !(location === 2 && to === 3)",
    only: "1 last sends",
    kills: ["11.13", "11.14", "11.15", "11.16", "11.17"],
  },
  {
    name: "a trace that the detector does not allow",
    file: "models/paper/section11/runs.ts",
    replace: "1:{} crash(1) | 2:{1} 3:{1}",
    with: "1:{} crash(1) | 2:{} 3:{}",
    only: "1 last sends",
    kills: ["11.18"],
  },
  { name: "more than f locations crash", dropHypothesis: true, only: "omega n=3", kills: ["11.19"] },
  {
    name: "a process takes the first gadget of its first few vertices only",
    file: automaton,
    replace: "this.elect(this.graphs.observation(graph))",
    with: "this.graphs.observation(graph).vertices.length > 2 ? null : this.elect(this.graphs.observation(graph))",
    only: "n=2",
    kills: ["11.20", "11.21"],
  },
  { name: "half the locations may crash", dropHypothesis: true, kills: ["11.sufficiency"] },
] satisfies Mutant[];

import type { Mutant } from "../../../support/mutants.js";

const wrongDetectors = {
  file: "models/paper/section5/library.ts",
  replace: '"std/detectors.ioa"',
  with: '"../test/models/paper/fixtures/wrong-detectors.ioa"',
};

export default [
  {
    name: "each detector has a fault",
    ...wrongDetectors,
    kills: ["5.omega", "5.omega-f", "5.omega-n", "5.perfect"],
    only: "n=2",
  },
  { name: "Algorithm 1 names a crashed leader for ever", ...wrongDetectors, kills: ["5.algorithm-1"] },
  {
    name: "a detector that never lets everyone crash",
    ...wrongDetectors,
    kills: ["5.crash-any-time"],
    only: "Perfect",
  },
  {
    name: "any AFD, closed under strong sampling or not",
    file: "models/paper/section5/definitions.ts",
    replace: "isStrongSampling && isCrash(event)",
    with: "isCrash(event)",
    kills: ["5.postponed-crash"],
  },
  {
    name: "a reordering may move an output ahead of a crash",
    file: "checker/detectors/changes.ts",
    replace: "isCrash(first) || ",
    with: "",
    kills: ["5.crash-order"],
  },
  { name: "a reduction that need not work anywhere", dropHypothesis: true, kills: ["7.1"] },
  { name: "graphs need not have property 4", dropHypothesis: true, kills: ["8.2", "8.3", "8.4", "8.10"] },
  { name: "members of a sequence may gain edges into old vertices", dropHypothesis: true, kills: ["8.9"] },
  {
    name: "a finite trace may be compatible with an infinite observation",
    file: "checker/observations/viability.ts",
    replace: "!isInfinite(observation) && stem.length === observation.vertices.length",
    with: "true",
    kills: ["8.5"],
  },
  {
    name: "a detector that is not closed under strong sampling",
    dropHypothesis: true,
    kills: ["8.6"],
    only: "Introduced",
  },
  {
    name: "a fair branch may neglect a live location",
    file: "checker/observations/branches.ts",
    replace: ".every((location) => visited.has(location))",
    with: ".some((location) => visited.has(location))",
    kills: ["8.6"],
  },
  {
    name: "a union of observations that disagree on an action",
    file: "models/paper/section8/finite.ts",
    replace: "agreeOnActions(a.graph, b.graph) && ",
    with: "",
    kills: ["8.7"],
  },
  {
    name: "a union of observations that disagree on an edge",
    file: "models/paper/section8/finite.ts",
    replace: " && agreeOnEdges(a.graph, b.graph)",
    with: "",
    kills: ["8.7"],
  },
  {
    name: "insertion adds an edge from the last vertex alone",
    file: "checker/observations/graph.ts",
    replace: "const added = this.vertices.map(",
    with: "const added = this.vertices.slice(-1).map(",
    kills: ["8.8"],
  },
] satisfies Mutant[];

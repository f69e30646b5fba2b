// Sections 10.2 to 10.4: the environment, and how many values are decided.

import { assertions, claim, type Exhibit, type Finding } from "ioacheck";
import {
  compatibleTraces,
  type ExecutionTree,
  fairRuns,
  fairTreeBranches,
  type Trace,
  type TreeNode,
  witness,
} from "ioacheck/theory";
import { pathExhibit, traceExhibit } from "../cases/exhibits.js";
import { infiniteTrees, type TreeCase } from "../cases/trees.js";
import { shortestTrees, shortPrefixes, shortTrees, treeName } from "./common.js";

const ENVIRONMENT = new URL("./environment.ioa", import.meta.url);
const TRACES = 3;
/** So many more levels than one decision takes leave room for a second. */
const SPARE_LEVELS = 5;

function decisionValues(decided: number): number {
  return (decided & 1) + (decided >> 1);
}

function describe(decided: number): string {
  return decided === 0 ? "decides nothing" : "decides both 0 and 1";
}

function* someTraces({ observation, algorithm }: TreeCase): Generator<Trace> {
  let count = 0;
  for (const trace of compatibleTraces(observation, algorithm.detector)) {
    yield trace;
    if (++count === TRACES) return;
  }
}

interface Class {
  readonly tree: ExecutionTree;
  readonly id: number;
  readonly decided: number;
}

function* classesOf(trees: readonly ExecutionTree[]): Generator<Class> {
  for (const tree of trees) {
    let id = 0;
    // Only a counterexample needs a prefix's quotient, which is many times as large as the limit's.
    if (!tree.infinite) for (const decided of tree.decisions()) yield { tree, id: id++, decided };
    else for (; id < tree.quotient.size; id++) yield { tree, id, decided: tree.quotient.decided(id) };
  }
}

function atMostOneValue({ decided }: Class): boolean {
  return decisionValues(decided) <= 1;
}

function showDisagreement({ tree, id }: Class): Finding {
  const execution = witness(tree.algorithm.system, tree.quotient.actionsTo(id), "Both values are decided.");
  const summary = `A node of ${treeName(tree)} decides both 0 and 1.`;
  return { summary, exhibits: [{ kind: "execution", label: "execution", ...execution }] };
}

export default [
  assertions("10.1", ENVIRONMENT, {
    statement: "Once a location has been given a proposal, the environment never enables one there again.",
    only: ["OneProposal"],
    defines: { n: 3 },
  }),
  assertions("10.2", ENVIRONMENT, {
    statement:
      "In a fair run the environment proposes at most once at a location, never after its crash, and once if it is live.",
    only: ["WellFormed"],
    defines: { n: 3 },
  }),
  claim("10.3", {
    statement: "A fair execution with a trace of the detector and at most f crashes decides exactly one value.",
    over: shortestTrees,
    bounds: { "traces of each observation": TRACES },
    *cases(subject, { limits }) {
      for (const trace of someTraces(subject)) {
        for (const run of fairRuns(subject.algorithm, trace, limits)) yield { trace, run };
      }
    },
    conclusion: ({ run }) => decisionValues(run.decided) === 1,
    show: ({ trace, run }, { algorithm }) => {
      const summary = `A fair execution ${describe(run.decided)}.`;
      const execution = witness(algorithm.system, run.actions, summary, run.loop);
      const exhibits: Exhibit[] = [
        traceExhibit("detector trace", trace, algorithm.detector),
        { kind: "execution", label: "execution", ...execution },
      ];
      return { summary, exhibits };
    },
  }),
  claim("10.4", {
    statement: "Every fair branch decides exactly one value.",
    over: shortTrees,
    cases: ({ tree }) => fairTreeBranches(tree),
    conclusion: ({ edges }) => decisionValues((edges.at(-1) as TreeNode).decided) === 1,
    show: ({ edges, loop }, { tree }) => {
      const end = edges.at(-1) as TreeNode;
      return {
        summary: `A fair branch ${describe(end.decided)}.`,
        exhibits: [pathExhibit("branch", tree, end, { loop })],
      };
    },
  }),
  claim("10.5", {
    statement: "No node of the infinite tree has decided both values.",
    over: infiniteTrees,
    cases: ({ tree }) => classesOf([tree]),
    conclusion: atMostOneValue,
    show: showDisagreement,
  }),
  claim("10.6", {
    statement: "No node has decided both values, in the infinite tree or in that of a prefix.",
    over: shortestTrees,
    bounds: { "levels past both decisions": SPARE_LEVELS },
    // The trees of shorter prefixes have no execution that this one lacks.
    cases: (subject) => classesOf([subject.tree, ...shortPrefixes(subject, 1 + SPARE_LEVELS).slice(-1)]),
    conclusion: atMostOneValue,
    show: showDisagreement,
  }),
];

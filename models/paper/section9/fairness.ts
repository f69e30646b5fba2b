// Section 9.7, and 9.12: branches, and the executions that they stand for.

import { claim, type Exhibit, type Finding } from "ioacheck";
import {
  compatibleTraces,
  type ExecutionTree,
  findVertex,
  isBottom,
  liveLocations,
  type Tag,
  type Trace,
  type TreeNode,
  type Vertex,
  viability,
} from "ioacheck/theory";
import { pathExhibit, traceExhibit } from "../cases/exhibits.js";
import { once } from "../cases/memo.js";
import { locations } from "../cases/observations.js";
import { infiniteTrees, type TreeCase, treeFamily } from "../cases/trees.js";
import { BRANCH_BOUNDS, type Branch, branchesOf, isFair } from "./branches.js";
import { flawOf, insertCrashes, type Schedule } from "./crashes.js";
import { follow, NODE_BOUNDS, nodesOf, smallTrees, withPaths } from "./nodes.js";
import { isExecution, runsOf } from "./runs.js";

const overFairBranches = {
  over: infiniteTrees,
  bounds: BRANCH_BOUNDS,
  cases: ({ tree }: TreeCase) => branchesOf(tree),
  hypothesis: (branch: Branch, { tree }: TreeCase) => isFair(branch, tree),
};

/** Without the bottom edges before its loop, a branch is as fair, has the same execution and is much shorter. */
function branchExhibit({ edges, loop }: Branch, tree: ExecutionTree): Exhibit {
  const stem = edges.slice(0, loop).filter((edge) => !isBottom(edge));
  const end = follow(tree, tree.root, [...stem, ...edges.slice(loop)]) as TreeNode;
  return pathExhibit("branch", tree, end, { loop: stem.length });
}

function eventsOf({ edges, loop }: Branch): Trace {
  const outputs = (from: number, to?: number): number[] =>
    edges
      .slice(from, to)
      .flatMap((edge) => (edge.label.kind === "FD" && !isBottom(edge) ? [(edge.tag as Vertex).output] : []));
  return { stem: outputs(0, loop), loop: outputs(loop) };
}

/** The earliest vertex with an output that follows a tag. It has all the successors that a later one has. */
function nextWith({ tags, observation, algorithm }: ExecutionTree, tag: Tag, output: number): Vertex | undefined {
  const { location } = algorithm.detector.outputs[output];
  const first = tags.firstSuccessor(tag, location)?.index ?? Number.NaN;
  for (let index = first; index <= first + observation.byLocation[location - 1].length; index++) {
    const vertex = findVertex(observation, location, index);
    if (vertex?.output === output) return vertex;
  }
  return undefined;
}

/** The first vertex of a path with these events and infinitely many vertices at each live location, if there is one. */
function startOfFairPath(tree: ExecutionTree, { stem, loop }: Trace): Vertex | undefined {
  const { observation, algorithm } = tree;
  const recurring = observation.vertices.slice(observation.loop).map(({ output }) => output);
  const visited = loop.map((output) => algorithm.detector.outputs[output].location);
  // Every vertex has successors with all the block's outputs, so a loop of those can always go on.
  if (!loop.every((output) => recurring.includes(output))) return undefined;
  if (!liveLocations(observation).every((location) => visited.includes(location))) return undefined;
  const path: Vertex[] = [];
  for (const output of [...stem, ...loop]) {
    const vertex = nextWith(tree, path.at(-1) ?? null, output);
    if (vertex === undefined) return undefined;
    path.push(vertex);
  }
  return path[0];
}

const compatibleTrace = once(({ observation, algorithm }: ExecutionTree): Trace => {
  const result = viability(observation, algorithm.detector);
  if (result.verdict !== "viable") throw new Error("this claim is about viable observations only");
  return result.trace;
});

const withCrashes = (branch: Branch, tree: ExecutionTree): Schedule =>
  insertCrashes(tree, branch, compatibleTrace(tree));

/** The printed equation compares a trace with a schedule, so the execution may have no internal step. */
function withoutInternalSteps(branch: Branch, tree: ExecutionTree): Schedule {
  const { stem, loop, detectorTrace } = withCrashes(branch, tree);
  const external = (action: number): boolean => runsOf(tree.algorithm).isExternal(action);
  return { stem: stem.filter(external), loop: loop.filter(external), detectorTrace };
}

function showFlaw(lead: string, branch: Branch, schedule: Schedule, tree: ExecutionTree): Finding {
  return {
    summary: `${lead}, ${flawOf(tree, schedule)}.`,
    exhibits: [branchExhibit(branch, tree), traceExhibit("detector", schedule.detectorTrace, tree.algorithm.detector)],
  };
}

export default [
  claim("9.12", {
    statement: "Every branch, fair or not, stands for an execution of the system.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, ...BRANCH_BOUNDS },
    cases: ({ tree }) =>
      tree.infinite
        ? branchesOf(tree).map(({ end, edges, loop }) => ({ end, again: edges[loop].parent }))
        : nodesOf(tree).flatMap((end) => (tree.isLeaf(end) ? [{ end, again: end }] : [])),
    conclusion: ({ end, again }, { tree }) => isExecution(tree, end) && end.configuration === again.configuration,
    show: ({ end }, { tree }) => withPaths("The system cannot follow this branch.", tree, { branch: end }),
  }),

  claim("9.31", {
    statement:
      "On a fair branch every label recurs, a live location's FD edges are never bottom, and any other location's FD, Proc and Env edges are bottom from some point on.",
    ...overFairBranches,
    conclusion: ({ edges, loop }, { tree, algorithm }) =>
      locations(algorithm.n).every((location) => {
        const own = edges.filter(({ label }) => label.location === location && label.kind !== "Chan");
        const recurring = own.filter(({ depth }) => depth > loop);
        if (!["FD", "Proc", "Env"].every((kind) => recurring.some(({ label }) => label.kind === kind))) return false;
        if (!tree.isLive(location)) return recurring.every(isBottom);
        return own.every((edge) => edge.label.kind !== "FD" || !isBottom(edge));
      }),
    show: (branch, { tree }) => ({ summary: "It fails on this branch.", exhibits: [branchExhibit(branch, tree)] }),
  }),

  claim("9.32", {
    statement: "The detector events of a fair branch are those of a maximal path that is fair to the live locations.",
    ...overFairBranches,
    // This asks only that nothing can be put before the path, which any stricter sense of "maximal" implies.
    conclusion: (branch, { tree }) =>
      startOfFairPath(tree, eventsOf(branch))?.clock.every((seen) => seen === 0) ?? false,
    show: (branch, { tree, algorithm }) => ({
      summary: "No fair path with these events starts at a vertex that has no predecessor.",
      exhibits: [traceExhibit("events", eventsOf(branch), algorithm.detector), branchExhibit(branch, tree)],
    }),
    erratum: "A branch of the tree may skip the first vertices, and its path can then be extended backwards.",
    repaired: {
      statement: "The detector events of a fair branch are those of a path that visits each live location for ever.",
      conclusion: (branch, { tree }) => startOfFairPath(tree, eventsOf(branch)) !== undefined,
    },
  }),

  claim("9.33", {
    statement:
      "A fair branch's trace is the sequence of all actions but crashes in some fair execution whose detector trace is allowed.",
    ...overFairBranches,
    conclusion: (branch, { tree }) => flawOf(tree, withoutInternalSteps(branch, tree)) === null,
    show: (branch, { tree }) =>
      showFlaw("Without the branch's internal steps", branch, withoutInternalSteps(branch, tree), tree),
    erratum: "One side of the equation is a trace, and the other keeps internal actions.",
    repaired: {
      statement:
        "A fair branch's trace is, crashes aside, the trace of a fair execution whose detector trace is allowed.",
      conclusion: (branch, { tree }) => flawOf(tree, withCrashes(branch, tree)) === null,
      show: (branch, { tree }) => showFlaw("With the crashes put in", branch, withCrashes(branch, tree), tree),
    },
  }),

  claim("9.34", {
    statement:
      "For a strong-sampling detector and a viable observation, a fair branch's trace is a fair trace of the system with its crashes erased, and the detector allows that trace.",
    over: treeFamily({ infinite: true, shorter: 1 }),
    bounds: { ...BRANCH_BOUNDS, "blocks before the last crash": 1 },
    // The crashes may be taken from any compatible trace, so all are tried.
    *cases({ tree, observation, algorithm }) {
      for (const trace of compatibleTraces(observation, algorithm.detector)) {
        for (const branch of branchesOf(tree)) yield { branch, trace };
      }
    },
    hypothesis: ({ branch }, { tree }) => isFair(branch, tree),
    conclusion: ({ branch, trace }, { tree }) => flawOf(tree, insertCrashes(tree, branch, trace)) === null,
    show: ({ branch, trace }, { tree }) =>
      showFlaw("With the crashes put in", branch, insertCrashes(tree, branch, trace), tree),
  }),
];

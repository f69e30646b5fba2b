// Section 9.3: a location with no detector output ahead of it is as good as crashed.

import { claim } from "ioacheck";
import { compatibleTraces, type ExecutionTree, isBottom, type TreeNode, vertexName } from "ioacheck/theory";
import { pathExhibit, traceExhibit } from "../cases/exhibits.js";
import { locations } from "../cases/observations.js";
import { allTrees, type TreeCase } from "../cases/trees.js";
import { crashesBefore } from "./crashes.js";
import { type Fan, fansOf, groupBy, isStepOf, NODE_BOUNDS, TOP_BOUNDS, topNodes, withPaths } from "./nodes.js";

interface Turn extends Fan {
  readonly location: number;
}

function* turnsOf({ tree, algorithm }: TreeCase): Generator<Turn> {
  const all = locations(algorithm.n);
  for (const { node, edges } of fansOf(tree)) for (const location of all) yield { node, edges, location };
}

const isIdle = ({ edges, location }: Turn): boolean =>
  edges.every((edge) => !isStepOf(location, edge) || isBottom(edge));

function hasBottomFD(tree: ExecutionTree, node: TreeNode, location: number): boolean {
  // The FD labels come last. Only a bottom FD edge keeps the node's own tag.
  const edge = tree.child(node, tree.labels[tree.labels.length - tree.algorithm.n + location - 1]);
  return edge !== null && isBottom(edge);
}

/** Other edges leave the tag alone, and the observation is transitive, so a longer search would find no more. */
function hasOutputBelow(tree: ExecutionTree, from: TreeNode, location: number): boolean {
  const keep = (node: TreeNode): boolean => node === from || node.label?.kind === "FD";
  return [...tree.nodes({ from, depth: from.depth + 2, keep })].some(
    (node) => node !== from && node.label?.location === location,
  );
}

export default [
  claim("9.13", {
    statement: "If a node's FD edge for i is bottom, so are its Proc and Env edges for i.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: turnsOf,
    hypothesis: ({ edges, location }) =>
      edges.some((edge) => edge.label.kind === "FD" && edge.label.location === location && isBottom(edge)),
    conclusion: isIdle,
    show: ({ node, location }, { tree }) => withPaths(`Location ${location} can still act at N.`, tree, { N: node }),
  }),

  claim("9.14", {
    statement: "If a node's FD edge for i is bottom, so are all Proc and Env edges for i below it.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: turnsOf,
    hypothesis({ node, location }, { tree }) {
      for (let above: TreeNode | null = node; above !== null; above = above.parent) {
        if (hasBottomFD(tree, above, location)) return true;
      }
      return false;
    },
    conclusion: isIdle,
    show: ({ node, location }, { tree }) =>
      withPaths(`Location ${location} can act at N, below a bottom FD edge of its own.`, tree, { N: node }),
  }),

  claim("9.15", {
    statement:
      "If i can get a detector output below a node, no compatible trace crashes i before the event of the node's tag.",
    over: allTrees,
    bounds: { ...TOP_BOUNDS, "blocks before the last crash": 1 },
    *cases({ tree, observation, algorithm }) {
      const traces = [...compatibleTraces(observation, algorithm.detector)];
      for (const [node] of groupBy(topNodes(tree), ({ tag }) => tag?.position)) {
        if (node.tag === null || node.tag.position >= observation.vertices.length) continue;
        for (const location of locations(algorithm.n)) {
          const outputBelow = hasOutputBelow(tree, node, location);
          for (const trace of traces) yield { node, vertex: node.tag, location, outputBelow, trace };
        }
      }
    },
    hypothesis: ({ outputBelow }) => outputBelow,
    conclusion: ({ vertex, location, trace }, { algorithm }) =>
      !crashesBefore(algorithm.detector, trace, location, vertex),
    show: ({ node, vertex, location, trace }, { tree, algorithm }) => ({
      summary: `The trace crashes ${location} before ${vertexName(vertex)}, the tag of N.`,
      exhibits: [pathExhibit("N", tree, node), traceExhibit("trace", trace, algorithm.detector)],
    }),
  }),
];

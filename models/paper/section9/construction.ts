// Sections 9.1 to 9.3: what follows from the way that a tree is built.

import { claim } from "ioacheck";
import { type ExecutionTree, hasEdge, isBottom, pathTo, sameTag, type TreeNode, type Vertex } from "ioacheck/theory";
import { locations } from "../cases/observations.js";
import { allTrees, infiniteTrees } from "../cases/trees.js";
import {
  actionsBelow,
  descentsOf,
  edgesOf,
  fansOf,
  groupBy,
  isStepOf,
  NODE_BOUNDS,
  nodesLike,
  nodesOf,
  sameList,
  showDescent,
  showEdge,
  showFan,
  showNode,
  smallTrees,
  startsWith,
  tinyTrees,
  verticesAlong,
  withPaths,
} from "./nodes.js";
import { isExecution, runsOf } from "./runs.js";

const PATH_LENGTH = 3;

function isPath(vertices: readonly Vertex[]): boolean {
  return vertices.every((vertex, at) => at === 0 || hasEdge(vertices[at - 1], vertex));
}

function eventOf({ algorithm }: ExecutionTree, vertex: Vertex): number {
  return algorithm.detector.outputs[vertex.output].action;
}

function detectorEvents({ algorithm }: ExecutionTree, actions: readonly number[]): number[] {
  return actions.filter((action) => algorithm.detector.outputs.some((output) => output.action === action));
}

/** No two are merged, since these claims are about the identity of nodes. */
const nonBottomNodes = (tree: ExecutionTree): TreeNode[] => [...tree.nodes({ depth: PATH_LENGTH })];

export default [
  claim("9.1", {
    statement:
      "A crash of i can be put into a trace at any point after which i's process and environment output nothing.",
    over: tinyTrees,
    bounds: NODE_BOUNDS,
    *cases(subject) {
      for (const { ancestor, node } of descentsOf(subject)) {
        const suffix = pathTo(node, ancestor.depth).filter((edge) => !isBottom(edge));
        for (const location of locations(subject.algorithm.n)) yield { ancestor, node, suffix, location };
      }
    },
    hypothesis: ({ suffix, location }, { algorithm }) =>
      !suffix.some((edge) => isStepOf(location, edge) && runsOf(algorithm).isExternal(edge.action)),
    conclusion({ ancestor, suffix, location }, { algorithm }) {
      const runs = runsOf(algorithm);
      // The crashed process cannot take its internal steps, and the trace does not show them.
      const kept = suffix.filter((edge) => !isStepOf(location, edge) || runs.isExternal(edge.action));
      const actions = [...actionsBelow(ancestor, 0), runs.crash(location), ...kept.map(({ action }) => action)];
      return runs.perform(actions) !== undefined;
    },
    show: ({ ancestor, node, location }, { tree }) =>
      withPaths(`If ${location} crashes at N, the trace of M cannot be completed.`, tree, { N: ancestor, M: node }),
  }),

  claim("9.2", {
    statement: "A node that is not a leaf has an edge with every label.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: ({ tree }) => fansOf(tree),
    conclusion: ({ edges }, { tree }) => tree.labels.every((label) => edges.some((edge) => edge.label === label)),
    show: showFan,
  }),

  claim("9.3", {
    statement: "The distinct vertex tags along a path from the root form a path of the observation.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: ({ tree }) => nodesOf(tree),
    hypothesis: (node) => node.tag !== null,
    conclusion: (node) => isPath(verticesAlong(node)),
    show: showNode,
  }),

  claim("9.4", {
    statement:
      "exe(N) is an execution that ends in N's configuration, and its detector events are those of a path to N's tag.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: ({ tree }) => nodesOf(tree),
    conclusion(node, { tree }) {
      const path = verticesAlong(node);
      const events = path.map((vertex) => eventOf(tree, vertex));
      return (
        isExecution(tree, node) &&
        isPath(path) &&
        sameTag(path.at(-1) ?? null, node.tag) &&
        sameList(detectorEvents(tree, actionsBelow(node, 0)), events)
      );
    },
    show: showNode,
  }),

  claim("9.5", {
    statement: "A bottom edge changes neither the configuration, the tag nor exe. Any other edge adds one step to exe.",
    over: tinyTrees,
    bounds: NODE_BOUNDS,
    cases: edgesOf,
    conclusion(edge, { tree }) {
      const [before, after] = [tree.exe(edge.parent), tree.exe(edge)];
      const unchanged = edge.configuration === edge.parent.configuration && sameTag(edge.tag, edge.parent.tag);
      if (!isBottom(edge)) {
        before.actions.push(edge.action);
        before.configurations.push(edge.configuration);
      }
      return (
        (unchanged || !isBottom(edge)) &&
        sameList(before.actions, after.actions) &&
        sameList(before.configurations, after.configurations)
      );
    },
    show: showEdge,
  }),

  claim("9.6", {
    statement: "A node's exe is a prefix of each descendant's, and so are its detector events.",
    over: tinyTrees,
    bounds: NODE_BOUNDS,
    cases: descentsOf,
    conclusion({ ancestor, node }, { tree }) {
      const [above, below] = [tree.exe(ancestor), tree.exe(node)];
      return (
        startsWith(below.configurations, above.configurations) &&
        startsWith(below.actions, above.actions) &&
        startsWith(detectorEvents(tree, below.actions), detectorEvents(tree, above.actions))
      );
    },
    show: showDescent,
  }),

  claim("9.7", {
    statement: "No two children of a node have the same label and the same vertex tag.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: ({ tree }) => fansOf(tree),
    conclusion: ({ edges }) =>
      edges.every((a) => edges.every((b) => a === b || a.label !== b.label || !sameTag(a.tag, b.tag))),
    show: showFan,
  }),

  claim("9.8", {
    statement: "An FD edge that is not bottom moves the tag to a successor, and performs that vertex's event.",
    over: allTrees,
    bounds: NODE_BOUNDS,
    cases: edgesOf,
    hypothesis: (edge) => edge.label.kind === "FD" && !isBottom(edge),
    conclusion: ({ tag, action, parent }, { tree }) =>
      tag !== null &&
      !sameTag(tag, parent.tag) &&
      action === eventOf(tree, tag) &&
      (parent.tag === null || hasEdge(parent.tag, tag)),
    show: showEdge,
  }),

  claim("9.9", {
    statement: "Along a path with no FD edge, the vertex tag stays the same.",
    over: smallTrees,
    bounds: NODE_BOUNDS,
    cases: descentsOf,
    hypothesis: ({ ancestor, node }) => pathTo(node, ancestor.depth).every(({ label }) => label.kind !== "FD"),
    conclusion: ({ ancestor, node }) => sameTag(ancestor.tag, node.tag),
    show: showDescent,
  }),

  claim("9.10", {
    statement: "Below a node whose tag is a vertex, every tag is that vertex or one of its successors.",
    over: smallTrees,
    bounds: NODE_BOUNDS,
    cases: descentsOf,
    hypothesis: ({ ancestor }) => ancestor.tag !== null,
    conclusion: ({ ancestor: { tag: above }, node: { tag: below } }) =>
      sameTag(above, below) || (above !== null && below !== null && hasEdge(above, below)),
    show: showDescent,
  }),

  claim("9.11", {
    statement: "No FD edge of a live location is bottom.",
    over: infiniteTrees,
    bounds: NODE_BOUNDS,
    cases: edgesOf,
    hypothesis: ({ label }, { tree }) => label.kind === "FD" && tree.isLive(label.location),
    conclusion: (edge) => !isBottom(edge),
    show: showEdge,
  }),

  claim("9.16", {
    statement: "Two non-bottom nodes with the same depth, labels and vertex tags on their paths are one node.",
    over: smallTrees,
    bounds: { depth: PATH_LENGTH },
    *cases({ tree }) {
      const labels = (node: TreeNode): string =>
        pathTo(node)
          .map(({ label }) => label.order)
          .join();
      for (const alike of groupBy(nonBottomNodes(tree), labels)) {
        for (const first of alike) for (const second of alike) yield { first, second };
      }
    },
    hypothesis({ first, second }) {
      const other = pathTo(second);
      return pathTo(first).every(({ tag }, at) => sameTag(tag, other[at].tag));
    },
    conclusion: ({ first, second }) => first === second,
    show: ({ first, second }, { tree }) => withPaths("N and N' are two nodes.", tree, { N: first, "N'": second }),
  }),

  claim("9.17", {
    statement: "The labels and vertex tags on the path to a non-bottom node lead to that node alone.",
    over: smallTrees,
    bounds: { depth: PATH_LENGTH },
    cases: ({ tree }) => nonBottomNodes(tree),
    conclusion(node, { tree }) {
      const found = nodesLike(tree, node);
      return found.length === 1 && found[0].configuration === node.configuration;
    },
    show: showNode,
  }),
];

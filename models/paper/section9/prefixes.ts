// Section 9.6: the trees of an observation and of its prefixes.

import { claim, type Finding } from "ioacheck";
import { ExecutionTree, findVertex, pathTo, prefixOfSize, sameTag, type Tag, type TreeNode } from "ioacheck/theory";
import { observationExhibit, pathExhibit } from "../cases/exhibits.js";
import { once } from "../cases/memo.js";
import { locations, properPrefixes } from "../cases/observations.js";
import { allTrees, infiniteTrees, type TreeCase } from "../cases/trees.js";
import { withoutBottoms } from "./equal-nodes.js";
import { NODE_BOUNDS, nodesLike, sameExe, smallTrees, TOP_BOUNDS, topNodes, verticesAlong } from "./nodes.js";

/** A node of the tree `smaller`, or for 9.28 of `larger`. */
interface Across {
  readonly smaller: ExecutionTree;
  readonly larger: ExecutionTree;
  readonly node: TreeNode;
}

const PREFIX_SIZE = 3;
const CHAIN_GAP = 4;

const bounds = { "prefix size": PREFIX_SIZE };

/** The trees of all proper prefixes that lie within the first vertices, whether or not they are written first. */
const prefixTrees = once(({ algorithm, observation }: TreeCase): ExecutionTree[] =>
  properPrefixes(prefixOfSize(observation, PREFIX_SIZE + 1))
    .filter(({ vertices }) => vertices.length > 0)
    .map((prefix) => new ExecutionTree(algorithm, prefix)),
);

/** The top nodes will not do here: the first of several twins may lie below a bottom edge, and hide those that do not. */
const nonBottomNodes = once((tree: ExecutionTree): TreeNode[] => [...tree.nodes({ merge: "twins" })]);

function ofPrefixes(nodes: (tree: ExecutionTree) => TreeNode[]): (subject: TreeCase) => Generator<Across> {
  return function* (subject) {
    for (const smaller of prefixTrees(subject)) {
      for (const node of nodes(smaller)) yield { smaller, larger: subject.tree, node };
    }
  };
}

function* nodesAlongChain({ prefix }: TreeCase, gap: number): Generator<Across> {
  for (const size of locations(PREFIX_SIZE)) {
    for (const later of locations(gap)) {
      for (const node of nonBottomNodes(prefix(size)))
        yield { smaller: prefix(size), larger: prefix(size + later), node };
    }
  }
}

/** Whether the tree has a path with the labels of a node's, and its tags on every edge and node. */
function hasPath(tree: ExecutionTree, node: TreeNode): boolean {
  let [own, other]: (TreeNode | null)[] = [node, tree.replica(node)];
  for (; own !== null; [own, other] = [own.parent, other.parent]) {
    if (other === null || other.action !== own.action || other.configuration !== own.configuration) return false;
    if (!sameTag(other.tag, own.tag)) return false;
  }
  return true;
}

function withSameExe({ larger, node }: Across): TreeNode | undefined {
  const other = withoutBottoms(larger, larger.root, node);
  return other !== null && sameTag(other.tag, node.tag) && sameExe(larger, other, node) ? other : undefined;
}

function keepsToPrefix({ smaller, node }: Across): boolean {
  return verticesAlong(node).every(
    ({ location, index }) => findVertex(smaller.observation, location, index) !== undefined,
  );
}

/** Whether the prefix is high enough for a path, and has a next vertex wherever its edges rely on one. */
function fitsPrefix({ smaller, larger, node }: Across): boolean {
  const inPrefix = (tag: Tag): Tag => tag && (findVertex(smaller.observation, tag.location, tag.index) ?? null);
  return (
    node.depth <= smaller.height &&
    pathTo(node).every(
      ({ parent, label: { location } }) =>
        larger.isPostCrash(parent, location) || !smaller.tags.isPostCrash(inPrefix(parent.tag), location),
    )
  );
}

const isNonBottom = ({ node }: Across): boolean => node.nonBottom;
const persists = ({ larger, node }: Across): boolean => larger.replica(node)?.nonBottom === true;

function show({ smaller, larger, node }: Across): Finding {
  const { detector } = smaller.algorithm;
  return {
    summary: "The larger tree has no such counterpart of N, a node of the prefix's tree.",
    exhibits: [
      observationExhibit("prefix", smaller.observation, detector),
      observationExhibit("larger", larger.observation, detector),
      pathExhibit("N", smaller, node),
    ],
  };
}

export default [
  claim("9.24", {
    statement: "A path with no bottom edge in a prefix's tree is in the whole observation's tree, with the same tags.",
    over: allTrees,
    bounds,
    cases: ofPrefixes(nonBottomNodes),
    hypothesis: isNonBottom,
    conclusion: ({ larger, node }) => hasPath(larger, node),
    show,
  }),

  claim("9.25", {
    statement: "Each node of a prefix's tree has a node in the whole observation's tree with the same exe and tag.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, ...bounds },
    cases: ofPrefixes(topNodes),
    conclusion: (across) => withSameExe(across) !== undefined,
    show,
  }),

  claim("9.26", {
    statement: "Each node of a prefix's tree has a non-bottom node in the whole one with the same exe and tag.",
    over: smallTrees,
    bounds: { ...NODE_BOUNDS, ...bounds },
    cases: ofPrefixes(topNodes),
    conclusion: (across) => withSameExe(across)?.nonBottom === true,
    show,
  }),

  claim("9.27", {
    statement:
      "For a non-bottom node of a prefix's tree, exactly one non-bottom node of the whole one has its labels and tags.",
    over: smallTrees,
    bounds,
    cases: ofPrefixes(nonBottomNodes),
    hypothesis: isNonBottom,
    conclusion: ({ larger, node }) => nodesLike(larger, node).filter(({ nonBottom }) => nonBottom).length === 1,
    show,
  }),

  claim("9.28", {
    statement:
      "A path from the root whose vertex tags all lie in a prefix is in the prefix's tree, with the same tags.",
    over: smallTrees,
    bounds: { ...TOP_BOUNDS, ...bounds },
    *cases(subject): Generator<Across> {
      const larger = subject.tree;
      for (const smaller of prefixTrees(subject)) for (const node of topNodes(larger)) yield { smaller, larger, node };
    },
    hypothesis: keepsToPrefix,
    conclusion: ({ smaller, node }) => hasPath(smaller, node),
    show({ smaller, larger, node }) {
      const replica = smaller.replica(node);
      return {
        summary:
          replica === null ? "The prefix's tree has no such path." : "The path has other tags in the prefix's tree.",
        exhibits: [
          observationExhibit("prefix", smaller.observation, smaller.algorithm.detector),
          pathExhibit("path", larger, node),
          ...(replica === null ? [] : [pathExhibit("in the prefix", smaller, replica)]),
        ],
      };
    },
    erratum: "The prefix's tree is lower, and a step may rely on a later vertex that the prefix does not have.",
    repaired: {
      statement:
        "The same, if the prefix has as many vertices as the path has edges, and a next vertex at each edge's location whenever the observation has one.",
      hypothesis: (across) => keepsToPrefix(across) && fitsPrefix(across),
    },
  }),

  claim("9.29", {
    statement: "In a chain of prefixes, a non-bottom node of one tree is in the next.",
    over: infiniteTrees,
    bounds,
    cases: (subject) => nodesAlongChain(subject, 1),
    hypothesis: isNonBottom,
    conclusion: persists,
    show,
  }),

  claim("9.30", {
    statement: "In a chain of prefixes, a non-bottom node of one tree is in all later ones.",
    over: infiniteTrees,
    bounds: { ...bounds, "later prefixes": CHAIN_GAP },
    cases: (subject) => nodesAlongChain(subject, CHAIN_GAP),
    hypothesis: isNonBottom,
    conclusion: persists,
    show,
  }),
];

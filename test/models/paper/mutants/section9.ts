import type { Mutant } from "../../../support/mutants.js";

const tags = "checker/trees/tags.ts";
const tree = "checker/trees/tree.ts";
const gate = 'task.kind === "Chan" || !this.isPostCrash(tag, task.location)';

export default [
  {
    name: "Proc and Env steps are not gated",
    file: tags,
    replace: gate,
    with: "true",
    kills: ["9.13", "9.14", "9.33", "9.34"],
  },
  {
    name: "the gate is the wrong way round",
    file: tags,
    replace: gate,
    with: gate.replace("!", ""),
    kills: ["9.24", "9.25", "9.26", "9.27", "9.29", "9.30"],
  },
  {
    // Each such node has an earlier twin below a bottom edge.
    name: "in a tall tree, the second of two outputs that change nothing is bottom",
    file: tree,
    replace: "nonBottom = parent.nonBottom && action !== BOTTOM",
    with: `nonBottom = parent.nonBottom && action !== BOTTOM &&
      !(this.height > 3 && parent.depth > 0 && label.kind === "FD" && configuration === START)`,
    only: "rotating n=2",
    kills: ["9.27", "9.29", "9.30"],
  },
  {
    name: "a location with no output ahead has no FD edge",
    file: tags,
    replace: "if (first === undefined) return [tag];",
    with: "if (first === undefined) return [];",
    kills: ["9.2"],
  },
  {
    name: "FD edges are listed twice",
    file: tags,
    replace: "targets.push(vertex);",
    with: "targets.push(vertex, vertex);",
    kills: ["9.7", "9.16", "9.17"],
  },
  {
    name: "an FD edge may go to any vertex",
    file: tags,
    replace: "firstSuccessor(this.observation, tag, at + 1)",
    with: "firstSuccessor(this.observation, null, at + 1)",
    kills: ["9.3", "9.8", "9.10"],
  },
  {
    name: "the block does not repeat",
    file: tags,
    replace: "return successor && this.vertex(at + 1, successor.index);",
    with: "return successor && this.observation.vertices[successor.position];",
    kills: ["9.11", "9.31"],
  },
  {
    name: "a task's edge forgets the vertex tag",
    file: tags,
    replace: 'if (label.kind !== "FD") return [tag];',
    with: 'if (label.kind !== "FD") return [null];',
    kills: ["9.5", "9.9"],
  },
  {
    name: "a detector output does not reach the process",
    file: tree,
    replace: "configuration = configurations.afterOutput(configuration, tag.output);",
    with: "",
    kills: ["9.4", "9.12"],
  },
  {
    name: "exe runs from the node up to the root",
    file: tree,
    replace: "pathTo(node).filter((edge) => !isBottom(edge))",
    with: "pathTo(node).filter((edge) => !isBottom(edge)).reverse()",
    kills: ["9.6"],
  },
  {
    name: "tasks get no turn at the root",
    file: tree,
    replace: "this.tags.mayAct(tag, label)",
    with: "this.tags.mayAct(tag, label) && parent.depth > 0",
    kills: ["9.18", "9.19", "9.20", "9.21"],
  },
  {
    name: "any two nodes near the root are similar",
    file: tree,
    replace: "this.configurations.similarModulo(first.configuration, second.configuration, location)",
    with: "(first.depth < 2 || first.configuration === second.configuration)",
    kills: ["9.22", "9.23"],
  },
  {
    name: "the prefix need not be as high as the path",
    file: "models/paper/section9/prefixes.ts",
    replace: "node.depth <= smaller.height &&",
    with: "",
    kills: ["9.28"],
  },
  {
    name: "the prefix need not have the vertices that gate the path",
    file: "models/paper/section9/prefixes.ts",
    replace: "larger.isPostCrash(parent, location) ||",
    with: "true ||",
    kills: ["9.28"],
  },
  { name: "the hypothesis is dropped", dropHypothesis: true, kills: ["9.1", "9.15", "9.32"] },
] satisfies Mutant[];

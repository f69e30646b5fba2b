// What claims may use of execution trees.

export { admit, checkProcesses } from "./admission.js";
export { fairTreeBranches, type TreeBranch } from "./branches.js";
export { BOTTOM } from "./configurations.js";
export { firstGadget, type RankedGadget } from "./first.js";
export {
  criticalLocation,
  decisionGadgets,
  decisionGadgetsAt,
  type Gadget,
  type GadgetReading,
  gadgetNames,
  gadgetReplica,
  gadgetsAt,
  isDecisionGadget,
  sameGadget,
} from "./gadgets.js";
export type { Bit, Label } from "./labels.js";
export { type Child, edgeName, isBottom, pathTo, type TreeNode, weightOf } from "./node.js";
export { metricOf, rankingOf } from "./ranking.js";
export { certify } from "./stabilisation.js";
export { sameTag, type Tag } from "./tags.js";
export { ExecutionTree, type Valence } from "./tree.js";

// What claims may use of execution trees.

export { checkProcesses } from "./admission.js";
export { fairTreeBranches, type TreeBranch } from "./branches.js";
export { firstGadget, type RankedGadget, rivalWeight } from "./first.js";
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
export { type Bit, type Label, labelsFor } from "./labels.js";
export { type Child, edgeName, isBottom, pathTo, type TreeNode, weightOf } from "./node.js";
export { drawObservation } from "./picture.js";
export { metricOf, rankedNodes, rankingOf } from "./ranking.js";
export { witness } from "./rejection.js";
export { fairRuns, type Run } from "./runs.js";
export { certify } from "./stabilisation.js";
export { sameTag, type Tag } from "./tags.js";
export { ExecutionTree, type Valence } from "./tree.js";

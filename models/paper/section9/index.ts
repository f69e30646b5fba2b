import construction from "./construction.js";
import equalNodes from "./equal-nodes.js";
import fairness from "./fairness.js";
import gating from "./gating.js";
import prefixes from "./prefixes.js";
import similarity from "./similarity.js";

export default [...construction, ...gating, ...equalNodes, ...similarity, ...prefixes, ...fairness];

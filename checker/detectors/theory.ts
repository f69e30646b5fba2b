// What claims may use of section 5.

export { isInAllowed, isInTransformed } from "./alignment.js";
export {
  type Change,
  isConstrainedReordering,
  isStrongSampling,
  select,
} from "./changes.js";
export { checkClosure } from "./closure.js";
export { type Completion, complete } from "./completion.js";
export { validLassos } from "./lassos.js";
export { isAllowed } from "./membership.js";
export type { ClosureProperty, ClosureResult, TracePair } from "./results.js";
export { Summaries } from "./summaries.js";
export { formatEvent, formatTrace, parseTrace } from "./text.js";
export {
  type Alphabet,
  crash,
  isCrash,
  liveIn,
  locationOf,
  mincrash,
  outputsOnly,
  sameTrace,
  type Trace,
  unroll,
} from "./trace.js";

// "ioacheck": the public API. All that is exported here is frozen once released.

export { type Diagnostic, EvaluationError, InputError, position, type Span } from "../spec/diagnostic.js";
export { type LoadOptions, loadSpec } from "../spec/index.js";
export { type State, type Step, successors } from "../spec/steps.js";
export type { Algorithm, Detector, Spec, System } from "../spec/system.js";
export { type Action, formatAction, formatValue, type Value } from "../spec/value.js";
export { type CheckOptions, check } from "./check.js";
export { assertions } from "./claims/assertions.js";
export {
  type Bounds,
  type Claim,
  type ClaimDefinition,
  claim,
  type Data,
  type Family,
  family,
  type Reading,
  Rejected,
  type Scope,
  Undecided,
} from "./claims/claim.js";
export type { Exhibit, Finding } from "./claims/exhibit.js";
export { formatResult } from "./report/check.js";
export type { CheckResult, Counterexample, Execution, Verdict } from "./results.js";
export type { Limits, Progress } from "./search/limits.js";

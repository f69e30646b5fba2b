import type { Diagnostic } from "../spec/diagnostic.js";
import type { Spec } from "../spec/system.js";
import type { CheckResult } from "./results.js";
import type { Limits, Progress } from "./search/limits.js";

export interface CheckOptions {
  /** Assertions as `NAME` or `SUBJECT.NAME`. Without any, all are checked. */
  readonly only?: readonly string[];
  readonly limits?: Limits;
  /** Threads that search, the calling one included. By default, one for each core. */
  readonly workers?: number;
  /** A folder in which progress is saved. */
  readonly checkpoint?: string;
  /** Goes on from what `checkpoint` holds. */
  readonly resume?: boolean;
  /** Called once for each assertion, as soon as it is decided. */
  readonly onResult?: (result: CheckResult) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** For what composition and the search find. `spec.warnings` and those of a result are not repeated here. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** Results are in the order of the file. */
export declare function check(spec: Spec, options?: CheckOptions): Promise<CheckResult[]>;

import type { CheckResult } from "../results.js";
import type { AssertionOf, GraphCheckOptions } from "../temporal/driver.js";

export declare function checkSolves(assertion: AssertionOf<"solves">, options?: GraphCheckOptions): CheckResult;

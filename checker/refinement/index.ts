import type { CheckResult } from "../results.js";
import type { AssertionOf, GraphCheckOptions } from "../temporal/driver.js";

export declare function checkImplements(assertion: AssertionOf<"implements">, options?: GraphCheckOptions): CheckResult;

export declare function checkSimulation(assertion: AssertionOf<"simulation">, options?: GraphCheckOptions): CheckResult;

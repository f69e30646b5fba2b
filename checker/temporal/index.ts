import type { CheckResult } from "../results.js";
import type { AssertionOf, GraphCheckOptions } from "./driver.js";

/** Checks properties of one system on one graph. Results are in the order given. */
export declare function checkProperties(
  assertions: readonly AssertionOf<"property">[],
  options?: GraphCheckOptions & { readonly onResult?: (result: CheckResult) => void },
): CheckResult[];

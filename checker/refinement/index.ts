import type { CheckResult } from "../results.js";
import { type AssertionOf, checkOnGraph, type GraphCheckOptions, type Look, type Outcome } from "../temporal/driver.js";
import { checkInclusion } from "./inclusion.js";
import { signatureWarnings } from "./signatures.js";
import { checkForwardSimulation } from "./simulation.js";
import { Target } from "./target.js";

function checkRefinement(
  assertion: AssertionOf<"implements" | "simulation">,
  options: GraphCheckOptions,
  check: (look: Look, target: Target) => Outcome,
): CheckResult {
  const analyse = (look: Look): Outcome => {
    const target = new Target(assertion.target, look.budget);
    const outcome = check(look, target);
    if (look.extent === "partial" || (outcome.verdict !== "holds" && outcome.verdict !== "bounded")) return outcome;
    const warnings = signatureWarnings(look, target, assertion.span);
    return warnings.length === 0 ? outcome : { ...outcome, warnings };
  };
  return checkOnGraph([assertion], (look) => () => analyse(look), options)[0];
}

export function checkImplements(assertion: AssertionOf<"implements">, options: GraphCheckOptions = {}): CheckResult {
  return checkRefinement(assertion, options, checkInclusion);
}

export function checkSimulation(assertion: AssertionOf<"simulation">, options: GraphCheckOptions = {}): CheckResult {
  return checkRefinement(assertion, options, (look, target) =>
    checkForwardSimulation(look, target, assertion.relation),
  );
}

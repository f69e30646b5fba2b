import { type Diagnostic, inputError } from "../../spec/diagnostic.js";
import type { Algorithm } from "../../spec/system.js";
import { isAllowed, starvedLocations } from "../detectors/membership.js";
import { liveIn, type Trace } from "../detectors/trace.js";

/** The ways in which a trace falls outside what Theorem 11.21 promises a leader for. One that is not valid is refused. */
export function traceWarnings({ detector, n, f }: Algorithm, trace: Trace, text: string): Diagnostic[] {
  const span = { source: { name: "--trace", text }, start: 0, end: text.length };
  const [starved] = starvedLocations(detector, trace);
  if (starved !== undefined) {
    const help = `add crash(${starved}), or give it an output after the bar, which starts the part that repeats`;
    throw inputError("invalid-trace", `location ${starved} neither crashes nor gets outputs for ever`, span, help);
  }
  const warnings: Diagnostic[] = [];
  if (!isAllowed(detector, trace)) {
    warnings.push({
      severity: "warning",
      code: "not-allowed",
      message: `${detector.name} does not allow this trace`,
      span,
    });
  }
  const crashes = n - liveIn(detector, trace).length;
  if (crashes > f) {
    const message = `${crashes} locations crash, more than f = ${f}, so any leaders will do`;
    warnings.push({ severity: "warning", code: "too-many-crashes", message, span });
  }
  return warnings;
}

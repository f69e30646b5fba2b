// The report of `ioacheck detector`, as JSON.

import { formatAction } from "../../spec/value.js";
import { isInTransformed } from "../detectors/alignment.js";
import type { ClosureResult, Column, TracePair } from "../detectors/results.js";
import { type ItfState, itfState } from "./itf.js";
import { positionJson } from "./json.js";

/** A trace has no state but who has crashed. */
function stateAfter(events: readonly Column[]): ItfState {
  const crashed = new Set(events.filter(({ action }) => action.name === "crash").map(({ location }) => location));
  return itfState([["crashed", { kind: "set", items: [...crashed].sort((a, b) => a - b) }]]);
}

/** `actions`, `states` and `loop` are those of the trace that is not allowed. */
function pairJson({ summary, allowed, transformed, columns }: TracePair): object {
  const events = columns.filter(isInTransformed);
  const loop = events.findIndex(({ inLoop }) => inLoop);
  return {
    actions: events.map(({ action }) => formatAction(action)),
    states: Array.from({ length: events.length + 1 }, (_, length) => stateAfter(events.slice(0, length))),
    loop: loop < 0 ? null : loop,
    summary,
    allowed,
    transformed,
    columns: columns.map(({ text, change, inLoop }) => ({ event: text, change, inLoop })),
  };
}

export function detectorJson(results: readonly ClosureResult[]): object {
  return {
    results: results.map(({ subject, name, verdict, cases, lassos, n, depth, reason, counterexample, error }) => ({
      subject,
      name,
      verdict,
      cases,
      lassos,
      bounds: { n, depth },
      reason,
      counterexample: counterexample && pairJson(counterexample),
      error: error && { message: error.message, ...positionJson(error.span), trace: error.trace },
    })),
  };
}

// The pieces that the JSON reports share.

import { position, type Span } from "../../spec/diagnostic.js";
import { formatAction } from "../../spec/value.js";
import type { Counterexample, Execution, TaskFairness } from "../results.js";
import { type ItfState, itfState } from "./itf.js";

export interface PositionJson {
  readonly file: string;
  readonly line: number;
  readonly column: number;
}

export interface ExecutionJson {
  readonly actions: readonly string[];
  /** One more than the actions, with values as in the Informal Trace Format. */
  readonly states: readonly ItfState[];
  /** Where in `actions` the repeated part starts; their number if the execution ends quiescent. */
  readonly loop: number | null;
}

export interface CounterexampleJson extends ExecutionJson {
  readonly summary: string;
  /** The innermost conjunct that is false, and the values of the binders around it. */
  readonly explanation?: PositionJson & { readonly conjunct: string; readonly bindings: ItfState };
  readonly fairness?: readonly TaskFairness[];
  readonly details?: readonly { readonly label: string; readonly text: string }[];
}

export function positionJson(span: Span): PositionJson {
  const { file, line, column } = position(span);
  return { file, line, column };
}

export function executionJson({ steps, states, loop }: Execution): ExecutionJson {
  return { actions: steps.map(({ action }) => formatAction(action)), states: states.map(itfState), loop };
}

export function counterexampleJson(counterexample: Counterexample): CounterexampleJson {
  const { execution, summary, explanation, fairness, details } = counterexample;
  return {
    ...executionJson(execution),
    summary,
    explanation: explanation && {
      conjunct: explanation.conjunct,
      bindings: itfState(explanation.bindings),
      ...positionJson(explanation.span),
    },
    fairness,
    details: details?.map(([label, text]) => ({ label, text })),
  };
}

/** A whole report, which gets its version here. A bigint becomes a string. */
export function formatJson(report: object): string {
  return JSON.stringify({ version: 1, ...report }, (_, value) => (typeof value === "bigint" ? String(value) : value));
}

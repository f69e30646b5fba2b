import { check } from "../../../../checker/check.js";
import { loadSpec } from "../../../../spec/index.js";
import { formatAction } from "../../../../spec/value.js";

/** Checks a spec's text, and gives its results in order. */
export function checkText(text, limits = {}) {
  return check(loadSpec("test.ioa", { text }), { limits, workers: 1 });
}

export function checkModel(path, defines = {}, only = undefined) {
  return check(loadSpec(`models/${path}`, { defines }), { only, workers: 1 });
}

/** A counterexample as `a b | c`, with nothing after the bar if it ends quiescent. */
export function story({ counterexample }) {
  const { steps, loop } = counterexample.execution;
  const actions = steps.map(({ action }) => formatAction(action));
  return (loop === null ? actions : actions.toSpliced(loop, 0, "|")).join(" ");
}

export const detail = (result, label) => new Map(result.counterexample.details).get(label);
export const warningCodes = (result) => (result.warnings ?? []).map(({ code }) => code);

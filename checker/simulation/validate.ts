import { attempt, EvaluationError, InputError, type Span } from "../../spec/diagnostic.js";
import { type State, type Step, successors } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import type { Execution } from "../results.js";
import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import { replay } from "../search/replay.js";
import { controlledSteps, type Difference, differences, Follower, type Path, stepsFor } from "./follow.js";
import { breaks, type Invariant } from "./invariants.js";
import type { Entry, Script } from "./script.js";

/** The first entry that the automaton cannot follow. */
export interface Mismatch {
  readonly span: Span;
  readonly message: string;
  /** The actions that could have come there; for a log, the external ones. */
  readonly possible?: readonly string[];
  /** From the nearest state that the automaton could have been in. */
  readonly differences?: readonly Difference[];
}

export interface Validation {
  readonly subject: string;
  readonly kind: Script["kind"];
  /** `holds` if an execution matches, and `violated` if none does. */
  readonly verdict: "holds" | "violated" | "error" | "unknown";
  /** How many steps the file has, and how many of them the automaton can follow. */
  readonly length: number;
  readonly followed: number;
  /** One that matches, or goes as far as any, or leads to the error. */
  readonly execution?: Execution;
  readonly path?: Path;
  /** The invariants that fail in `execution`, each with the number of steps to there. */
  readonly broken: readonly { readonly name: string; readonly step: number }[];
  readonly mismatch?: Mismatch;
  readonly error?: { readonly message: string; readonly span: Span };
  readonly reason?: string;
}

export interface ValidationOptions {
  readonly invariants?: readonly Invariant[];
  readonly limits?: Limits;
  readonly onProgress?: (followed: number) => void;
}

/** Every step that can be listed: inputs cannot, where their parameters range without end. */
export function listableSteps(system: System, state: State): Step[] {
  try {
    return successors(system, state);
  } catch (error) {
    if (error instanceof InputError) return controlledSteps(system, state);
    throw error;
  }
}

function nearest(system: System, states: Iterable<State>, entry: Entry, budget: Budget): Difference[] | undefined {
  let best: Difference[] | undefined;
  for (const state of states) {
    const found = differences(system, state, entry);
    if (best === undefined || found.length < best.length) best = found;
    if (budget.poll() !== null) break;
  }
  return best;
}

function possibleActions(system: System, states: readonly State[], kind: Script["kind"]): string[] {
  const actions = new Set<number>();
  for (const state of states) {
    const steps = attempt(() => listableSteps(system, state));
    if (!(steps instanceof EvaluationError)) for (const { action } of steps) actions.add(action);
  }
  const shown = [...actions].filter((action) => kind === "trace" || system.kind(action) !== "internal");
  return shown.map((action) => system.actions.text(action)).sort(new Intl.Collator("en", { numeric: true }).compare);
}

function explain(system: System, script: Script, follower: Follower, budget: Budget): Mismatch {
  const { name } = system;
  const { start, steps, loop, kind } = script;
  if (follower.followed < 0) {
    const message = `this is not a start state of ${name}`;
    return { span: start.span, message, differences: nearest(system, system.initial(), start, budget) };
  }
  if (follower.followed === steps.length) {
    const message =
      loop === steps.length
        ? "the trace ends here for good, but a task is still enabled"
        : `the loop is not closed: the last state is not state ${loop}`;
    return { span: (steps.at(-1) ?? start).span, message };
  }
  const entry = steps[follower.followed];
  const { span, action } = entry;
  const states = follower.frontier.map((node) => follower.state(node));
  const reached = states.flatMap((state) => stepsFor(system, state, entry).map((step) => step.state));
  const step = action === undefined ? "a step" : system.actions.text(action);
  if (reached.length > 0) {
    const message = `${name} does not reach this state by ${step}`;
    return { span, message, differences: nearest(system, reached, entry, budget) };
  }
  const unknown = action !== undefined && system.kind(action) === undefined;
  const message = unknown ? `${step} is not in the signature of ${name}` : `${name} cannot take ${step} here`;
  return { span, message, possible: possibleActions(system, states, kind) };
}

/** Decides whether the automaton has an execution that matches a script. Its constraints play no part. */
export function validate(system: System, script: Script, options: ValidationOptions = {}): Validation {
  const { invariants = [], limits = {}, onProgress } = options;
  const follower = new Follower(system, script, limits);
  follower.search(onProgress);
  const { match, failure, stopped, frontier } = follower;
  const conclude = (node: number, verdict: Validation["verdict"]): Validation => {
    const followed = Math.max(follower.followed, 0);
    const result = { subject: system.name, kind: script.kind, verdict, length: script.steps.length, followed };
    if (node < 0) return { ...result, broken: [] };
    const path = follower.pathTo(node);
    const execution = replay(system, path.states, path.actions, node === match ? script.loop : null);
    const broken = invariants
      .map((invariant) => ({ name: invariant.name, step: path.states.findIndex((state) => breaks(state, invariant)) }))
      .filter(({ step }) => step >= 0);
    return { ...result, path, execution, broken };
  };
  const farthest = frontier[0] ?? -1;
  if (match >= 0) return conclude(match, "holds");
  if (failure)
    return { ...conclude(failure.node, "error"), error: { message: failure.cause.message, span: failure.cause.span } };
  if (stopped) return { ...conclude(farthest, "unknown"), reason: describeStop(stopped, limits) };
  return { ...conclude(farthest, "violated"), mismatch: explain(system, script, follower, new Budget(limits)) };
}

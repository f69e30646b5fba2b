// `A solves D`: every fair trace of A is valid, and allowed by D.

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import type { Detector } from "../../spec/system.js";
import type { CheckResult } from "../results.js";
import { sameState } from "../search/replay.js";
import {
  type AssertionOf,
  checkOnGraph,
  evaluationFailed,
  type GraphCheckOptions,
  type Look,
  nothingFound,
  type Outcome,
} from "../temporal/driver.js";
import type { Run } from "../temporal/explored.js";
import { Sets } from "../temporal/interning.js";
import { fairnessWarnings } from "../temporal/vacuity.js";
import { replayFair } from "../temporal/validate.js";
import { isAllowed, isValid, outputAfterCrash, starvedLocations } from "./membership.js";
import { TraceReader, withCrashes } from "./solves-events.js";
import { isHopeless, type Question } from "./solves-product.js";
import { findOffendingRun } from "./solves-search.js";
import { Summaries } from "./summaries.js";
import { formatTrace } from "./text.js";
import { everyLocation, liveIn, locationOf, type Trace } from "./trace.js";

/** Shortening a stem takes cubic time. */
const LONGEST_SHORTENED = 100;

function isDisallowed(detector: Detector, trace: Trace): boolean {
  return isValid(detector, trace) && attempt(() => isAllowed(detector, trace)) === false;
}

/** Cuts detours out of a stem: the search takes them to record outputs that the loop has anyway. */
function withoutDetours({ detector, reader }: Question, run: Run): Run {
  let { states, actions, loop } = run;
  if (loop === null || loop > LONGEST_SHORTENED || !isDisallowed(detector, reader.trace(actions, loop))) return run;
  for (let from = loop - 1; from >= 0; from--) {
    for (let to: number = loop; to > from; to--) {
      if (!sameState(states[from], states[to])) continue;
      const fewer = actions.toSpliced(from, to - from);
      if (!isDisallowed(detector, reader.trace(fewer, loop - (to - from)))) continue;
      [states, actions, loop] = [states.toSpliced(from, to - from), fewer, loop - (to - from)];
      break;
    }
  }
  return { states, actions, loop };
}

/** Judges a trace afresh, by the definitions. Throws if there is nothing wrong with it. */
function whatIsWrong({ look, detector, reader }: Question, { actions, loop }: Run, trace: Trace): string {
  const { system } = look;
  const last = actions.at(-1);
  if (loop === null) {
    if (last !== undefined && reader.isStray(last))
      return `${system.actions.text(last)} is not an output of ${detector.name}.`;
    const late = outputAfterCrash(detector, trace);
    if (late >= 0) {
      return `The trace is not valid: location ${locationOf(detector, trace.stem[late])} gets an output after it crashes.`;
    }
    const summaries = new Summaries(detector);
    const { crashed, events } = summaries.run(summaries.start, trace.stem);
    const view = { live: everyLocation(detector.n) & ~crashed, recorded: events.items, recurring: [] };
    if (isHopeless(detector, view)) return `${detector.name} allows no trace that starts like this.`;
  } else {
    const [starved] = starvedLocations(detector, trace);
    if (starved !== undefined) {
      const hint = reader.hasOutputs ? "" : ` No output of ${detector.name} is an external action of ${system.name}.`;
      return `The trace is not valid: location ${starved} does not crash, yet gets only finitely many outputs.${hint}`;
    }
    if (!isAllowed(detector, trace)) return `The trace is valid, but ${detector.name} does not allow it.`;
  }
  throw new Error(`a counterexample for ${system.name} has a trace of ${detector.name}`);
}

function analyse(look: Look, assertion: AssertionOf<"solves">, reader: TraceReader): Outcome {
  const { detector } = assertion;
  const question = { look, detector, reader, sets: new Sets(look.budget) };
  const found = findOffendingRun(question);
  if (found === null) return nothingFound(fairnessWarnings(look, assertion));
  const run = withoutDetours(question, found);
  const trace = reader.trace(run.actions, run.loop);
  const text = formatTrace(trace, detector) || "empty";
  const live = run.loop === null ? [] : [["Live locations", liveIn(detector, trace).join(", ") || "none"] as const];
  try {
    const summary = whatIsWrong(question, run, trace);
    const details = [["Detector trace", text] as const, ...live];
    return { verdict: "violated", counterexample: { ...replayFair(look.system, run), summary, details } };
  } catch (cause) {
    if (!(cause instanceof EvaluationError)) throw cause;
    return evaluationFailed(look.system, cause, run, `${detector.name} cannot be evaluated on the trace ${text}.`);
  }
}

export function checkSolves(assertion: AssertionOf<"solves">, options: GraphCheckOptions = {}): CheckResult {
  const { system, detector } = assertion;
  const reader = new TraceReader(system, detector);
  const crashing = { ...assertion, system: withCrashes(system, detector) };
  return checkOnGraph([crashing], (look) => () => analyse(look, assertion, reader), options)[0];
}

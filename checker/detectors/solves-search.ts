import type { State } from "../../spec/steps.js";
import { Budget, Stopped } from "../search/budget.js";
import type { Graph } from "../search/graph.js";
import { Components } from "../temporal/components.js";
import { limitsAfter } from "../temporal/driver.js";
import { type Run, runAlong } from "../temporal/explored.js";
import { EMPTY_SET, memoised } from "../temporal/interning.js";
import { exploreMonitored, type Monitor } from "../temporal/monitor.js";
import { allocate } from "../temporal/spend.js";
import {
  BEFORE,
  CRASHED,
  isHopeless,
  judge,
  OUTPUTS,
  type Question,
  TraceProduct,
  type View,
} from "./solves-product.js";
import { isCrash, locationBit, locationOf } from "./trace.js";

/** A monitor that records outputs grows fast, so its product is searched each time it has grown by this factor. */
const SEARCH_GROWTH = 4;

/** Tracks the crashes, and rejects an output that no valid trace has. */
function validityMonitor({ look, detector, reader }: Question): Monitor {
  return {
    activity: "crashes",
    slots: CRASHED,
    start: () => true,
    step(state, edge) {
      const action = look.graph.edgeAction[edge];
      const event = reader.event(action);
      if (event === undefined) return !reader.isStray(action);
      const bit = locationBit(locationOf(detector, event));
      if (isCrash(event)) state[CRASHED] |= bit;
      return isCrash(event) || (state[CRASHED] & bit) === 0;
    },
  };
}

/** Also records what `allows` reads of the outputs so far: every event, or `only` some. */
function historyMonitor(question: Question, only?: readonly number[]): Monitor {
  const { look, detector, reader, sets } = question;
  const validity = validityMonitor(question);
  const insert = memoised((set, member) => sets.of([...sets.members(set), member]), look.budget);
  return {
    ...validity,
    activity: "histories",
    slots: OUTPUTS,
    step(state, edge) {
      const output = reader.event(look.graph.edgeAction[edge]);
      if (output !== undefined && !isCrash(output)) {
        if (detector.reads.outputs) {
          const event = detector.event(output, state[CRASHED], sets.members(state[BEFORE]));
          if (only?.includes(event) ?? true) state[OUTPUTS] = insert(state[OUTPUTS], event);
        }
        if (detector.reads.before) state[BEFORE] = insert(state[BEFORE], output);
      }
      return validity.step(state, edge);
    },
  };
}

/**
 * Records all outputs of a component as soon as it is entered, since a run can go round and take them. Where more
 * outputs can only do harm, that decides the same with far fewer histories, but its runs leave those rounds out.
 */
function saturatingMonitor(question: Question, base: TraceProduct): Monitor {
  const { look, detector, sets } = question;
  const history = historyMonitor(question);
  const available = allocate(base.graph.size, look.budget);
  const { states, ends } = new Components(base.graph, look.budget).split(base.cycles.region());
  for (const [index, end] of ends.entries()) {
    const members = states.subarray(ends[index - 1] ?? 0, end);
    const crashed = base.graph.state(members[0])[CRASHED];
    const events = sets.of(base.outputsIn({ states: members }).map((output) => detector.event(output, crashed, [])));
    for (const node of members) available[node] = events;
  }
  const unite = memoised((left, right) => sets.of([...sets.members(left), ...sets.members(right)]), look.budget);
  const saturate = (state: State): boolean => {
    const events = available[base.graph.find(state.subarray(0, CRASHED + 1))];
    if (events !== EMPTY_SET) state[OUTPUTS] = unite(state[OUTPUTS], events);
    return true;
  };
  return { ...history, start: saturate, step: (state, edge) => history.step(state, edge) && saturate(state) };
}

function productOf(question: Question, graph: Graph): TraceProduct {
  const { budget } = question.look;
  return new TraceProduct(
    question,
    graph,
    graph.stopped === null ? budget : new Budget(limitsAfter(graph.stopped, budget.limits)),
  );
}

/** Finding nothing in a product that is incomplete is no answer. */
function conclusive<Found>(found: Found | null, { stopped }: Graph): Found | null {
  if (found === null && stopped !== null) throw new Stopped(stopped);
  return found;
}

function searchHistories<Found>(
  question: Question,
  monitor: Monitor,
  find: (product: TraceProduct, isLast: boolean) => Found | null,
): Found | null {
  let found: Found | null = null;
  let nextSearch = 0;
  const isDone = (soFar: Graph): boolean => {
    if (soFar.size < nextSearch) return false;
    nextSearch = SEARCH_GROWTH * soFar.size;
    found = find(productOf(question, soFar), false);
    return found !== null;
  };
  const { product } = exploreMonitored(question.look, { ...monitor, isDone });
  return found ?? conclusive(find(productOf(question, product), true), product);
}

/** A fair execution is preferred, as it shows a whole trace. */
function findRun(product: TraceProduct, isLast: boolean): Run | null {
  return product.findDisallowed() ?? (isLast ? (product.findHopeless()?.run ?? null) : null);
}

/** Recorded events that are enough for a view to be wrong, none of them spare. */
function guiltyEvents(view: View, isWrong: (view: View) => boolean): readonly number[] {
  return view.recorded.reduceRight((kept, dropped) => {
    const recorded = kept.filter((event) => event !== dropped);
    return isWrong({ ...view, recorded }) ? recorded : kept;
  }, view.recorded);
}

/** A monitor that watches for just the events that are to blame for a violation, or for all if `allows` fails. */
function findAccuser(question: Question, product: TraceProduct, isLast: boolean): Monitor | null {
  const { detector } = question;
  const view = product.findDisallowedView();
  if (view !== null) {
    const isFalse = (fewer: View): boolean => judge(detector, fewer) === false;
    return historyMonitor(question, isFalse(view) ? guiltyEvents(view, isFalse) : undefined);
  }
  const prefix = isLast ? product.findHopeless() : null;
  if (prefix === null) return null;
  const guilty = guiltyEvents(prefix.view, (fewer) => isHopeless(detector, fewer));
  return historyMonitor(question, guilty);
}

/** An execution whose trace is not the detector's: a fair one, or a finite one that nothing can put right. */
export function findOffendingRun(question: Question): Run | null {
  const { look, detector } = question;
  const { reads, antitone } = detector;
  const { product, rejected } = exploreMonitored(look, validityMonitor(question));
  if (rejected !== null) return runAlong(look.graph, rejected.path);
  look.report("fair cycles");
  const base = productOf(question, product);
  const starved = base.findStarvation();
  if (starved !== null) return starved;
  if (!reads.outputs && !reads.before) return conclusive(findRun(base, true), product);
  conclusive(null, product);
  if (!antitone.outputs || reads.before) return searchHistories(question, historyMonitor(question), findRun);
  const accuser = searchHistories(question, saturatingMonitor(question, base), (each, isLast) =>
    findAccuser(question, each, isLast),
  );
  if (accuser === null) return null;
  const run = searchHistories(question, accuser, findRun);
  if (run === null) throw new Error(`no execution of ${look.system.name} shows what ${detector.name} does not allow`);
  return run;
}

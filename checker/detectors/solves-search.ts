import type { State } from "../../spec/steps.js";
import type { Detector } from "../../spec/system.js";
import { Budget, Stopped } from "../search/budget.js";
import type { Graph } from "../search/graph.js";
import { Components } from "../temporal/components.js";
import { limitsAfter } from "../temporal/driver.js";
import { type Run, runAlong } from "../temporal/explored.js";
import { EMPTY_SET, memoised } from "../temporal/interning.js";
import { exploreMonitored, type Monitor } from "../temporal/monitor.js";
import { allocate } from "../temporal/spend.js";
import { BEFORE, CRASHED, judge, OUTPUTS, type Question, TraceProduct, type View } from "./solves-product.js";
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
  find: (product: TraceProduct) => Found | null,
): Found | null {
  let found: Found | null = null;
  let nextSearch = 0;
  const isDone = (soFar: Graph): boolean => {
    if (soFar.size < nextSearch) return false;
    nextSearch = SEARCH_GROWTH * soFar.size;
    found = find(productOf(question, soFar));
    return found !== null;
  };
  const { product } = exploreMonitored(question.look, { ...monitor, isDone });
  return found ?? conclusive(find(productOf(question, product)), product);
}

/** Recorded events that are enough to make `allows` false, none of them spare. Undefined if it fails instead. */
function guiltyEvents(detector: Detector, view: View): readonly number[] | undefined {
  if (judge(detector, view) === undefined) return undefined;
  return view.recorded.reduceRight((kept, dropped) => {
    const recorded = kept.filter((event) => event !== dropped);
    return judge(detector, { ...view, recorded }) === false ? recorded : kept;
  }, view.recorded);
}

/** An execution whose trace is not the detector's: a fair one, or a finite one that already makes it invalid. */
export function findOffendingRun(question: Question): Run | null {
  const { look, detector } = question;
  const { reads, antitone } = detector;
  const { product, rejected } = exploreMonitored(look, validityMonitor(question));
  if (rejected !== null) return runAlong(look.graph, rejected.path);
  look.report("fair cycles");
  const base = productOf(question, product);
  const starved = base.findStarvation();
  if (starved !== null) return starved;
  if (!reads.outputs && !reads.before) return conclusive(base.findDisallowed(), product);
  conclusive(null, product);
  const search = (monitor: Monitor): Run | null => searchHistories(question, monitor, (each) => each.findDisallowed());
  if (!antitone.outputs || reads.before) return search(historyMonitor(question));
  const view = searchHistories(question, saturatingMonitor(question, base), (each) => each.findDisallowedView());
  // A short run is then found by watching for the few events that are to blame.
  return view === null ? null : search(historyMonitor(question, guiltyEvents(detector, view)));
}

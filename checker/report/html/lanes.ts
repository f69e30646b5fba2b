// Lays an execution out in lanes, from the shape of its composition alone. Components with one index share the lane
// of that index, those with more carry messages between lanes, and the rest get a lane if they need one.

import { formatValue } from "../../../spec/value.js";
import type { Execution, ExecutionStep } from "../../results.js";

export interface Lane {
  readonly title: string;
  readonly subtitle: string;
}

export interface Mark {
  readonly step: number;
  readonly lane: number;
  /** `input` if the lane only hears the action. */
  readonly kind: "own" | "input" | "crash";
}

export interface Message {
  readonly from: readonly [step: number, lane: number];
  /** The step is null for a message that has not arrived. */
  readonly to: readonly [step: number | null, lane: number];
}

export interface Layout {
  readonly lanes: readonly Lane[];
  readonly marks: readonly Mark[];
  readonly messages: readonly Message[];
}

interface Sent {
  readonly from: Message["from"];
  readonly carrier: number;
  readonly args: readonly string[];
  arrived: boolean;
}

function assignLanes({ components, steps }: Execution): {
  lanes: Lane[];
  laneOf: Map<number, number>;
  byIndex: Map<string, number>;
} {
  const lanes: Lane[] = [];
  const laneOf = new Map<number, number>();
  const byIndex = new Map<string, number>();
  components.forEach(({ name, indices }, component) => {
    if (indices.length !== 1) return;
    const title = formatValue(indices[0]);
    const lane = byIndex.get(title) ?? lanes.length;
    const families = [...(lanes[lane]?.subtitle.split(" ") ?? []), name.replace(/\[.*/, "")];
    lanes[lane] = { title, subtitle: [...new Set(families)].join(" ") };
    byIndex.set(title, lane);
    laneOf.set(component, lane);
  });
  const located = new Set(laneOf.keys());
  const homeless = steps.filter(({ participants }) => !participants.some(({ component }) => located.has(component)));
  components.forEach(({ name, automaton, indices }, component) => {
    const carries = indices.length > 1 && byIndex.has(formatValue(indices[0]));
    const acts = homeless.some(({ participants }) => participants.some((each) => each.component === component));
    if (located.has(component) || carries || (located.size > 0 && !acts)) return;
    laneOf.set(component, lanes.push({ title: name, subtitle: name === automaton ? "" : automaton }) - 1);
  });
  return { lanes, laneOf, byIndex };
}

/** The send that a delivery answers: the oldest with the same parameters, or else with the same first one. */
function sendOf(sent: readonly Sent[], { action }: ExecutionStep, isChannel: boolean): Sent | undefined {
  const args = action.args.map(formatValue);
  const same = sent.filter((each) => args.length > 0 && each.args.join() === args.join());
  const alike = same.length > 0 || !isChannel ? same : sent.filter((each) => each.args[0] === args[0]);
  return alike.find(({ arrived }) => !arrived) ?? alike.at(-1);
}

export function layOut(execution: Execution): Layout {
  const { components, steps } = execution;
  const { lanes, laneOf, byIndex } = assignLanes(execution);
  const endOf = (carrier: number, end: number): number | undefined =>
    components[carrier].indices.length > 1 ? byIndex.get(formatValue(components[carrier].indices[end])) : undefined;
  const marks: Mark[] = [];
  const messages: Message[] = [];
  const sent: Sent[] = [];
  steps.forEach((step, at) => {
    const owner = step.participants.find(({ kind }) => kind !== "input")?.component;
    const source = owner === undefined ? undefined : laneOf.get(owner);
    const touched = [...new Set(step.participants.flatMap(({ component }) => laneOf.get(component) ?? []))];
    const crash = step.action.name === "crash";
    const victim = crash && step.action.args.length > 0 ? byIndex.get(formatValue(step.action.args[0])) : undefined;
    const shown = victim !== undefined ? [victim] : touched.length > 0 ? touched : [endOf(owner ?? 0, 0) ?? 0];
    for (const lane of shown)
      marks.push({ step: at, lane, kind: victim !== undefined ? "crash" : lane === source ? "own" : "input" });
    if (victim !== undefined) return;
    if (source !== undefined) {
      for (const lane of touched) if (lane !== source) messages.push({ from: [at, source], to: [at, lane] });
      const args = step.action.args.map(formatValue);
      for (const { component } of step.participants.filter((each) => !laneOf.has(each.component))) {
        sent.push({ from: [at, source], carrier: component, args, arrived: false });
      }
    } else if (owner !== undefined && touched.length > 0) {
      const origin = sendOf(
        sent.filter(({ carrier }) => carrier === owner),
        step,
        endOf(owner, 0) !== undefined,
      );
      if (origin === undefined) return;
      origin.arrived = true;
      for (const lane of touched) messages.push({ from: origin.from, to: [at, lane] });
    }
  });
  for (const { from, carrier, arrived } of sent) {
    const lane = endOf(carrier, 1);
    if (!arrived && lane !== undefined) messages.push({ from, to: [null, lane] });
  }
  return { lanes, marks, messages };
}

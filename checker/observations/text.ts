// Observations as text. A vertex comes after all that are written before it, unless `after(1#2, 3#1)` names the
// ones that it does come after: `1:{} 2:{} after() | 1:{} 2:{}` starts with two concurrent vertices.

import { type InputError, inputError } from "../../spec/diagnostic.js";
import type { Detector } from "../../spec/system.js";
import { type Reference, scanLasso, type WrittenEvent } from "../detectors/scan.js";
import { formatEvent, joinLasso, readOutput } from "../detectors/text.js";
import { type Defect, findDefect } from "./defects.js";
import {
  futureClass,
  immediatePredecessors,
  makeObservation,
  type Observation,
  type Vertex,
  type VertexDraft,
  vertexName,
} from "./observation.js";

export function formatObservation(observation: Observation, detector: Detector): string {
  const format = (vertex: Vertex): string => {
    const event = formatEvent(vertex.output, detector);
    if (vertex.clock.reduce((sum, seen) => sum + seen, 0) === vertex.position) return event;
    const others = immediatePredecessors(observation, vertex).filter(({ location }) => location !== vertex.location);
    return `${event} after(${others.map(vertexName).join(", ")})`;
  };
  const words = observation.vertices.map(format);
  return joinLasso(words.slice(0, observation.loop), words.slice(observation.loop));
}

/** `reach` has, for each vertex so far, its clock with the vertex itself counted. */
function clockAfter(location: number, references: readonly Reference[], reach: readonly number[][][]): number[] {
  const named = references.map((reference) => {
    const found = reach[reference.location - 1][reference.index - 1];
    if (found) return found;
    const message = `no vertex ${vertexName(reference)} is written before this one`;
    throw inputError("unknown-vertex", message, reference.span, "1#2 is the second vertex at location 1");
  });
  const clocks = [...named, ...reach[location - 1].slice(-1)];
  return reach.map((_, at) => clocks.reduce((most, clock) => Math.max(most, clock[at]), 0));
}

function explain(defect: Defect, observation: Observation, events: readonly WrittenEvent[]): InputError {
  const { span } = events[futureClass(observation, defect.vertex.position)];
  const name = vertexName(defect.vertex);
  if (defect.kind === "unseen") {
    const message = `location ${defect.location} is live, but none of its vertices comes after ${name}`;
    return inputError("not-an-observation", message, span, `add ${name} to the \`after\` lists behind the bar`);
  }
  if (defect.kind === "clock") throw new Error(`the parser gave ${name} an impossible clock`);
  const missed = vertexName(defect.missed);
  const message = `when the block repeats, this vertex becomes ${name}, which comes after ${vertexName(defect.via)} but not after its predecessor ${missed}`;
  return inputError("not-an-observation", message, span, "write the rounds that differ from the rest before the bar");
}

/** Throws an InputError. `name` stands for the text in its positions. */
export function parseObservation(text: string, detector: Detector, name = "observation"): Observation {
  const { events, loop } = scanLasso({ name, text }, detector.n);
  const reach = Array.from({ length: detector.n }, (): number[][] => []);
  const drafts = events.map(({ location, span, value, after }): VertexDraft => {
    if (value === undefined) {
      const help = "leave it out: the faulty locations are those with no output after the bar";
      throw inputError("crash-in-observation", "an observation has no crashes", span, help);
    }
    const output = readOutput(location, value, detector);
    const clock = after ? clockAfter(location, after.references, reach) : reach.map(({ length }) => length);
    reach[location - 1].push(clock.with(location - 1, clock[location - 1] + 1));
    return { location, output, clock };
  });
  const observation = makeObservation(detector.n, drafts.slice(0, loop), drafts.slice(loop));
  const defect = findDefect(observation);
  if (defect) throw explain(defect, observation, events);
  return observation;
}

// Traces as text: `crash(2) 1:{2} | 1:{2}`.

import { InputError, inputError, type Span } from "../../spec/diagnostic.js";
import type { Detector } from "../../spec/system.js";
import { formatValue } from "../../spec/value.js";
import { outputAfterCrash } from "./membership.js";
import { scanLasso, type WrittenEvent } from "./scan.js";
import { crash, isCrash, type Trace } from "./trace.js";

/** The `{2}` of `1:{2}`. */
export function formatOutput(output: number, detector: Detector): string {
  const values = detector.outputs[output].values.map(formatValue);
  return values.length === 1 ? values[0] : `[${values.join(", ")}]`;
}

export function formatEvent(event: number, detector: Detector): string {
  return isCrash(event) ? `crash(${-event})` : `${detector.outputs[event].location}:${formatOutput(event, detector)}`;
}

export function joinLasso(stem: readonly string[], loop: readonly string[]): string {
  return (loop.length === 0 ? stem : [...stem, "|", ...loop]).join(" ");
}

export function formatTrace({ stem, loop }: Trace, detector: Detector): string {
  const format = (event: number): string => formatEvent(event, detector);
  return joinLasso(stem.map(format), loop.map(format));
}

const printedOutputs = new WeakMap<Detector, ReadonlyMap<string, number>>();

function outputsByText(detector: Detector): ReadonlyMap<string, number> {
  const known =
    printedOutputs.get(detector) ?? new Map(detector.outputs.map((_, at) => [formatEvent(at, detector), at]));
  printedOutputs.set(detector, known);
  return known;
}

/** Throws an InputError whose positions are within the whole text. */
export function readOutput(location: number, value: Span, detector: Detector): number {
  const text = value.source.text.slice(value.start, value.end);
  // What we print is not always a term (an array is not), and it must always read back.
  const printed = outputsByText(detector).get(`${location}:${text}`);
  if (printed !== undefined) return printed;
  try {
    return detector.parseOutput(location, text);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    const within = (span?: Span): Span =>
      span?.source.text === text ? { ...value, start: value.start + span.start, end: value.start + span.end } : value;
    throw new InputError(error.diagnostics.map((diagnostic) => ({ ...diagnostic, span: within(diagnostic.span) })));
  }
}

function readEvent({ location, value, after }: WrittenEvent, detector: Detector): number {
  if (after) throw inputError("trace-syntax", "a trace is totally ordered: `after` is for observations", after.span);
  return value ? readOutput(location, value, detector) : crash(location);
}

/**
 * Throws an InputError, also for an output after its location's crash. The trace may still be invalid by leaving a
 * live location without outputs, as any prefix does.
 */
export function parseTrace(text: string, detector: Detector, name = "trace"): Trace {
  const written = scanLasso({ name, text }, detector.n);
  const events = written.events.map((event) => readEvent(event, detector));
  const trace = { stem: events.slice(0, written.loop), loop: events.slice(written.loop) };
  const late = written.events[outputAfterCrash(detector, trace)];
  if (late)
    throw inputError("output-after-crash", `location ${late.location} gets an output after it crashes`, late.span);
  return trace;
}

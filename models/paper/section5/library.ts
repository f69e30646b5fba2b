// The detectors that the claims of sections 5 and 8 range over, and their traces.

import {
  type Detector,
  type Exhibit,
  type Finding,
  loadSpec,
  Rejected,
  type Scope,
  type Spec,
  Undecided,
} from "ioacheck";
import {
  type ClosureProperty,
  type ClosureResult,
  checkClosure,
  isInAllowed,
  isInTransformed,
  type Trace,
  type TracePair,
  validLassos,
} from "ioacheck/theory";
import { modelPath } from "../cases/algorithms.js";

export const LIBRARY: string = modelPath("std/detectors.ioa");

/** `depth` bounds the events in a lasso. */
export type Choice = { readonly detector: string; readonly n: number; readonly f?: number; readonly depth: number };

export function choiceLabel({ detector, n, f }: Omit<Choice, "depth">): string {
  return `${detector} n=${n}${f === undefined ? "" : ` f=${f}`}`;
}

const loaded = new Map<string, Spec>();

export function loadDetector({ detector, n, f = n - 1 }: Omit<Choice, "depth">): Detector {
  const file = detector === "Introduced" ? modelPath("paper/section5/introduced.ioa") : LIBRARY;
  const key = `${file} ${n} ${f}`;
  const spec = loaded.get(key) ?? loadSpec(file, { defines: { n: String(n), f: String(f) } });
  loaded.set(key, spec);
  return spec.detector(detector);
}

export function* lassosUpTo(detector: Detector, depth: number): Generator<Trace> {
  for (let length = 1; length <= depth; length++) yield* validLassos(detector, length);
}

export function closure(
  detector: Detector,
  depth: number,
  { limits }: Scope,
  properties?: readonly ClosureProperty[],
): ClosureResult[] {
  return checkClosure(detector, { properties, limits: { ...limits, depth, maxStates: undefined } });
}

export function isClosed({ subject, name, verdict, reason, error }: ClosureResult): boolean {
  if (verdict === "unknown") throw new Undecided(`${subject}, ${name}: ${reason}`);
  if (error) throw new Rejected(`${subject} has no value on ${error.trace}: ${error.message}`);
  return verdict !== "violated" && verdict !== "vacuous";
}

function side(label: string, columns: TracePair["columns"]): Exhibit {
  const loop = columns.findIndex(({ inLoop }) => inLoop);
  const events = columns.map(({ text, location, change }) => ({
    text,
    location,
    changed: change !== "kept" || undefined,
  }));
  return { kind: "trace", label, events, loop: loop < 0 ? null : loop };
}

export function showClosure({ subject, n, depth, reason, counterexample }: ClosureResult): Finding {
  if (counterexample === undefined) return { summary: `${subject}: ${reason}.` };
  const { summary, columns } = counterexample;
  const command = ["detector", "models/std/detectors.ioa", "--only", subject, "-D", `n=${n}`, "--depth", `${depth}`];
  return {
    summary,
    exhibits: [
      side("allowed", columns.filter(isInAllowed)),
      side("not allowed", columns.filter(isInTransformed)),
      { kind: "command", label: "aligned", arguments: command },
    ],
  };
}

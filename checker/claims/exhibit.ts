// The parts of a claim's counterexample, as plain data with enough in it to draw a picture.

import type { Counterexample } from "../results.js";
import { brief, isRecord } from "./fields.js";

export type Exhibit = { readonly label: string } & (
  | { readonly kind: "text"; readonly text: string }
  /** A command line that shows the object. Its arguments follow `ioacheck`, and are not quoted. */
  | { readonly kind: "command"; readonly arguments: readonly string[] }
  | { readonly kind: "trace"; readonly events: readonly TraceEvent[]; readonly loop: number | null }
  | { readonly kind: "observation"; readonly text: string; readonly vertices: readonly ObservationVertex[] }
  /** From the root of an execution tree. Paths in one counterexample with the same `tree` are drawn as one tree. */
  | { readonly kind: "path"; readonly tree?: string; readonly edges: readonly PathEdge[]; readonly loop?: number }
  | ({ readonly kind: "execution" } & Counterexample)
);

export interface TraceEvent {
  /** `crash(2)` or `1:{2}`. */
  readonly text: string;
  readonly location: number;
  /** Marks what sets this trace apart from the other of a pair. */
  readonly changed?: boolean;
}

export interface ObservationVertex {
  readonly location: number;
  readonly index: number;
  readonly value: string;
  /** The immediate predecessors, by their places in the list. */
  readonly after: readonly number[];
  /** Whether it belongs to a round of the repeating block. */
  readonly repeats: boolean;
}

export interface PathEdge {
  /** `Proc(1)` or `FD(2)#3`. */
  readonly name: string;
  /** Null on a bottom edge. */
  readonly action: string | null;
  /** Of the node that the edge leads to. */
  readonly valence?: string;
}

/** What a claim says of a case that breaks it. */
export interface Finding {
  /** What goes wrong, in a sentence. */
  readonly summary: string;
  readonly exhibits?: readonly Exhibit[];
}

type Test = (value: unknown) => boolean;

const text: Test = (value) => typeof value === "string";
const integer: Test = Number.isSafeInteger;
const maybe =
  (test: Test): Test =>
  (value) =>
    value === undefined || value === null || test(value);
const list =
  (test: Test): Test =>
  (value) =>
    Array.isArray(value) && value.every(test);
const record =
  (fields: Record<string, Test>): Test =>
  (value) =>
    isRecord(value) && Object.entries(fields).every(([name, test]) => test(value[name]));

const SHAPES: Record<Exhibit["kind"], Record<string, Test>> = {
  text: { text },
  command: { arguments: list(text) },
  trace: { events: list(record({ text, location: integer })), loop: (value) => value === null || integer(value) },
  observation: {
    text,
    vertices: list(record({ location: integer, index: integer, value: text, after: list(integer) })),
  },
  path: { edges: list(record({ name: text, action: maybe(text) })), tree: maybe(text), loop: maybe(integer) },
  execution: {
    summary: text,
    execution: record({
      components: list(isRecord),
      steps: list(record({ action: isRecord, participants: Array.isArray })),
      states: list(list(Array.isArray)),
    }),
  },
};

/** Copies exhibits through JSON, so that they are the same from a thread and from a queue. Refuses any that cannot be shown. */
export function plainExhibits(given: readonly Exhibit[]): Exhibit[] {
  if (!Array.isArray(given)) throw new TypeError(`exhibits must be a list, not ${brief(given)}`);
  const exhibits: Exhibit[] = JSON.parse(JSON.stringify(given));
  for (const exhibit of exhibits) {
    if (!record({ label: text, kind: text })(exhibit) || !Object.hasOwn(SHAPES, exhibit.kind)) {
      const kinds = Object.keys(SHAPES).join(", ");
      throw new TypeError(`an exhibit needs a \`label\` and a \`kind\` (${kinds}), unlike ${brief(exhibit)}`);
    }
    const bad = Object.entries(SHAPES[exhibit.kind]).find(([name, test]) => !test(Reflect.get(exhibit, name)));
    if (bad !== undefined) throw new TypeError(`the exhibit "${exhibit.label}" has no proper \`${bad[0]}\``);
  }
  return exhibits;
}

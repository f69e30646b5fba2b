// Section 5 by brute force, on plain arrays. It shares no code with the checker.

import type { Trace } from "../../../checker/detectors/trace.js";
import type { Detector } from "../../../spec/system.js";

export type Reads = Detector["reads"];

export const READS_ALL: Reads = { outputs: true, recurring: true, crashed: true, before: true };

const sorted = <T>(items: Iterable<T>) => [...new Set(items)].sort();

const eventText = (reads: Reads, output: number, crashed: number, before: readonly number[]) =>
  `${output}/${reads.crashed ? crashed : ""}/${reads.before ? sorted(before) : ""}`;

const viewText = (reads: Reads, live: number, outputs: string[], recurring: string[]) =>
  [live, reads.outputs ? sorted(outputs).join(" ") : "", reads.recurring ? sorted(recurring).join(" ") : ""].join(
    " ; ",
  );

/** A detector with `values` outputs at each location, which judges the text of all that it may read. */
export function fakeDetector(n: number, values: number, reads = READS_ALL, judge = (_view: string) => true): Detector {
  const ids = new Map<string, number>();
  const texts: string[] = [];
  const textsOf = (events: readonly number[]) => events.map((id) => texts[id]);
  return {
    name: "Fake",
    span: { source: { name: "fake", text: "" }, start: 0, end: 0 },
    n,
    outputs: Array.from({ length: n * values }, (_, at) => ({
      action: at,
      location: Math.floor(at / values) + 1,
      values: [at % values],
    })),
    reads,
    event(output, crashed, before) {
      const text = eventText(reads, output, crashed, before);
      if (!ids.has(text)) ids.set(text, texts.push(text) - 1);
      return ids.get(text) as number;
    },
    allows: (live, outputs, recurring) => judge(viewText(reads, live, textsOf(outputs), textsOf(recurring))),
    parseOutput: (location, text) => (location - 1) * values + Number(text),
  };
}

/** Refuses about one view in `oneIn`, with no pattern. */
export function arbitraryJudge(seed: number, oneIn: number) {
  return (view: string) => {
    let hash = seed;
    for (const character of view) hash = Math.imul(hash ^ character.charCodeAt(0), 0x9e3779b1) ^ (hash >>> 15);
    return (hash >>> 8) % oneIn !== 0;
  };
}

export const written = ({ stem, loop }: Trace, passes: number) =>
  [...stem, ...Array(passes).fill(loop).flat()] as number[];

const where = (detector: Detector, event: number) => (event < 0 ? -event : detector.outputs[event].location);

const locations = ({ n }: Detector) => Array.from({ length: n }, (_, at) => at + 1);

export function valid(detector: Detector, trace: Trace): boolean {
  const events = written(trace, 3);
  return locations(detector).every((i) => {
    const isOutput = (event: number) => event >= 0 && where(detector, event) === i;
    return events.includes(-i) ? !events.slice(events.indexOf(-i)).some(isOutput) : trace.loop.some(isOutput);
  });
}

export function view(detector: Detector, trace: Trace): string {
  const events = written(trace, 4);
  const mask = (some: number[]) =>
    locations(detector).reduce((sum, i) => sum + (some.includes(-i) ? 2 ** (i - 1) : 0), 0);
  const seen = (from: number) =>
    events.flatMap((event, at) => {
      const past = events.slice(0, at);
      return event < 0 || at < from
        ? []
        : [
            eventText(
              detector.reads,
              event,
              mask(past),
              past.filter((e) => e >= 0),
            ),
          ];
    });
  return viewText(detector.reads, 2 ** detector.n - 1 - mask(events), seen(0), seen(events.length - trace.loop.length));
}

export function words(letters: number[], length: number): number[][] {
  return length === 0 ? [[]] : words(letters, length - 1).flatMap((word) => letters.map((letter) => [...word, letter]));
}

/** Every way to write a valid trace in so many events, with repeats. */
export function allLassos(detector: Detector, length: number): Trace[] {
  const letters = [...detector.outputs.keys(), ...locations(detector).map((i) => -i)];
  return words(letters, length)
    .flatMap((word) =>
      Array.from({ length: length + 1 }, (_, at) => ({ stem: word.slice(0, at), loop: word.slice(at) })),
    )
    .filter((trace) => valid(detector, trace));
}

function subsequences(events: readonly number[], mustKeep = (_at: number) => false): number[][] {
  const all = words([1, 0], events.length).filter((keep) => keep.every((kept, at) => kept || !mustKeep(at)));
  const texts = new Set(all.map((keep) => JSON.stringify(events.filter((_, at) => keep[at]))));
  return [...texts].map((text) => JSON.parse(text));
}

const isFirstCrash = (events: number[]) => (at: number) => events[at] < 0 && events.indexOf(events[at]) === at;

function strongSamplings(keepFirst: boolean) {
  return (detector: Detector, trace: Trace, passes: number): Trace[] => {
    const events = written(trace, passes);
    return subsequences(events, keepFirst ? isFirstCrash(events) : undefined)
      .flatMap((stem) => subsequences(trace.loop).map((loop) => ({ stem, loop })))
      .filter((sample) => valid(detector, sample));
  };
}

/** What each operation makes of a trace by changing its stem and first `passes` passes, and its loop uniformly. */
export const OPERATIONS = {
  sampling(detector: Detector, trace: Trace, passes: number): Trace[] {
    const events = written(trace, passes);
    // A faulty location keeps its outputs up to some place.
    return words([...events.keys(), events.length], detector.n).map((ends) => ({
      stem: events.filter(
        (e, at) => e < 0 || !events.includes(-where(detector, e)) || at < ends[where(detector, e) - 1],
      ),
      loop: trace.loop,
    }));
  },
  reordering(detector: Detector, trace: Trace, passes: number): Trace[] {
    const blocks = (a: number, b: number) => b >= 0 && (a < 0 || where(detector, a) === where(detector, b));
    const orders = (left: number[]): number[][] =>
      left.length === 0
        ? [[]]
        : left.flatMap((event, at) =>
            left.slice(0, at).some((earlier) => earlier === event || blocks(earlier, event))
              ? []
              : orders(left.toSpliced(at, 1)).map((rest) => [event, ...rest]),
          );
    return orders(written(trace, passes))
      .map((stem) => ({ stem, loop: trace.loop }))
      .filter((reordered) => valid(detector, reordered));
  },
  "crash-extension"(detector: Detector, trace: Trace, passes: number): Trace[] {
    const events = written(trace, passes);
    const crashes = locations(detector).map((i) => -i);
    return Array.from({ length: events.length + 1 }, (_, end) => ({
      stem: [...events.slice(0, end), ...crashes],
      loop: [],
    }));
  },
  "strong-sampling": strongSamplings(false),
  "strong-sampling-repaired": strongSamplings(true),
};

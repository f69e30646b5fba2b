// All that a detector's `allows` can tell about a trace, interned. Traces with one summary are judged once, and
// since a detector has finitely many summaries, searches over unboundedly long traces end.

import type { Detector } from "../../spec/system.js";
import { everyLocation, locationBit, type Trace } from "./trace.js";

/** An interned set of numbers. */
export interface NumberSet {
  readonly id: number;
  readonly items: readonly number[];
  readonly plus: Map<number, NumberSet>;
}

/** Of a finite sequence. Sequences with the same summary are allowed to go on in the same ways. */
export interface Summary {
  readonly id: number;
  readonly crashed: number;
  /** The outputs so far, or none if `before` is not read. */
  readonly before: NumberSet;
  /** The events so far, or none if `outputs` is not read. */
  readonly events: NumberSet;
  readonly next: Map<number, Summary>;
  /** By the outputs of the loop that this summary ends in. */
  verdicts?: Map<NumberSet, boolean>;
}

export class Summaries {
  private readonly sets = new Map<string, NumberSet>();
  private readonly summaries = new Map<string, Summary>();
  private readonly none = this.set([]);
  readonly start = this.summary(0, this.none, this.none);

  constructor(readonly detector: Detector) {}

  get size(): number {
    return this.summaries.size + this.sets.size;
  }

  step(from: Summary, event: number): Summary {
    let to = from.next.get(event);
    if (to === undefined) {
      to = this.compute(from, event);
      from.next.set(event, to);
    }
    return to;
  }

  run(from: Summary, events: readonly number[]): Summary {
    let summary = from;
    for (const event of events) summary = this.step(summary, event);
    return summary;
  }

  /** The summary that repeating `loop` ends in. Two passes reach it: the second adds no crash and no new output. */
  settle(from: Summary, loop: readonly number[]): Summary {
    return this.run(this.run(from, loop), loop);
  }

  outputsOf(events: readonly number[]): NumberSet {
    let outputs = this.none;
    for (const event of events) if (event >= 0) outputs = this.add(outputs, event);
    return outputs;
  }

  /** Of a valid trace that goes on from `from` by repeating `loop`. May throw an EvaluationError. */
  allowsFrom(from: Summary, loop: readonly number[]): boolean {
    const { detector } = this;
    const end = this.settle(from, loop);
    const repeated = detector.reads.recurring ? this.outputsOf(loop) : this.none;
    end.verdicts ??= new Map();
    let verdict = end.verdicts.get(repeated);
    if (verdict === undefined) {
      const recurring = repeated.items.map((output) => detector.event(output, end.crashed, end.before.items));
      verdict = detector.allows(everyLocation(detector.n) & ~end.crashed, end.events.items, recurring);
      end.verdicts.set(repeated, verdict);
    }
    return verdict;
  }

  /** Of a valid trace. */
  allows({ stem, loop }: Trace): boolean {
    return this.allowsFrom(this.run(this.start, stem), loop);
  }

  private compute({ crashed, before, events }: Summary, event: number): Summary {
    if (event < 0) return this.summary(crashed | locationBit(-event), before, events);
    const { detector } = this;
    return this.summary(
      crashed,
      detector.reads.before ? this.add(before, event) : before,
      detector.reads.outputs ? this.add(events, detector.event(event, crashed, before.items)) : events,
    );
  }

  private summary(crashed: number, before: NumberSet, events: NumberSet): Summary {
    return intern(this.summaries, `${crashed} ${before.id} ${events.id}`, (id) => ({
      id,
      crashed,
      before,
      events,
      next: new Map(),
    }));
  }

  private set(items: readonly number[]): NumberSet {
    return intern(this.sets, items.join(), (id) => ({ id, items, plus: new Map() }));
  }

  private add(set: NumberSet, item: number): NumberSet {
    let larger = set.plus.get(item);
    if (larger === undefined) {
      larger = set.items.includes(item) ? set : this.set([...set.items, item].sort((a, b) => a - b));
      set.plus.set(item, larger);
    }
    return larger;
  }
}

function intern<T>(table: Map<string, T>, key: string, make: (id: number) => T): T {
  let value = table.get(key);
  if (value === undefined) {
    value = make(table.size);
    table.set(key, value);
  }
  return value;
}

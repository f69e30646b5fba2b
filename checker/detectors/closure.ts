// Is a detector closed under the paper's operations? The bound is on the allowed trace alone: for each lasso within
// it, every result of each operation is judged.

import { attempt, EvaluationError } from "../../spec/diagnostic.js";
import type { Detector } from "../../spec/system.js";
import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import { align } from "./alignment.js";
import {
  type Change,
  isConstrainedReordering,
  isCrashExtension,
  isSampling,
  isStrongSampling,
  type SamplingReading,
} from "./changes.js";
import { validLassos } from "./lassos.js";
import { isAllowed } from "./membership.js";
import {
  type Cleared,
  findCrashExtension,
  findSampling,
  type Operation,
  type Sought,
  strongSamplings,
} from "./operations.js";
import { findReordering } from "./reordering.js";
import { CLOSURE_PROPERTIES, type ClosureProperty, type ClosureResult } from "./results.js";
import { Summaries } from "./summaries.js";
import { formatTrace } from "./text.js";
import { type Alphabet, hasExtraCrashes, type Trace } from "./trace.js";
import { TOO_MANY } from "./walks.js";

export interface ClosureOptions {
  /** By default all. */
  readonly properties?: readonly ClosureProperty[];
  /** `depth` bounds the events in stem and loop together, and `maxStates` the lassos. */
  readonly limits?: Limits;
  readonly onProgress?: (lassos: number, length: number) => void;
}

interface Rule {
  readonly find: Operation;
  /** The definition, on which a counterexample is replayed. */
  readonly relates: (alphabet: Alphabet, change: Change) => boolean;
  readonly noun: string;
  /** Whether all traces with this one's summary and recurring outputs have results with the same summaries. */
  readonly followsSummary?: (trace: Trace, reads: Detector["reads"]) => boolean;
}

function strongSamplingRule(reading: SamplingReading): Rule {
  return {
    find: strongSamplings(reading),
    relates: (alphabet, change) => isStrongSampling(alphabet, change, reading),
    noun: "a strong sampling",
    // Dropping outputs then just leaves a subset of the events.
    followsSummary: (trace, reads) =>
      !reads.before && (reading === "repaired" || !reads.crashed || !hasExtraCrashes(trace)),
  };
}

const RULES: Record<Exclude<ClosureProperty, "extra-crashes">, Rule> = {
  sampling: { find: findSampling, relates: isSampling, noun: "a sampling" },
  reordering: { find: findReordering, relates: isConstrainedReordering, noun: "a constrained reordering" },
  "crash-extension": { find: findCrashExtension, relates: isCrashExtension, noun: "a crash extension" },
  "strong-sampling": strongSamplingRule("printed"),
  "strong-sampling-repaired": strongSamplingRule("repaired"),
};

/** The tables are started afresh at this size, which keeps memory flat however long the search is. */
const MAX_SUMMARIES = 1_000_000;
const PROGRESS_EVERY = 4096;
/** The default bound is lowered until the words of that length are no more than this. */
const MAX_WORDS = 30_000_000;

function defaultDepth({ n, outputs }: Alphabet): number {
  let depth = n <= 2 ? 5 : Math.max(4, n);
  while (depth > 1 && (outputs.length + n) ** depth > MAX_WORDS) depth--;
  return depth;
}

type Outcome = Pick<ClosureResult, "verdict" | "reason" | "counterexample" | "error">;

/** An undecided property, with what it has dealt with so far. */
interface OpenProperty {
  readonly rule: Rule;
  readonly done: Set<string>;
  readonly cleared: Cleared;
}

class ClosureSearch {
  private summaries: Summaries;
  private readonly open = new Map<ClosureProperty, OpenProperty>();
  private readonly decided = new Map<ClosureProperty, ClosureResult>();
  private readonly depth: number;
  private lassos = 0;
  private cases = 0;

  constructor(
    private readonly detector: Detector,
    private readonly options: ClosureOptions,
  ) {
    this.summaries = new Summaries(detector);
    this.depth = options.limits?.depth ?? defaultDepth(detector);
  }

  run(): ClosureResult[] {
    const { properties = CLOSURE_PROPERTIES } = this.options;
    for (const name of properties)
      if (name !== "extra-crashes") this.open.set(name, { rule: RULES[name], done: new Set(), cleared: new Map() });
    const rest = this.enumerate();
    const unseen: Outcome = { verdict: "by-construction", reason: "`allows` cannot see a repeated crash" };
    return properties.map(
      (name) =>
        this.decided.get(name) ??
        this.result(name, name === "extra-crashes" && rest.verdict !== "vacuous" ? unseen : rest),
    );
  }

  /** Returns the outcome of the properties that are left open. */
  private enumerate(): Outcome {
    const { limits, onProgress } = this.options;
    const budget = new Budget(limits);
    const { n } = this.detector;
    // Each location needs an event of its own: a crash, or an output in the loop.
    if (this.depth < n) return { verdict: "unknown", reason: `no valid trace is that short: it takes --depth ${n}` };
    const within = `of up to ${this.depth} events`;
    const bounded: Outcome = { verdict: "bounded", reason: `for every lasso ${within}` };
    for (let length = 1; length <= this.depth; length++) {
      for (const trace of validLassos(this.detector, length)) {
        const stop = budget.poll(this.lassos + 1);
        if (stop)
          return { verdict: "unknown", reason: `${describeStop(stop, limits)}, among lassos of ${length} events` };
        if (++this.lassos % PROGRESS_EVERY === 0) onProgress?.(this.lassos, length);
        try {
          if (this.summaries.allows(trace)) this.examine(trace);
        } catch (error) {
          return this.failure(error, trace);
        }
        if (this.open.size === 0 && this.cases > 0) return bounded;
        if (this.summaries.size > MAX_SUMMARIES) this.forget();
      }
    }
    return this.cases > 0 ? bounded : { verdict: "vacuous", reason: `it allows no lasso ${within}` };
  }

  private forget(): void {
    this.summaries = new Summaries(this.detector);
    for (const { done, cleared } of this.open.values()) {
      done.clear();
      cleared.clear();
    }
  }

  private examine(trace: Trace): void {
    const { summaries } = this;
    this.cases++;
    const end = summaries.settle(summaries.run(summaries.start, trace.stem), trace.loop);
    const key = `${end.id} ${summaries.outputsOf(trace.loop).id}`;
    for (const [name, { rule, done, cleared }] of this.open) {
      if (rule.followsSummary?.(trace, this.detector.reads)) {
        if (done.has(key)) continue;
        done.add(key);
      }
      const change = rule.find(trace, summaries, this.isRefused, cleared);
      if (change === undefined) continue;
      this.open.delete(name);
      const outcome: Outcome =
        change === TOO_MANY
          ? { verdict: "unknown", reason: `too many ways to change ${formatTrace(trace, this.detector)}` }
          : this.replay(change, rule);
      this.decided.set(name, this.result(name, outcome));
    }
  }

  /** A trace on which `allows` has no value is sought too, so that the replay can name it. */
  private readonly isRefused: Sought = (summary, loop) =>
    attempt(() => this.summaries.allowsFrom(summary, loop)) !== true;

  private replay(change: Change, { relates, noun }: Rule): Outcome {
    const { detector } = this;
    try {
      if (!relates(detector, change) || !isAllowed(detector, change.original) || isAllowed(detector, change.result)) {
        throw new Error(`the counterexample for ${detector.name} does not replay: ${JSON.stringify(change)}`);
      }
    } catch (error) {
      return this.failure(error, change.result);
    }
    const counterexample = {
      summary: `${detector.name} allows the first trace but not the second, which is ${noun} of it.`,
      allowed: formatTrace(change.original, detector),
      transformed: formatTrace(change.result, detector),
      columns: align(change, detector),
    };
    return { verdict: "violated", counterexample };
  }

  private failure(error: unknown, trace: Trace): Outcome {
    if (!(error instanceof EvaluationError)) throw error;
    return {
      verdict: "error",
      error: { message: error.message, span: error.span, trace: formatTrace(trace, this.detector) },
    };
  }

  private result(name: ClosureProperty, outcome: Outcome): ClosureResult {
    const { detector, depth, lassos, cases } = this;
    return { subject: detector.name, name, n: detector.n, depth, lassos, cases, ...outcome };
  }
}

/** Lassos are tried shortest first, so a counterexample starts from a shortest one. */
export function checkClosure(detector: Detector, options: ClosureOptions = {}): ClosureResult[] {
  return new ClosureSearch(detector, options).run();
}

// One search on disk. NAME.K.states holds the keys of the log, and only grows; K flips when they are packed anew.
// NAME.position is replaced atomically: a digest of the rest, a line of JSON, and the spec's tables of values.

import { createHash, type Hash } from "node:crypto";
import { closeSync, existsSync, fsyncSync, openSync, readFileSync, readSync, rmSync, writeSync } from "node:fs";
import { type Diagnostic, EvaluationError, InputError } from "../../spec/diagnostic.js";
import { restoreSpec } from "../../spec/index.js";
import { type State, successors } from "../../spec/steps.js";
import type { Snapshot, Spec } from "../../spec/system.js";
import { formatValue } from "../../spec/value.js";
import { writeAtomically } from "../files.js";
import { mergeFlags } from "./crew.js";
import { Layout, type LayoutData } from "./layout.js";
import { StateLog } from "./log.js";
import type { Frontier, Position, Saver } from "./search.js";

const LEAST_MILLISECONDS = 1000;
/** Saving takes at most one part in so many of a run. */
const SAVING_SHARE = 20;
const SPREAD_SAMPLES = 32;
const READ_WORDS = 1 << 20;
const DIGEST_LENGTH = 64;

interface Header {
  readonly finished: boolean;
  readonly position: Position;
  readonly layout: LayoutData;
  readonly runs: StateLog["runs"];
  readonly flags: readonly number[];
  readonly states: { readonly file: number; readonly count: number; readonly digest: string };
  /** Some states, and a digest of their values and steps: another release may give the same slots another meaning. */
  readonly samples: readonly number[];
  readonly meaning: string;
}

/** What the file of states holds so far. */
interface Written {
  readonly file: number;
  readonly generation: number;
  readonly hash: Hash;
  count: number;
  /** The bits that some key has, and for each the first state that has it. */
  readonly bits: Int32Array;
  readonly witnesses: number[];
}

function digestOf(bytes: Uint8Array): string {
  return createHash("sha256").update(bytes).digest("hex");
}

function readPosition(path: string): { header: Header; heap: Uint8Array } {
  const contents = readFileSync(path);
  const body = contents.subarray(DIGEST_LENGTH + 1);
  if (contents.toString("latin1", 0, DIGEST_LENGTH) !== digestOf(body)) throw new Error("it is damaged");
  const end = body.indexOf("\n");
  return { header: JSON.parse(body.toString("utf8", 0, end)), heap: Uint8Array.from(body.subarray(end + 1)) };
}

function nothingWritten(file: number, log: StateLog): Written {
  const bits = new Int32Array(log.layout.words);
  return { file, generation: log.generation, hash: createHash("sha256"), count: 0, bits, witnesses: [] };
}

function record(written: Written, keys: Int32Array): void {
  const { bits, witnesses } = written;
  written.hash.update(keys);
  for (let at = 0; at < keys.length; written.count++) {
    for (let word = 0; word < bits.length; word++, at++) {
      if ((keys[at] & ~bits[word]) === 0) continue;
      bits[word] |= keys[at];
      if (witnesses.at(-1) !== written.count) witnesses.push(written.count);
    }
  }
}

export class SavedSearch {
  private written: Written | undefined;
  /** The file of states to which the position on disk refers. */
  private committed = 1;

  constructor(
    private readonly name: string,
    private readonly snapshot: Snapshot,
    private readonly places: readonly number[],
    private readonly warn: (warning: Diagnostic) => void,
  ) {}

  static owns(file: string): boolean {
    return /^search-\d+\.(position|\d+\.states)$/.test(file);
  }

  static isUnfinished(path: string): boolean {
    try {
      return path.endsWith(".position") && !readPosition(path).header.finished;
    } catch {
      return false;
    }
  }

  /** The search as it was saved, with a spec that gives its slots their meaning. Undefined to start it afresh. */
  load(): { spec: Spec; from: Frontier } | undefined {
    const path = `${this.name}.position`;
    if (!existsSync(path)) return undefined;
    try {
      const { header, heap } = readPosition(path);
      const spec = restoreSpec(this.snapshot, heap);
      const { system } = spec.assertions[this.places[0]];
      const log = this.readLog(header);
      if (system.width !== log.layout.width || this.meaning(spec, log, header.samples) !== header.meaning) {
        throw new Error("the release that saved it encodes states differently");
      }
      // Flags that another release laid out otherwise could only lead to false warnings.
      if (header.flags.length === system.flags.length) mergeFlags(header.flags, system.flags);
      else system.flags.fill(1);
      return { spec, from: { log, position: header.position } };
    } catch (error) {
      this.written = undefined;
      const message = `${path} cannot be used, so its search starts again: ${(error as Error).message}`;
      this.warn({ severity: "warning", code: "checkpoint-unusable", message });
      return undefined;
    }
  }

  /** A search goes on if it cannot be saved, since what it has done would otherwise be lost. */
  saver(spec: Spec): Saver {
    let next = Date.now() + LEAST_MILLISECONDS;
    return {
      due: () => Date.now() >= next,
      save: (frontier, finished) => {
        const began = Date.now();
        try {
          this.save(spec, frontier, finished);
        } catch (error) {
          if (!(error instanceof InputError || (error as NodeJS.ErrnoException).errno !== undefined)) throw error;
          const message = `the checkpoint was not saved: ${(error as Error).message.replace(/^error: /, "")}`;
          this.warn({ severity: "warning", code: "checkpoint-not-saved", message });
        }
        next = Date.now() + Math.max(LEAST_MILLISECONDS, SAVING_SHARE * (Date.now() - began));
      },
    };
  }

  private save(spec: Spec, { log, position }: Frontier, finished: boolean): void {
    const { file, hash, witnesses } = this.writeLog(log);
    const spread = Array.from({ length: Math.min(SPREAD_SAMPLES, log.size) }, (_, k) => k);
    const samples = [...witnesses, ...spread.map((k) => Math.floor((k * log.size) / spread.length))];
    const header: Header = {
      finished,
      position,
      layout: log.layout.data(),
      runs: log.runs,
      flags: [...spec.assertions[this.places[0]].system.flags],
      states: { file, count: log.size, digest: hash.copy().digest("hex") },
      samples,
      meaning: this.meaning(spec, log, samples),
    };
    const body = Buffer.concat([Buffer.from(`${JSON.stringify(header)}\n`), spec.heap.save()]);
    writeAtomically(`${this.name}.position`, Buffer.concat([Buffer.from(`${digestOf(body)}\n`), body]));
    this.committed = file;
    rmSync(this.statesPath(1 - file), { force: true });
  }

  private statesPath(file: number): string {
    return `${this.name}.${file}.states`;
  }

  private writeLog(log: StateLog): Written {
    if (this.written?.generation !== log.generation) this.written = nothingWritten(1 - this.committed, log);
    const { written } = this;
    const descriptor = openSync(this.statesPath(written.file), written.count === 0 ? "w" : "r+");
    try {
      while (written.count < log.size) {
        const keys = log.slice(written.count, log.size);
        const start = 4 * written.count * log.layout.words;
        for (let done = 0; done < keys.byteLength; ) {
          done += writeSync(descriptor, keys, done, keys.byteLength - done, start + done);
        }
        record(written, keys);
      }
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    return written;
  }

  private readLog({ layout, runs, states }: Header): StateLog {
    const log = new StateLog(new Layout(layout), runs);
    const written = nothingWritten(states.file, log);
    const most = Math.ceil(READ_WORDS / layout.words);
    const buffer = new Int32Array(most * layout.words);
    const descriptor = openSync(this.statesPath(states.file), "r");
    try {
      while (log.size < states.count) {
        const count = Math.min(most, states.count - log.size);
        const keys = buffer.subarray(0, count * layout.words);
        if (readSync(descriptor, keys) !== keys.byteLength) throw new Error("its states are incomplete");
        log.restore(keys, count);
        record(written, keys);
      }
    } finally {
      closeSync(descriptor);
    }
    if (written.hash.copy().digest("hex") !== states.digest) throw new Error("its states are damaged");
    this.written = written;
    this.committed = states.file;
    return log;
  }

  private meaning(spec: Spec, log: StateLog, samples: readonly number[]): string {
    const { system } = spec.assertions[this.places[0]];
    const text = (state: State): string =>
      system
        .decode(state)
        .map(([, value]) => formatValue(value))
        .join(" ");
    const hash = createHash("sha256");
    for (const id of samples) {
      const state = log.state(id);
      hash.update(`${text(state)}\n`);
      try {
        // A release may order steps otherwise, or repeat them, and still mean the same.
        const steps = successors(system, state).map(
          (step) => `${system.actions.text(step.action)} ${text(step.state)}`,
        );
        hash.update([...new Set(steps)].sort().join("\n"));
      } catch (error) {
        if (!(error instanceof EvaluationError)) throw error;
      }
    }
    return hash.digest("hex");
  }
}

import { join } from "node:path";
import { makeFolder, writeAtomically } from "../files.js";
import { formatResult, formatSummary, type Outcome, qualifiedName, resultJson } from "../report/check.js";
import { formatItfTrace } from "../report/itf.js";
import type { Context } from "./command.js";
import { type ExitCode, exitCode } from "./exit.js";
import type { CommonOptions } from "./options.js";

export interface ResultOptions extends CommonOptions {
  readonly only?: readonly string[];
  readonly traces?: string;
}

/** Reports each assertion's result as it arrives, for check and simulate. */
export class ResultPrinter {
  private readonly results: Map<string, Outcome>;
  private readonly pending: Set<string>;
  private afterBlankLine = false;

  /** `fields` go into the JSON, before the results. */
  constructor(
    private readonly file: string,
    expected: readonly Pick<Outcome, "subject" | "name" | "kind" | "states" | "depth">[],
    private readonly options: ResultOptions,
    private readonly context: Context,
    private readonly fields: object = {},
  ) {
    // A bad folder is refused before the search, not after it.
    if (options.traces !== undefined) makeFolder(options.traces);
    const reason = "stopped by force";
    this.results = new Map(expected.map((item) => [qualifiedName(item), { ...item, verdict: "unknown", reason }]));
    this.pending = new Set(this.results.keys());
    this.leaveLastWords();
  }

  add(result: Outcome): void {
    this.results.set(qualifiedName(result), result);
    this.pending.delete(qualifiedName(result));
    this.context.warn(result.warnings ?? []);
    this.saveTrace(result);
    if (!this.options.json) {
      const text = formatResult(result);
      this.context.print(text);
      this.afterBlankLine = text.endsWith("\n");
    }
    this.leaveLastWords();
  }

  async finish(results: readonly Outcome[], fields: object = {}): Promise<ExitCode> {
    const summary = formatSummary(results);
    if (this.options.json) this.context.printJson({ ...this.fields, ...fields, results: results.map(resultJson) });
    else if (summary !== undefined) this.context.print(this.afterBlankLine ? summary : `\n${summary}`);
    const code = exitCode(results.map(({ verdict }) => verdict));
    this.context.lastWords("", code);
    const { html } = this.options;
    if (html !== undefined)
      writeAtomically(html, (await import("../report/html/check.js")).checkPage(this.file, results));
    return code;
  }

  private saveTrace(result: Outcome): void {
    const { counterexample, subject, verdict } = result;
    if (this.options.traces === undefined || counterexample === undefined) return;
    // An error in the start states has no execution.
    if (counterexample.execution.states.length === 0) return;
    const trace = formatItfTrace(counterexample.execution, {
      source: this.file,
      automaton: subject,
      description: `${qualifiedName(result)}: ${verdict}. ${counterexample.summary}`,
      defines: this.options.define ?? {},
    });
    writeAtomically(join(this.options.traces, `${qualifiedName(result)}.itf.json`), trace);
  }

  private leaveLastWords(): void {
    const results = [...this.results.values()];
    const open = results.filter((result) => this.pending.has(qualifiedName(result)));
    this.context.lastWords(
      this.options.json ? { ...this.fields, results: results.map(resultJson) } : open.map(formatResult).join("\n"),
      exitCode(results.map(({ verdict }) => verdict)),
    );
  }
}

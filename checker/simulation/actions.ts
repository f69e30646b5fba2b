import { type Diagnostic, EvaluationError, InputError, inputError, type Span } from "../../spec/diagnostic.js";
import type { System } from "../../spec/system.js";

const MOST_ERRORS = 20;

/** Reads the actions of a file, each distinct text once, and gathers what is wrong with them. */
export class ActionReader {
  private readonly known = new Map<string, number>();
  private readonly errors: Diagnostic[] = [];

  constructor(private readonly system: System) {}

  /** `text` is what `span` holds, or else what it stands for. */
  read(text: string, span: Span): number {
    const action = this.known.get(text) ?? this.parse(text, span);
    this.known.set(text, action);
    return action;
  }

  /** Throws if any action was wrong. */
  finish(): void {
    if (this.errors.length > 0) throw new InputError(this.errors);
  }

  private parse(text: string, span: Span): number {
    try {
      return this.system.parseAction(text);
    } catch (cause) {
      const error = cause instanceof EvaluationError ? inputError("evaluation", cause.message, cause.span) : cause;
      if (!(error instanceof InputError)) throw error;
      const [{ span: inner, ...diagnostic }] = error.diagnostics;
      const verbatim = inner?.source.text === text && span.source.text.startsWith(text, span.start);
      const place = verbatim ? { ...span, start: span.start + inner.start, end: span.start + inner.end } : span;
      if (this.errors.push({ ...diagnostic, span: place }) === MOST_ERRORS) this.finish();
      return -1;
    }
  }
}

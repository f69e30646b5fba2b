/** A decoded file, or a piece of text such as the value of a -D option. */
export interface Source {
  /** As shown to the user. */
  readonly name: string;
  readonly text: string;
}

/** The characters of `source.text` from `start` up to, but not including, `end`. */
export interface Span {
  readonly source: Source;
  readonly start: number;
  readonly end: number;
}

/** Plain data, shared by the command line and the editor. */
export interface Diagnostic {
  readonly severity: "error" | "warning";
  /** A stable name in kebab case, such as `unknown-name`. */
  readonly code: string;
  readonly message: string;
  /** Absent where no text is at fault, as for a file that is missing. */
  readonly span?: Span;
  /** How to put it right. */
  readonly help?: string;
}

/** Bad input of any kind: a spec, a trace, an option. */
export class InputError extends Error {
  constructor(readonly diagnostics: readonly Diagnostic[]) {
    super(diagnostics.map(summarise).join("\n"));
    this.name = "InputError";
  }
}

export function inputError(code: string, message: string, span?: Span, help?: string): InputError {
  return new InputError([{ severity: "error", code, message, span, help }]);
}

/** A term had no value in some state: an overflow, `head({})`, a value out of range. */
export class EvaluationError extends Error {
  constructor(
    message: string,
    readonly span: Span,
  ) {
    super(message);
    this.name = "EvaluationError";
  }
}

export interface Position {
  readonly file: string;
  /** Both from 1. */
  readonly line: number;
  readonly column: number;
  readonly lineText: string;
}

export function position({ source, start }: Span): Position {
  const lines = source.text.slice(0, start).split(/\r\n|\r|\n/);
  const before = lines[lines.length - 1];
  const after = /^[^\r\n]*/.exec(source.text.slice(start))?.[0] ?? "";
  return { file: source.name, line: lines.length, column: [...before].length + 1, lineText: before + after };
}

/** The text of a span on one line, without its comments. */
export function spanText({ source, start, end }: Span): string {
  return source.text
    .slice(start, end)
    .replace(/("(?:[^"\\]|\\.)*")|(?:\s|%[^\r\n]*)+/g, (_, quoted: string | undefined) => quoted ?? " ")
    .trim();
}

/** The first line of a diagnostic: `file:line:column: severity: message`. */
export function summarise({ severity, message, span }: Diagnostic): string {
  if (span === undefined) return `${severity}: ${message}`;
  const { file, line, column } = position(span);
  return `${file}:${line}:${column}: ${severity}: ${message}`;
}

/** The value of a computation, or why it has none. */
export function attempt<T>(compute: () => T): T | EvaluationError {
  try {
    return compute();
  } catch (error) {
    if (error instanceof EvaluationError) return error;
    throw error;
  }
}

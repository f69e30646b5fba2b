import { type Diagnostic, InputError, position, type Span } from "../../spec/diagnostic.js";
import { displayWidth, harmless, style } from "./style.js";

/** Of a long line, this many characters are shown on each side of the place at fault. */
const CONTEXT = 100;

export function formatPosition(span: Span): string {
  const { file, line, column } = position(span);
  return `${file}:${line}:${column}`;
}

/** The first source line of a span, with carets under the span. */
export function formatExcerpt(span: Span, paint: (text: string) => string = style.red): string {
  const { line, column, lineText } = position(span);
  const show = (text: string): string => harmless(text).replaceAll("\t", "    ");
  const start = [...lineText].slice(0, column - 1).join("").length;
  const shownEnd = Math.min(lineText.length, start + CONTEXT);
  const end = Math.min(shownEnd, start + span.end - span.start);
  const before = (start > CONTEXT ? "..." : "") + show(lineText.slice(Math.max(0, start - CONTEXT), start));
  const marked = show(lineText.slice(start, end));
  const after = show(lineText.slice(end, shownEnd)) + (shownEnd < lineText.length ? "..." : "");
  const carets = paint("^".repeat(Math.max(1, displayWidth(marked))));
  return [
    `${style.blue(` ${line} |`)} ${before}${marked}${after}`.trimEnd(),
    `${style.blue(` ${" ".repeat(String(line).length)} |`)} ${" ".repeat(displayWidth(before))}${carets}`,
  ].join("\n");
}

export function formatDiagnostic({ severity, message, span, help }: Diagnostic): string {
  const paint = severity === "error" ? style.red : style.yellow;
  const heading = `${style.bold(paint(severity))}: ${style.bold(harmless(message))}`;
  const lines = span ? [`${harmless(formatPosition(span))}: ${heading}`, formatExcerpt(span, paint)] : [heading];
  if (help !== undefined) {
    const margin = " ".repeat(span ? String(position(span).line).length + 2 : 2);
    lines.push(`${margin}${style.blue("=")} ${style.bold("help")}: ${harmless(help)}`);
  }
  return lines.join("\n");
}

/** Of bad input, or of an evaluation that failed. */
export function formatFailure(failure: InputError | { readonly message: string; readonly span: Span }): string {
  if (failure instanceof InputError) return failure.diagnostics.map(formatDiagnostic).join("\n\n");
  return formatDiagnostic({ severity: "error", code: "evaluation", message: failure.message, span: failure.span });
}

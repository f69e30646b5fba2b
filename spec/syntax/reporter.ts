import { type Diagnostic, InputError, type Span } from "../diagnostic.js";
import { limits } from "./limits.js";

/** Gathers diagnostics, so that one run reports all that it finds. */
export class Reporter {
  private readonly found = new Map<string, Diagnostic>();
  private errors = 0;

  get failed(): boolean {
    return this.errors > 0;
  }

  /** Further errors would be dropped. */
  get full(): boolean {
    return this.errors > limits.errors;
  }

  add(diagnostic: Diagnostic): void {
    const { severity, span, message } = diagnostic;
    const key = `${span?.source.name}:${span?.start}:${message}`;
    if (this.found.has(key) || this.full) return;
    if (severity === "error" && ++this.errors > limits.errors) {
      this.found.set(key, { severity, code: "too-many-errors", message: `stopped after ${limits.errors} errors` });
    } else this.found.set(key, diagnostic);
  }

  error(code: string, message: string, span?: Span, help?: string): void {
    this.add({ severity: "error", code, message, span, help });
  }

  warning(code: string, message: string, span: Span, help?: string): void {
    this.add({ severity: "warning", code, message, span, help });
  }

  tooDeep(span: Span): void {
    const help = "name a part of it with a top-level `let` or `type`";
    this.error("too-deep", `this is nested deeper than the limit of ${limits.nesting} levels`, span, help);
  }

  /** File by file, in the order of the text. */
  diagnostics(): Diagnostic[] {
    const all = [...this.found.values()];
    const files = [...new Set(all.map(({ span }) => span?.source))];
    const rank = ({ span }: Diagnostic): number => (span ? files.indexOf(span.source) : files.length);
    return all.sort((a, b) => rank(a) - rank(b) || (a.span?.start ?? 0) - (b.span?.start ?? 0));
  }

  throwIfFailed(): void {
    if (this.failed) throw new InputError(this.diagnostics());
  }
}

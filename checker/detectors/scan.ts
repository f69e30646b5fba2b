// The tokens that traces and observations share.

import { type InputError, inputError, type Source, type Span } from "../../spec/diagnostic.js";

const MAX_EVENTS = 10_000;

export interface Reference {
  readonly location: number;
  readonly index: number;
  readonly span: Span;
}

export interface WrittenEvent {
  readonly location: number;
  readonly span: Span;
  /** Absent for a crash. */
  readonly value?: Span;
  /** The list of `after(1#2, 3#1)`. */
  readonly after?: { readonly references: readonly Reference[]; readonly span: Span };
}

export interface WrittenLasso {
  readonly events: readonly WrittenEvent[];
  /** How many events stand before the bar, or in all if there is none. */
  readonly loop: number;
}

class Scanner {
  at = 0;

  constructor(
    readonly source: Source,
    readonly n: number,
  ) {}

  /** Skips white space, and then the pattern if it comes next. */
  take(pattern: RegExp): string | undefined {
    while (/[\s\u200b]/.test(this.source.text.charAt(this.at))) this.at++;
    const sticky = new RegExp(pattern, "y");
    sticky.lastIndex = this.at;
    const found = sticky.exec(this.source.text)?.[0];
    this.at += found?.length ?? 0;
    return found;
  }

  span(start: number, end = this.at): Span {
    return { source: this.source, start, end };
  }

  /** The span of what was just taken. */
  last(text: string): Span {
    return this.span(this.at - text.length);
  }

  expect(pattern: RegExp, what: string, help?: string): string {
    const found = this.take(pattern);
    if (found === undefined) throw this.unexpected(what, help);
    return found;
  }

  unexpected(what: string, help?: string): InputError {
    const next = this.take(/\S{0,20}/) ?? "";
    const found = next === "" ? "the end" : `\`${next}\``;
    return inputError("trace-syntax", `expected ${what}, but found ${found}`, this.last(next), help);
  }

  location(what: string, help?: string): number {
    const digits = this.expect(/\d+/, what, help);
    const location = Number(digits);
    if (location >= 1 && location <= this.n) return location;
    const message = `there is no location ${digits}: they are 1 to ${this.n}`;
    throw inputError("unknown-location", message, this.last(digits), location > 0 ? "set n with -D n=..." : undefined);
  }

  /** A value runs to the next gap outside brackets and strings, so `{1, 3}` is one. */
  value(): Span {
    if (this.take(/(?=[^|,;)\]}])(?!\d+\s*:|crash\s*\()/) === undefined)
      throw this.unexpected("a value after the colon");
    const start = this.at;
    const open: Span[] = [];
    do {
      const part = this.take(open.length > 0 ? /"(?:[^"\\]|\\.)*"|\S/ : /"(?:[^"\\]|\\.)*"|[^\s|,;()[\]{}]*[([{]?/);
      if (part === undefined) throw inputError("trace-syntax", "this bracket is not closed", open.at(-1));
      if (/[([{]$/.test(part)) open.push(this.span(this.at - 1));
      else if (/^[)\]}]$/.test(part)) open.pop();
    } while (open.length > 0);
    return this.span(start);
  }

  after(): WrittenEvent["after"] {
    const opening = this.take(/after\s*\(/);
    if (opening === undefined) return undefined;
    const { start } = this.last(opening);
    const references: Reference[] = [];
    while (this.take(/\)/) === undefined) {
      const from = this.at;
      const location = this.location("a vertex such as 1#2, or `)`");
      this.expect(/#/, "`#`", "1#2 is the second vertex at location 1");
      const index = Number(this.expect(/\d+/, "an index"));
      references.push({ location, index, span: this.span(from) });
      this.take(/,/);
    }
    return { references, span: this.span(start) };
  }

  event(): WrittenEvent {
    const start = this.at;
    if (this.take(/crash/) !== undefined) {
      this.expect(/\(/, "`(`", "a crash is written crash(2)");
      const location = this.location("a location");
      this.expect(/\)/, "`)`");
      return { location, span: this.span(start) };
    }
    const help = "an output is written location:value, as in 1:{2}";
    const location = this.location("an event", help);
    this.expect(/:/, "`:`", help);
    const value = this.value();
    return { location, span: this.span(start), value, after: this.after() };
  }
}

/** Throws an InputError. */
export function scanLasso(source: Source, n: number): WrittenLasso {
  const scanner = new Scanner(source, n);
  const events: WrittenEvent[] = [];
  let bar: { readonly at: number; readonly span: Span } | undefined;
  while (scanner.take(/$/) === undefined) {
    if (scanner.take(/\|/) !== undefined) {
      if (bar) throw inputError("trace-syntax", "there can be only one bar", scanner.last("|"));
      bar = { at: events.length, span: scanner.last("|") };
      continue;
    }
    const event = scanner.event();
    if (events.push(event) > MAX_EVENTS) throw inputError("too-long", `more than ${MAX_EVENTS} events`, event.span);
    scanner.take(/[,;]/);
  }
  if (bar?.at === events.length) {
    throw inputError("trace-syntax", "nothing follows the bar", bar.span, "write what repeats, or leave the bar out");
  }
  return { events, loop: bar?.at ?? events.length };
}

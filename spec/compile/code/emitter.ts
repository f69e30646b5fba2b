import { EvaluationError, type Span } from "../../diagnostic.js";
import type { Encoding } from "../values/encoding.js";
import type { Encodings } from "../values/encodings.js";
import type { Spread } from "../values/spread.js";

/** How generated code holds a value: a Bool as a boolean, an integer as itself, and all else as its code. */
export type Register = number | boolean;

/** A JavaScript expression that is safe to put beside any operator. It may throw, and has no other effect. */
export interface Expr {
  readonly js: string;
  readonly type: Encoding;
  /** Where it is known at compile time. */
  readonly value?: Register;
  /** Where it lies, if it is a state variable or a part of one. */
  readonly cell?: Cell;
}

/** `array` and `base` are code. */
export interface Cell {
  readonly spread: Spread;
  readonly array: string;
  readonly base: number | string;
}

/** A nested list is a place that is filled in later. */
export type Lines = (string | Lines)[];

export function literal(value: Register, type: Encoding): Expr {
  return { js: typeof value === "number" && value < 0 ? `(${value})` : String(value), type, value };
}

function flatten(lines: Lines): string {
  return lines.map((line) => (typeof line === "string" ? line : flatten(line))).join("\n");
}

/**
 * Turns generated text into functions. That text holds only numbers and names of our own: a user's names and
 * strings, like every other object, reach it by `link`.
 */
export class Linker {
  private readonly objects: object[] = [];
  private readonly names = new Map<object, string>();
  private readonly results = new Map<string, Register>();

  link(object: object): string {
    if (!this.names.has(object)) this.names.set(object, `o${this.objects.push(object) - 1}`);
    return this.names.get(object) as string;
  }

  build<Built>(parameters: string, lines: Lines): Built {
    const body = flatten(lines);
    const bindings = Array.from(
      new Set(body.match(/\bo\d+\b/g)),
      (name) => `const ${name} = linked[${name.slice(1)}];`,
    );
    const source = `"use strict"; const depth = 0; ${bindings.join(" ")}\nreturn (function (${parameters}) {\n${body}\n});`;
    return new Function("linked", source)(this.objects) as Built;
  }

  /** Runs code that reads no variable. */
  evaluate(lines: Lines, js: string): Register {
    const body = flatten([lines, `return ${js};`]);
    if (!this.results.has(body)) this.results.set(body, this.build<() => Register>("", [body])());
    return this.results.get(body) as Register;
  }
}

/** Collects the statements of one generated function. */
export class Emitter {
  private lines: Lines = [];
  private names = 0;

  constructor(
    readonly linker: Linker,
    readonly encodings: Encodings,
  ) {}

  link(object: object): string {
    return this.linker.link(object);
  }

  /** Names that start with `t` keep their value once they have been read; those with `v` are assigned again. */
  fresh(prefix: "t" | "v" | "label" = "t"): string {
    return `${prefix}${this.names++}`;
  }

  line(line: string | Lines): void {
    this.lines.push(line);
  }

  block(head: string, body: () => void): void {
    this.line(`${head} {`);
    body();
    this.line("}");
  }

  /** Runs `body` for the statements under a condition, unless that is known to be false. */
  when(condition: Expr, body: () => void): void {
    if (condition.value === true) body();
    else if (condition.value !== false) this.block(`if (${condition.js})`, body);
  }

  /** Sets aside the statements that `body` emits. */
  capture<Result>(body: () => Result): { lines: Lines; result: Result } {
    const outer = this.lines;
    const lines: Lines = [];
    this.lines = lines;
    try {
      return { lines, result: body() };
    } finally {
      this.lines = outer;
    }
  }

  /** Evaluates `js` here, once. */
  hold(js: string): string {
    if (/^(t\d+|\d+|\(-\d+\))$/.test(js)) return js;
    const name = this.fresh();
    this.line(`const ${name} = ${js};`);
    return name;
  }

  /** A value in several slots stays there: no term changes them, and its parts are cheaper to read than it is. */
  bind(expr: Expr): Expr {
    return expr.value === undefined && !expr.cell?.spread.parts.length
      ? { js: this.hold(expr.js), type: expr.type }
      : expr;
  }

  truth(js: string | boolean): Expr {
    const type = this.encodings.bool;
    return typeof js === "boolean" ? literal(js, type) : { js, type };
  }

  /** An expression that throws. The message is given the values of `args`. */
  failure(span: Span, message: (...values: number[]) => string, ...args: string[]): string {
    const fail = (...values: number[]): never => {
      throw new EvaluationError(message(...values), span);
    };
    return `${this.link(fail)}(${args})`;
  }

  finish<Built>(parameters: string): Built {
    return this.linker.build<Built>(parameters, this.lines);
  }
}

import { EvaluationError, inputError, type Span } from "../../diagnostic.js";
import type { Constant, FunctionDefinition, Term, Type } from "../../types/typed.js";
import { statically } from "../failures.js";
import { DEEPEST_RECURSION } from "../limits.js";
import type { CollectionKind } from "../values/collections.js";
import { type Encoding, IntegerEncoding } from "../values/encoding.js";
import type { Encodings } from "../values/encodings.js";
import type { SumEncoding } from "../values/sums.js";
import { build } from "./collections.js";
import { check, fits, joinAll, widen } from "./conversions.js";
import { Emitter, type Expr, type Lines, Linker, literal, type Register } from "./emitter.js";
import { emitCached, emitRecursive, isRecursive, isWorthCaching } from "./functions.js";
import { elementHint, fieldHint, payloadHint } from "./hints.js";
import { conditional } from "./logic.js";
import { operate } from "./operators.js";
import { comprehend, quantify } from "./quantifiers.js";
import { type Hint, Scope, type Terms } from "./scope.js";
import { makeCase, part, payload, tuple } from "./structures.js";
import { encodingOf } from "./types.js";

interface CompiledFunction {
  readonly formals: readonly Encoding[];
  readonly result: Encoding;
  readonly callees: Set<CompiledFunction>;
  call: ((depth: number, ...args: Register[]) => Register) | null;
}

/** What the generated functions of one spec share. */
export class Compiler {
  readonly linker = new Linker();
  private readonly constants = new Map<Constant, Expr | null>();
  private readonly functions = new Map<FunctionDefinition, CompiledFunction>();

  constructor(readonly encodings: Encodings) {}

  /** Starts a generated function. */
  terms(unrolled = 1): Terms {
    return new TermCompiler(this, unrolled, new Set());
  }

  constant(constant: Constant): Expr {
    const { name, span, type, value } = constant;
    const known = this.constants.get(constant);
    if (known === null) throw inputError("cyclic-constant", `the constant \`${name}\` depends on itself`, span);
    if (known !== undefined) return known;
    this.constants.set(constant, null);
    try {
      const terms = this.terms();
      const blame = { span: value.span, role: `the type of \`${name}\`` };
      const hint = { type: terms.declared(type, Scope.root(), span), blame };
      this.constants.set(constant, terms.constant(value, Scope.root(), `\`${name}\``, hint));
    } catch (error) {
      this.constants.delete(constant);
      throw error;
    }
    return this.constant(constant);
  }

  function(definition: FunctionDefinition): CompiledFunction {
    const known = this.functions.get(definition);
    if (known !== undefined) return known;
    const { name, formals, body, span } = definition;
    const callees = new Set<CompiledFunction>();
    const recursive = isRecursive(definition);
    // Unrolling makes a large frame, and the stack must hold many.
    const terms = new TermCompiler(this, recursive ? Number.POSITIVE_INFINITY : 1, callees);
    const { emit } = terms;
    const compiled: CompiledFunction = {
      formals: formals.map((formal) => terms.declared(formal.type, Scope.root(), formal.span)),
      result: terms.declared(definition.result, Scope.root(), span),
      callees,
      call: null,
    };
    this.functions.set(definition, compiled);
    try {
      const args = compiled.formals.map((type) => ({ js: emit.fresh(), type }));
      const scope = formals.reduce((outer, formal, k) => outer.with(formal, args[k]), Scope.root());
      const tooDeep = emit.failure(span, () => `calls nest more than ${DEEPEST_RECURSION} deep in \`${name}\``);
      emit.line(`if (depth > ${DEEPEST_RECURSION}) ${tooDeep};`);
      const blame = { span: body.span, role: `the result type of \`${name}\`` };
      const { lines, result } = emit.capture(() => terms.settled(body, scope, { type: compiled.result, blame }));
      const plain = [lines, `return ${result.js};`];
      if (recursive) emitRecursive(emit, definition, plain);
      else if (isWorthCaching(definition)) emitCached(emit, args, lines, result);
      else emit.line(plain);
      compiled.call = emit.finish(["depth", ...args.map((arg) => arg.js)].join());
    } catch (error) {
      this.functions.delete(definition);
      throw error;
    }
    return compiled;
  }
}

/** Whether it can be called yet: it may be among the functions that are still being compiled, or call one. */
function isComplete(start: CompiledFunction): boolean {
  const reached = new Set([start]);
  for (const each of reached) for (const callee of each.callees) reached.add(callee);
  return [...reached].every(({ call }) => call !== null);
}

/** A partial evaluator: a term that reads no variable of unknown value becomes a literal. */
class TermCompiler implements Terms {
  readonly emit: Emitter;
  repeats: Terms["repeats"];
  /** The outermost scope level at which the term being compiled has read an unknown value. */
  private outermostRead = Number.POSITIVE_INFINITY;

  constructor(
    private readonly compiler: Compiler,
    unrolled: number,
    private readonly callees: Set<CompiledFunction>,
  ) {
    this.emit = new Emitter(compiler.linker, compiler.encodings);
    this.repeats = { unrolled, looped: 1 };
  }

  term(term: Term, scope: Scope, hint?: Hint): Expr {
    const { lines, expr, closed } = this.open(scope, () => this.translate(term, scope, hint));
    if (expr.value !== undefined && lines.length === 0) return expr;
    if (closed) {
      try {
        return this.fold(lines, expr);
      } catch (error) {
        // The failure belongs to the executions that reach the term, if any does.
        if (!(error instanceof EvaluationError)) throw error;
      }
    }
    if (lines.length > 0) this.emit.line(lines);
    // With statements to run first, which may fail, even a known value is no constant.
    const { js, type, cell } = expr;
    return type.size === 0 ? { js, type: this.widest(term.type, scope, term.span) } : { js, type, cell };
  }

  settled(term: Term, scope: Scope, hint: Hint | undefined): Expr {
    const expr = this.term(term, scope, hint);
    if (hint === undefined) return expr;
    if (hint.blame !== undefined) return check(this.emit, expr, hint.type, { ...hint.blame, span: term.span });
    return fits(this.emit, expr, hint.type, term.span) ? widen(this.emit, expr, hint.type) : expr;
  }

  constant(term: Term, scope: Scope, what: string, hint?: Hint): Expr {
    const { lines, expr, closed } = this.open(scope, () => this.settled(term, scope, hint));
    if (expr.value !== undefined) return expr;
    if (closed) return statically(() => this.fold(lines, expr));
    const help = "it may use constants and the automaton's parameters, but no variable";
    throw inputError("not-constant", `${what} must be constant`, term.span, help);
  }

  declared(type: Type, scope: Scope, span: Span): Encoding {
    return encodingOf(this, type, scope, span, true);
  }

  widest(type: Type, scope: Scope, span: Span): Encoding {
    return encodingOf(this, type, scope, span, false);
  }

  private open(scope: Scope, body: () => Expr): { lines: Lines; expr: Expr; closed: boolean } {
    const before = this.outermostRead;
    this.outermostRead = Number.POSITIVE_INFINITY;
    const { lines, result } = this.emit.capture(body);
    const closed = this.outermostRead > scope.level;
    this.outermostRead = closed ? before : Math.min(before, this.outermostRead);
    return { lines, expr: result, closed };
  }

  private fold(lines: Lines, { js, type }: Expr): Expr {
    const value = this.compiler.linker.evaluate(lines, js);
    if (!(type instanceof IntegerEncoding)) return literal(value, type);
    return literal((value as number) + 0, this.emit.encodings.range(value as number, value as number));
  }

  private unknown(expr: Expr, level = -1): Expr {
    if (expr.value === undefined) this.outermostRead = Math.min(this.outermostRead, level);
    return expr;
  }

  private surrounding(expr: Expr | undefined, { span }: Term): Expr {
    if (expr === undefined) throw inputError("not-constant", "this cannot be read here", span);
    return this.unknown(expr);
  }

  private translate(term: Term, scope: Scope, hint: Hint | undefined): Expr {
    const { emit } = this;
    const { encodings } = emit;
    const { span } = term;
    switch (term.kind) {
      case "literal": {
        const { value } = term;
        if (typeof value === "string") return literal(encodings.string.fromValue(value), encodings.string);
        return literal(value, typeof value === "number" ? encodings.range(value, value) : encodings.bool);
      }
      case "constant": {
        const constant = this.compiler.constant(term.constant);
        return constant.type instanceof IntegerEncoding ? this.fold([], constant) : constant;
      }
      case "variable": {
        const link = scope.find(term.variable);
        if (link === null) throw inputError("not-constant", `\`${term.variable.name}\` has no value here`, span);
        return this.unknown(link.meaning as Expr, link.level);
      }
      case "state":
        return this.surrounding(scope.surroundings.state?.(this, term, scope), term);
      case "occurs":
        return this.surrounding(scope.surroundings.occurs?.(this, term, scope), term);
      case "temporal":
        throw inputError("misplaced-temporal", "a temporal operator cannot stand inside this term", span);
      case "call":
        return this.call(term, scope);
      case "operator":
        if (term.operator === "quiescent") return this.surrounding(scope.surroundings.quiescent?.(this), term);
        return operate(this, term, scope, hint);
      case "case":
        return this.case(term, scope, hint);
      case "payload":
        return payload(emit, this.term(term.operand, scope), term.index, span);
      case "field":
        return part(emit, this.term(term.operand, scope), term.index);
      case "tuple": {
        const names = (term.type as Type & { kind: "tuple" }).fields.map(({ name }) => name);
        const items = term.items.map((item, k) => this.settled(item, scope, fieldHint(hint, k)));
        return tuple(emit, names, items);
      }
      case "collection": {
        const items = term.items.map((item) => this.settled(item, scope, elementHint(hint)));
        return build(emit, term.type.kind as CollectionKind, joinAll(emit, items, span), items);
      }
      case "if": {
        const branch = (inner: Term) => (): Expr => this.settled(inner, scope, hint);
        return conditional(emit, this.term(term.condition, scope), branch(term.ifTrue), branch(term.ifFalse), span);
      }
      case "let":
        return this.term(term.body, scope.with(term.variable, emit.bind(this.term(term.value, scope))), hint);
      case "forall":
      case "exists":
        return quantify(this, term, scope);
      case "comprehension":
        return comprehend(this, term, scope, elementHint(hint));
    }
  }

  private call({ callee, args }: Term & { kind: "call" }, scope: Scope): Expr {
    const compiled = this.compiler.function(callee);
    this.callees.add(compiled);
    const values = args.map((arg, k) => {
      const blame = { span: arg.span, role: `the type of \`${callee.formals[k].name}\` in \`${callee.name}\`` };
      return this.settled(arg, scope, { type: compiled.formals[k], blame }).js;
    });
    const target = compiled.call === null ? `${this.emit.link(compiled)}.call` : this.emit.link(compiled.call);
    const expr = { js: `${target}(${["depth + 1", ...values]})`, type: compiled.result };
    return isComplete(compiled) ? expr : this.unknown(expr);
  }

  /** A payload is checked only when it is stored, so one that may be out of range widens the union. */
  private case(term: Term & { kind: "case" }, scope: Scope, hint: Hint | undefined): Expr {
    const { emit } = this;
    const { index, span } = term;
    const base = (hint?.type.size ? hint.type : this.declared(term.type, scope, span)) as SumEncoding;
    const inner = payloadHint({ type: base, blame: hint?.blame }, index);
    const value = term.payload && this.settled(term.payload, scope, inner);
    if (value === null) return literal(base.make(index, 0), base);
    const wider = emit.encodings.join(base.payloads[index] as Encoding, value.type, span);
    return makeCase(
      emit,
      emit.encodings.sum(base.cases, base.payloads.with(index, wider)),
      index,
      widen(emit, value, wider),
    );
  }
}

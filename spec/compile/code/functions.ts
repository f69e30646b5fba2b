// What a spec's functions need besides their bodies: a cache for the costly, and a bound for the recursive.

import { EvaluationError } from "../../diagnostic.js";
import type { FunctionDefinition, Term } from "../../types/typed.js";
import { subterms } from "../../types/walk.js";
import { isStackOverflow } from "../failures.js";

import { fromCode, toCode } from "./conversions.js";
import type { Emitter, Expr, Lines } from "./emitter.js";
import { someSubterm } from "./syntax.js";

const CACHE_BITS = 14;

/** Directly or not. */
function calledBy({ body }: FunctionDefinition): FunctionDefinition[] {
  const called = new Set<FunctionDefinition>();
  const visit = (term: Term): void => {
    if (term.kind === "call") called.add(term.callee);
    for (const part of subterms(term)) visit(part);
  };
  visit(body);
  for (const callee of called) visit(callee.body);
  return [...called];
}

export function isRecursive(definition: FunctionDefinition): boolean {
  return calledBy(definition).includes(definition);
}

/** Whether a look-up pays. Near recursion it is unsafe: whether calls nest too deep would depend on the cache. */
export function isWorthCaching(definition: FunctionDefinition): boolean {
  const loops = ({ kind }: Term): boolean => kind === "forall" || kind === "exists" || kind === "comprehension";
  return someSubterm(definition.body, loops) && !calledBy(definition).some(isRecursive);
}

/** Wraps a recursive function's statements, of which so many calls may not fit the stack. */
export function emitRecursive(emit: Emitter, { name, span }: FunctionDefinition, lines: Lines): void {
  const explain = (error: unknown): unknown =>
    isStackOverflow(error) ? new EvaluationError(`calls nest too deep for the stack in \`${name}\``, span) : error;
  emit.block("try", () => emit.line(lines));
  emit.block("catch (error)", () => emit.line(`throw ${emit.link(explain)}(error);`));
}

/** Wraps the computation of `result` in a cache whose rows are the arguments' codes, then the result's plus one. */
export function emitCached(emit: Emitter, args: readonly Expr[], lines: Lines, result: Expr): void {
  const cache = emit.link(new Int32Array((args.length + 1) << CACHE_BITS));
  const codes = args.map((arg) => emit.hold(toCode(emit, arg)));
  const hash = codes.reduce((js, code) => `Math.imul(${js} + ${code}, 0x9e3779b1 | 0)`, "0");
  const row = emit.hold(`(${hash} >>> ${32 - CACHE_BITS}) * ${args.length + 1}`);
  const last = `${cache}[${row} + ${args.length}]`;
  const hit = [`${last} !== 0`, ...codes.map((code, k) => `${cache}[${row} + ${k}] === ${code}`)];
  emit.line(`if (${hit.join(" && ")}) return ${fromCode(emit, `(${last} - 1)`, result.type).js};`);
  emit.line(lines);
  const value = emit.bind(result);
  emit.line(codes.map((code, k) => `${cache}[${row} + ${k}] = ${code};`));
  emit.line(`${last} = ${toCode(emit, value)} + 1; return ${value.js};`);
}

// Remembering the results of a spec's functions, which are pure.

import type { Term } from "../../types/typed.js";
import { fromCode, toCode } from "./conversions.js";
import type { Emitter, Expr, Lines } from "./emitter.js";
import { someSubterm } from "./syntax.js";

const CACHE_BITS = 14;

/** Whether a body does enough work for a look-up to pay. */
export function isCostly(body: Term): boolean {
  return someSubterm(body, ({ kind }) => kind === "forall" || kind === "exists" || kind === "comprehension");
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

// Arithmetic. Each result carries the narrowest range that is sure to hold it, which spares most checks.

import type { Span } from "../../diagnostic.js";
import type { IntegerEncoding } from "../values/encoding.js";
import type { Emitter, Expr } from "./emitter.js";

const MAX = Number.MAX_SAFE_INTEGER;

export type Arithmetic = "add" | "subtract" | "multiply" | "negate" | "div" | "mod" | "min" | "max" | "abs";

export function bounds({ type, value }: Expr): readonly [number, number] {
  const { low, high } = type as IntegerEncoding;
  return value === undefined ? [low, high] : [value as number, value as number];
}

function flooredDiv(a: number, b: number): number {
  const rest = a % b;
  // Dividing first would round, near 2^53.
  return (a - rest) / b - (rest !== 0 && rest < 0 !== b < 0 ? 1 : 0);
}

function flooredMod(a: number, b: number): number {
  const rest = a % b;
  return rest !== 0 && rest < 0 !== b < 0 ? rest + b : rest;
}

export function arithmetic(emit: Emitter, operator: Arithmetic, [a, b = a]: readonly Expr[], span: Span): Expr {
  const [aLow, aHigh] = bounds(a);
  const [bLow, bHigh] = bounds(b);
  const within = (js: string, ...ends: number[]): Expr => {
    const [low, high] = [Math.min(...ends), Math.max(...ends)];
    const clamp = (end: number): number => Math.max(-MAX, Math.min(MAX, end));
    const type = emit.encodings.range(clamp(low), clamp(high));
    if (low >= -MAX && high <= MAX) return { js, type };
    const result = emit.hold(js);
    const fail = emit.failure(span, () => "integer overflow: the result is beyond ±(2^53 - 1)");
    return { js: `(${result} > ${MAX} || ${result} < ${-MAX} ? ${fail} : ${result})`, type };
  };
  const divisor = (): string => {
    if (bLow > 0 || bHigh < 0) return b.js;
    const js = emit.hold(b.js);
    return `(${js} === 0 ? ${emit.failure(span, () => "division by zero")} : ${js})`;
  };
  const magnitude = Math.max(-aLow, aHigh);
  const natural = aLow >= 0 && bLow >= 0;
  switch (operator) {
    case "add":
      return within(`(${a.js} + ${b.js})`, aLow + bLow, aHigh + bHigh);
    case "subtract":
      return within(`(${a.js} - ${b.js})`, aLow - bHigh, aHigh - bLow);
    case "multiply":
      return within(`(${a.js} * ${b.js})`, aLow * bLow, aLow * bHigh, aHigh * bLow, aHigh * bHigh);
    case "negate":
      return within(`(0 - ${a.js})`, -aLow, -aHigh);
    case "abs":
      return within(`Math.abs(${a.js})`, Math.max(0, aLow, -aHigh), magnitude);
    case "min":
    case "max":
      return within(`Math.${operator}(${a.js}, ${b.js})`, Math[operator](aLow, bLow), Math[operator](aHigh, bHigh));
    case "div":
      return within(`${emit.link(flooredDiv)}(${a.js}, ${divisor()})`, natural ? 0 : -magnitude, magnitude);
    case "mod": {
      const js = natural ? `(${a.js} % ${divisor()})` : `${emit.link(flooredMod)}(${a.js}, ${divisor()})`;
      return within(js, Math.min(0, bLow + 1), Math.max(0, bHigh - 1));
    }
  }
}

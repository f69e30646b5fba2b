// Terms that stop early.

import type { Span } from "../../diagnostic.js";
import type { Term } from "../../types/typed.js";
import { joinAll, widen } from "./conversions.js";
import type { Emitter, Expr } from "./emitter.js";
import type { Scope, Terms } from "./scope.js";

/** Compiles no operand beyond one that is known to decide, so that a constant guard protects at compile time too. */
export function junction(terms: Terms, operator: "and" | "or", args: readonly Term[], scope: Scope): Expr {
  const { emit } = terms;
  const decisive = operator === "or";
  const joined = (operands: string[]): string => `(${operands.join(decisive ? " || " : " && ")})`;
  const result = emit.fresh();
  let declared = false;
  let operands: string[] = [];
  for (const arg of args) {
    const { lines, result: operand } = emit.capture(() => terms.term(arg, scope));
    if (operand.value === !decisive) continue;
    if (operands.length === 0) {
      if (operand.value === decisive) return operand;
      emit.line(lines);
      operands.push(operand.js);
    } else if (lines.length === 0) {
      operands.push(operand.js);
    } else {
      emit.line(`${declared ? "" : "let "}${result} = ${joined(operands)};`);
      emit.block(`if (${decisive ? "!" : ""}${result})`, () => emit.line([lines, `${result} = ${operand.js};`]));
      declared = true;
      operands = [result];
    }
    if (operand.value === decisive) break;
  }
  return emit.truth(operands.length === 0 ? !decisive : joined(operands));
}

export function conditional(emit: Emitter, condition: Expr, ifTrue: () => Expr, ifFalse: () => Expr, span: Span): Expr {
  if (condition.value !== undefined) return condition.value ? ifTrue() : ifFalse();
  const branches = [emit.capture(ifTrue), emit.capture(ifFalse)];
  const results = branches.map(({ result }) => result);
  const type = joinAll(emit, results, span);
  const [yes, no] = results.map((result) => widen(emit, result, type).js);
  if (branches.every(({ lines }) => lines.length === 0)) return { js: `(${condition.js} ? ${yes} : ${no})`, type };
  const js = emit.fresh();
  emit.line(`let ${js};`);
  emit.block(`if (${condition.js})`, () => emit.line([branches[0].lines, `${js} = ${yes};`]));
  emit.block("else", () => emit.line([branches[1].lines, `${js} = ${no};`]));
  return { js, type };
}

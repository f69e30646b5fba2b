import type { Explanation, Formula } from "../../spec/system.js";
import { atomsOf, formatFormula } from "./formula.js";
import type { Evaluation } from "./validate.js";

export interface Blame {
  /** A clause, with no full stop. */
  readonly why: string;
  readonly explanation?: Explanation;
}

const quote = (formula: Formula): string => `\`${formatFormula(formula)}\``;

/** Steps count from 1, as they are shown. */
export function describePosition({ run }: Evaluation, position: number, readsAction: boolean): string {
  const steps = run.actions.length;
  if (position > steps) return "from then on";
  if (readsAction && position < steps) return `at step ${position + 1}`;
  if (readsAction) return run.loop === null ? "at the end, whatever follows" : "at the end";
  return position === 0 ? "at the start" : `after step ${position}`;
}

/** Follows a formula that cannot be true at a position down to the part that is at fault. */
export function blame(evaluation: Evaluation, formula: Formula, position: number): Blame {
  const isFalse = (part: Formula, at: number): boolean => !evaluation.values(part)[at].true;
  const isTemporal = (part: Formula): boolean => part.kind !== "atom" && part.kind !== "not";
  const when = (part: Formula): string => {
    if (isTemporal(part)) return position === 0 ? "" : ` from step ${position + 1}`;
    const readsAction = atomsOf(part).some((atom) => atom.readsAction);
    return ` ${describePosition(evaluation, position, readsAction)}`;
  };
  switch (formula.kind) {
    case "atom": {
      const { states } = evaluation.run;
      const isPlain = !formula.readsAction && evaluation.values(formula)[position].false;
      const explanation = isPlain ? formula.explain(states[Math.min(position, states.length - 1)]) : undefined;
      return { why: `${quote(formula)} is false${when(formula)}`, explanation };
    }
    case "not":
      return { why: `${quote(formula.operand)} holds${when(formula.operand)}` };
    case "and":
      return blame(evaluation, formula.operands.find((part) => isFalse(part, position)) as Formula, position);
    case "always": {
      let at = position;
      while (!isFalse(formula.operand, at)) at = at + 1 < evaluation.length ? at + 1 : evaluation.loop;
      return blame(evaluation, formula.operand, at);
    }
    case "eventually": {
      const { operand } = formula;
      if (operand.kind === "always") return { why: `${quote(operand.operand)} is false again and again` };
      return { why: `${quote(operand)} never holds${position === 0 ? "" : ` after step ${position}`}` };
    }
    case "implies": {
      if (!isFalse(formula.right, position)) break;
      const { why, explanation } = blame(evaluation, formula.right, position);
      return { why: `${quote(formula.left)} holds${when(formula.left)}, but ${why}`, explanation };
    }
  }
  return { why: `${quote(formula)} is false${when(formula)}` };
}

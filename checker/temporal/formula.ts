import type { Atom, Formula } from "../../spec/system.js";

function operandsOf(formula: Formula): readonly Formula[] {
  if (formula.kind === "atom") return [];
  if ("operand" in formula) return [formula.operand];
  return "operands" in formula ? formula.operands : [formula.left, formula.right];
}

/** Each once, from left to right. */
export function atomsOf(formula: Formula): Atom[] {
  const seen = new Set<Formula>();
  const visit = (part: Formula): void => {
    if (seen.has(part)) return;
    seen.add(part);
    for (const operand of operandsOf(part)) visit(operand);
  };
  visit(formula);
  return [...seen].filter((part) => part.kind === "atom");
}

export function negation(operand: Formula): Formula {
  return operand.kind === "not" ? operand.operand : { kind: "not", operand };
}

/** Formulas whose conjunction is this one, in the order in which it would evaluate them. */
export function conjunctsOf(formula: Formula): Formula[] {
  switch (formula.kind) {
    case "and":
      return formula.operands.flatMap(conjunctsOf);
    case "always":
      return conjunctsOf(formula.operand).map((operand) => ({ kind: "always", operand }));
    case "implies":
      return conjunctsOf(formula.right).map((right) => ({ kind: "implies", left: formula.left, right }));
    case "not":
      return formula.operand.kind === "or" ? formula.operand.operands.map(negation).flatMap(conjunctsOf) : [formula];
    default:
      return [formula];
  }
}

const INFIX = { and: "/\\", or: "\\/", implies: "=>", iff: "<=>", until: "until" } as const;
/** A name, a call or an `occurs`, which need no brackets. */
const SELF_CONTAINED = /^(occurs )?[^\s(]+(\([^()]*\))?$/;

function formatOperand(formula: Formula): string {
  const text = formatFormula(formula);
  const isTight = formula.kind === "atom" ? SELF_CONTAINED.test(text) : "operand" in formula && !asLeadsTo(formula);
  return isTight ? text : `(${text})`;
}

function asLeadsTo(formula: Formula): readonly Formula[] | null {
  if (formula.kind !== "always" || formula.operand.kind !== "implies") return null;
  const { left, right } = formula.operand;
  return right.kind === "eventually" ? [left, right.operand] : null;
}

export function formatFormula(formula: Formula): string {
  switch (formula.kind) {
    case "atom":
      return formula.text;
    case "not":
      return `~${formatOperand(formula.operand)}`;
    case "always":
    case "eventually":
      return asLeadsTo(formula)?.map(formatOperand).join(" ~> ") ?? `${formula.kind} ${formatOperand(formula.operand)}`;
    default: {
      const operands = operandsOf(formula);
      if (operands.length === 0) return String(formula.kind === "and");
      if (operands.length === 1) return formatFormula(operands[0]);
      return operands.map(formatOperand).join(` ${INFIX[formula.kind]} `);
    }
  }
}

// Groups a flat run of operators and operands, without recursion.

import type { Span } from "../diagnostic.js";
import type { Expression, InfixOperator, PrefixOperator } from "./ast.js";
import type { Reporter } from "./reporter.js";

export type Operator =
  | { readonly kind: "prefix-operator"; readonly text: PrefixOperator; readonly span: Span }
  | { readonly kind: "infix-operator"; readonly text: InfixOperator; readonly span: Span };

/** Loosest first. */
const LEVELS: readonly (readonly string[])[] = [
  ["<=>", "~>"],
  ["=>"],
  ["/\\", "\\/"],
  ["until"],
  ["~", "always", "eventually"],
  ["=", "~=", "<", "<=", ">", ">=", "\\in", "\\notin", "\\subseteq", "\\subset"],
  [".."],
  ["+", "-", "\\U", "|-", "-|", "||"],
  ["*", "\\I"],
];

const LEVEL = new Map(LEVELS.flatMap((operators, level) => operators.map((operator) => [operator, level])));

function level({ kind, text }: Operator): number {
  return kind === "prefix-operator" && text === "-" ? LEVELS.length : (LEVEL.get(text) ?? 0);
}

/** Of two operators of one level. `a -| b -| s` can only mean one thing, so it groups to the right too. */
function groupsRight(left: Operator, right: Operator): boolean {
  return left.text === right.text && ["=>", "until", "-|"].includes(left.text);
}

function checkNeighbours(left: Operator, right: Operator, reporter: Reporter): void {
  const [a, b] = [left.text, right.text];
  const brackets = `write \`(a ${a} b) ${b} c\` or \`a ${a} (b ${b} c)\``;
  const refuse = (help: string): void =>
    reporter.error("needs-brackets", `\`${b}\` cannot follow \`${a}\` without brackets`, right.span, help);
  if (level(left) === LEVEL.get("=")) refuse(`comparisons do not chain: write \`a ${a} b /\\ b ${b} c\``);
  else if (level(left) === LEVEL.get("/\\") ? a !== b : a === "~>" || b === "~>") refuse(brackets);
}

export function group(items: readonly (Operator | Expression)[], reporter: Reporter): Expression {
  const operands: Expression[] = [];
  const pending: Operator[] = [];
  const reduce = (): void => {
    const operator = pending.pop() as Operator;
    const right = operands.pop() as Expression;
    if (operator.kind === "prefix-operator") {
      const span = { ...operator.span, end: right.span.end };
      operands.push({ kind: "prefix", operator: operator.text, operand: right, span });
      return;
    }
    const left = operands.pop() as Expression;
    const span = { ...left.span, end: right.span.end };
    if (left.kind === "infix" && left.operator === operator.text && level(operator) === LEVEL.get("/\\")) {
      left.operands.push(right);
      operands.push({ ...left, span });
    } else operands.push({ kind: "infix", operator: operator.text, at: operator.span, operands: [left, right], span });
  };
  for (const item of items) {
    if (item.kind === "infix-operator") {
      for (
        let top = pending.at(-1);
        top && level(top) >= level(item) && !groupsRight(top, item);
        top = pending.at(-1)
      ) {
        if (level(top) === level(item)) checkNeighbours(top, item, reporter);
        reduce();
      }
    }
    if (item.kind === "infix-operator" || item.kind === "prefix-operator") pending.push(item);
    else operands.push(item);
  }
  while (pending.length > 0) reduce();
  return operands[0];
}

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

/** False, after an error, if two operators of one level may not stand on either side of `between`. */
function mayChain(left: Operator, between: Expression, right: Operator, reporter: Reporter): boolean {
  const [a, b] = [left.text, right.text];
  const compares = level(left) === LEVEL.get("=");
  if (!compares && (level(left) === LEVEL.get("/\\") ? a === b : a !== "~>" && b !== "~>")) return true;
  if (compares && between.kind === "infix" && between.operator === "||") {
    reporter.error("foreign-syntax", "`||` joins sequences, not conditions", between.at, "write `\\/` for “or”");
    return false;
  }
  const help = compares
    ? `comparisons do not chain: write \`a ${a} b /\\ b ${b} c\``
    : `write \`(a ${a} b) ${b} c\` or \`a ${a} (b ${b} c)\``;
  reporter.error("needs-brackets", `\`${b}\` cannot follow \`${a}\` without brackets`, right.span, help);
  return false;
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
  let valid = true;
  for (const item of items) {
    while (item.kind === "infix-operator" && pending.length > 0) {
      const top = pending[pending.length - 1];
      if (level(top) < level(item) || groupsRight(top, item)) break;
      if (level(top) === level(item)) valid &&= mayChain(top, operands[operands.length - 1], item, reporter);
      reduce();
    }
    if (item.kind === "infix-operator" || item.kind === "prefix-operator") pending.push(item);
    else operands.push(item);
  }
  while (pending.length > 0) reduce();
  return valid ? operands[0] : { kind: "invalid", span: operands[0].span };
}

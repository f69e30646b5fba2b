// Compiles each operator's operands, with the hints that suit it, and picks the operation for their types.

import type { Term, Type } from "../../types/typed.js";
import { EMPTY, type MapEncoding } from "../values/collections.js";
import type { Encoding } from "../values/encoding.js";
import type { SumEncoding } from "../values/sums.js";
import * as collections from "./collections.js";
import { equal, not, toCode, tryCode } from "./conversions.js";
import { type Expr, literal } from "./emitter.js";
import { elementHint, keyHint, payloadHint, softened } from "./hints.js";
import { arithmetic } from "./integers.js";
import { junction } from "./logic.js";
import type { Hint, Scope, Terms } from "./scope.js";
import { lookUp, makeCase, payload, store, tagCode } from "./structures.js";
import { isOperator, predicate } from "./syntax.js";

const COMPARISONS = { less: "<", lessOrEqual: "<=", greater: ">", greaterOrEqual: ">=", iff: "===" } as const;

/** Whether a term builds its value, and so can build it in any encoding. */
function builds(term: Term): boolean {
  if (term.kind === "operator") return ["constant", "embed", "nil", "empty", "interval"].includes(term.operator);
  return ["tuple", "collection", "case", "comprehension"].includes(term.kind);
}

function isCollection({ kind }: Type): boolean {
  return kind === "set" || kind === "mset";
}

export function operate(terms: Terms, term: Term & { kind: "operator" }, scope: Scope, hint?: Hint): Expr {
  const { emit } = terms;
  const { encodings } = emit;
  const { operator, args, span } = term;
  const operand = (k: number, wanted?: Hint): Expr => terms.settled(args[k], scope, wanted);
  const operands = (): Expr[] => args.map((arg) => terms.term(arg, scope));
  /** Two operands of one shape, if possible in one encoding. */
  const alike = (wanted?: Hint): [Expr, Expr] => {
    const lead = builds(args[0]) && !builds(args[1]) ? 1 : 0;
    const first = operand(lead, wanted);
    const second = operand(1 - lead, wanted ?? { type: first.type });
    return lead === 0 ? [first, second] : [second, first];
  };
  /** A container, and an operand that is looked for in it. */
  const search = (k: number, inner: typeof elementHint, wanted?: Hint): [Expr, Expr] => {
    const container = operand(k, wanted);
    return [container, operand(1 - k, inner({ type: container.type }))];
  };

  switch (operator) {
    case "not":
      return not(emit, operand(0));
    case "and":
    case "or":
      return junction(terms, operator, args, scope);
    case "implies":
      return junction(terms, "or", [predicate("not", [args[0]]), args[1]], scope);
    case "equal":
      return equal(emit, ...alike(), span);
    case "notEqual":
      return not(emit, equal(emit, ...alike(), span));
    case "iff":
    case "less":
    case "lessOrEqual":
    case "greater":
    case "greaterOrEqual":
      return emit.truth(`(${operand(0).js} ${COMPARISONS[operator]} ${operand(1).js})`);
    case "notIn":
      return not(emit, terms.term(predicate("in", args, span), scope));
    case "in": {
      if (!isOperator(args[1], "interval")) return collections.contains(emit, ...search(1, elementHint), span);
      const [item, low, high] = [args[0], ...args[1].args].map((arg) => emit.hold(terms.term(arg, scope).js));
      return emit.truth(`(${low} <= ${item} && ${item} <= ${high})`);
    }
    case "subsetEq":
    case "subset":
      return collections.subset(emit, ...alike(), operator === "subset", span);
    case "interval":
      return collections.interval(emit, operand(0), operand(1), span);
    case "subtract":
      if (isCollection(term.type)) return collections.filter(emit, "difference", ...alike(softened(hint)));
      return arithmetic(emit, operator, operands(), span);
    case "min":
    case "max":
      if (args.length === 1) return collections.end(emit, operator, operand(0), span);
      return arithmetic(emit, operator, operands(), span);
    case "add":
    case "multiply":
    case "negate":
    case "div":
    case "mod":
    case "abs":
      return arithmetic(emit, operator, operands(), span);
    case "union":
    case "concatenate":
      return collections.merge(emit, operator, ...alike(hint), span);
    case "intersection":
      return collections.filter(emit, operator, ...alike(softened(hint)));
    case "insert":
    case "prepend":
    case "append": {
      const k = operator === "append" ? 0 : 1;
      const to = operand(k, hint);
      return collections.add(emit, operator, to, operand(1 - k, elementHint(hint ?? { type: to.type })), span);
    }
    case "delete":
      return collections.remove(emit, ...search(1, elementHint, softened(hint)), span);
    case "count":
      return collections.occurrences(emit, ...search(1, elementHint), span);
    case "size":
    case "len":
      return collections.size(emit, operand(0));
    case "head":
    case "last":
      return collections.end(emit, operator, operand(0), span);
    case "tail":
    case "init":
      return collections.end(emit, operator, operand(0, softened(hint)), span);
    case "index":
      return lookUp(emit, ...search(0, keyHint), span);
    case "constant": {
      const index = keyHint(hint)?.type ?? terms.declared((term.type as Type & { key: Type }).key, scope, span);
      const element = operand(0, index.size === 0 ? undefined : elementHint(hint));
      const type = encodings.array(index, element.type, span);
      return { js: `${emit.link(type)}.constant(${toCode(emit, element)})`, type };
    }
    case "assign":
    case "update": {
      const container = operand(0, softened(hint));
      const own = { type: container.type };
      return store(emit, container, operand(1, keyHint(own)), operand(2, elementHint(hint ?? own)), span);
    }
    case "empty":
      return literal(EMPTY, encodings.map(encodings.never, encodings.never));
    case "remove":
    case "defined": {
      const [map, key] = search(0, keyHint, operator === "remove" ? softened(hint) : undefined);
      const type = map.type as MapEncoding;
      const both = `${map.js}, ${tryCode(emit, key, type.index, span)}`;
      if (operator === "remove") return { js: `${emit.link(type)}.remove(${both})`, type };
      return emit.truth(`(${emit.link(type)}.get(${both}) >= 0)`);
    }
    case "nil":
      return literal(0, encodings.nullable(encodings.never));
    case "embed": {
      const value = operand(0, payloadHint(hint, 1));
      return makeCase(emit, encodings.nullable(value.type), 1, value);
    }
    case "val":
      return payload(emit, operand(0), 1, span);
    case "tag": {
      const sum = operand(0);
      const { name, names } = (sum.type as SumEncoding).cases;
      const type: Encoding = encodings.enumeration(name, names);
      return { js: tagCode(emit, sum), type };
    }
    case "quiescent":
      throw new Error("`quiescent` is compiled by its surroundings");
  }
}

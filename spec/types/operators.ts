// The types of the built-in operators and functions.

import type { Span } from "../diagnostic.js";
import { type Context, type Draft, plural } from "./context.js";
import { alone, conform, failedDraft, failedTerm, operation, settled } from "./drafts.js";
import {
  BOOL,
  bracesOf,
  type Container,
  FAILED,
  formatType,
  HOLE,
  INT,
  isBraces,
  isCollection,
  merge,
  widen,
  withParts,
} from "./relations.js";
import type { Operator, Type } from "./typed.js";

/** A fixed type, or the container that the operator works on (C), its key (K) or its element (E). */
type Role = Type | "C" | "K" | "E";

interface Signature {
  readonly on: readonly Container["kind"][];
  readonly operands: readonly Role[];
  readonly result: Role;
}

const SETS = ["set", "mset"] as const;
const INTEGERS: Type = { kind: "set", element: INT };

const plain = (operands: readonly Type[], result: Type): Signature => ({ on: [], operands, result });
const over = (on: Signature["on"], operands: readonly Role[], result: Role): Signature => ({ on, operands, result });

const ARITHMETIC = plain([INT, INT], INT);
const ORDER = plain([INT, INT], BOOL);

const SIGNATURES = {
  not: plain([BOOL], BOOL),
  implies: plain([BOOL, BOOL], BOOL),
  iff: plain([BOOL, BOOL], BOOL),
  less: ORDER,
  lessOrEqual: ORDER,
  greater: ORDER,
  greaterOrEqual: ORDER,
  in: over([...SETS, "seq"], ["E", "C"], BOOL),
  notIn: over([...SETS, "seq"], ["E", "C"], BOOL),
  subsetEq: over(SETS, ["C", "C"], BOOL),
  subset: over(SETS, ["C", "C"], BOOL),
  interval: plain([INT, INT], INTEGERS),
  add: ARITHMETIC,
  subtract: ARITHMETIC,
  multiply: ARITHMETIC,
  negate: plain([INT], INT),
  div: ARITHMETIC,
  mod: ARITHMETIC,
  min: ARITHMETIC,
  max: ARITHMETIC,
  abs: plain([INT], INT),
  union: over(SETS, ["C", "C"], "C"),
  intersection: over(SETS, ["C", "C"], "C"),
  insert: over(SETS, ["E", "C"], "C"),
  delete: over(SETS, ["E", "C"], "C"),
  size: over(SETS, ["C"], INT),
  count: over(SETS, ["E", "C"], INT),
  append: over(["seq"], ["C", "E"], "C"),
  prepend: over(["seq"], ["E", "C"], "C"),
  concatenate: over(["seq"], ["C", "C"], "C"),
  head: over(["seq"], ["C"], "E"),
  tail: over(["seq"], ["C"], "C"),
  last: over(["seq"], ["C"], "E"),
  init: over(["seq"], ["C"], "C"),
  len: over(["seq"], ["C"], INT),
  index: over(["seq", "array", "map"], ["C", "K"], "E"),
  constant: over(["array"], ["E"], "C"),
  assign: over(["array"], ["C", "K", "E"], "C"),
  empty: over(["map"], [], "C"),
  update: over(["map"], ["C", "K", "E"], "C"),
  remove: over(["map"], ["C", "K"], "C"),
  defined: over(["map"], ["C", "K"], BOOL),
  nil: over(["null"], [], "C"),
  embed: over(["null"], ["E"], "C"),
  val: over(["null"], ["C"], "E"),
} satisfies Partial<Record<Operator, Signature>>;

export type TypedOperator = keyof typeof SIGNATURES;

/** The built-in functions, each with how it is called. */
export const BUILT_INS: ReadonlyMap<string, string> = new Map(
  [
    ...["div(a, b: Int): Int", "mod(a, b: Int): Int", "abs(a: Int): Int"],
    ...["min(a, b: Int): Int, or min(s: Set[Int]): Int", "max(a, b: Int): Int, or max(s: Set[Int]): Int"],
    ...["insert(e: T, s: Set[T]): Set[T]", "delete(e: T, s: Set[T]): Set[T]"],
    ...["size(s: Set[T]): Nat", "count(e: T, s: Mset[T]): Nat", "len(s: Seq[T]): Nat"],
    ...["head(s: Seq[T]): T", "tail(s: Seq[T]): Seq[T]", "last(s: Seq[T]): T", "init(s: Seq[T]): Seq[T]"],
    ...["constant(v: T): Array[I, T]", "assign(a: Array[I, T], i: I, v: T): Array[I, T]"],
    ...["empty: Map[K, V]", "update(m: Map[K, V], k: K, v: V): Map[K, V]"],
    ...["remove(m: Map[K, V], k: K): Map[K, V]", "defined(m: Map[K, V], k: K): Bool"],
    ...["embed(v: T): Null[T]", "tag(x): the case of a union", "quiescent: Bool"],
  ].map((usage) => [usage.split(/[(:]/)[0], usage]),
);

const NOUNS = {
  set: "a set",
  mset: "a multiset",
  seq: "a sequence",
  array: "an array",
  map: "a map",
  null: "a Null[T]",
};

/** Keyed by the operator, and the kind of type that it was wrongly given. */
const ADVICE: ReadonlyMap<string, string> = new Map([
  ["size seq", "the length of a sequence is `len(s)`"],
  ["len set", "the size of a set is `size(s)`"],
  ["len mset", "the size of a multiset is `size(s)`"],
  ["concatenate bool", "`||` joins sequences: write `\\/` for “or”"],
  ["concatenate set", "write `\\U` for the union of sets"],
  ["union seq", "write `||` to join sequences"],
  ["insert seq", "write `s |- e` to append to a sequence"],
  ["append set", "write `insert(e, s)` to add to a set"],
  ["in map", "write `defined(m, k)` to test for a key"],
  ["notIn map", "write `~defined(m, k)` to test for a key"],
  ["update array", "write `assign(a, i, v)` for an array"],
  ["assign map", "write `update(m, k, v)` for a map"],
  ["delete map", "write `remove(m, k)` for a map"],
  ["remove set", "write `delete(e, s)` for a set"],
  ["index tuple", "the fields of a tuple are read by name, as `x.f`"],
  ["add set", "write `\\U` for the union of sets, or `insert(e, s)`"],
  ["add seq", "write `s |- e` to append, with brackets in `s |- (a + b)`, or `s || t` to join sequences"],
  ["subtract seq", "`|-` and `-` bind alike, so write `s |- (a - b)`"],
  ["subtract int", "write `s - {x}` to take one element out of a set"],
  ["concatenate int", "`||` joins sequences: write `\\/` for “or”"],
]);

export interface Application {
  readonly operator: TypedOperator;
  /** As the user wrote it. */
  readonly shown: string;
  readonly operands: readonly Draft[];
  readonly spans: readonly Span[];
  readonly span: Span;
}

function overload({ operator, operands }: Application): Signature {
  if (operator === "subtract" && operands.some(({ shape }) => isCollection(shape))) return SIGNATURES.union;
  if ((operator === "min" || operator === "max") && operands.length === 1) return plain([INTEGERS], INT);
  return SIGNATURES[operator];
}

function emptyContainer({ on: [kind, ...others] }: Signature): Container {
  if (kind === "array" || kind === "map") return { kind, key: HOLE, element: HOLE };
  return kind === "set" && others.length > 0 ? bracesOf(HOLE) : { kind, element: HOLE };
}

function typeOf(role: Role, container: Container): Type {
  if (role === "C") return container;
  if (role === "E") return container.element;
  if (role === "K") return "key" in container ? container.key : INT;
  return role;
}

/** The container, told that `role` has the given shape. An index says nothing of an array's range. */
function learn(container: Container, role: Role, shape: Type, signature: Signature): Container {
  const key =
    "key" in container ? [role === "K" && container.kind === "map" ? merge(container.key, shape) : container.key] : [];
  const element = role === "E" ? merge(container.element, shape) : container.element;
  const result = (role === "C" ? merge(container, shape) : withParts(container, [...key, element])) as Container;
  return signature.on.includes(result.kind) ? result : container;
}

export function apply(context: Context, application: Application): Draft {
  const { operator, shown, operands, spans, span } = application;
  const signature = overload(application);
  const refuse = (code: string, message: string, at: Span, help?: string): Draft => {
    context.reporter.error(code, message, at, help);
    return failedDraft(span, operands);
  };
  if (operands.length !== signature.operands.length) {
    const message = `\`${shown}\` takes ${plural(signature.operands.length, "argument")}, not ${operands.length}`;
    return refuse("argument-count", message, span, `write \`${BUILT_INS.get(shown)}\``);
  }
  if (signature.on.length === 0) {
    const advice = operator === "add" && ADVICE.get(`add ${operands[0].shape.kind}`);
    if (advice)
      return refuse(
        "type-mismatch",
        `\`${shown}\` needs integers, found ${formatType(operands[0].shape)}`,
        spans[0],
        advice,
      );
    const args = operands.map((operand, k) => operand.finish(signature.operands[k] as Type));
    return settled(context, operation(operator, args, signature.result as Type, span));
  }

  let known: Container | undefined;
  for (const [k, { shape }] of operands.entries()) {
    if (signature.operands[k] !== "C" || shape === HOLE) continue;
    if (shape === FAILED) return failedDraft(span, operands);
    const adapts = isBraces(shape) && signature.on.includes("seq");
    if (!adapts && !signature.on.some((kind) => kind === shape.kind)) {
      const wanted = signature.on
        .map((kind) => NOUNS[kind])
        .join(", ")
        .replace(/, (?!.*,)/, " or ");
      const help =
        ADVICE.get(`${operator} ${widen(shape).kind}`) ??
        (BUILT_INS.has(shown) ? `write \`${BUILT_INS.get(shown)}\`` : undefined);
      return refuse("type-mismatch", `\`${shown}\` needs ${wanted}, found ${formatType(shape)}`, spans[k], help);
    }
    known = learn(known ?? (adapts ? emptyContainer(signature) : (shape as Container)), "C", shape, signature);
  }
  const given = known ?? emptyContainer(signature);
  const withOperands = (start: Container): Container =>
    operands.reduce((soFar, { shape }, k) => learn(soFar, signature.operands[k], shape, signature), start);
  return {
    shape: typeOf(signature.result, withOperands(given)),
    finish(expected) {
      if (expected === FAILED) return failedDraft(span, operands).finish(FAILED);
      const final = withOperands(learn(given, signature.result, expected, signature));
      const args = operands.map((operand, k) => operand.finish(typeOf(signature.operands[k], final)));
      if (operator !== "constant" || expected.kind !== "array" || typeOf("K", final) !== HOLE) {
        return conform(context, operation(operator, args, typeOf(signature.result, final), span), expected);
      }
      const help = "use it where an array of a declared type is expected, such as the result of a function";
      context.reporter.error("cannot-infer", "nothing says what the indices of this array are", span, help);
      return failedTerm(span);
    },
  };
}

export function compare(
  context: Context,
  operator: "equal" | "notEqual",
  operands: readonly Draft[],
  span: Span,
): Draft {
  const type = merge(operands[0].shape, operands[1].shape);
  return settled(
    context,
    operation(
      operator,
      operands.map((operand) => operand.finish(type)),
      BOOL,
      span,
    ),
  );
}

export function tagOf(context: Context, operands: readonly Draft[], span: Span): Draft {
  const args = operands.map(alone);
  if (args.length !== 1) {
    context.reporter.error("argument-count", `\`tag\` takes 1 argument, not ${args.length}`, span);
    return failedDraft(span);
  }
  const [{ type }] = args;
  if (type.kind === "union") return settled(context, operation("tag", args, { kind: "tag", union: type }, span));
  if (type !== FAILED)
    context.reporter.error("type-mismatch", `\`tag\` needs a union, found ${formatType(type)}`, args[0].span);
  return failedDraft(span);
}

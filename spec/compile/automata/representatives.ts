// A few values that stand for all of a large type, where conditions look only at some parts of a value.

import type { Term, Variable } from "../../types/typed.js";
import { subterms } from "../../types/walk.js";
import { isOperator } from "../code/syntax.js";
import { MOST_INSTANCES } from "../limits.js";
import { combinations, type Encoding } from "../values/encoding.js";
import { TupleEncoding } from "../values/products.js";
import { SumEncoding } from "../values/sums.js";

/** The fields and cases that lead to a part that is read whole. */
export type Path = readonly number[];

/** Ends a path that reads which case a value is, and no payload. */
const TAG = -1;

function isBare(term: Term): boolean {
  return term.kind === "case" ? term.payload === null : isOperator(term, "nil");
}

/** What `term` reads of `variable`, if `rest` is what is read of `term` itself. */
export function pathsRead(term: Term, variable: Variable, rest: Path = []): Path[] {
  if (term.kind === "variable") return term.variable === variable ? [rest] : [];
  const parts = subterms(term);
  const within = (path: Path): Path[] => parts.flatMap((part) => pathsRead(part, variable, path));
  if (term.kind === "field" || term.kind === "payload") return within([term.index, ...rest]);
  if (isOperator(term, "val")) return within([1, ...rest]);
  const compares = isOperator(term, "equal") || isOperator(term, "notEqual");
  return within(isOperator(term, "tag") || (compares && parts.some(isBare)) ? [TAG] : []);
}

/** For each value of the type, the code of one that agrees with it along the paths. Null if they are too many. */
export function representatives(type: Encoding, paths: readonly Path[]): readonly number[] | null {
  if (type.size === 0) return [];
  if (paths.length === 0) return [type.sample()];
  const inside = (part: Encoding, k: number): readonly number[] | null => {
    const rests = paths.flatMap(([first, ...rest]) => (first === k ? [rest] : []));
    return representatives(part, rests);
  };
  const inParts = paths.every((path) => path.length > 0);
  if (inParts && type instanceof TupleEncoding) {
    const lists = type.parts.map(inside);
    if (!lists.every((list) => list !== null)) return null;
    const size = lists.reduce((product, list) => product * list.length, 1);
    return size > MOST_INSTANCES ? null : Array.from(combinations(lists), (codes) => type.make(codes));
  }
  if (inParts && type instanceof SumEncoding) {
    const lists = type.payloads.map((payload, k) => (payload === null ? [0] : inside(payload, k)));
    if (!lists.every((list) => list !== null)) return null;
    return lists.flatMap((list, k) => list.map((code) => type.make(k, code)));
  }
  return type.size > MOST_INSTANCES ? null : type.codes();
}

import type { Term, Variable } from "../../spec/types/typed.js";
import { bind, evaluate, type Scope } from "./evaluate.js";
import {
  attempt,
  count,
  fits,
  type Plain,
  product,
  type Shape,
  setOf,
  someValueOf,
  Undefined,
  valuesOf,
} from "./values.js";

export const LARGEST_ENUMERATED = 64;

/** The terms that are compared with something, below connectives and `if`. */
function compared(term: Term): Term[] {
  if (term.kind === "if") return [term.condition, term.ifTrue, term.ifFalse].flatMap(compared);
  if (term.kind !== "operator") return [];
  if (term.operator === "equal" || term.operator === "in") return [...term.args];
  return term.operator === "and" || term.operator === "or" ? term.args.flatMap(compared) : [];
}

const withParts = (value: Plain): Plain[] => [value, ...(Array.isArray(value) ? value.flatMap(withParts) : [])];

export interface Unknown {
  /** Its type, or its only values. */
  readonly domain: Shape | Plain[];
  readonly variable: Variable | null;
}

/**
 * Rows of values among which are all that can satisfy the conditions. A small type is enumerated. A large one is
 * guessed at, with no attempt to solve for it: whatever the conditions compare is a candidate, as is each part of it.
 */
export function candidates(unknowns: Unknown[], conditions: readonly Term[], others: Term[], scope: Scope): Plain[][] {
  const large = unknowns.map(({ domain }) =>
    !Array.isArray(domain) && count(domain) > LARGEST_ENUMERATED ? domain : null,
  );
  let columns = unknowns.map(({ domain }, k) =>
    Array.isArray(domain) ? domain : large[k] ? [someValueOf(domain)] : valuesOf(domain),
  );
  const sources = [...conditions.flatMap(compared), ...others];
  const variables = unknowns.flatMap(({ variable }) => variable ?? []);
  // One unknown may be determined from another, so there is a round for each.
  for (const _ of large.filter(Boolean)) {
    const seen = product(columns).flatMap((row) => {
      const inner = bind(
        scope,
        variables,
        row.filter((_, k) => unknowns[k].variable),
      );
      const values = sources.map((source) => attempt(() => evaluate(source, inner)));
      return values.flatMap((value) => (value instanceof Undefined ? [] : withParts(value)));
    });
    columns = columns.map((column, k) => {
      const shape = large[k];
      return shape ? setOf([...column, ...seen.filter((value) => fits(value, shape))]) : column;
    });
  }
  return product(columns);
}

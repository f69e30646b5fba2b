import { formatValue, type Value } from "../../spec/value.js";
import type { Valuation } from "../results.js";

export interface Change {
  /** A variable, or a part of one: `P[1].inbox[2]`. */
  readonly path: string;
  readonly before: Value;
  readonly after: Value;
}

/** The parts of a value that a statement can assign, each with the suffix that selects it. */
function parts(value: Value): Valuation {
  if (typeof value !== "object") return [];
  if (value.kind === "tuple") return value.fields.map(([name, field]) => [`.${name}`, field]);
  if (value.kind === "array") return value.entries.map(([index, item]) => [`[${formatValue(index)}]`, item]);
  return [];
}

/** What differs between two states of one automaton, down to the elements of arrays and the fields of tuples. */
export function changes(source: Valuation, target: Valuation, prefix = ""): Change[] {
  return target.flatMap(([name, after], index) => {
    const before = source[index][1];
    if (before === after || formatValue(before) === formatValue(after)) return [];
    const path = prefix + name;
    const [oldParts, newParts] = [parts(before), parts(after)];
    return newParts.length > 0 ? changes(oldParts, newParts, path) : [{ path, before, after }];
  });
}

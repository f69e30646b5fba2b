import { inputError, type Span } from "../../diagnostic.js";
import type { Type } from "../../types/typed.js";
import type { Encoding } from "../values/encoding.js";
import type { Scope, Terms } from "./scope.js";

/** With `exact` false, ranges become Int. */
export function encodingOf(terms: Terms, type: Type, scope: Scope, span: Span, exact: boolean): Encoding {
  const { encodings } = terms.emit;
  const inner = (part: Type): Encoding => encodingOf(terms, part, scope, span, exact);
  switch (type.kind) {
    case "bool":
    case "string":
    case "int":
      return encodings[type.kind];
    case "nat":
      return exact ? encodings.nat : encodings.int;
    case "range": {
      if (!exact) return encodings.int;
      const [low, high] = [type.low, type.high].map((end) => terms.constant(end, scope, "the end of this range").value);
      return encodings.range(low as number, high as number);
    }
    case "enum":
      return encodings.enumeration(type.name, type.cases);
    case "tag":
      return encodings.enumeration(
        type.union.name,
        type.union.cases.map(({ name }) => name),
      );
    case "tuple":
      return encodings.tuple(
        type.fields.map(({ name }) => name),
        type.fields.map((field) => inner(field.type)),
      );
    case "union":
      return encodings.sum(
        { kind: "union", name: type.name, names: type.cases.map(({ name }) => name) },
        type.cases.map((each) => each.type && inner(each.type)),
      );
    case "null":
      return encodings.nullable(inner(type.element));
    case "set":
    case "mset":
    case "seq":
      return encodings.collection(type.kind, inner(type.element));
    case "map":
      return encodings.map(inner(type.key), inner(type.element));
    case "array":
      return encodings.array(encodingOf(terms, type.key, scope, span, true), inner(type.element), span);
    case "parameter": {
      const meaning = scope.find(type)?.meaning;
      if (!meaning) throw inputError("not-constant", `the type \`${type.name}\` is not known here`, span);
      return meaning as Encoding;
    }
  }
}

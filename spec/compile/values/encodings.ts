import { inputError, type Span } from "../../diagnostic.js";
import type { Value } from "../../value.js";
import { count, MOST_ARRAY_INDICES } from "../limits.js";
import { CollectionEncoding, type CollectionKind, MapEncoding, SequenceEncoding, SetEncoding } from "./collections.js";
import { BoolEncoding, type Encoding, IntegerEncoding, StringEncoding } from "./encoding.js";
import type { Heap } from "./heap.js";
import { type Memo, MISS } from "./memo.js";
import { ArrayEncoding, TupleEncoding } from "./products.js";
import { type Cases, SumEncoding } from "./sums.js";

const NULL_CASES: Cases = { kind: "null", name: "Null", names: ["nil", "embed"] };

/** Translates the codes of one type into those of another. */
export class Converter {
  constructor(
    private readonly from: Encoding,
    private readonly to: (value: Value) => number,
    private readonly memo: Memo,
  ) {}

  convert(code: number): number {
    const known = this.memo.get(code, 0);
    return known !== MISS ? known : this.memo.put(code, 0, this.to(this.from.toValue(code)));
  }
}

/** Makes each encoding once, so that they compare by identity. */
export class Encodings {
  private readonly made = new Map<string, Encoding>();
  private readonly converters = new Map<string, Converter>();
  readonly bool: Encoding = new BoolEncoding("Bool");
  readonly string: Encoding;
  readonly int: IntegerEncoding;
  readonly nat: IntegerEncoding;
  /** Has no value, and so fits into every type: the element of `{}`. */
  readonly never: IntegerEncoding;

  constructor(readonly heap: Heap) {
    this.string = new StringEncoding("String", heap);
    this.never = new IntegerEncoding("Never", heap, 1, 0);
    this.int = this.range(-Number.MAX_SAFE_INTEGER, Number.MAX_SAFE_INTEGER);
    this.nat = this.range(0, Number.MAX_SAFE_INTEGER);
  }

  range(low: number, high: number): IntegerEncoding {
    if (low > high) return this.never;
    return this.once(`${low}..${high}`, (key) => new IntegerEncoding(key, this.heap, low + 0, high + 0));
  }

  tuple(names: readonly string[], parts: readonly Encoding[]): TupleEncoding {
    const fields = parts.map((part, k) => `${names[k]}:${part.key}`);
    return this.once(`[${fields}]`, (key) => new TupleEncoding(key, this.heap, names, parts));
  }

  array(index: Encoding, element: Encoding, span: Span): ArrayEncoding {
    if (index.size > MOST_ARRAY_INDICES) {
      const message = `an array may have ${count(MOST_ARRAY_INDICES)} indices, and ${index.text} has more`;
      throw inputError("domain-too-large", message, span, "use a Map, which holds only the keys that are set");
    }
    return this.once(`Array[${index.key},${element.key}]`, (key) => new ArrayEncoding(key, this.heap, index, element));
  }

  map(index: Encoding, element: Encoding): MapEncoding {
    return this.once(`Map[${index.key},${element.key}]`, (key) => new MapEncoding(key, this.heap, index, element));
  }

  collection(kind: CollectionKind, element: Encoding): CollectionEncoding {
    return this.once(`${kind}[${element.key}]`, (key) =>
      kind === "seq" ? new SequenceEncoding(key, this.heap, element) : new SetEncoding(key, this.heap, kind, element),
    );
  }

  sum(cases: Cases, payloads: readonly (Encoding | null)[]): SumEncoding {
    const parts = cases.names.map((name, k) => `${name}:${payloads[k]?.key ?? ""}`);
    return this.once(
      `${cases.kind} ${cases.name}(${parts})`,
      (key) => new SumEncoding(key, this.heap, cases, payloads),
    );
  }

  nullable(element: Encoding): SumEncoding {
    return this.sum(NULL_CASES, [null, element]);
  }

  /** An enumeration, or the tags of a union. */
  enumeration(name: string, names: readonly string[]): SumEncoding {
    return this.sum(
      { kind: "enum", name, names },
      names.map(() => null),
    );
  }

  /** The narrowest type with the values of two of one shape. It is `a` if that will do. */
  join(a: Encoding, b: Encoding, span: Span): Encoding {
    if (a === b || b.size === 0) return a;
    if (a.size === 0) return b;
    const join = (left: Encoding, right: Encoding): Encoding => this.join(left, right, span);
    if (a instanceof IntegerEncoding && b instanceof IntegerEncoding) {
      return this.range(Math.min(a.low, b.low), Math.max(a.high, b.high));
    }
    if (a instanceof CollectionEncoding && b instanceof CollectionEncoding) {
      return this.collection(a.kind, join(a.element, b.element));
    }
    if (a instanceof MapEncoding && b instanceof MapEncoding) {
      return this.map(join(a.index, b.index), join(a.element, b.element));
    }
    if (a instanceof TupleEncoding && b instanceof TupleEncoding) {
      return this.tuple(
        a.names,
        a.parts.map((part, k) => join(part, b.parts[k])),
      );
    }
    if (a instanceof SumEncoding && b instanceof SumEncoding) {
      return this.sum(
        a.cases,
        a.payloads.map((payload, k) => payload && join(payload, b.payloads[k] as Encoding)),
      );
    }
    if (a instanceof ArrayEncoding && b instanceof ArrayEncoding) {
      if (a.index.size === b.index.size && join(a.index, b.index) === a.index) {
        return this.array(a.index, join(a.element, b.element), span);
      }
      throw inputError("array-indices", `${a.text} and ${b.text} have different indices`, span);
    }
    throw new Error(`${a.text} and ${b.text} differ in shape`);
  }

  /** Gives OUTSIDE for what does not fit. */
  converter(from: Encoding, to: Encoding): Converter {
    return this.cachedConverter(`${from.key}>${to.key}`, from, (value) => to.fromValue(value));
  }

  /** Leaves out the items that do not fit. */
  restricter(from: Encoding, to: CollectionEncoding): Converter {
    return this.cachedConverter(`${from.key}|${to.key}`, from, (value) => to.restrict(value));
  }

  private cachedConverter(key: string, from: Encoding, to: (value: Value) => number): Converter {
    if (!this.converters.has(key)) this.converters.set(key, new Converter(from, to, this.heap.memo()));
    return this.converters.get(key) as Converter;
  }

  private once<Made extends Encoding>(key: string, make: (key: string) => Made): Made {
    if (!this.made.has(key)) this.made.set(key, make(key));
    return this.made.get(key) as Made;
  }
}

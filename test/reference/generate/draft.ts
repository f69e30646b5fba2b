import { count, type Shape } from "../values.js";

export const BOOL: Shape = { kind: "bool" };
export const range = (low: number, high: number): Shape => ({ kind: "int", low, high });
export const INT = range(-Infinity, Infinity);

const TINY_RANGES = [range(0, 1), range(0, 2), range(1, 3), range(-2, 1), range(-3, -1), range(4, 4), range(2, 6)];
// On either side of what fits in a word as a set, and as a number.
const WIDE_RANGES = [
  ...[13, 28, 29, 30, 31, 32, 40, 2 ** 15, 2 ** 30 - 1, 2 ** 30, 2 ** 31, 2 ** 32].map((high) => range(0, high)),
  ...[15, 2 ** 29, 2 ** 31, 2 ** 40].map((bound) => range(-bound, bound - 1)),
  range(2 ** 33, 2 ** 33 + 2),
  range(-(2 ** 31) - 1, -(2 ** 31) + 1),
  ...[INT, INT, INT, range(0, Infinity), range(0, Infinity), range(0, Infinity)],
];

export function partsOf(shape: Shape): Shape[] {
  if (shape.kind === "tuple") return shape.fields.map((field) => field.shape);
  if (shape.kind === "union") return shape.cases.flatMap((option) => option.shape ?? []);
  return "element" in shape ? [...("key" in shape ? [shape.key] : []), shape.element] : [];
}

/** Whether the language says in which order the values come. */
export const ordered = (shape: Shape): boolean =>
  !["set", "mset", "map"].includes(shape.kind) && partsOf(shape).every(ordered);

const keyOf = (shape: Shape): string => JSON.stringify(shape);

/** Whether every value of `inner` is one of `outer`. */
export function within(inner: Shape, outer: Shape): boolean {
  if (inner.kind === "int" && outer.kind === "int") return outer.low <= inner.low && inner.high <= outer.high;
  if (inner.kind !== outer.kind) return false;
  if (inner.kind === "enum" || inner.kind === "union") return keyOf(inner) === keyOf(outer);
  const [a, b] = [partsOf(inner), partsOf(outer)];
  if (inner.kind === "array" && keyOf(a[0]) !== keyOf(b[0])) return false;
  return a.length === b.length && a.every((part, k) => within(part, b[k]));
}

/** The same type as far as the type checker can tell, with other ranges. */
export function mapRanges(shape: Shape, change: (each: Shape) => Shape): Shape {
  const inner = (each: Shape): Shape => mapRanges(each, change);
  if (shape.kind === "int") return change(shape);
  if (shape.kind === "tuple") return { ...shape, fields: shape.fields.map((f) => ({ ...f, shape: inner(f.shape) })) };
  if (shape.kind === "map") return { ...shape, key: inner(shape.key), element: inner(shape.element) };
  return "element" in shape ? { ...shape, element: inner(shape.element) } : shape;
}

export const applied = (name: string, args: string[]): string =>
  args.length > 0 ? `${name}(${args.join(", ")})` : name;

export const tupleOf = (parts: Shape[]): Shape => ({
  kind: "tuple",
  fields: parts.map((shape, k) => ({ name: `f${k}`, shape })),
});

/** A spec being written: the source of its choices, its types, and its declarations so far. */
export class Draft {
  readonly declarations: string[] = [];
  /** The types made so far. Drawing them again lets terms meet variables of their type. */
  readonly pool: Shape[] = [];
  readonly functions: { name: string; formals: Shape[]; result: Shape }[] = [];
  private readonly declared = new Map<string, string>();
  private serial = 0;

  constructor(private readonly tape: Iterator<number>) {}

  below(bound: number): number {
    return this.tape.next().value % bound;
  }
  chance(percent: number): boolean {
    return this.below(100) < percent;
  }
  pick<T>(items: readonly T[]): T {
    return items[this.below(items.length)];
  }
  either<T>(...options: (() => T)[]): T {
    return this.pick(options)();
  }
  some<T>(least: number, most: number, make: (k: number) => T): T[] {
    return Array.from({ length: least + this.below(most - least + 1) }, (_, k) => make(k));
  }
  shuffled<T>(items: readonly T[]): T[] {
    const rest = [...items];
    return items.flatMap(() => rest.splice(this.below(rest.length), 1));
  }
  fresh(stem: string): string {
    return `${stem}${this.serial++}`;
  }

  /** Declares something the first time that its key is asked for. */
  once(key: string, stem: string, declaration: (name: string) => string): string {
    let name = this.declared.get(key);
    if (name === undefined) {
      name = this.fresh(stem);
      this.declared.set(key, name);
      this.declarations.push(declaration(name));
    }
    return name;
  }

  text(shape: Shape): string {
    const named = (body: () => string) => this.once(keyOf(shape), "T", (name) => `type ${name} = ${body()}`);
    const member = ({ name, shape }: { name: string; shape: Shape | null }) =>
      shape === null ? name : `${name}: ${this.text(shape)}`;
    switch (shape.kind) {
      case "int":
        if (shape.high === Infinity) return shape.low === 0 ? "Nat" : "Int";
        return named(() => `${shape.low}..${shape.high}`);
      case "enum":
        return named(() => `enumeration of ${shape.cases.join(", ")}`);
      case "tuple":
        return named(() => `tuple of ${shape.fields.map(member).join(", ")}`);
      case "union":
        return named(() => `union of ${shape.cases.map(member).join(", ")}`);
      default: {
        const parts = partsOf(shape).map((part) => this.text(part));
        return `${shape.kind[0].toUpperCase()}${shape.kind.slice(1)}${parts.length > 0 ? `[${parts.join(", ")}]` : ""}`;
      }
    }
  }

  range(): Shape {
    return this.pick(this.chance(70) ? TINY_RANGES : WIDE_RANGES);
  }

  variant(shape: Shape): Shape {
    return mapRanges(shape, (each) => (this.chance(50) ? each : this.range()));
  }

  /** A type with at most so many values, which is two or more. */
  small(most: number): Shape {
    for (;;) {
      const shape = this.shape(1);
      if (count(shape) <= most) return shape;
    }
  }

  shape(depth: number): Shape {
    if (this.pool.length > 0 && this.chance(45)) {
      const known = this.pick(this.pool);
      const size = (each: Shape): number => partsOf(each).reduce((total, part) => total + size(part), 1);
      if (size(known) <= 1 + 3 * depth) return this.chance(50) ? known : this.variant(known);
    }
    const inner = (): Shape => this.shape(depth - 1);
    const scalar = (): Shape =>
      this.either<Shape>(
        () => this.range(),
        () => this.range(),
        () => this.range(),
        () => (this.chance(70) ? BOOL : { kind: "string" }),
        () => ({ kind: "enum", cases: this.some(1, 3, () => this.fresh("colour")) }),
      );
    const filler = (): Shape =>
      this.either<Shape>(
        () => range(-1, this.pick([2, 6, 30, 254, 2 ** 15])),
        () => (depth > 1 ? { kind: "array", key: range(0, 2), element: range(0, this.pick([3, 1023, 1024])) } : BOOL),
        scalar,
        inner,
      );
    const option = () => ({ name: this.fresh("variety"), shape: this.chance(70) ? inner() : null });
    const shape =
      depth <= 0 || this.chance(25)
        ? scalar()
        : this.either<Shape>(
            () => ({ kind: "set", element: inner() }),
            () => ({ kind: this.pick(["set", "mset"] as const), element: inner() }),
            () => ({ kind: "seq", element: inner() }),
            () => ({ kind: "null", element: inner() }),
            () => ({ kind: "array", key: this.small(5), element: inner() }),
            // Rows of small parts that together overflow a word.
            () => ({ kind: "array", key: this.pick([range(1, 6), range(-4, 6), range(0, 15)]), element: filler() }),
            () => tupleOf(this.some(3, 5, filler)),
            () => ({ kind: "map", key: inner(), element: inner() }),
            () => tupleOf(this.some(2, 3, inner)),
            () => ({ kind: "union", cases: this.some(1, 3, option) }),
          );
    this.pool.push(shape);
    return shape;
  }
}

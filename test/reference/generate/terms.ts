import { count, type Shape } from "../values.js";
import { applied, BOOL, type Draft, INT, mapRanges, ordered, partsOf, range, tupleOf, within } from "./draft.js";

/** Something that can be read: a variable, a binder, a constant. */
export interface Readable {
  readonly text: string;
  readonly shape: Shape;
}

/** A part of a value, which exists where the guard is true. */
export interface Part extends Readable {
  readonly guard: string | null;
  readonly assignable: boolean;
}

type Maker = () => string;

const STRINGS = ['""', '"a"', '"b"', '"__proto__"', '"q\\"%"'];
const LARGE = [2 ** 30, 2 ** 31 - 1, 2 ** 31, 2 ** 32, -(2 ** 31), 2 ** 26 + 1, 2 ** 53 - 1];
const number = (value: number): string => (value < 0 ? `(${value})` : `${value}`);
const widened = (shape: Shape): Shape => mapRanges(shape, () => INT);

/** Writes well-typed terms. `risk` is the chance, in percent, of leaving out a guard or straying out of a range. */
export class Terms {
  constructor(
    readonly draft: Draft,
    readonly scope: readonly Readable[],
    readonly risk: number,
    readonly depth = 3,
  ) {}

  with(...more: Readable[]): Terms {
    return new Terms(this.draft, [...this.scope, ...more], this.risk, this.depth);
  }
  get safe(): Terms {
    return new Terms(this.draft, this.scope, 0, this.depth);
  }
  get lower(): Terms {
    return new Terms(this.draft, this.scope, this.risk, this.depth - 1);
  }
  risky(): boolean {
    return this.draft.chance(this.risk);
  }
  bool(): string {
    return this.term(BOOL);
  }

  /** Most often the type of something in scope, or of a part of it. */
  anyShape(kinds?: readonly Shape["kind"][]): Shape {
    const all = (shape: Shape): Shape[] => [shape, ...partsOf(shape).flatMap(all)];
    const wanted = (shape: Shape): boolean => kinds?.includes(shape.kind) ?? true;
    const near = this.scope.flatMap(({ shape }) => all(shape)).filter(wanted);
    if (near.length > 0 && this.draft.chance(85)) return this.draft.pick(near);
    for (;;) {
      const shape = this.draft.shape(1);
      if (wanted(shape)) return shape;
    }
  }

  /** A term of the type. Unless its context `gives` the type, the term shows it. */
  term(wanted: Shape, gives = false): string {
    const { draft, lower } = this;
    const shape = this.risky() ? draft.variant(wanted) : wanted;
    const readable = this.scope.filter((each) => within(each.shape, shape));
    if (readable.length > 0 && draft.chance(this.depth <= 0 ? 80 : 30)) return draft.pick(readable).text;
    if (this.depth <= 0) return this.construct(shape, gives);
    const operations = lower.operations(shape);
    if (operations.length > 0 && draft.chance(60)) return draft.either(...operations);
    return draft.either(
      () => lower.construct(shape, gives),
      () => lower.extract(shape),
      () => lower.extract(shape),
      () => `(if ${lower.bool()} then ${lower.term(shape, gives)} else ${lower.term(shape, true)})`,
      () => lower.named(this.anyShape(), (inner) => inner.term(shape, gives)),
      () => (draft.chance(65) ? lower.call(shape) : lower.callRecursive(shape)),
    );
  }

  private named(shape: Shape, body: (inner: Terms, name: Readable) => string): string {
    const readable = this.scope.filter((each) => each.shape === shape);
    if (readable.length > 0 && this.draft.chance(60)) return body(this, this.draft.pick(readable));
    const name = { text: this.draft.fresh("x"), shape };
    return `(let ${name.text} = ${this.term(shape)} in ${body(this.with(name), name)})`;
  }

  private construct(shape: Shape, gives: boolean): string {
    const { draft } = this;
    const given = (part: Shape): string => this.term(part, true);
    const shown = (text: string): string => {
      if (gives) return text;
      const type = draft.text(shape);
      return `${draft.once(`as ${type}`, "as", (name) => `let ${name}(x: ${type}): ${type} = x`)}(${text})`;
    };
    switch (shape.kind) {
      case "bool":
        return draft.pick(["true", "false"]);
      case "string":
        return draft.pick(STRINGS);
      case "int": {
        const { low, high } = shape;
        const usual = [0, 1, 2, 3, -1, -2, low, low + 1, high - 1, high, ...(draft.chance(8) ? LARGE : [])];
        return number(draft.pick(usual.filter((x) => Number.isFinite(x) && low <= x && x <= high)));
      }
      case "enum":
        draft.text(shape);
        return draft.pick(shape.cases);
      case "union": {
        draft.text(shape);
        const option = draft.pick(shape.cases);
        return option.shape === null ? option.name : `${option.name}(${given(option.shape)})`;
      }
      case "tuple":
        return shown(`[${partsOf(shape).map(given).join(", ")}]`);
      case "null":
        return draft.chance(30) ? shown("nil") : `embed(${this.term(shape.element, gives)})`;
      case "array":
        return shown(`constant(${given(shape.element)})`);
      case "map":
        return draft.chance(40)
          ? shown("empty")
          : `update(${this.construct(shape, false)}, ${given(shape.key)}, ${given(shape.element)})`;
      default:
        if (shape.kind === "set" && draft.chance(50)) return `{${draft.some(1, 3, () => this.term(shape.element))}}`;
        return shown(`{${draft.some(0, 3, () => given(shape.element))}}`);
    }
  }

  parts({ text, shape }: Readable): Part[] {
    const part = (text: string, shape: Shape, guard: string | null, assignable = true) => [
      { text, shape, guard: this.risky() ? null : guard, assignable },
    ];
    switch (shape.kind) {
      case "tuple":
        return shape.fields.flatMap((field) => part(`${text}.${field.name}`, field.shape, null));
      case "union":
        return shape.cases.flatMap(({ name, shape }) =>
          shape ? part(`${text}.${name}`, shape, `tag(${text}) = ${name}`) : [],
        );
      case "null":
        return part(`${text}.val`, shape.element, `${text} ~= nil`);
      case "array":
      case "map": {
        const key = this.lower.term(shape.key, true);
        return part(`${text}[${key}]`, shape.element, shape.kind === "map" ? `defined(${text}, ${key})` : null);
      }
      case "seq": {
        const at = this.lower.term(range(-1, 2));
        return [
          ...part(`${text}[${at}]`, shape.element, `${at} \\in 0..len(${text}) - 1`),
          ...part(`${this.draft.pick(["head", "last"])}(${text})`, shape.element, `${text} ~= {}`, false),
        ];
      }
      case "set":
        if (shape.element.kind !== "int") return [];
        return part(`${this.draft.pick(["min", "max"])}(${text})`, shape.element, `size(${text}) > 0`, false);
      default:
        return [];
    }
  }

  /** Takes a value of the type out of a larger one. */
  private extract(element: Shape): string {
    const { draft } = this;
    const holders = [...this.scope.map(({ shape }) => shape), ...draft.pool].filter((shape) =>
      partsOf(shape).some((part) => within(part, element)),
    );
    const made = draft.either<Shape>(
      () => tupleOf([draft.shape(0), element]),
      () => ({ kind: draft.pick(["null", "seq"] as const), element }),
      () => ({ kind: draft.pick(["array", "map"] as const), key: draft.small(4), element }),
    );
    return this.named(holders.length > 0 && draft.chance(80) ? draft.pick(holders) : made, (inner, whole) => {
      const parts = inner.parts(whole).filter((part) => within(part.shape, element));
      if (parts.length === 0) return inner.term(element);
      const { text, guard } = draft.pick(parts);
      if (guard === null) return text;
      if (element.kind !== "bool") return `(if ${guard} then ${text} else ${inner.term(element)})`;
      return draft.pick([`(${guard} /\\ ${text})`, `(${guard} => ${text})`, `(~(${guard}) \\/ ${text})`]);
    });
  }

  /** Calls a function that there is already, where it can, since the compiler caches some results. */
  private call(result: Shape): string {
    const { draft } = this;
    const known = draft.functions.filter((each) => within(each.result, result));
    let callee = known.length > 0 && draft.chance(60) ? draft.pick(known) : null;
    if (callee === null) {
      const formals = draft.some(0, 3, (k) => ({ text: `y${k}`, shape: this.anyShape() }));
      const body = new Terms(draft, formals, this.risk, 1);
      const value = () => body.term(result, true);
      const text = draft.chance(70) ? `if ${body.quantified()} then ${value()} else ${value()}` : value();
      const list = formals.map(({ text, shape }) => `${text}: ${draft.text(shape)}`);
      callee = { name: draft.fresh("compute"), formals: formals.map(({ shape }) => shape), result };
      draft.declarations.push(`let ${applied(callee.name, list)}: ${draft.text(result)} = ${text}`);
      draft.functions.push(callee);
    }
    return applied(
      callee.name,
      callee.formals.map((shape) => this.term(shape, true)),
    );
  }

  private callRecursive(shape: Shape): string {
    const { draft } = this;
    const type = draft.text(shape);
    const callee = draft.fresh("iterate");
    const body = new Terms(draft, [], this.risk, 1).with({ text: "k", shape: range(0, 3) }, { text: "x", shape });
    const call = { text: `${callee}(k - 1, ${body.term(shape, true)})`, shape };
    const head = `let ${callee}(k: ${draft.pick(["Nat", "0..3"])}, x: ${type}): ${type}`;
    draft.declarations.push(`${head} = if k = 0 then x else ${body.with(call, call).term(shape, true)}`);
    return `${callee}(${this.safe.term(range(0, 3))}, ${this.term(shape, true)})`;
  }

  /** `x: T` or `x \in S`, with the terms that may use x. */
  private binder(element?: Shape, many = 1): [string, Terms] {
    const { draft } = this;
    const names = draft.some(many, many, () => draft.fresh("x"));
    const shape = element ?? (draft.chance(40) ? draft.small(8) : partsOf(this.anyShape(["set"]))[0]);
    const byType = count(shape) <= 8 && draft.chance(50);
    const domain = byType ? `: ${draft.text(shape)}` : ` \\in ${this.term({ kind: "set", element: shape })}`;
    // Which of an error and a decisive value comes first depends on the order.
    return [names + domain, (ordered(shape) ? this : this.safe).with(...names.map((text) => ({ text, shape })))];
  }

  private quantified(): string {
    const [binder, inner] = this.binder(undefined, 1 + this.draft.below(2));
    return `(${this.draft.pick(["\\A", "\\E"])} ${binder}${binder.includes("\\in") ? ":" : ""} (${inner.bool()}))`;
  }

  private predicates(): Maker[] {
    const { draft } = this;
    const infix = (left: string, operators: string[], right: string) => `(${left} ${draft.pick(operators)} ${right})`;
    const loose = (shape: Shape): Shape => (draft.chance(50) ? widened(shape) : draft.variant(shape));
    const equality = () => {
      const shape = this.anyShape();
      return infix(this.term(shape), ["=", "~="], this.term(loose(shape), true));
    };
    const order = () => infix(this.term(INT), ["<", "<=", ">", ">="], this.term(this.anyShape(["int"])));
    return [
      equality,
      equality,
      order,
      order,
      () => `(~${this.bool()})`,
      () => {
        const end = () => this.term(this.anyShape(["int"]));
        return `(${this.term(INT)} \\in ${end()}..${end()})`;
      },
      () => `(${draft.some(2, 3, () => this.bool()).join(draft.pick([" /\\ ", " \\/ "]))})`,
      () => infix(this.bool(), ["=>", "<=>"], this.bool()),
      () => {
        const shape = this.anyShape(["set", "mset", "seq"]);
        return infix(this.term(loose(partsOf(shape)[0])), ["\\in", "\\notin"], this.term(shape));
      },
      () => {
        const shape = this.anyShape(["set"]);
        return infix(this.term(shape), ["\\subseteq", "\\subset"], this.term(loose(shape)));
      },
      () => this.quantified(),
      () => {
        const shape = this.anyShape(["map", "union"]);
        if (shape.kind !== "union") return `defined(${this.term(shape)}, ${this.term(loose(partsOf(shape)[0]))})`;
        const other = draft.chance(60) ? draft.pick(shape.cases).name : `tag(${this.term(shape)})`;
        return infix(`tag(${this.term(shape)})`, ["=", "~="], other);
      },
    ];
  }

  private arithmetic(): string {
    const { draft } = this;
    const operand = () => this.term(draft.chance(50) ? INT : this.anyShape(["int"]));
    const divisor = () => (this.risky() ? operand() : this.term(draft.pick([range(1, 3), range(-3, -1)])));
    return draft.either(
      () => `(${operand()} ${draft.pick(["+", "-"])} ${operand()})`,
      () => `(${operand()} ${draft.pick(["+", "-", "*", "*"])} ${operand()})`,
      () => `${draft.pick(["div", "mod"])}(${operand()}, ${divisor()})`,
      () => `${draft.pick(["min", "max"])}(${operand()}, ${operand()})`,
      () => (draft.chance(50) ? `abs(${operand()})` : `(-${operand()})`),
      () => {
        const shape = this.anyShape(["set", "mset", "seq"]);
        if (shape.kind === "seq") return `len(${this.term(shape)})`;
        if (draft.chance(50)) return `size(${this.term(shape)})`;
        return `count(${this.term(widened(partsOf(shape)[0]))}, ${this.term(shape)})`;
      },
    );
  }

  private integer({ low, high }: Shape & { kind: "int" }): string {
    const value = this.arithmetic();
    if (low === -Infinity || this.risky()) return value;
    if (high === Infinity) return `abs(${value})`;
    if (this.draft.chance(30)) return `min(max(${value}, ${number(low)}), ${number(high)})`;
    return `(mod(${value}, ${high - low + 1}) + ${number(low)})`;
  }

  private setOperations(shape: Shape, element: Shape): Maker[] {
    const { draft } = this;
    const options: Maker[] = [
      () => `(${this.term(shape)} \\U ${this.term(shape, true)})`,
      () => `(${this.term(shape)} ${draft.pick(["-", "\\I"])} ${this.term(draft.variant(shape))})`,
      () => `(${this.term(widened(shape))} \\I ${this.term(shape)})`,
      () => {
        const [binder, inner] = this.binder(element);
        return `{${binder} where ${inner.bool()}}`;
      },
      () => {
        const [binder, inner] = this.binder();
        return `{${inner.term(element)} for ${binder}${draft.chance(50) ? ` where ${inner.bool()}` : ""}}`;
      },
    ];
    if (element.kind !== "int") return options;
    const low = Math.max(element.low, Math.min(-2, element.high));
    const end = () => this.safe.term(range(low, Math.min(element.high, low + 40)));
    return [...options, () => `(${end()}..${end()})`];
  }

  private operations(shape: Shape): Maker[] {
    const whole = () => this.term(shape);
    switch (shape.kind) {
      case "bool":
        return this.predicates();
      case "int":
        return [() => this.integer(shape)];
      case "set":
      case "mset":
        return [
          () => `insert(${this.term(shape.element)}, ${whole()})`,
          () => `insert(${this.term(shape.element, true)}, ${whole()})`,
          () => `insert(${this.term(shape.element)}, ${shape.kind === "set" ? "{}" : whole()})`,
          () => `delete(${this.term(this.draft.variant(shape.element))}, ${whole()})`,
          ...(shape.kind === "set" ? this.setOperations(shape, shape.element) : []),
        ];
      case "seq":
        return [
          () => `(${whole()} |- ${this.term(shape.element, true)})`,
          () => `(${this.term(shape.element)} -| ${whole()})`,
          () => `(${whole()} || ${this.term(shape, true)})`,
          () =>
            this.named(shape, (_, { text }) => {
              const shorter = `${this.draft.pick(["tail", "init"])}(${text})`;
              return this.risky() ? shorter : `(if len(${text}) = 0 then ${text} else ${shorter})`;
            }),
        ];
      case "array":
        return [() => `assign(${whole()}, ${this.term(shape.key, true)}, ${this.term(shape.element, true)})`];
      case "map":
        return [
          () => `update(${whole()}, ${this.term(shape.key, true)}, ${this.term(shape.element, true)})`,
          () => `remove(${whole()}, ${this.term(this.draft.variant(shape.key))})`,
        ];
      default:
        return [];
    }
  }
}

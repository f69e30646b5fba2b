import type { Binder, Pattern, Term, Type, TypeParameter, Variable } from "../../spec/types/typed.js";
import { applyOperator } from "./operators.js";
import { valueText } from "./text.js";
import { fail, fits, type Plain, type Shape, same, setOf, sorted, toValue, valuesOf } from "./values.js";

export interface Scope {
  readonly value: (variable: Variable) => Plain;
  readonly types: ReadonlyMap<TypeParameter, Shape>;
  /** For assertions: a state variable by its path, and whether no task is enabled. */
  readonly read?: (path: string) => Plain | undefined;
  readonly quiescent?: () => boolean;
}

export const TOP: Scope = {
  value({ name }) {
    throw new Error(`${name} is not bound`);
  },
  types: new Map(),
};

export function bind(scope: Scope, variables: readonly Variable[], values: readonly Plain[]): Scope {
  const value = (wanted: Variable): Plain => {
    const at = variables.indexOf(wanted);
    return at < 0 ? scope.value(wanted) : values[at];
  };
  return { ...scope, value };
}

export function shapeOf(type: Type, scope: Scope): Shape {
  const inner = (each: Type): Shape => shapeOf(each, scope);
  switch (type.kind) {
    case "bool":
    case "string":
      return { kind: type.kind };
    case "int":
    case "nat":
      return { kind: "int", low: type.kind === "nat" ? 0 : -Infinity, high: Infinity };
    case "range":
      return { kind: "int", low: evaluate(type.low, scope) as number, high: evaluate(type.high, scope) as number };
    case "enum":
      return type;
    case "tag":
      return { kind: "enum", cases: type.union.cases.map(({ name }) => name) };
    case "tuple":
      return { kind: "tuple", fields: type.fields.map(({ name, type }) => ({ name, shape: inner(type) })) };
    case "union":
      return { kind: "union", cases: type.cases.map(({ name, type }) => ({ name, shape: type && inner(type) })) };
    case "array":
    case "map":
      return { kind: type.kind, key: inner(type.key), element: inner(type.element) };
    case "parameter":
      return scope.types.get(type) as Shape;
    default:
      return { kind: type.kind, element: inner(type.element) };
  }
}

export function checked(value: Plain, type: Type, scope: Scope): Plain {
  return fits(value, shapeOf(type, scope)) ? value : fail("out of range");
}

export const show = (value: Plain, type: Type, scope: Scope): string => valueText(toValue(value, shapeOf(type, scope)));

export const holds = (term: Term | null, scope: Scope): boolean => term === null || evaluate(term, scope) === true;

/** The scopes in which the binders take each of their values, in ascending order. */
export function* bindings(binders: readonly Binder[], scope: Scope): Generator<Scope> {
  if (binders.length === 0) return yield scope;
  const [{ variable, set }, ...rest] = binders;
  const shape = shapeOf(variable.type, scope);
  const values = set === null ? valuesOf(shape) : setOf(evaluate(set, scope) as Plain[]);
  for (const value of values) if (fits(value, shape)) yield* bindings(rest, bind(scope, [variable], [value]));
}

export const everyValue = (variables: readonly Variable[], scope: Scope): Scope[] => [
  ...bindings(
    variables.map((variable) => ({ variable, set: null })),
    scope,
  ),
];

/** The scope with the pattern's binders, or null if the arguments do not match. */
export function match(pattern: Pattern, args: readonly Plain[], outer: Scope): Scope | null {
  let scope = outer;
  for (const [k, arg] of pattern.args.entries()) {
    if (arg.kind === "bind") scope = bind(scope, [arg.variable], [args[k]]);
    if (arg.kind === "equal" && !same(evaluate(arg.term, scope), args[k])) return null;
  }
  return holds(pattern.where, scope) ? scope : null;
}

function operate(term: Term & { kind: "operator" }, scope: Scope): Plain {
  const { operator, args } = term;
  if (operator === "and") return args.every((arg) => holds(arg, scope));
  if (operator === "or") return args.some((arg) => holds(arg, scope));
  if (operator === "implies") return !holds(args[0], scope) || holds(args[1], scope);
  if (operator === "quiescent") return (scope.quiescent as () => boolean)();
  if (operator === "in" && args[1].kind === "operator" && args[1].operator === "interval") {
    // The interval may be too long to list.
    const [x, low, high] = [args[0], ...args[1].args].map((arg) => evaluate(arg, scope));
    return low <= x && x <= high;
  }
  const values = args.map((arg) => evaluate(arg, scope));
  if (operator === "constant") {
    return valuesOf(shapeOf((term.type as { key: Type }).key, scope)).map((key) => [key, values[0]]);
  }
  const types = args.map((arg) => arg.type);
  return applyOperator(operator, values, types, term.type);
}

export const componentName = (name: string, indices: readonly string[]): string =>
  indices.length === 0 ? name : `${name}[${indices.join(", ")}]`;

export function evaluate(term: Term, scope: Scope): Plain {
  const inner = (each: Term): Plain => evaluate(each, scope);
  switch (term.kind) {
    case "literal":
      return term.value;
    case "constant":
      return checked(evaluate(term.constant.value, TOP), term.constant.type, TOP);
    case "variable":
      return scope.value(term.variable);
    case "state": {
      const indexText = (index: Term): string => show(inner(index), index.type, scope);
      const path = term.path.map(({ component, indices }) => componentName(component.name, indices.map(indexText)));
      return scope.read?.([...path, term.variable.name].join(".")) ?? fail("no such component");
    }
    case "call": {
      const { formals, body, result } = term.callee;
      const local = bind(TOP, formals, term.args.map(inner));
      for (const formal of formals) checked(local.value(formal), formal.type, local);
      return checked(evaluate(body, local), result, local);
    }
    case "operator":
      return operate(term, scope);
    case "case":
      if (term.type.kind !== "union") return term.index;
      return term.payload === null ? [term.index] : [term.index, inner(term.payload)];
    case "payload": {
      const [index, payload] = inner(term.operand) as Plain[];
      return index === term.index ? payload : fail("wrong case");
    }
    case "field":
      return (inner(term.operand) as Plain[])[term.index];
    case "tuple":
      return term.items.map(inner);
    case "collection": {
      const items = term.items.map(inner);
      return term.type.kind === "seq" ? items : term.type.kind === "set" ? setOf(items) : sorted(items);
    }
    case "if":
      return inner(holds(term.condition, scope) ? term.ifTrue : term.ifFalse);
    case "let":
      return evaluate(term.body, bind(scope, [term.variable], [inner(term.value)]));
    case "forall":
    case "exists": {
      const decisive = term.kind === "exists";
      for (const each of bindings(term.binders, scope)) if (holds(term.body, each) === decisive) return decisive;
      return !decisive;
    }
    case "comprehension": {
      const members = [...bindings(term.binders, scope)].filter((each) => holds(term.where, each));
      return setOf(members.map((each) => evaluate(term.element, each)));
    }
    default:
      throw new Error("temporal formulas have an oracle of their own");
  }
}

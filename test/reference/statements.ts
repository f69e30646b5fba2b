import type { Choice, Statement, Term, Variable } from "../../spec/types/typed.js";
import { candidates } from "./candidates.js";
import { bind, bindings, checked, evaluate, holds, type Scope, shapeOf } from "./evaluate.js";
import { withEntry } from "./operators.js";
import { fail, type Plain } from "./values.js";

export function choices(value: Term | Choice, scope: Scope): Plain[] {
  if (value.kind !== "choose") return [evaluate(value, scope)];
  const { variable, where } = value;
  const rows = candidates(
    [{ domain: shapeOf(variable.type, scope), variable }],
    where ? [where] : [],
    [],
    scope,
  ).filter((row) => holds(where, bind(scope, [variable], row)));
  return rows.length > 0 ? rows.map(([only]) => only) : fail("nothing to choose");
}

/** Replaces a part of a variable by rebuilding all that encloses it. */
function store(target: Term, value: Plain, scope: Scope): Scope {
  if (target.kind === "variable") return bind(scope, [target.variable], [checked(value, target.variable.type, scope)]);
  const outer = target.kind === "operator" ? target.args[0] : (target as { operand: Term }).operand;
  // Only a map may be given a part that it lacks.
  if (outer.type.kind !== "map") evaluate(target, scope);
  const whole = evaluate(outer, scope) as Plain[];
  if (target.kind === "field") return store(outer, whole.with(target.index, value), scope);
  if (target.kind === "payload") return store(outer, [target.index, value], scope);
  if (outer.type.kind === "null") return store(outer, [value], scope);
  const key = evaluate((target as Term & { kind: "operator" }).args[1], scope);
  return store(
    outer,
    outer.type.kind === "seq" ? whole.with(key as number, value) : withEntry(whole, key, value),
    scope,
  );
}

function execute(statement: Statement, scope: Scope): Scope[] {
  if (statement.kind === "assign") {
    return choices(statement.value, scope).map((value) => store(statement.target, value, scope));
  }
  if (statement.kind === "if") {
    return run(holds(statement.condition, scope) ? statement.ifTrue : statement.ifFalse, scope);
  }
  const variable: Variable = statement.binder.variable;
  let scopes = [scope];
  for (const turn of [...bindings([statement.binder], scope)]) {
    scopes = scopes
      .map((each) => bind(each, [variable], [turn.value(variable)]))
      .flatMap((each) => (holds(statement.where, each) ? run(statement.body, each) : [each]));
  }
  return scopes;
}

/** Every scope in which the statements can end. */
export function run(statements: readonly Statement[], scope: Scope): Scope[] {
  return statements.reduce((scopes, statement) => scopes.flatMap((each) => execute(statement, each)), [scope]);
}

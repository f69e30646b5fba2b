import { count, type Shape } from "../values.js";
import { applied, ordered, tupleOf } from "./draft.js";
import type { Part, Readable, Terms } from "./terms.js";

/** A term or a `choose` that has a value of the type. */
export function value(terms: Terms, shape: Shape, mayChoose: boolean): string {
  const { draft } = terms;
  if (!mayChoose || draft.chance(count(shape) > 5 ? 93 : 70)) return terms.term(shape, true);
  const chosen = { text: draft.fresh("c"), shape };
  const head = `choose ${chosen.text}: ${draft.text(shape)}`;
  if (count(shape) > 5) {
    return `${head} where ${determination(terms.lower, chosen, 0)} \\/ ${chosen.text} = ${terms.lower.term(shape, true)}`;
  }
  if (draft.chance(30)) return head;
  const condition = terms.lower.with(chosen).bool();
  return `${head} where ${condition}${terms.risky() ? "" : ` \\/ ${chosen.text} = ${terms.lower.term(shape, true)}`}`;
}

function assignment(terms: Terms, whole: Readable, mayChoose: boolean): string {
  const { draft } = terms;
  const parts: Part[] = terms.lower.parts(whole).filter((part) => part.assignable);
  if (parts.length === 0 || draft.chance(40)) return `${whole.text} := ${value(terms, whole.shape, mayChoose)}`;
  const part = draft.pick(parts);
  const inner = assignment(terms, part, mayChoose);
  return part.guard === null ? inner : `if ${part.guard} then ${inner} fi`;
}

export function statements(terms: Terms, variables: Readable[], nesting = 2, mayChoose = true): string {
  const { draft } = terms;
  const block = (inner: Terms, choosing = mayChoose) => statements(inner, variables, nesting - 1, choosing);
  const conditional = () => {
    const branches = draft.some(1, 2, () => `${terms.lower.bool()} then ${block(terms)}`);
    return `if ${branches.join(" elseif ")}${draft.chance(50) ? ` else ${block(terms)}` : ""} fi`;
  };
  const loop = () => {
    const overSet = draft.chance(60);
    const counter = { text: draft.fresh("k"), shape: overSet ? terms.anyShape() : draft.small(5) };
    if (!ordered(counter.shape)) return conditional();
    const set = overSet ? ` in ${terms.lower.term({ kind: "set", element: draft.variant(counter.shape) })}` : "";
    const inner = terms.with(counter, counter);
    const where = draft.chance(40) ? ` where ${inner.lower.bool()}` : "";
    const body = block(inner, mayChoose && count(counter.shape) <= 2);
    return `for ${counter.text}: ${draft.text(counter.shape)}${set}${where} do ${body} od`;
  };
  const statement = () =>
    nesting > 0 && draft.chance(30)
      ? draft.either(conditional, loop)
      : assignment(terms, draft.pick(variables), mayChoose);
  return draft.some(1, nesting === 2 ? 3 : 2, statement).join(";\n        ");
}

/** A condition from which the compiler must work out the parameter's values. */
export function determination(terms: Terms, parameter: Readable, nesting = 2): string {
  const { draft, lower } = terms;
  if (nesting > 0 && draft.chance(30)) {
    const branch = () => determination(terms, parameter, nesting - 1);
    return draft.either(
      () => `(${branch()} \\/ ${branch()})`,
      () => `(if ${lower.bool()} then ${branch()} else ${branch()})`,
      () => `(${lower.bool()} /\\ ${branch()})`,
    );
  }
  let { text, shape } = parameter;
  if (draft.chance(30)) shape = draft.variant(shape);
  let showsType = true;
  while (draft.chance(30)) {
    const [inner, other] = [shape, draft.shape(0)];
    const name = draft.fresh("variety");
    [text, shape] = draft.either<[string, Shape]>(
      () => [`embed(${text})`, { kind: "null", element: inner }],
      () => [`[${lower.lower.term(other, true)}, ${text}]`, tupleOf([other, inner])],
      () => [
        `${name}(${text})`,
        {
          kind: "union",
          cases: [
            { name: `${name}other`, shape: other },
            { name, shape: inner },
          ],
        },
      ],
    );
    draft.text(shape);
    showsType = false;
  }
  return draft.either(
    () => `${lower.term(shape)} = ${text}`,
    () => `${text} = ${lower.term(shape, showsType)}`,
    () => `${text} \\in ${lower.term({ kind: draft.pick(["set", "set", "seq", "mset"] as const), element: shape })}`,
  );
}

/** What follows an action's name in a definition. `fixed` are the arguments that the signature makes constant. */
export function definition(
  terms: Terms,
  variables: Readable[],
  action: { input: boolean; shapes: Shape[]; fixed: string[] },
  total: boolean,
): string {
  const { draft } = terms;
  const parameters: Readable[] = [];
  const args = action.shapes.map((shape) => {
    if (!total && draft.chance(15)) return `const ${terms.lower.with(...parameters).safe.term(shape, true)}`;
    if (count(shape) <= 8 && draft.chance(10)) return "_";
    parameters.push({ text: draft.fresh("p"), shape });
    return parameters[parameters.length - 1].text;
  });
  const inner = terms.with(...parameters, ...parameters);
  const all = [...args, ...action.fixed];
  // A clause that comes before its parameter is known must not fail: it is not settled for which values it is tried.
  const early = () => inner.lower.lower.safe.bool();
  const head = `${applied("", all)}${!total && draft.chance(20) ? ` where ${early()}` : ""}`;
  const clauses: string[] = [];
  if (!action.input) {
    let known = terms;
    if (draft.chance(25)) clauses.push(draft.chance(50) ? early() : terms.lower.bool());
    for (const parameter of draft.shuffled(parameters)) {
      if (count(parameter.shape) > 8 || draft.chance(50)) clauses.push(determination(known, parameter));
      known = known.with(parameter);
    }
    if (draft.chance(30)) clauses.push(inner.lower.bool());
  }
  const pre = clauses.length > 0 ? `\n    pre ${clauses.join(draft.pick([";\n        ", "\n        /\\ "]))}` : "";
  return `${head}${pre}\n    eff ${statements(inner, variables)}`;
}

import fc from "fast-check";
import { LARGEST_ENUMERATED } from "../candidates.js";
import { count, type Shape } from "../values.js";
import { applied, Draft, range } from "./draft.js";
import { type Readable, Terms } from "./terms.js";
import { definition, value } from "./transitions.js";

/** An action as one automaton declares it. `place` is a last parameter that tells a family's members apart. */
interface Port {
  readonly kind: "input" | "output" | "internal";
  readonly name: string;
  readonly shapes: Shape[];
  readonly place: "none" | "own" | "any";
}

const INDEX = range(-1, 0);

function parameterShapes(draft: Draft): Shape[] {
  const shapes = draft.some(0, 2, () => draft.shape(2));
  // The naive evaluator enumerates types of middling size, and two of them would take it too long.
  return shapes.filter((shape, k) => k === 0 || count(shape) <= 8 || count(shape) > LARGEST_ENUMERATED);
}

function primitive(outer: Terms, automaton: string, indexed: boolean, ports: Port[]): Readable[] {
  const { draft } = outer;
  const closed = indexed ? outer.with({ text: "i", shape: INDEX }) : outer;
  const variables: Readable[] = [];
  const states = draft.some(2, 4, () => {
    const variable = { text: draft.fresh("v"), shape: draft.shape(draft.pick([1, 2, 2, 3])) };
    const free = count(variable.shape) <= 4 && draft.chance(20);
    const initial = free ? "" : ` := ${value(closed.with(...variables).lower.safe, variable.shape, true)}`;
    variables.push(variable);
    return `${variable.text}: ${draft.text(variable.shape)}${initial}`;
  });
  const terms = closed.with(...variables);
  const lines = [`automaton ${automaton}${indexed ? `(i: ${draft.text(INDEX)})` : ""}`, "  signature"];
  const transitions: string[] = [];
  const tasks: string[] = [];
  for (const { kind, name, place, ...port } of ports) {
    const shapes = place === "any" ? [...port.shapes, INDEX] : port.shapes;
    const fixed = place === "own" ? ["i"] : [];
    const formals = shapes.map((shape) => ({ text: draft.fresh("q"), shape }));
    const declared = [
      ...formals.map(({ text, shape }) => `${text}: ${draft.text(shape)}`),
      ...fixed.map(() => "const i"),
    ];
    const listable = kind === "internal" || automaton === "Main" || shapes.every((shape) => count(shape) <= 8);
    const where =
      formals.length > 0 && listable && draft.chance(25) ? ` where ${closed.with(...formals).lower.safe.bool()}` : "";
    lines.push(`    ${kind} ${applied(name, declared)}${where}`);
    const action = { input: kind === "input", shapes, fixed };
    const total = (k: number) => action.input && k === 0 && !terms.risky();
    transitions.push(...draft.some(1, 2, (k) => `  ${kind} ${name}${definition(terms, variables, action, total(k))}`));
    if (action.input || draft.chance(30)) continue;
    const each = shapes.length > 0 && count(shapes[0]) <= 4 && draft.chance(50);
    const pattern = applied(name, [...shapes.map((_, k) => (each && k === 0 ? "t" : "_")), ...fixed]);
    tasks.push(`${draft.chance(20) ? "strong " : ""}{${pattern}}${each ? ` for t: ${draft.text(shapes[0])}` : ""}`);
  }
  lines.push(`  states\n    ${states.join(",\n    ")}`);
  if (draft.chance(10)) lines.push(`    initially ${terms.lower.bool()} \\/ ${terms.lower.bool()}`);
  lines.push("  transitions", ...transitions);
  if (draft.chance(50)) lines.push(`  tasks ${tasks.join("; ") || "{}"}`);
  draft.declarations.push(lines.join("\n"));
  return variables;
}

function single(terms: Terms): Readable[] {
  const { draft } = terms;
  const ports = draft.some(1, 3, (): Port => {
    const kind = draft.pick(["input", "output", "output", "internal"] as const);
    const shapes = kind === "input" ? draft.some(0, 1, () => draft.small(6)) : parameterShapes(draft);
    return { kind, name: draft.fresh("a"), shapes, place: "none" };
  });
  return primitive(terms, "Main", false, ports);
}

const RELAY = `automaton Relay(M: type, room: Nat)
  signature input put(m: M) output get(m: M)
  states held: Seq[M] := {}
  transitions
  input put(m) eff if len(held) < room then held := held |- m fi
  output get(m) pre held ~= {} /\\ m = head(held) eff held := tail(held)`;

/** Parts joined by actions, each with at most one owner. The first two may form a composite of their own. */
function composite(terms: Terms): Readable[] {
  const { draft } = terms;
  const parts = draft.some(2, 3, (k) => ({ name: `P${k}`, indexed: draft.chance(35), ports: [] as Port[] }));
  const nested = draft.chance(40) ? parts.slice(0, 2) : [];
  const relays: string[] = [];
  const hidden = { inner: [] as string[], outer: [] as string[] };
  for (const owner of [...parts, ...draft.some(0, 2, () => draft.pick([...parts, null]))]) {
    const shapes = owner === null ? draft.some(0, 1, () => draft.small(4)) : parameterShapes(draft);
    const kind = owner !== null && draft.chance(15) ? "internal" : "output";
    let name = draft.fresh("a");
    owner?.ports.push({ kind, name, shapes, place: owner.indexed ? "own" : "none" });
    if (kind === "internal") continue;
    const relayed = shapes.length === 1 && owner?.indexed === false && draft.chance(40);
    if (relayed) {
      const type = draft.text(shapes[0]);
      relays.push(`R${name}: Relay(${type}, ${1 + draft.below(2)}) renaming put to ${name}, get to ${name}late`);
      name = `${name}late`;
    }
    const listeners = parts.filter((part) => part !== owner && draft.chance(70));
    for (const { ports, indexed } of listeners) {
      // With other ranges, some of the owner's actions pass the listener by, and some of its inputs have no owner.
      const varied = shapes.map((shape) => draft.variant(shape));
      const listable = [...shapes, ...varied].every((shape) => count(shape) <= 8);
      ports.push({
        kind: "input",
        name,
        shapes: listable ? varied : shapes,
        place: !owner?.indexed ? "none" : indexed && draft.chance(60) ? "own" : "any",
      });
    }
    if (owner === null || draft.chance(60)) continue;
    const inside = !relayed && [owner, ...listeners].every((part) => nested.includes(part));
    const args = shapes.map((shape) => (draft.chance(70) ? "_" : `const ${terms.lower.lower.safe.term(shape, true)}`));
    hidden[inside ? "inner" : "outer"].push(applied(name, owner.indexed ? [...args, draft.pick(["_", "0"])] : args));
  }
  if (relays.length > 0) draft.declarations.push(RELAY);
  const readable: Readable[] = [];
  const components = parts.map((part) => {
    // The part knows its actions by each other's names, which a renaming puts right.
    const names = part.ports.map(({ name }) => name);
    const own = draft.chance(30) ? draft.shuffled(names) : names;
    const renaming = names.flatMap((name, k) => (own[k] === name ? [] : `${own[k]} to ${name}`)).join(", ");
    const ports = part.ports.map((port, k) => ({ ...port, name: own[k] }));
    const variables = primitive(terms, `Part${part.name}`, part.indexed, ports);
    const path = `${nested.includes(part) ? "N." : ""}${part.name}${part.indexed ? `[${draft.pick(["-1", "0"])}]` : ""}`;
    readable.push(...variables.map(({ text, shape }) => ({ text: `${path}.${text}`, shape })));
    const head = part.indexed ? `[j: ${draft.text(INDEX)}]: Part${part.name}(j)` : `: Part${part.name}`;
    return `${part.name}${head}${renaming && ` renaming ${renaming}`}`;
  });
  const declare = (name: string, members: string[], patterns: string[]) =>
    draft.declarations.push(
      `automaton ${name}\n  components\n    ${members.join(";\n    ")}${patterns.length > 0 ? `\n  hidden ${patterns.join(", ")}` : ""}`,
    );
  if (nested.length > 0) declare("Nested", components.splice(0, 2, "N: Nested"), hidden.inner);
  declare("Main", [...components, ...relays], hidden.outer);
  return readable;
}

function spec(tape: Iterator<number>, body: (terms: Terms) => Readable[]): string {
  const draft = new Draft(tape);
  let terms = new Terms(draft, [], draft.pick([0, 0, 2, 10]));
  for (const shape of draft.some(0, 2, () => draft.shape(2))) {
    const text = draft.fresh("K");
    draft.declarations.push(`const ${text}: ${draft.text(shape)} := ${terms.lower.lower.lower.safe.term(shape, true)}`);
    terms = terms.with({ text, shape });
  }
  const reading = terms.with(...body(terms));
  const daring = new Terms(draft, reading.scope, 12);
  const assertions = [
    ...draft.some(1, 2, () => `invariant of Main: ${reading.bool()} \\/ ${reading.bool()}`),
    `reachable of Main: ${draft.chance(20) ? "quiescent" : reading.bool()}`,
    ...(draft.chance(20) ? [`constraint of Main: ${reading.bool()} \\/ ${reading.bool()}`] : []),
    ...draft.some(4, 4, () => `% probe ${daring.term(draft.variant(daring.anyShape()))}`),
  ];
  return `${[...draft.declarations, ...assertions].join("\n")}\n`;
}

const specs = (body: (terms: Terms) => Readable[]): fc.Arbitrary<string> =>
  fc.infiniteStream(fc.noBias(fc.nat()), { noHistory: true }).map((tape) => spec(tape, body));

/** Well-typed specs of an automaton `Main`. A comment `% probe t` gives a term to evaluate in each state. */
export const primitiveSpecs = specs(single);
export const compositeSpecs = specs(composite);

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { loadSpec } from "../../../spec/index.js";
import { limits } from "../../../spec/syntax/limits.js";
import { loadProgram } from "../../../spec/types/index.js";
import { scratch } from "../../support/cli.js";
import { diagnose, load, transition } from "../types/support.js";

const r = String.raw;
const times = (count, line) => Array.from({ length: count }, (_, k) => line(k)).join("\n");
const codes = (text) => [...new Set(diagnose(() => load(text)).map(({ code }) => code))];
const pre = (text) => transition(`pre ${text}`);
const typed = (declarations, type) =>
  `${declarations} automaton A signature internal a states x: ${type} := {} transitions internal a`;
const composites = (k) => `automaton ${k === 0 ? "A" : `A${k}`} components X: A${k + 1}`;

/** Each gives a spec with an automaton A, nested about `n` deep. */
const DEEP = {
  brackets: (n) => pre(`${"(".repeat(n)}b${")".repeat(n)}`),
  negations: (n) => pre(`${"~".repeat(n)}b`),
  sums: (n) => pre(`x${" + 1".repeat(n)} > 0`),
  implications: (n) => pre(`b${" => b".repeat(n)}`),
  calls: (n) => pre(`${"abs(".repeat(n)}x${")".repeat(n)} > 0`),
  sets: (n) => pre(`size(${"{".repeat(n)}x${"}".repeat(n)}) > 0`),
  conditionals: (n) => pre(`${"if b then b else ".repeat(n)}b`),
  "elseif terms": (n) => pre(`if b then b ${"elseif b then b ".repeat(n)} else b`),
  lets: (n) => pre(`${"let y = x in ".repeat(n)}b`),
  quantifiers: (n) => pre(`${r`\A y \in s: `.repeat(n)}b`),
  binders: (n) => pre(r`\A ${times(n, (k) => `y${k},`)} y \in s: b`),
  statements: (n) => transition(`eff ${"if b then ".repeat(n)} x := 1 ${"fi ".repeat(n)}`),
  "elseif statements": (n) => transition(`eff if b then x := 0 ${"elseif b then x := 1 ".repeat(n)} fi`),
  types: (n) => typed("", `${"Seq[".repeat(n)}Bool${"]".repeat(n)}`),
  aliases: (n) => typed(`type T0 = Bool ${times(n, (k) => `type T${k + 1} = Seq[T${k}]`)}`, `T${n}`),
  "aliases used first": (n) => typed(`${times(n, (k) => `type T${k} = T${k + 1}`)} type T${n} = Seq[Bool]`, "T0"),
  constants: (n) => `${times(n, (k) => `const c${k}: Nat := c${k + 1}`)} const c${n} := 0 ${pre("x = c0")}`,
  "constants without types": (n) => `${times(n, (k) => `const c${k} := c${k + 1}`)} const c${n} := 0 ${pre("x = c0")}`,
  functions: (n) => `let f0: Nat = 0 ${times(n, (k) => `let f${k + 1}: Nat = f${k}`)} ${pre(`x = f${n}`)}`,
  composites: (n) => `${times(n, composites)} automaton A${n} signature internal a transitions internal a`,
};

describe.each(Object.keys(DEEP))("%s", (kind) => {
  test("compile just within the limit", () => {
    const spec = loadSpec("test.ioa", { text: DEEP[kind](limits.nesting - 5) });
    expect(spec.system("A").components).toHaveLength(1);
  });

  test.each([limits.nesting + 5, 3000])("are refused at %i", (depth) => {
    expect(codes(DEEP[kind](depth))).toEqual(["too-deep"]);
  });
});

test("conjunctions, lists and sets may be of any length", () => {
  const text = transition(
    r`pre b${r` /\ b`.repeat(20000)} eff s := {${"1, ".repeat(20000)} 2}${"; x := 1".repeat(5000)}`,
  );
  const [{ pre, eff }] = load(text).own.automata[0].transitions;
  expect([pre[0].args.length, eff[0].value.items.length, eff.length]).toEqual([20001, 20001, 5001]);
});

test("types that double at each step are refused before they grow", () => {
  expect(codes(`type T0 = Bool ${times(60, (k) => `type T${k + 1} = tuple of a, b: T${k}`)}`)).toEqual([
    "type-too-large",
  ]);
  expect(codes(pre(`let y0 = x in ${times(60, (k) => `let y${k + 1} = [y${k}, y${k}] in`)} y60 = y60`))).toEqual([
    "type-too-large",
  ]);
});

test("types that double in each generic composite are refused too", () => {
  const layers = times(60, (k) => `automaton A${k + 1}(T: type) components X: A${k}(Map[T, T])`);
  const top = `automaton Top components X: A60(Bool) invariant of Top: ${"X.".repeat(61)}x = empty`;
  const bottom = "automaton A0(T: type) signature input a(v: T) states x: T transitions input a(v)";
  expect(codes(`${bottom} ${layers} ${top}`)).toEqual(["type-too-large"]);
});

test("errors stop at the limit, and say so", () => {
  for (const line of [(k) => `const c${k} := unknown${k}`, () => "const 1", () => "@"]) {
    const found = diagnose(() => load(times(3000, line)));
    expect(found).toHaveLength(limits.errors + 1);
    expect(found.at(-1).code).toBe("too-many-errors");
  }
});

test("a file may be neither too large nor one of too many", () => {
  const chain = Array.from({ length: limits.files + 1 }, (_, k) => [
    `${k}.ioa`,
    k < limits.files ? `import "./${k + 1}.ioa"` : "",
  ]);
  const folder = scratch({ "big.ioa": " ".repeat(limits.fileBytes + 1), ...Object.fromEntries(chain) });
  expect(() => loadProgram(join(folder, "big.ioa"))).toThrow("larger than the limit of 4 MiB");
  expect(() => loadProgram(join(folder, "0.ioa"))).toThrow("at most 500 files");
  expect(loadProgram(join(folder, "1.ioa")).snapshot.files).toHaveLength(limits.files);
});

test.each(["__proto__", "constructor", "toString", "hasOwnProperty"])("`%s` is an ordinary name", (name) => {
  const text = `const ${name} := "</script>"
    type ${name} = tuple of ${name}: String
    automaton ${name} signature output ${name}(v: ${name}) states x: ${name} := [${name}]
      transitions output ${name}(v) pre v = x
    invariant ${name} of ${name}: x.${name} = ${name}`;
  const spec = loadSpec("test.ioa", { text, defines: Object.fromEntries([[name, '"given"']]) });
  expect(spec.constants.get(name)).toBe("given");
  expect(spec.assertions[0].system.name).toBe(name);
  expect(codes(`const a := ${name} const b: ${name} := ${name}(1)`)).toEqual([
    "unknown-name",
    "unknown-type",
    "unknown-function",
  ]);
});

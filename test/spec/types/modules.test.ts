import { readdirSync, rmSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { summarise } from "../../../spec/diagnostic.js";
import { loadProgram, restoreProgram } from "../../../spec/types/index.js";
import { formatType } from "../../../spec/types/relations.js";
import { scratch } from "../../support/cli.js";
import { diagnose, load, meaning, show } from "./support.js";

const open = (files, defines?) => loadProgram(join(scratch(files), "main.ioa"), { defines });
const errors = (files, defines?) =>
  diagnose(() => open(files, defines)).map((found) =>
    `${summarise(found)}; ${found.help}`.replace(/\/\S*\/test-[^/]*\//g, ""),
  );
const constant = (program, wanted) => program.constants.find(({ name }) => name === wanted);
const BOTH = 'import "./a.ioa" import "./b.ioa"\n';

test.each(readdirSync("models", { recursive: true }).filter((name) => name.endsWith(".ioa")))(
  "%s loads without a warning",
  (name) => {
    expect(loadProgram(join("models", name)).warnings).toEqual([]);
  },
);

describe("imports", () => {
  test("are transitive, relative to the importing file, and read once however they are reached", () => {
    const folder = scratch({
      "main.ioa": 'import "./lib/a.ioa" import "./link.ioa" const c: T := one',
      "lib/a.ioa": 'import "../b.ioa"',
      "b.ioa": "type T = enumeration of one",
    });
    symlinkSync(join(folder, "b.ioa"), join(folder, "link.ioa"));
    expect(loadProgram(join(folder, "main.ioa")).snapshot.files).toHaveLength(3);
  });

  test("are shadowed by a file's own names, for that file and those that import it", () => {
    const program = open({
      "main.ioa": 'import "./a.ioa" let size(x: Nat): Nat = 7 const c := [f, g, size(0)]',
      "a.ioa": 'import "./b.ioa" let f: Nat = 1',
      "b.ioa": "let f: Nat = 2 let g: Nat = f",
    });
    const [f, g, size] = constant(program, "c").value.items.map(({ callee }) => callee.body);
    expect([f, g.callee.body, size].map(show)).toEqual(["1", "2", "7"]);
  });

  test("clash only where the name is used", () => {
    const files = { "a.ioa": "type T = Nat", "b.ioa": "type T = Bool" };
    expect(errors({ ...files, "main.ioa": BOTH })).toEqual([]);
    expect(errors({ ...files, "main.ioa": `${BOTH}type U = T` })).toEqual([
      "main.ioa:2:10: error: `T` comes from more than one import; it is declared at a.ioa:1:6 and b.ioa:1:6; rename one, or declare your own",
    ]);
  });

  test("do not see the file that imports them", () => {
    expect(errors({ "main.ioa": 'import "./a.ioa" type T = Nat', "a.ioa": "type U = T" })).toEqual([
      expect.stringContaining("a.ioa:1:10: error: unknown type `T`"),
    ]);
  });

  test.each([
    ['import "./a.ioa"', "a.ioa:1:8: error: imports form a cycle: main.ioa imports a.ioa imports main.ioa"],
    ['import "./main.ioa"', "main.ioa:1:8: error: imports form a cycle"],
    ['import "./a"', 'main.ioa:1:8: error: cannot find "./a"; did you mean "./a.ioa"?'],
    ['import "a"', 'main.ioa:1:8: error: an import starts with "std/", "./" or "../"; write "./a.ioa"'],
    ['import "std/sytsem"', 'main.ioa:1:8: error: cannot find "std/sytsem"; did you mean "std/system"?'],
    ['import "./"', "it is a folder"],
    ['import "./\\u0000"', "main.ioa:1:8: error: cannot find"],
  ])("%s is refused, and names that it might declare are not blamed", (line, message) => {
    expect(errors({ "main.ioa": `${line}\ntype U = Missing`, "a.ioa": 'import "./main.ioa"' })).toEqual([
      expect.stringContaining(message),
    ]);
  });

  test("bring their constraints, but not their assertions", () => {
    const library =
      "automaton A signature internal a transitions internal a invariant of A: true constraint of A: true";
    const { own, constraints } = open({ "main.ioa": 'import "./a.ioa"', "a.ioa": library });
    expect([own.automata.length, own.assertions.length, constraints.length]).toEqual([0, 0, 1]);
  });
});

describe("constants", () => {
  const files = { "a.ioa": "const n: Nat := 1", "b.ioa": "const n: Nat := 2" };

  test("take a new default everywhere, and keep their type", () => {
    const program = load('import "std/locations" const n := 5');
    const n = constant(program, "n");
    expect([show(n.value), formatType(n.type)]).toEqual(["5", "Nat"]);
    expect(constant(program, "f").value.args[0].constant).toBe(n);
  });

  test("conflict between unrelated imports, unless the importer or -D settles it", () => {
    expect(errors({ ...files, "main.ioa": BOTH })).toEqual([
      "b.ioa:1:17: error: the constant `n` has another default at a.ioa:1:17; settle it in main.ioa: `const n := ...`",
    ]);
    expect(show(constant(open({ ...files, "main.ioa": `${BOTH}const n := 3` }), "n").value)).toBe("3");
    expect(show(constant(open({ ...files, "main.ioa": BOTH }, { n: "2 + 2" }), "n").value)).toBe("(add 2 2)");
    expect(errors({ ...files, "b.ioa": files["a.ioa"], "main.ioa": BOTH })).toEqual([]);
  });

  test.each([
    ["const n: Bool", {}, "main.ioa:2:10: error: the constant `n` has the type Nat at a.ioa:1:10"],
    ["const n := true", {}, "main.ioa:2:12: error: expected Nat, found Bool"],
    ["const n := true", { n: "1" }, "main.ioa:2:12: error: expected Nat, found Bool"],
    ["", { n: "true" }, "-D n:1:1: error: expected Nat, found Bool"],
    ["", { n: "1 +" }, "-D n:1:4: error: expected a term"],
    ["", { n: "n + 1" }, "defined in terms of itself"],
    ["", { N: "1" }, "-D N: the spec has no constant `N`; did you mean `n`?"],
    ["const k := 1", { k: "{}" }, "-D k:1:1: error: expected Int, found Set[_]"],
  ])("%s with -D %o is refused", (line, defines, message) => {
    expect(errors({ ...files, "main.ioa": `import "./a.ioa"\n${line}` }, defines)).toEqual([
      expect.stringContaining(message),
    ]);
  });
});

describe("an algorithm", () => {
  const spec = (more) => `const n := 4 type Place = 1..n
    automaton Channel signature internal mine transitions internal mine
    detector D output fd(v: Bool, at: Place) allows true
    automaton Process(i: Place)
      signature input propose(v: 0..1, const i), crash(const i), fd(v: Bool, const i) output decide(v: 0..1, const i) ${more}
      transitions input crash(i)
    algorithm Mine = Process using D`;

  test("is composed with the standard parts, which its file does not see", () => {
    const program = load(spec("output send(m: Bool, const i, j: Place)"));
    const { components } = program.algorithm("Mine").system;
    expect(components.map(({ name, automaton }) => `${name} ${automaton.span.source.name}`)).toEqual([
      "P test.ioa",
      "E std/consensus.ioa",
      "C std/system.ioa",
    ]);
    expect([formatType(components[2].args[0].type), show(components[2].where)]).toEqual(["Bool", "(notEqual i j)"]);
    expect(show(constant(program, "n").value)).toBe("4");
    expect(() => program.automaton("Environment")).toThrow("no automaton");
  });

  test("that sends nothing has no channels", () => {
    expect(load(spec("")).own.algorithms[0].system.components.map(({ name }) => name)).toEqual(["P", "E"]);
  });
});

test("a snapshot restores the program without its files, and names standard ones alike everywhere", () => {
  const folder = scratch({
    "main.ioa": 'import "./lib/a.ioa" invariant of Crashes: size(down) <= f',
    "lib/a.ioa": 'import "std/system"',
  });
  const program = loadProgram(join(folder, "main.ioa"), { defines: { n: "4" } });
  rmSync(folder, { recursive: true });
  const snapshot = JSON.parse(JSON.stringify(program.snapshot));
  expect(meaning(restoreProgram(snapshot))).toBe(meaning(program));
  expect(snapshot.files.map(([name]) => name)).toContain("std/locations.ioa");
  expect(() => restoreProgram({ ...snapshot, files: snapshot.files.slice(1) })).toThrow("the saved spec lacks");
});

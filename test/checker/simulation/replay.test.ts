import { readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { readLog } from "../../../checker/simulation/log.js";
import { validate } from "../../../checker/simulation/validate.js";
import { loadSpec } from "../../../spec/index.js";
import { runInProcess, scratch } from "../../support/cli.js";
import { ADDER, COUNTER, OVERFLOW, VALUES } from "../cli/specs.js";

const FIXTURE = readFileSync(new URL("fixtures/version-1.itf.json", import.meta.url), "utf8");
const PROTOCOL = readFileSync("models/classic/alternating-bit.ioa", "utf8");

async function replay(spec: string, recording: string | Uint8Array | object, ...options: string[]) {
  const isText = typeof recording === "string" || recording instanceof Uint8Array;
  const folder = scratch({ "a.ioa": spec, run: isText ? recording : JSON.stringify(recording) });
  const { code, stdout, stderr } = await runInProcess([
    "replay",
    join(folder, "a.ioa"),
    join(folder, "run"),
    ...options,
  ]);
  const text = (stdout + stderr).replaceAll(`${folder}/`, "");
  return { code, text, json: options.includes("--json") && code !== 2 ? JSON.parse(text) : undefined };
}

const counting = (...counts: number[]) => ({ vars: ["count"], states: counts.map((count) => ({ count })) });

describe("logs", () => {
  test("hidden steps are found, as few as will do", async () => {
    const { code, json } = await replay(PROTOCOL, "accept(red)\ndeliver(red)\n", "--json");
    expect(json.execution.actions).toEqual(["accept(red)", "put([true, red])", "get([true, red])", "deliver(red)"]);
    expect(code).toBe(0);
  });

  test("the first line that cannot be followed is named, with what was possible", async () => {
    const { code, text } = await replay(PROTOCOL, "accept(red)\n\ndeliver(green)\naccept(red)\n", "--quiet");
    expect(text).toMatchInlineSnapshot(`
      "run:3:1: error: Protocol cannot take deliver(green) here
       3 | deliver(green)
         | ^^^^^^^^^^^^^^
      Possible there:
        accept(green)
        accept(red)
        deliver(red)

      invalid: Protocol follows 1 of the log's 3 actions
      "
    `);
    expect(code).toBe(1);
  });

  test("inputs may have parameters of an infinite type", async () => {
    expect((await replay(ADDER, "add(1000)\nadd(5)\ntell(1000)\ntell(1005)")).code).toBe(0);
    const { json } = await replay(ADDER, "add(1000)\nadd(5)\ntell(5)", "--json");
    expect(json.mismatch).toMatchObject({
      line: 3,
      possible: expect.arrayContaining(["tell(0)", "tell(1000)", "tell(1005)"]),
    });
  });

  test("hidden steps without end neither hide a match nor prove that there is none", async () => {
    const spec = ADDER.replace("pre pending > 0", "").replace("total + pending", "total + 2");
    expect((await replay(spec, "tell(40)")).code).toBe(0);
    expect(await replay(spec, "tell(4)\ntell(41)", "--max-states", "500", "--json")).toMatchObject({
      code: 3,
      json: { verdict: "unknown", followed: 1 },
    });
  });

  test("an evaluation error is not taken for a mismatch", async () => {
    const { code, json } = await replay(OVERFLOW, "up\nup\nup", "--json");
    expect(json).toMatchObject({ verdict: "error", error: { line: 8 }, execution: { actions: ["up", "up"] } });
    expect(code).toBe(1);
  });

  test("a valid log that breaks an invariant says so", async () => {
    expect(await replay(COUNTER, "up\nup\ndown")).toMatchObject({
      code: 0,
      text: expect.stringContaining("breaks Small at step 2"),
    });
  });

  test("every wrong line is reported at its place", async () => {
    const { code, text } = await replay(ADDER, "add(1)\n  ad(1)\nadd(true)\nadd(div(1, 0))");
    expect(text.match(/^run:\d+:\d+/gm)).toEqual(["run:2:3", "run:3:5", "run:4:5"]);
    expect(code).toBe(2);
  });

  test.each(["", "% nothing\n\n"])("%j is refused, since anything could follow it", async (log) => {
    expect(await replay(ADDER, log)).toMatchObject({ code: 2, text: expect.stringContaining("nothing to replay") });
  });

  const clean = 'add(1)\nsay("50% # done // é")\ntell(1)\n';
  test.each([
    ["a byte-order mark", `\ufeff${clean}`],
    ["UTF-16", Buffer.from(`\ufeff${clean}`, "utf16le")],
    ["CRLF", clean.replaceAll("\n", "\r\n")],
    ["CR", clean.replaceAll("\n", "\r")],
    ["no last newline", clean.trimEnd()],
    ["padding", clean.replaceAll("\n", "\u00a0\t\n\n  ").replace("(1)", " ( 1 )")],
    ["a Markdown fence", `\`\`\`text\r\n${clean}\`\`\`\n`],
    ["semicolons", clean.replaceAll("\n", ";\n")],
    ["comments", `# a run\n${clean.replaceAll("\n", " % and\n// so on\n")}`],
    ["a code page in a comment", Buffer.concat([Buffer.from("% café\n", "latin1"), Buffer.from(clean)])],
  ])("%s changes nothing", async (_, log) => {
    expect(await replay(ADDER, log)).toEqual({ ...(await replay(ADDER, clean)), code: 0 });
  });

  test("verdicts agree with the subset construction, on generated automata", () => {
    const node = fc.nat(4);
    const label = fc.constantFrom("a", "b", "hidden");
    const edges = fc.array(fc.tuple(node, label, node), { minLength: 4, maxLength: 14 });
    const verdicts = new Set<string>();
    const agrees = fc.property(
      edges,
      fc.array(fc.constantFrom("a", "b"), { minLength: 1, maxLength: 5 }),
      (edges, log) => {
        const after = (nodes: Set<number>, by: string) =>
          edges.filter(([p, l]) => l === by && nodes.has(p)).map(([, , q]) => q);
        let nodes = new Set([0]);
        const stuck = log.findIndex((line) => {
          for (const _ of edges) nodes = new Set([...nodes, ...after(nodes, "hidden")]);
          nodes = new Set(after(nodes, line));
          return nodes.size === 0;
        });
        const definitions = [...edges, [5, "a", 5], [5, "b", 5], [5, "hidden", 5]].map(
          ([p, l, q]) => `${l === "hidden" ? "internal tau" : `output ${l}`} pre at = ${p} eff at := ${q}`,
        );
        const text = `automaton A signature output a, b internal tau states at: 0..5 := 0 transitions ${definitions.join("\n")}`;
        const system = loadSpec("a.ioa", { text }).system("A");
        const { verdict, followed } = validate(system, readLog({ name: "log", text: log.join("\n") }, system));
        expect([verdict, followed]).toEqual(stuck < 0 ? ["holds", log.length] : ["violated", stuck]);
        verdicts.add(verdict);
      },
    );
    fc.assert(agrees, { seed: 8, numRuns: 150 });
    expect(verdicts.size).toBe(2);
  });
});

describe("traces", () => {
  test("version 1 is still written, and still read", async () => {
    const folder = scratch({ "values.ioa": VALUES });
    await runInProcess(["check", join(folder, "values.ioa"), "--traces", folder]);
    const withoutProse = (trace: string) => trace.replace(/"source":".*?","description":".*?"/, "");
    expect(withoutProse(readFileSync(join(folder, "Values.NotDone.itf.json"), "utf8"))).toBe(withoutProse(FIXTURE));
    expect((await replay(VALUES, FIXTURE)).code).toBe(0);
  });

  test("a later version is refused", async () => {
    const { code, text } = await replay(VALUES, FIXTURE.replace('"version":1', '"version":2'));
    expect(text).toMatch(/^run:2:\d+: error: this ioacheck reads traces of version 1 alone/);
    expect(code).toBe(2);
  });

  test("other spellings of the same values are accepted", async () => {
    const respelt = FIXTURE.replace('["red","green"]', '["green","red"]')
      .replaceAll('{"#tup":[]}', "{}")
      .replace('{"#bigint":"30"}', "30");
    expect(respelt.length).toBeLessThan(FIXTURE.length);
    expect((await replay(VALUES, `\ufeff${JSON.stringify(JSON.parse(respelt), null, "\t")}`)).code).toBe(0);
  });

  test.each([
    ['"done":true', '"done":false', "done"],
    ['"ann"', '"Ann"', "ages"],
    ['{"tag":"ping","value":{"#tup":[]}}', '"ping"', "messages"],
    ['["red","green"]', '["red"]', "seen"],
    ['"tag":"embed","value":"red"', '"tag":"embed","value":"green"', "__proto__"],
    ['"__proto__":{"#bigint":"-7"}', '"__proto__":{"#bigint":"7"}', "pair"],
  ])("%s changed to %s is caught", async (from, to, variable) => {
    const { code, json } = await replay(VALUES, FIXTURE.replace(from, to), "--json");
    expect(json.mismatch).toMatchObject({ line: 6, differences: [{ variable }] });
    expect(code).toBe(1);
  });

  test("the constants and the automaton come from the trace, unless they are given", async () => {
    const spec = `${COUNTER}automaton Other components C: Counter\ninvariant Low of Other: C.count < 5`;
    const folder = scratch({ "a.ioa": spec });
    await runInProcess(["check", join(folder, "a.ioa"), "-D", "top=9", "--traces", folder]);
    const trace = readFileSync(join(folder, "Other.Low.itf.json"), "utf8");
    expect((await replay(spec, trace)).code).toBe(0);
    expect((await replay(spec, trace, "-D", "top=4")).text).toContain("Other cannot take up here");
    expect((await replay(spec, trace, "--automaton", "Counter")).text).toContain("Counter has no variable `C.count`");
    expect((await replay(spec, "up")).text).toContain("choose with --automaton NAME, from Counter, Other");
  });

  test.each([
    ["without actions", counting(0, 1, 2, 1), 0, "valid"],
    ["after a comment", `// saved\n${JSON.stringify(counting(0, 1))}`, 0, "valid"],
    ["with a closed loop", { ...counting(0, 1, 2, 1), loop: 1 }, 0, "Then for ever"],
    ["with an open loop", { ...counting(0, 1, 2, 1), loop: 0 }, 1, "the loop is not closed"],
    ["that stops while a task is enabled", { ...counting(0, 1), loop: 1 }, 1, "a task is still enabled"],
    ["that starts elsewhere", counting(1, 2), 1, "not a start state"],
    ["that skips a step", counting(0, 2), 1, "does not reach this state"],
    ["with a loop beyond its end", { ...counting(0), loop: 1 }, 2, "from 0 to 0"],
    ["with no states", counting(), 2, "at least one"],
    ["that leaves out a variable it declares", { vars: ["count"], states: [{}] }, 2, "no value for `count`"],
    ["with a fraction", counting(0, 0.5), 2, "0.5 is not a value"],
    ["cut short", JSON.stringify(counting(0, 1)).slice(0, -9), 2, "not valid JSON"],
    ["with a key given twice", '{"states": [{"count": 1, "count": 0}]}', 2, "given twice"],
    ["nested without end", "[".repeat(100_000), 2, "500 deep at most"],
  ])("a trace %s", async (_, trace, code, message) => {
    expect(await replay(COUNTER, trace)).toMatchObject({ code, text: expect.stringContaining(message) });
  });
});

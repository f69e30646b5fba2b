import { once } from "node:events";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { readClaims } from "../../../checker/claims/load.js";
import { verify } from "../../../checker/claims/verify.js";
import { InputError } from "../../../spec/diagnostic.js";
import { packageRoot } from "../../../spec/package.js";
import { runCli, runJson, scratch, startCli } from "../../support/cli.js";
import { euler, numbers, repairedEuler, simple, squares } from "./numbers.js";

const args = (...rest) => ["verify", "--claims", "claims.ts", "--workers", "1", ...rest];
const folder = (text) => ({ cwd: scratch({ "claims.ts": text }) });
const rows = ({ json }) => json.results.map(({ subject, name, verdict, cases }) => [subject, name, verdict, cases]);

describe("verdicts and exit codes", () => {
  test("a known erratum that is violated passes, alike on any number of threads", async () => {
    const where = folder(numbers([repairedEuler, squares, simple("1.2", 'byConstruction: "Why."')].join()));
    const one = await runJson(args(), where);
    expect(rows(one)).toEqual([
      ["1.1", "printed", "bounded", 30],
      ["1.2", "printed", "by-construction", 60],
      ["1.10", "printed", "violated", 60],
      ["1.10", "repaired", "bounded", 39],
    ]);
    expect(one.json.results[0].bounds).toEqual({ most: 60 });
    expect(one.code).toBe(0);
    expect((await runJson(args("--workers", "3"), where)).stdout).toBe(one.stdout);
  });

  test("the least counterexample comes with a command that shows it again", async () => {
    const where = folder(numbers(euler()));
    const { json, code } = await runJson(args("--bounds", "full"), where);
    const { counterexample } = json.results[0];
    expect([code, counterexample.summary]).toEqual([1, "It is composite at 40."]);
    expect(counterexample.command).toBe("ioacheck verify 1.10 --claims claims.ts --bounds full --case 40");
    const again = await runJson(counterexample.command.split(" ").slice(1), where);
    expect(again.json.results[0]).toMatchObject({ cases: 1, counterexample });
  });

  test("each kind of trouble is its own claim's", async () => {
    const claims = [
      simple("vacuous", "hypothesis: () => false"),
      simple("throws", 'conclusion: (k) => { if (k > 6) throw new Error("no " + k); return true; }'),
      simple("promise", "conclusion: async () => false"),
      simple("flaky", "conclusion: ((calls = 0) => () => calls++ % 2 === 1)()"),
      simple("hidden", 'erratum: "Known.", conclusion: (k) => k === 9 ? JSON.parse("") : false'),
      simple("open", 'conclusion: (k) => { if (k === 3) throw new Undecided("too big"); return true; }'),
      simple("weighed", "cases: (k) => [k, k], count: () => 3"),
      simple("sized", "conclusion: (k) => k % 7 !== 0, size: (k) => 100 - k"),
    ];
    const { json, code } = await runJson(args(), folder(numbers(claims.join(",\n"))));
    const result = Object.fromEntries(json.results.map((each) => [each.subject, each]));
    expect(result).toMatchObject({
      vacuous: { verdict: "vacuous", cases: 0 },
      throws: { verdict: "error", counterexample: { summary: expect.stringMatching(/^claims\.ts:11:\d+: no 7$/) } },
      promise: { verdict: "error" },
      flaky: { verdict: "error" },
      hidden: { verdict: "error" },
      open: { verdict: "unknown", reason: "too big" },
      weighed: { verdict: "bounded", cases: 360 },
      sized: { verdict: "violated", counterexample: { case: "56" } },
    });
    expect(code).toBe(1);
  });

  test("an erratum that survives fails the run", async () => {
    const { code, stdout } = await runCli(args(), folder(numbers(repairedEuler, 30)));
    expect(stdout).toContain("a known erratum, but no counterexample was found");
    expect(code).toBe(1);
  });

  test("a section is not a prefix of an id", async () => {
    const where = folder(numbers([squares, repairedEuler, simple("10.1", "")].join()));
    expect(rows(await runJson(args("1.1", "10"), where)).map(([id]) => id)).toEqual(["1.1", "10.1"]);
  });

  test("a claim that never returns is unknown at the time limit", async () => {
    const where = folder(numbers(simple("spins", "conclusion: () => { for (;;); }")));
    const { json, code } = await runJson(args("--timeout", "1s"), where);
    expect(json.results[0]).toMatchObject({ verdict: "unknown", reason: "stopped at the time limit" });
    expect(code).toBe(3);
  });

  test("an interrupt leaves what was not finished unknown", async () => {
    const endless = 'cases: function* () { console.error("started"); for (;;) yield 0; }';
    const { child, done } = startCli(args("--json"), folder(numbers(simple("endless", endless))));
    child.stderr.once("data", () => child.kill("SIGINT"));
    const { stdout, code } = await done;
    expect(JSON.parse(stdout).results[0]).toMatchObject({ verdict: "unknown", reason: "interrupted" });
    expect(code).toBe(3);
  });

  test("a thread that exits is an error", async () => {
    const { json } = await runJson(args(), folder(numbers(simple("exits", "conclusion: () => process.exit(0)"), 1)));
    expect(json.results[0].verdict).toBe("error");
  });

  test("so is a promise that fails with nobody waiting for it, even in the last job", async () => {
    const forgets = simple("forgets", 'conclusion: () => { Promise.reject(new Error("late")); return true; }');
    const { json } = await runJson(args(), folder(numbers(forgets, 1)));
    expect(json.results[0]).toMatchObject({
      verdict: "error",
      counterexample: { summary: expect.stringMatching(/^claims.ts:10:\d+: late/) },
    });
  });

  test("and a file that gives other claims each time that it is run", async () => {
    const differs = simple("differs", 'bounds: { thread: process.getBuiltinModule("node:worker_threads").threadId }');
    const { json, code } = await runJson(args(), folder(numbers(differs, 1)));
    expect([code, json.results[0].counterexample.summary]).toEqual([1, expect.stringContaining("gave other claims")]);
  });

  test("inputs that never end are unknown at the time limit", async () => {
    const endless = simple("endless", "over: { bounds: {}, *inputs() { for (;;) yield 0; } }");
    const { json, code } = await runJson(args("--timeout", "500ms"), folder(numbers(endless)));
    expect([code, json.results[0].reason]).toEqual([3, "stopped at the time limit"]);
  });

  test("a second interrupt keeps the counterexample that was found", async () => {
    const stuck = simple("stuck", 'conclusion: (k) => { if (k > 1) for (console.error("stuck"); ; ); return false; }');
    const { child, done } = startCli(args("--json"), folder(numbers(stuck)));
    await once(child.stderr, "data");
    const interrupts = setInterval(() => child.kill("SIGINT"), 600);
    const { stdout } = await done.finally(() => clearInterval(interrupts));
    expect(JSON.parse(stdout).results[0]).toMatchObject({ verdict: "violated", reason: "interrupted" });
  });

  test("a heap that fills is named as such, and not as the limit on the process", async () => {
    const grows = "cases: function* () { for (let kept; ; ) yield (kept = [kept, Array(100).fill(0)]); }";
    const where = { ...folder(numbers(simple("grows", grows), 1)), env: { NODE_OPTIONS: "--max-old-space-size=200" } };
    const { json, code } = await runJson(args(), where);
    expect([code, json.results[0].reason]).toEqual([3, expect.stringContaining("a thread's JavaScript heap")]);
  });

  test("what a claim logs, and a claim that is not exported, go to standard error", async () => {
    const logs = simple("logs", 'over: { ...numbers, label: (k) => k }, conclusion: () => !!console.log("seen")');
    const text = `${numbers(logs, 1)} export const group = { lost: ${simple("lost", "")} };`;
    const { json, stderr } = await runJson(args(), folder(text));
    expect(json.results).toMatchObject([{ subject: "logs", counterexample: { case: "1" } }]);
    expect(stderr).toMatch(/^warning: made but not exported, and so not checked: lost\n.*seen/s);
  });
});

describe("a spec's assertions", () => {
  const spec = `const most: Nat := 3
    automaton Counter
      signature output up
      states k: Nat := 0
      transitions output up pre k < most eff k := k + 1
    invariant Small of Counter: k < 5
    reachable Moves of Counter: k = 1`;

  test("hold, or fail with their execution, from any folder", async () => {
    const claims = `import { assertions } from "ioacheck";
      export const small = assertions("small", "counter.ioa", { only: ["Small"] });
      export const large = assertions("large", new URL("counter.ioa", import.meta.url), { defines: { most: 9 } });`;
    const cwd = scratch({ "my proofs/claims.ts": claims, "my proofs/counter.ioa": spec });
    const { json, code } = await runJson(["verify", "--claims", "my proofs/claims.ts"], { cwd });
    expect(json.results).toMatchObject([
      { subject: "large", verdict: "violated", counterexample: { actions: Array(5).fill("up"), loop: null } },
      { subject: "small", verdict: "holds", cases: 4, bounds: { assertions: ["Counter.Small"] } },
    ]);
    expect(code).toBe(1);
  });

  test("state the constraint that makes them bounded", async () => {
    const claims =
      'import { assertions } from "ioacheck"; export default assertions("a", "a.ioa", { only: ["Small"] });';
    const cwd = scratch({ "claims.ts": claims, "a.ioa": `${spec}\nconstraint of Counter: k < 2` });
    const { json } = await runJson(args(), { cwd });
    expect(json.results[0]).toMatchObject({ verdict: "bounded", bounds: { constraints: ["Counter: k < 2"] } });
  });
});

describe("loading", () => {
  test("from under node_modules, with the running library and not the one beside the file", async () => {
    const cwd = scratch({
      "node_modules/ioacheck/index.js": "throw new Error('another copy');",
      "node_modules/mine/part.ts": numbers(squares),
      "node_modules/mine/claims.ts": `\uFEFFimport "ioacheck/theory";\r\nawait 0;\r\nexport { default } from "./part.js";`,
    });
    const outcome = await runJson(["verify", "--claims", "node_modules/mine/claims.ts"], { cwd });
    expect(rows(outcome)).toEqual([["1.1", "printed", "bounded", 30]]);
  });

  async function refusal(text, ids = [], only = undefined) {
    const path = join(scratch({ "claims.ts": text }), "claims.ts");
    const options = { selection: { ids, bounds: "quick" }, only, arguments: [], limits: {}, start: expect.unreachable };
    const error = await readClaims(path)
      .then((file) => verify({ file, ...options }))
      .catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    return `${error.message} ${error.diagnostics[0].help}`;
  }

  test.each([
    ["a syntax error", "const é = ;", /claims\.ts:1:11: error: Unexpected ";"/],
    ["one beside import.meta", "import.meta.url;\nconst = ;", /claims\.ts:2:7: error/],
    ["a misspelt import", 'import { famly } from "ioacheck";\nfamly();', /claims\.ts:1:10: error: .*famly.*family/],
    ["a missing import", 'import "./other.js";', /claims\.ts:1:8: error: .*other\.js/],
    ["no claims", "export const k = 1;", /exports no claim/],
    ["an id used twice", numbers(`${squares}, ${squares}`), /two claims have the id 1\.1/],
    ["no conclusion", numbers('claim("a", { statement: "", over: numbers })'), /needs a conclusion/],
    [
      "an input that is not data",
      numbers(simple("a", "over: { bounds: {}, inputs: () => [new Set()] }")),
      /plain data/,
    ],
    ["a bound that cannot be compared", numbers(simple("a", 'bounds: { size: "big" }')), /bound "size"/],
    ["a label that fails", numbers(simple("a", "over: { ...numbers, label: (k) => k.x.y }")), /reading 'y'/],
    ["inputs that come later", numbers(simple("a", "over: { ...numbers, inputs: async () => [] }")), /not a promise/],
    ["bounds that come later", numbers(simple("a", "bounds: async () => ({ k: 1 })")), /not a promise/],
    [
      "a misspelt option",
      'import { assertions } from "ioacheck";\nexport default assertions("a", "a.ioa", { define: { n: 9 } });',
      /nearest is `defines`/,
    ],
    ["a missing spec", 'import { assertions } from "ioacheck";\nexport default assertions("a", "no.ioa");', /no\.ioa/],
  ])("%s is bad input", async (_, text, message) => {
    expect(await refusal(text)).toMatch(message);
  });

  test("so are an unknown id and an unknown case", async () => {
    expect(await refusal(numbers(squares), ["1.2"])).toMatch(/no claim or section 1\.2.*nearest is 1\.1/);
    expect(await refusal(numbers(squares), [], "61")).toMatch(/no case "61"/);
  });

  test.each([
    [[], /^claims\.ts:2:7: error: no/],
    [["--update"], /needs --guard/],
    [["-D", "n=2"], /--algorithm/],
    [["--claims", join(packageRoot, "models/classic/twophase.ioa")], /is a spec, and a claims file is TypeScript/],
    [["--queu=redis://:secret@127.0.0.1:1"], /unknown option '--queu=redis:\/\/\*\*\*@127/],
  ])("the command exits with 2, and no stack trace (%#)", async (rest, message) => {
    const { code, stderr } = await runCli(args(...rest), folder('\nthrow new Error("no");'));
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(code).toBe(2);
  });
});

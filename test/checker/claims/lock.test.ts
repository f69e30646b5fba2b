import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { openGuard } from "../../../checker/claims/guard.js";
import { compareLock, formatLock, parseLock } from "../../../checker/claims/lock.js";
import { runCli, scratch } from "../../support/cli.js";
import { numbers, repairedEuler, simple, squares } from "./numbers.js";

const fixture = readFileSync(new URL("./fixtures/version-1.lock.json", import.meta.url), "utf8");
const both = `${squares}, ${repairedEuler}`;

async function guard(claims, lock, ...rest) {
  const cwd = scratch({ "claims.ts": claims, ...(lock === null ? {} : { "lock.json": lock }) });
  const outcome = await runCli(["verify", "--claims", "claims.ts", "--guard", "lock.json", "--workers", "1", ...rest], {
    cwd,
  });
  const path = join(cwd, "lock.json");
  return { ...outcome, lock: existsSync(path) ? readFileSync(path, "utf8") : null };
}

describe("differences", () => {
  const entry = { id: "a", reading: "printed", verdict: "bounded", cases: 9, bounds: { depth: 3, kinds: ["x", "y"] } };

  test.each([
    [{}, []],
    [{ verdict: "holds" }, [[true, "was bounded, and is holds"]]],
    [{ cases: 8 }, [[true, "cases fell from 9 to 8"]]],
    [{ cases: 10 }, [[false, "cases rose from 9 to 10"]]],
    [{ bounds: { depth: 2, kinds: ["y", "x"] } }, [[true, 'bound "depth" fell from 3 to 2']]],
    [{ bounds: { kinds: ["x", "y"] } }, [[true, 'bound "depth" is gone']]],
    [{ bounds: { depth: 3, kinds: 2 } }, [[true, 'bound "kinds" is gone']]],
    [{ bounds: { depth: 3, kinds: ["x"] } }, [[true, 'bound "kinds" lost y']]],
    [{ bounds: { depth: 3, kinds: ["x", "y", "z"] } }, [[false, 'bound "kinds" gained z']]],
    [{ bounds: { ...entry.bounds, constructor: 1 } }, [[false, 'bound "constructor" is new']]],
  ])("%j", (change, expected) => {
    const differences = compareLock({ bounds: "quick", claims: [entry] }, [{ ...entry, ...change }], []);
    expect(differences.map(({ regression, change }) => [regression, change])).toEqual(expected);
  });

  test("any text survives the file", () => {
    const lock = { bounds: "full", claims: [{ ...entry, bounds: JSON.parse('{"__proto__": ["a\\n  \\"b"]}') }] };
    expect(parseLock("lock", formatLock(lock))).toEqual(lock);
  });
});

describe("--guard", () => {
  test("--update writes the fixture, byte for byte", async () => {
    expect(await guard(numbers(both), null, "--update")).toMatchObject({ code: 0, lock: fixture });
  });

  test("the fixture passes, also as an editor may save it, and growth is only reported", async () => {
    const { code, stdout } = await guard(numbers(both, 70), `\uFEFF${fixture.replaceAll("\n", "\r\n")}`);
    expect(stdout).toMatch(/guard passed[\s\S]*cases rose from 30 to 35/);
    expect(code).toBe(0);
  });

  test("a lost claim and a smaller bound fail, and leave the lock alone", async () => {
    const { code, stdout, lock } = await guard(numbers(repairedEuler, 50), fixture);
    expect(stdout).toMatch(/1\.1 +printed +has disappeared[\s\S]*"most" fell from 60 to 50/);
    expect([code, lock]).toEqual([1, fixture]);
  });

  test("updating one claim keeps the others", async () => {
    const { lock } = await guard(numbers(both, 70), fixture, "--update", "1.1");
    expect(parseLock("lock", lock).claims.map(({ cases }) => cases)).toEqual([35, 60, 39]);
  });

  test("two runs that update different claims at once keep each other's, whatever the file's encoding", () => {
    const path = join(scratch({ "lock.json": Buffer.from(`\uFEFF${fixture}`, "utf16le") }), "lock.json");
    const guards = ["x", "y"].map((id) => [id, openGuard(path, true, { ids: [id], bounds: "quick" })]);
    for (const [subject, finish] of guards) {
      finish({ complete: true, results: [{ subject, name: "printed", verdict: "holds", cases: 1, bounds: {} }] });
    }
    const { claims } = parseLock("lock", readFileSync(path, "utf8"));
    expect(claims.map(({ id }) => id)).toEqual(["1.1", "1.10", "1.10", "x", "y"]);
  });

  test("a run that is stopped fails the guard, and is not advised to update it", async () => {
    const { code, stdout } = await guard(numbers(both), fixture, "--timeout", "1ms");
    expect(stdout).toMatch(/guard failed, in a run that left some cases open:\n.*was bounded, and is unknown/);
    expect(code).toBe(1);
  });

  test("a run that leaves cases open is not recorded, even if they are an erratum's", async () => {
    const open = simple(
      "a",
      'erratum: "Known.", conclusion: (k) => { if (k > 1) throw new Undecided("no"); return false; }',
    );
    expect(await guard(numbers(open), fixture, "--update")).toMatchObject({ code: 3, lock: fixture });
  });

  test("--update does not write over a file that is no lock", async () => {
    const text = '{ "name": "my package" }';
    expect(await guard(numbers(both), text, "--update")).toMatchObject({ code: 2, lock: text });
  });

  test.each([
    [null, false, /no lock/],
    [fixture.replace('"version": 1', '"version": 2'), true, /version 2/],
    [fixture.replace('"cases": 30', '"cases": "30"'), false, /lock\.json:5:5: error: entry 1/],
    [fixture.replace('"cases": 30', '"cases": -1'), false, /entry 1/],
    [fixture.replace('"most": 60', '"most": 60, "most": 1'), false, /lock\.json:5:\d+: error: .*"most" twice/],
    [fixture.replace('"cases": 30', '"cases": ,'), false, /lock\.json:5:\d\d: error/],
    [fixture.replace('"quick"', '"Quick"'), false, /lock\.json:3:13: error: .*"quick" or "full"/],
    ["[".repeat(100_000), false, /too deeply/],
    [fixture.replace('  "claims"', "<<<<<<<"), false, /lock\.json:4:1: error/],
    [fixture, true, /records quick bounds/],
  ])("a lock that cannot be used is refused before the run (%#)", (text, update, message) => {
    const path = join(scratch(text === null ? {} : { "lock.json": text }), "lock.json");
    expect(() => openGuard(path, update, { ids: ["1.1"], bounds: "full" })).toThrow(message);
  });
});

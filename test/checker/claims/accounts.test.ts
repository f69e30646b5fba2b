// What keeps a job from being lost, counted twice, or credited to another claim.

import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { claim, family, Rejected } from "../../../checker/claims/claim.js";
import { isOutcome, refusalOf, VERSION } from "../../../checker/claims/envelope.js";
import { evaluate } from "../../../checker/claims/evaluate.js";
import { Ledger } from "../../../checker/claims/ledger.js";
import { readClaims } from "../../../checker/claims/load.js";
import { listItems, makeAgenda, makeJobs, makeScope } from "../../../checker/claims/plan.js";
import { verdictOf } from "../../../checker/claims/tally.js";
import { scratch } from "../../support/cli.js";

const selection = { ids: [], bounds: "quick" };
const scope = makeScope(selection, ".", {});
const over = family({ bounds: {}, inputs: () => [1, 2], exhaustive: () => true });
const make = (id, fields = {}) => claim(id, { statement: "Something.", over, conclusion: () => true, ...fields });

describe("the ledger", () => {
  const agenda = makeAgenda([make("a"), make("b")], []);
  const jobs = makeJobs(selection, agenda, listItems(agenda, scope));
  const answer = (...readings) => ({ tallies: readings.map((reading) => [reading, { cases: 1 }]) });

  test.each([
    ["an answer", [answer(0, 1)], "holds", 2],
    ["the same answer twice", [answer(0, 1), answer(0, 1)], "holds", 2],
    ["no answer", [], "unknown", 1],
    ["a limit", [{ stopped: "full" }], "unknown", 1],
    ["a failure", [{ lost: "gone" }], "error", 1],
    ["an answer that leaves a reading out", [answer(0)], "error", 1],
    ["an answer that repeats a reading", [answer(0, 0)], "error", 1],
    ["an answer about another reading", [answer(0, 2)], "error", 1],
  ])("with %s to the second job", (_, outcomes, verdict, cases) => {
    const ledger = new Ledger(agenda, jobs);
    ledger.record(0, answer(0, 1));
    ledger.close("looking does not end the run");
    for (const outcome of outcomes) ledger.record(1, outcome);
    const totals = [...ledger.close("stopped").values()];
    expect(totals.map((tally) => [verdictOf(tally, {}), tally.cases])).toEqual(Array(2).fill([verdict, cases]));
  });
});

describe("evaluation", () => {
  async function run(...claims) {
    const agenda = makeAgenda(claims, []);
    const tallies = await evaluate(agenda, listItems(agenda, scope), scope, (error) => error.message);
    return tallies.map(([, tally]) => [verdictOf(tally, {}), (tally.error ?? tally.undecided)?.summary]);
  }
  const allAbove = (least) => (all) => [...all].every((k) => k > least);

  test("an iterator that one claim has used up does not make the next one true", async () => {
    const once = { ...over, build: () => [1, 2].values() };
    const results = await run(...[0, 5].map((k) => make(`above-${k}`, { over: once, conclusion: allAbove(k) })));
    expect(results).toEqual(Array(2).fill(["error", expect.stringContaining("read only once")]));
  });

  test("nor does one that the hypothesis has used up", async () => {
    const fields = { cases: () => [[1, 2].values()], hypothesis: allAbove(0), conclusion: allAbove(5) };
    expect(await run(make("a", fields))).toEqual([["error", expect.stringContaining("read only once")]]);
  });

  test("a claim that empties its input leaves the next one's whole", async () => {
    const lists = { ...over, inputs: () => [[1, 2]] };
    const empties = make("a", { over: lists, conclusion: (list) => list.splice(0).length === 2 });
    const results = await run(empties, make("b", { over: lists, conclusion: allAbove(5) }));
    expect(results.map(([verdict]) => verdict)).toEqual(["holds", "violated"]);
  });

  test.each([
    ["text", /must be a list/],
    [["text"], /needs a `label` and a `kind`/],
    [[{ label: "x", kind: "picture" }], /needs a `label` and a `kind`/],
    [[{ label: "x", kind: "text", text: 3 }], /"x" has no proper `text`/],
    [[{ label: "x", kind: "trace", events: ["1:{}"], loop: null }], /no proper `events`/],
    [[{ label: "x", kind: "execution", summary: "" }], /no proper `execution`/],
  ])("exhibits that cannot be shown are the claim's error: %j", async (exhibits, message) => {
    const shows = make("a", { conclusion: () => false, show: () => ({ summary: "No.", exhibits }) });
    const conclusion = () => {
      throw new Rejected("No.", exhibits);
    };
    expect(await run(shows, make("b", { conclusion }))).toEqual(
      Array(2).fill(["error", expect.stringMatching(message)]),
    );
  });

  test("an allocation that the system refuses leaves the claim open", async () => {
    const conclusion = () => {
      throw new RangeError("Array buffer allocation failed");
    };
    expect(await run(make("a", { conclusion }))).toEqual([["unknown", "Array buffer allocation failed"]]);
  });
});

test.each([
  [{ erratum: false }, /`erratum` of claim a must be some text, not false/],
  [{ erratum: "" }, /`erratum`/],
  [{ byConstruction: null }, /`byConstruction`/],
  [{ repared: { statement: "" } }, /no field `repared`; the nearest is `repaired`/],
  [{ repaired: { statement: "", conclusions: () => false } }, /repaired reading of claim a has no field `conclusions`/],
  [{ cases: [1, 2] }, /`cases` of claim a must be a function/],
  [{ over: { ...over, biuld: () => 0 } }, /no field `biuld`/],
])("a field that would be misread is refused (%#)", (fields, message) => {
  expect(() => make("a", fields)).toThrow(message);
});

test("the digest follows each imported text, and where it is imported, but not where the files lie", async () => {
  const main = 'import a from "./a.js"; import b from "./b.js"; import c from "./c.txt"; export default [a, b, c];';
  const files = { "claims.ts": main, "a.ts": "export default 1;", "b.ts": "export default 2;", "c.txt": "x" };
  const digest = async (changes) => (await readClaims(join(scratch({ ...files, ...changes }), "claims.ts"))).digest;
  const first = await digest({});
  expect(await digest({ "a.ts": Buffer.from(`\uFEFF${files["a.ts"]}`, "utf16le") })).toBe(first);
  expect(await digest({ "a.ts": files["b.ts"], "b.ts": files["a.ts"] })).not.toBe(first);
  expect(await digest({ "c.txt": "y" })).not.toBe(first);
});

test("what comes off a queue is checked for its shape", () => {
  const good = { version: VERSION, digest: "d", run: "r", limits: {}, job: { selection, items: [] } };
  expect(refusalOf(good, "d")).toBeNull();
  for (const bad of [null, "job", {}, { ...good, job: null }, { ...good, limits: 1 }, { ...good, timeout: "soon" }]) {
    expect(refusalOf(bad, "d")).toBe("cannot read the job");
  }
  expect([{ tallies: [[0, { cases: 1 }]] }, { lost: "x" }, { stopped: "x" }].every(isOutcome)).toBe(true);
  expect([null, 1, {}, { tallies: [1] }, { tallies: [[0, {}]] }, { lost: 1 }].filter(isOutcome)).toEqual([]);
});

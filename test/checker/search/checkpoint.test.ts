import { createHash } from "node:crypto";
import { cpSync, existsSync, readdirSync, readFileSync, truncateSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { describe, expect, test } from "vitest";
import { type CheckOptions, check, selectAssertions } from "../../../checker/check.js";
import { Checkpoint } from "../../../checker/search/checkpoint.js";
import { loadSpec } from "../../../spec/index.js";
import { runJson, scratch, startCli } from "../../support/cli.js";

// fixtures/checkpoint-1 was saved by `ioacheck check relay.ioa --max-states 150 --checkpoint checkpoint-1`.
const FIXTURES = "test/checker/search/fixtures";
const RELAY = readFileSync(`${FIXTURES}/relay.ioa`, "utf8");

async function run(options: CheckOptions, text = RELAY, defines = {}) {
  const warnings: string[] = [];
  const spec = loadSpec("relay.ioa", { text, defines });
  return { results: await check(spec, { ...options, onWarning: ({ message }) => warnings.push(message) }), warnings };
}

async function stopped(maxStates = 150) {
  const checkpoint = scratch();
  const { results } = await run({ checkpoint, limits: { maxStates } });
  expect(results.map(({ verdict }) => verdict)).toContain("unknown");
  return checkpoint;
}

/** The number of states that a folder holds for the first search. */
function savedStates(folder: string) {
  const spec = loadSpec("relay.ioa", { text: RELAY });
  const checkpoint = new Checkpoint(folder, spec.snapshot, selectAssertions(spec), undefined);
  return checkpoint.search([0], () => {}).load()?.from.log.size;
}

test("a run that is stopped and resumed again and again ends as a plain one, warnings included", async () => {
  const plain = await run({});
  expect(plain.warnings).toHaveLength(1);
  const checkpoint = await stopped(5);
  let saved = 0;
  for (const maxStates of [60, 200, 500]) {
    await run({ checkpoint, resume: true, limits: { maxStates } });
    expect(savedStates(checkpoint)).toBeGreaterThan(saved);
    saved = savedStates(checkpoint);
  }
  expect(await run({ checkpoint, resume: true })).toEqual(plain);
  // Nothing is left to do, so even a run without any time has the results.
  expect(await run({ checkpoint, resume: true, limits: { deadline: 0 } })).toEqual(plain);
});

test("a checkpoint of format 1 is resumed", async () => {
  const checkpoint = scratch();
  cpSync(`${FIXTURES}/checkpoint-1`, checkpoint, { recursive: true });
  expect(savedStates(checkpoint)).toBeGreaterThan(50);
  expect(await run({ checkpoint, resume: true })).toEqual(await run({}));
});

describe("refusals", () => {
  test("a changed spec, constant, selection or depth", async () => {
    const options = { checkpoint: await stopped(), resume: true };
    await expect(run(options, RELAY.replace("< 4", "< 3"))).rejects.toThrow("the spec");
    await expect(run(options, RELAY, { room: "2" })).rejects.toThrow("-D");
    await expect(run({ ...options, only: ["Ordered"] })).rejects.toThrow("--only");
    await expect(run({ ...options, limits: { depth: 30 } })).rejects.toThrow("--depth");
  });

  test("nothing to resume, and a file that is not ours", async () => {
    await expect(run({ resume: true })).rejects.toThrow("nothing to resume");
    await expect(run({ checkpoint: scratch(), resume: true })).rejects.toThrow("no checkpoint");
    const checkpoint = scratch({ "checkpoint.json": "[1]" });
    await expect(run({ checkpoint })).rejects.toThrow("cannot read");
    expect(readFileSync(join(checkpoint, "checkpoint.json"), "utf8")).toBe("[1]");
  });

  test("a new run replaces a finished one, but not an unfinished one", async () => {
    const checkpoint = await stopped();
    await expect(run({ checkpoint })).rejects.toThrow("unfinished");
    await run({ checkpoint, resume: true });
    expect(await run({ checkpoint }, RELAY, { room: "2" })).toEqual(await run({}, RELAY, { room: "2" }));
  });
});

function flipByte(path: string) {
  const bytes = readFileSync(path);
  bytes[bytes.length >> 1] ^= 1;
  writeFileSync(path, bytes);
}

/** Swaps the meaning of two slots, as another compiler might, in a file that is otherwise sound. */
function swapSlots(path: string) {
  const [, line, ...heap] = readFileSync(path, "latin1").split("\n");
  const header = JSON.parse(line);
  const { pieces } = header.layout;
  [pieces[1], pieces[7]] = [pieces[7], pieces[1]];
  const body = [JSON.stringify(header), ...heap].join("\n");
  writeFileSync(path, `${createHash("sha256").update(body, "latin1").digest("hex")}\n${body}`, "latin1");
}

test.each([
  ["damaged states", ".states", flipByte],
  ["states cut short", ".states", (path: string) => truncateSync(path, 8)],
  ["a damaged position", ".position", flipByte],
  ["slots that mean something else", ".position", swapSlots],
])("with %s, the search starts again and says so", async (_, ending, spoil) => {
  const checkpoint = await stopped();
  spoil(
    join(
      checkpoint,
      readdirSync(checkpoint).find((file) => file.endsWith(ending)),
    ),
  );
  const { results, warnings } = await run({ checkpoint, resume: true });
  expect(warnings[0]).toContain("starts again");
  expect(results).toEqual((await run({})).results);
});

test("a process that is killed goes on from its last periodic save, with other threads", async () => {
  const folder = scratch();
  const args = ["check", "models/classic/twophase.ioa", "-D", "n=9", "--checkpoint", folder];
  const { child, done } = startCli([...args, "--workers", "1"]);
  while (!existsSync(join(folder, "search-0.position")) && child.exitCode === null) await setTimeout(20);
  child.kill("SIGKILL");
  await done;
  const { json, stderr } = await runJson([...args, "--resume", "--workers", "2"]);
  expect(stderr).toBe("");
  expect(json.results).toMatchObject([{ verdict: "holds", states: 10_340_352, depth: 28 }, { verdict: "holds" }]);
  expect(json.results[1].witness.actions).toHaveLength(28);
});

test("near the memory limit a process stops with what it covered", async () => {
  const { code, json } = await runJson([
    "check",
    "models/classic/twophase.ioa",
    "-D",
    "n=14",
    "--only",
    "Consistent",
    "--max-memory",
    "150M",
  ]);
  expect([code, json.results[0].verdict]).toEqual([3, "unknown"]);
  expect(json.results[0].reason).toContain("memory");
  expect(json.results[0].states).toBeGreaterThan(100_000);
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { parseTrace } from "../../../checker/detectors/text.js";
import { extractionSteps } from "../../../checker/extraction/executions.js";
import { reportExploration, reportRun } from "../../../checker/extraction/report.js";
import { Run } from "../../../checker/extraction/run.js";
import { isPrefix } from "../../../checker/observations/operations.js";
import { loadSpec } from "../../../spec/index.js";
import { runInProcess } from "../../support/cli.js";

const loaded = new Map();
function algorithm(file, n) {
  if (!loaded.has(file + n)) {
    const spec = loadSpec(`models/consensus/${file}.ioa`, { defines: { n: String(n) } });
    loaded.set(file + n, spec.algorithm(spec.algorithms[0]));
  }
  return loaded.get(file + n);
}

function run(file, n, text, schedule = { delay: 0 }, options = {}) {
  const chosen = algorithm(file, n);
  return reportRun(chosen, parseTrace(text, chosen.detector), schedule, options);
}

const SYSTEM_C = `2:[{},1] 1:[{},0] ${"2:[{},0] 1:[{},0] ".repeat(11)}crash(1) | 2:[{1},0]`;
const PSEUDO = `${"1:{} 2:{} ".repeat(5)}crash(1) | 2:{1}`;

describe("Algorithm 3", () => {
  test.each([
    ["rotating", 2, "| 1:{} 2:{}"],
    ["rotating", 2, "1:{} 1:{} crash(1) | 2:{1}"],
    ["rotating", 3, "1:{} crash(1) | 2:{1} 3:{1}"],
    ["eager", 2, PSEUDO],
    ["eager", 3, "2:{1,3} 3:{1} crash(3) | 1:{3} 2:{3}"],
    ["chandra-toueg-strong", 2, "1:{} 2:{} crash(1) | 2:{1}"],
    ["chandra-toueg-strong", 3, "crash(1) | 2:{1} 3:{1}"],
    ["omega", 3, "1:1 2:1 crash(1) | 2:2 3:2"],
  ])("elects one live leader with %s, n = %i, on %s", (file, n, text) => {
    const { settled, live, timeline } = run(file, n, text);
    expect(live).toContain(settled.leader);
    const late = timeline.filter(({ time, location }) => time >= settled.from && live.includes(location));
    expect(new Set(late.map(({ leader }) => leader))).toEqual(new Set([settled.leader]));
    expect(new Set(late.map(({ location }) => location))).toEqual(new Set(live));
  });

  test("with prompt delivery, the leaders are those of the chain's prefixes, a pseudo gadget's included", () => {
    const { timeline, settled, first } = run("eager", 2, PSEUDO);
    const outputs = timeline.filter(({ vertices }) => vertices !== null);
    expect(outputs.slice(7, 12).map(({ vertices, leader }) => [vertices, leader])).toEqual([
      [8, 1],
      [9, 1],
      [10, 1],
      [11, 1],
      [12, 2],
    ]);
    expect(first).toEqual({ kind: "hook", path: ["FD(1)#5"], l: "Env(2,1)", r: "Env(2,0)", last: null, critical: 2 });
    expect(settled).toMatchObject({ leader: 2, from: 13 });
  });

  test("in system C it settles on the crashed location as printed, and on the live one as repaired", () => {
    expect(run("system-c", 2, SYSTEM_C, { delay: 0 }, { reading: "printed" }).settled.leader).toBe(1);
    expect(run("system-c", 2, SYSTEM_C).settled.leader).toBe(2);
  });

  const schedules = fc.record({
    delay: fc.nat(4),
    random: fc.option(fc.record({ seed: fc.nat(), until: fc.nat(10) }), { nil: undefined }),
    lastErrands: fc.option(fc.nat(2), { nil: undefined }),
  });

  test("a limit has every graph of a far longer run as a prefix, and every part of it is reached", () => {
    const { detector } = algorithm("rotating", 3);
    const traces = [
      "| 1:{} 2:{} 3:{}",
      "1:{} 3:{} crash(1) | 2:{1} 2:{1} 3:{1}",
      "2:{} 1:{} crash(2) 3:{} crash(3) | 1:{2,3}",
    ];
    fc.assert(
      fc.property(fc.constantFrom(...traces), schedules, (text, schedule) => {
        const execution = new Run(detector, parseTrace(text, detector), schedule, () => null);
        for (const location of [1, 2, 3]) {
          const limit = execution.limit(location);
          const far = execution.automaton.graphs.observation(execution.graphAt(60, location));
          expect(isPrefix(far, limit)).toBe(true);
          expect(far.vertices.length).toBeGreaterThanOrEqual(limit.vertices.length);
        }
      }),
      { seed: 3, numRuns: 25 },
    );
  });

  test("any schedule settles on a live leader, and a seed replays", () => {
    fc.assert(
      fc.property(schedules, (schedule) => {
        const report = run("eager", 2, "1:{} 2:{} 1:{} crash(1) | 2:{1}", schedule);
        expect(report.settled.leader).toBe(2);
        expect(run("eager", 2, report.trace, schedule)).toEqual(report);
      }),
      { seed: 4, numRuns: 10 },
    );
  });

  test("all schedules are explored", () => {
    const rotating = algorithm("rotating", 2);
    const trace = (text) => parseTrace(text, rotating.detector);
    // Before the output, then its send, delivery and leader in every order that has the send first.
    expect(reportExploration(rotating, trace("| 1:{} 2:{}"), 1, {})).toMatchObject({
      states: 6,
      depth: 4,
      observations: 2,
    });
    // Each of two outputs alone, and the two in sequence or side by side.
    const graphs = new Set(extractionSteps(rotating, trace("1:{} 2:{}")).flatMap((moment) => moment.graphs));
    expect([...graphs].map(({ vertices, edges }) => [vertices.length, edges.length]).sort()).toEqual([
      [0, 0],
      [1, 0],
      [1, 0],
      [2, 0],
      [2, 1],
    ]);
  });
});

describe("ioacheck extract", () => {
  const extract = (file, trace, ...more) =>
    runInProcess(["extract", `models/consensus/${file}.ioa`, "--trace", trace, ...more]);

  test("tells when the leaders settled, and fails if that is on a crashed one", async () => {
    const good = await extract("eager", PSEUDO);
    expect(good).toMatchObject({ code: 0, stderr: "" });
    expect(good.stdout).toContain("From time 13 on, every live location elects 2, which is live.");
    const bad = await extract("system-c", SYSTEM_C, "--reading", "printed", "--json");
    expect(bad.code).toBe(1);
    expect(JSON.parse(bad.stdout)).toMatchObject({ version: 1, live: [2], settled: { leader: 1 } });
  });

  test.each([
    ["1:{} 2:{}", [], 2, "location 1 neither crashes nor gets outputs for ever"],
    ["crash(1) | 1:{} 2:{}", [], 2, "gets an output after it crashes"],
    ["| 1:{} 2:{}", ["--outputs", "3"], 2, "--outputs needs"],
    ["crash(1) | 2:{}", [], 0, "Strong does not allow this trace"],
    ["1:{} crash(1) crash(2)", [], 0, "more than f = 1"],
  ])("explains what is amiss with %s %j", async (trace, more, code, message) => {
    const outcome = await extract("eager", trace, ...more);
    expect(outcome.stderr).toContain(message);
    expect(outcome.code).toBe(code);
  });

  test("a limit gives unknown", async () => {
    const { code, stdout } = await extract("eager", "| 1:{} 2:{}", "--all-schedules", "--max-states", "100");
    expect(stdout).toContain("unknown");
    expect(code).toBe(3);
  });
});

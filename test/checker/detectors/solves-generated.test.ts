import fc from "fast-check";
import { expect, test } from "vitest";
import { checkSolves } from "../../../checker/detectors/solves.js";
import { fairRuns, isFair, prefixes, span, tableRun, tableSystem } from "../temporal/support/tables.js";

// Two locations with two outputs each, the two crashes, and an internal step.
const outputs = [0, 1, 2, 3].map((action) => ({ action, location: 1 + (action >> 1), values: [action & 1] }));
const CRASH = 4;
const alphabet = [
  ...outputs.map(({ location, values }) => ({ name: "fd", args: [...values, location] })),
  { name: "crash", args: [1] },
  { name: "crash", args: [2] },
  { name: "think", args: [] },
];
const kinds = [...Array(6).fill("output"), "internal"];
const STEPS = 5;

/** States are a phase and a mask of crashed locations, so that most tables have valid traces. */
const tables = fc
  .record({
    moves: fc.array(fc.tuple(fc.nat(1), fc.constantFrom(0, 1, 2, 3, 6), fc.nat(1), fc.nat(4)), { maxLength: 4 }),
    crashes: fc.subarray([1, 2]),
    strong: fc.boolean(),
    extra: fc.subarray([0, 1, 2, 3, 6], { maxLength: 2 }),
    flaw: fc.nat(11),
  })
  .map(({ moves, crashes, strong, extra, flaw }) => {
    const steady = [0, 1].flatMap((phase) => [0, 2].map((action) => [phase, action, phase, 4]));
    const edges = new Map();
    const add = (from, action, to) => edges.set(`${from} ${action} ${to}`, { from, action, to });
    for (const down of [0, 1, 2, 3]) {
      for (const [from, action, to, only] of [...steady.slice(flaw === 0 ? 1 : 0), ...moves]) {
        const isLate = action < CRASH && down & outputs[action].location && flaw !== 1;
        if (!isLate && (only > 2 || only === down)) add(4 * from + down, action, 4 * to + down);
      }
      for (const location of crashes.filter((each) => !(down & each))) {
        for (const phase of [0, 4]) add(phase + down, CRASH + location - 1, phase + (down | location));
      }
    }
    const tasks = [[0, 1], ...(flaw === 2 ? [] : [[2, 3]]), extra].map((actions) => ({ strong, actions }));
    return { starts: [0], edges: [...edges.values()], tasks, kinds };
  });

/** `allows` rejects what a hash of all that it reads says, so it has no structure to lean on, unless it is antitone. */
const detectors = fc
  .record({
    reads: fc.record({ outputs: fc.boolean(), recurring: fc.boolean(), crashed: fc.boolean(), before: fc.boolean() }),
    isAntitone: fc.boolean(),
    salt: fc.nat(1000),
  })
  .map(({ reads, isAntitone, salt }) => {
    const isBad = (odds, ...parts) =>
      [...JSON.stringify(parts)].reduce((hash, char) => (hash * 31 + char.charCodeAt(0) + salt) % 1009, salt) % odds ===
      0;
    const read = (name, events) => (reads[name] ? [...new Set(events)].sort((a, b) => a - b) : []);
    const mask = (members) => members.reduce((bits, member) => bits | (1 << member), 0);
    return {
      name: "D",
      n: 2,
      outputs,
      reads,
      antitone: { outputs: isAntitone, recurring: isAntitone },
      event: (output, crashed, before) =>
        output + (reads.crashed ? 4 * crashed : 0) + (reads.before ? 16 * mask(before) : 0),
      allows(live, all, recurring) {
        const [seen, again] = [read("outputs", all), read("recurring", recurring)];
        if (!isAntitone) return !isBad(13, live, seen, again);
        return !seen.some((a) => [...seen, ...again.map((b) => -1 - b)].some((b) => isBad(41, live, a, b)));
      },
    };
  });

function hasLateOutput(edges) {
  return edges.some(
    ({ action }, at) =>
      action < CRASH && edges.slice(0, at).some((earlier) => earlier.action === CRASH + (action >> 1)),
  );
}

function isTraceOf(detector, { edges, loop }) {
  const period = edges.slice(loop);
  const unrolled = [...edges, ...period];
  const actions = unrolled.map(({ action }) => action);
  const crashedBy = (at) => [0, 1].reduce((bits, i) => bits | (actions.slice(0, at).includes(CRASH + i) << i), 0);
  const live = 3 & ~crashedBy(actions.length);
  const starves = (location) => live & location && !period.some(({ action }) => outputs[action]?.location === location);
  if (hasLateOutput(unrolled) || [1, 2].some(starves)) return false;
  const earlier = (at) => actions.slice(0, at).filter((action) => action < CRASH);
  const events = actions.map((action, at) =>
    action < CRASH ? [detector.event(action, crashedBy(at), earlier(at))] : [],
  );
  return detector.allows(live, events.flat(), events.slice(edges.length).flat());
}

test("`solves` agrees with trying every short fair execution", () => {
  const endings = new Map();
  fc.assert(
    fc.property(tables, detectors, (table, detector) => {
      const system = tableSystem("A", table, alphabet);
      const result = checkSolves({ kind: "solves", subject: "A", name: "solves D", span, system, detector });
      const ending =
        result.counterexample?.summary.match(/after it crashes|finitely many|does not allow/)[0] ?? result.verdict;
      endings.set(ending, (endings.get(ending) ?? 0) + 1);
      if (result.verdict === "holds") {
        expect([...prefixes(table, 3)].some(({ edges }) => hasLateOutput(edges))).toBe(false);
        for (const run of fairRuns(table, STEPS)) if (!isTraceOf(detector, run)) throw new Error(JSON.stringify(run));
        return;
      }
      const run = tableRun(table, alphabet, result.counterexample.execution);
      expect(run.loop === null ? hasLateOutput(run.edges) : isFair(table, run) && !isTraceOf(detector, run)).toBe(true);
    }),
    { seed: 1, numRuns: 500 * Number(process.env.FUZZ_SCALE ?? 1) },
  );
  expect(endings.size).toBe(4);
  expect(Math.min(endings.get("holds"), endings.get("does not allow"))).toBeGreaterThan(100);
});

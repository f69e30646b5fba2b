import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { formatFailure } from "../../../checker/report/diagnostics.js";
import { formatValidation } from "../../../checker/report/replay.js";
import { readRecording } from "../../../checker/simulation/recording.js";
import { validate } from "../../../checker/simulation/validate.js";
import { InputError } from "../../../spec/diagnostic.js";
import { loadSpec } from "../../../spec/index.js";
import { decodeSource } from "../../../spec/syntax/source.js";
import { ADDER, VALUES } from "../cli/specs.js";

const TRACE = readFileSync(new URL("fixtures/version-1.itf.json", import.meta.url), "utf8");
const LOG = 'add(1)\nadd(20)\nsay("50% # done // é")\ntell(21)\n';
const PIECES = [
  ...'{}[](),:"\\\n-09%',
  "null",
  "1e999",
  "__proto__",
  '"#set"',
  '"#map"',
  '"#meta"',
  '"loop":',
  "\ud800",
];

/** A sample with a few parts cut out, and others put in. */
const damaged = (sample: string) =>
  fc
    .array(fc.tuple(fc.nat(sample.length), fc.nat(3), fc.constantFrom("", ...PIECES)), { maxLength: 3 })
    .map((edits) => edits.reduce((text, [at, cut, piece]) => text.slice(0, at) + piece + text.slice(at + cut), sample));

/** A valid trace with any JSON in the place of one of its parts. */
const grafted = fc.tuple(fc.nat(110), fc.jsonValue({ maxDepth: 2 })).map(([target, graft]) => {
  let part = 0;
  return JSON.stringify(JSON.parse(TRACE), (_, value) => (part++ === target ? graft : value));
});

test.each([
  ["damaged traces", VALUES, damaged(TRACE), ["holds", "refused", "violated"]],
  ["traces with grafts", VALUES, grafted, ["holds", "refused", "violated"]],
  ["damaged logs", ADDER, damaged(LOG), ["holds", "refused", "violated"]],
  ["random bytes", ADDER, fc.uint8Array({ maxLength: 40 }), ["refused"]],
])("%s get a verdict or a diagnostic", (_, text, inputs: fc.Arbitrary<string | Uint8Array>, expected) => {
  const spec = loadSpec("a.ioa", { text });
  const system = spec.system(spec.automata[0]);
  const outcomes = new Set<string>();
  const survives = fc.property(inputs, (input) => {
    try {
      const validation = validate(system, readRecording(decodeSource("input", Buffer.from(input))).script(system));
      expect(formatValidation(validation, true)).toContain(system.name);
      outcomes.add(validation.verdict);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      expect(formatFailure(error)).toMatch(/^(input:\d+:\d+: error: |error: input )/);
      outcomes.add("refused");
    }
  });
  fc.assert(survives, { seed: 6, numRuns: Number(process.env.FUZZ_RUNS ?? 1000) });
  expect([...outcomes]).toEqual(expect.arrayContaining(expected));
});

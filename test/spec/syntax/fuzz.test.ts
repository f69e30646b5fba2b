import { readFileSync } from "node:fs";
import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError } from "../../../spec/diagnostic.js";
import { decodeSource } from "../../../spec/syntax/source.js";
import {
  CONTEXTUAL_WORDS,
  FOREIGN_SYMBOLS,
  PASTED_SYMBOLS,
  RESERVED_WORDS,
  SYMBOLS,
} from "../../../spec/syntax/vocabulary.js";
import { load, meaning } from "../types/support.js";

const runs = (numRuns) => ({
  seed: Number(process.env.FUZZ_SEED ?? 8),
  numRuns: numRuns * Number(process.env.FUZZ_SCALE ?? 1),
});

const WORDS = [
  ...[...RESERVED_WORDS, ...CONTEXTUAL_WORDS, ...SYMBOLS, ...PASTED_SYMBOLS.keys(), ...FOREIGN_SYMBOLS.keys()],
  ...["x", "A", "Nat", "Set", "0", "1", '"s"', '"', "%", "\n", "tag", "embed", "constant", "empty", "quiescent"],
];

const MODELS = ["classic/alternating-bit", "classic/twophase", "consensus/eager", "std/system"].map((name) =>
  readFileSync(`models/${name}.ioa`, "utf8")
    .replace(/%.*/g, "")
    .match(/"[^"]*"|\\?\w+|[()[\]{},;]|[^\s\w()[\]{},;]+/g),
);

/** Loads, or is refused with errors that point into a text. */
function survives(text) {
  try {
    const program = load(text);
    // A term or a declaration that was dropped without an error would be a silent misreading.
    expect(meaning(program)).not.toContain('"name":"?"');
    expect(program.own.automata).toHaveLength(text.replace(/"[^"\n]*"|%.*/g, "").match(/\bautomaton\b/g)?.length ?? 0);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const { span, message, code } of error.diagnostics) {
      expect(message).not.toMatch(/undefined|\[object|NaN/);
      if (code !== "too-many-errors")
        expect(0 <= span.start && span.start <= span.end && span.end <= span.source.text.length).toBe(true);
    }
  }
}

test("any bytes", () => {
  const decodes = (bytes) => {
    try {
      return decodeSource("test.ioa", bytes).text;
    } catch (error) {
      expect(error).toBeInstanceOf(InputError);
      return "";
    }
  };
  fc.assert(
    fc.property(fc.uint8Array({ maxLength: 200 }), (bytes) => survives(decodes(bytes))),
    runs(150),
  );
  fc.assert(fc.property(fc.string({ unit: "binary", maxLength: 50 }), survives), runs(150));
});

test("any run of tokens", () => {
  const start = fc.constantFrom(
    "",
    "const c :=",
    "type T =",
    "automaton A signature internal a transitions internal a",
  );
  const words = fc.array(fc.constantFrom(...WORDS), { maxLength: 25 });
  fc.assert(
    fc.property(start, words, (first, rest) => survives([first, ...rest].join(" "))),
    runs(600),
  );
});

test("real specs with tokens dropped, added, copied and cut off", () => {
  const edit = fc.record({
    at: fc.noBias(fc.nat(9999)),
    remove: fc.constantFrom(0, 1, 1, 1, 2, 5, 9999),
    insert: fc.oneof(fc.constant(null), fc.constantFrom(...WORDS), fc.noBias(fc.nat(9999))),
  });
  const mutated = (model, edits) => {
    const tokens = [...model];
    for (const { at, remove, insert } of edits) {
      const added = insert === null ? [] : [typeof insert === "number" ? model[insert % model.length] : insert];
      tokens.splice(at % (tokens.length + 1), remove, ...added);
    }
    survives(tokens.join(" "));
  };
  fc.assert(
    fc.property(fc.constantFrom(...MODELS), fc.array(edit, { minLength: 1, maxLength: 3 }), mutated),
    runs(300),
  );
});

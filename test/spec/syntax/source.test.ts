import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { position } from "../../../spec/diagnostic.js";
import { decodeSource, readSource } from "../../../spec/syntax/source.js";
import { loadProgram } from "../../../spec/types/index.js";
import { scratch } from "../../support/cli.js";
import { diagnose, load, meaning, show } from "../types/support.js";

const r = String.raw;
const utf16 = (text) => Buffer.from(text, "utf16le");
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (c) => c.codePointAt(0)).buffer);

const ENCODINGS = {
  "UTF-8 with a mark": (text) => Buffer.from(`\uFEFF${text}`),
  "UTF-16LE": (text) => utf16(`\uFEFF${text}`),
  "UTF-16BE": (text) => utf16(`\uFEFF${text}`).swap16(),
  "UTF-16LE without a mark": utf16,
  "UTF-16BE without a mark": (text) => utf16(text).swap16(),
  "UTF-32LE": (text) => utf32(`\uFEFF${text}`),
  "UTF-32BE": (text) => utf32(`\uFEFF${text}`).swap32(),
};

const SYMBOLS = [
  ...[
    ["/\\", "∧"],
    ["\\/", "∨"],
    ["~=", "≠"],
    ["~>", "↝"],
    ["~", "¬"],
    ["<=>", "⇔"],
    ["=>", "⇒"],
    ["<=", "≤"],
    [">=", "≥"],
  ],
  ...[
    ["\\A", "∀"],
    ["\\E", "∃"],
    ["\\in", "∈"],
    ["\\notin", "∉"],
    ["\\U", "∪"],
    ["\\I", "∩"],
    ["\\subseteq", "⊆"],
  ],
  ...[
    ["|-", "⊢"],
    ["-|", "⊣"],
    ["{}", "∅"],
    [" - ", " − "],
    ["always", "□"],
    ["eventually", "◇"],
  ],
];
const pasted = (text) => SYMBOLS.reduce((changed, [ours, theirs]) => changed.replaceAll(ours, theirs), text);

const VARIANTS = {
  ...ENCODINGS,
  CRLF: (text) => text.replaceAll("\n", "\r\n"),
  CR: (text) => text.replaceAll("\n", "\r"),
  tabs: (text) => text.replace(/^ +/gm, "\t"),
  "no-break spaces": (text) => text.replaceAll(" ", "\u00A0"),
  "zero-width spaces": (text) => text.replaceAll(" ", " \u200B"),
  "one line": (text) => text.replace(/%.*/g, "").replaceAll("\n", " "),
  "a legacy code page in comments": (text) =>
    Buffer.from(text.replaceAll("\n", " % déjà vu \u0085 \u00C3\n"), "latin1"),
  "a final Ctrl-Z": (text) => `${text}\u001A`,
  "curly quotes": (text) => text.replace(/"(.*?)"/g, "“$1”"),
  "pasted symbols": pasted,
  "decomposed symbols": (text) => pasted(text).normalize("NFD"),
};

describe.each(["classic/alternating-bit", "classic/twophase", "consensus/rotating"])("%s saved with", (model) => {
  const clean = readFileSync(`models/${model}.ioa`, "utf8");
  test.each(Object.keys(VARIANTS))("%s means the same", (variant) => {
    const path = join(scratch({ "spec.ioa": VARIANTS[variant](clean) }), "spec.ioa");
    expect(meaning(loadProgram(path))).toBe(meaning(load(clean)));
  });
});

test("every pasted symbol means its ASCII form", () => {
  const text = r`const s := {1} const q: Seq[Int] := {}
    const p := \A x \in s \U s \I {}: \E y \in s: (x ~= y \/ ~(x <= y /\ x >= y - 1)) <=> x \notin s => s \subseteq s /\ q |- 1 = 1 -| q`;
  expect(pasted(text)).not.toMatch(/[\\~|]/);
  expect(meaning(load(pasted(text)))).toBe(meaning(load(text)));
});

test.each(Object.keys(ENCODINGS))("%s decodes short and non-ASCII text", (encoding) => {
  for (const text of ["a", "ab", "größe ∧ 𝒩 := 1\r\n"]) {
    expect(decodeSource("x", ENCODINGS[encoding](text)).text).toBe(text);
  }
});

test("names may be in any script, composed or not", () => {
  const { constants } = load(`const größe := 1 const 状態 := ${"größe".normalize("NFD")} const x₁ := 状態 + 1`);
  expect(constants.map(({ name, value }) => `${name} ${show(value)}`)).toEqual([
    "größe 1",
    "状態 größe",
    "x₁ (add 状態 1)",
  ]);
});

test("a legacy code page outside a comment is refused where it stands", () => {
  const folder = scratch({ "a.ioa": Buffer.from('% é\r\nconst s := "é"\r\nconst gré := 1', "latin1") });
  const found = diagnose(() => loadProgram(join(folder, "a.ioa")));
  expect(found.map(({ code, span }) => [code, position(span).line, position(span).column])).toEqual([
    ["bad-encoding", 2, 12],
    ["bad-encoding", 3, 9],
  ]);
});

test("what cannot be read is refused with the reason", () => {
  const folder = scratch({
    binary: Uint8Array.of(0x7f, 69, 76, 70, 2, 1, 1, 0, 0, 0, 0, 0, 3),
    big: "x".repeat(2 ** 20 + 1),
    empty: "",
  });
  expect(() => readSource(join(folder, "none"))).toThrow("there is no such file");
  expect(() => readSource(folder)).toThrow("it is a folder");
  expect(() => readSource(join(folder, "binary"))).toThrow("not a text file");
  expect(() => readSource(join(folder, "big"), 2 ** 20)).toThrow("larger than the limit of 1 MiB");
  expect(readSource(join(folder, "empty")).text).toBe("");
});

import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { beforeAll, expect, test } from "vitest";
import oniguruma from "vscode-oniguruma";
import textmate from "vscode-textmate";
import { Reporter } from "../../../spec/syntax/reporter.js";
import { scan } from "../../../spec/syntax/scanner.js";
import { Word } from "../../../spec/syntax/tokens.js";
import { LOGIC_OPERATORS, RESERVED_WORDS, TYPE_OPERATORS } from "../../../spec/syntax/vocabulary.js";
import { BUILT_IN_TYPES } from "../../../spec/types/annotations.js";
import { BUILT_INS } from "../../../spec/types/operators.js";

const FOLDER = "spec/editor/vscode";
const read = (name) => readFileSync(join(FOLDER, name), "utf8");
const manifest = JSON.parse(read("package.json"));

let grammar: textmate.IGrammar;

beforeAll(async () => {
  await oniguruma.loadWASM(readFileSync(createRequire(import.meta.url).resolve("vscode-oniguruma/release/onig.wasm")));
  const [{ scopeName, path }] = manifest.contributes.grammars;
  const registry = new textmate.Registry({
    onigLib: Promise.resolve({
      createOnigScanner: oniguruma.createOnigScanner,
      createOnigString: oniguruma.createOnigString,
    }),
    loadGrammar: async () => textmate.parseRawGrammar(read(path), path),
  });
  grammar = await registry.loadGrammar(scopeName);
});

function scopeAt(line, offset) {
  const { tokens } = grammar.tokenizeLine(line, textmate.INITIAL);
  return tokens.find(({ endIndex }) => offset < endIndex).scopes.at(-1);
}

test.each([
  ["x := 1 % ‸if", "comment.line.percentage"],
  ['"100% ‸if"', "string.quoted.double"],
  ['"a‸\\"b"', "constant.character.escape"],
  ["automaton ‸Größe(i: Loc)", "entity.name.type"],
  ["let ‸after(i: Loc): Nat = 1", "entity.name.function"],
  ["output ‸send(m, i, j)", "entity.name.function"],
  ["invariant ‸Safe of A: true", "entity.name.function"],
  ["type T = ‸union of a, b", "keyword.other"],
  ["‸detector Omega", "storage.type"],
  ["  ‸allows live ~= {}", "keyword.other"],
  ["algorithm A = P ‸using Omega where n > 1", "keyword.other"],
  ["A ‸implements B", "keyword.other"],
  ["forward simulation from A ‸to B: true", "keyword.other"],
  ["X: A renaming a to b, c ‸to d", "keyword.other"],
  ["tasks ‸strong {a}", "keyword.other"],
  ["x ‸∈ s", "keyword.operator"],
  ["1..‸10", "constant.numeric"],
  ["pre ‸union = 1", "source"],
  ["send(from, ‸to)", "source"],
  ["‸size := 1", "source"],
  ["‸iffy := x1", "source"],
  ["iffy := x‸1", "source"],
])("%s is %s", (marked, scope) => {
  expect(scopeAt(marked.replace("‸", ""), marked.indexOf("‸"))).toBe(`${scope}.ioa`);
});

test("the grammar knows every reserved word, operator and built-in", () => {
  const words = [...RESERVED_WORDS, ...LOGIC_OPERATORS, ...TYPE_OPERATORS, ...BUILT_IN_TYPES, ...BUILT_INS.keys()];
  const unknown = words.filter((word) => {
    const [first] = grammar.tokenizeLine(`${word}(`, textmate.INITIAL).tokens;
    return first.endIndex !== word.length || first.scopes.length === 1;
  });
  expect(unknown).toEqual([]);
});

test("in the standard library, it agrees with the scanner on what is a keyword", () => {
  for (const name of readdirSync("models/std").filter((file) => file.endsWith(".ioa"))) {
    for (const text of readFileSync(join("models/std", name), "utf8").split("\n")) {
      for (const { image, startOffset, tokenType } of scan({ name, text }, new Reporter())) {
        const isKeyword = /^(keyword|storage|constant\.language)/.test(scopeAt(text, startOffset));
        if (tokenType === Word || RESERVED_WORDS.includes(image))
          expect([text, image, isKeyword]).toEqual([text, image, tokenType !== Word]);
      }
    }
  }
});

test("the extension starts the configured executable as a server, and stops it", async () => {
  const calls = [];
  const { properties } = manifest.contributes.configuration;
  class LanguageClient {
    constructor(_id, _name, { command, args }, { documentSelector }) {
      calls.push(`${command} ${args} for ${documentSelector[0].language}`);
    }
    start = async () => calls.push("start");
    stop = async () => calls.push("stop");
  }
  const workspace = {
    getConfiguration: (section) => ({ get: (key) => properties[`${section}.${key}`].default }),
    createFileSystemWatcher: () => ({}),
  };
  const modules = { vscode: { workspace }, "vscode-languageclient/node": { LanguageClient } };
  const exports = {};
  runInNewContext(read(manifest.main), { exports, require: (name) => modules[name], process: { platform: "linux" } });
  await exports.activate();
  await exports.deactivate();
  const [language] = manifest.contributes.languages;
  expect(calls).toEqual([`ioacheck lsp for ${language.id}`, "start", "stop"]);
  expect(existsSync(join(FOLDER, language.configuration))).toBe(true);
});

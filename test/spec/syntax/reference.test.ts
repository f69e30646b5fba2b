import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import * as compiler from "../../../spec/compile/limits.js";
import { limits } from "../../../spec/syntax/limits.js";
import { PASTED_SYMBOLS, RESERVED_WORDS } from "../../../spec/syntax/vocabulary.js";
import { BUILT_INS } from "../../../spec/types/operators.js";

const page = readFileSync("docs/language.md", "utf8");

test("the reference lists the reserved words and every built-in", () => {
  const [, listed] = /are reserved:\s+```text\n([^`]*)/.exec(page);
  expect(listed.trim().split(/\s+/)).toEqual(RESERVED_WORDS.toSorted());
  expect([...BUILT_INS.keys()].filter((name) => !new RegExp(`\`${name}[(\`]`).test(page))).toEqual([]);
});

test("the reference gives pasted symbols their meaning", () => {
  const pairs = [...page.matchAll(/\| ([^\x20-\x7e\n]) \| `(.*?)`/g)].map(([, symbol, text]) => [
    symbol,
    text.replaceAll("\\|", "|"),
  ]);
  expect(pairs.length).toBeGreaterThan(20);
  expect(pairs).toEqual(pairs.map(([symbol]) => [symbol, PASTED_SYMBOLS.get(symbol)]));
});

test("the reference states the limits in force", () => {
  const section = page.slice(page.indexOf("## Limits"));
  const stated = [...section.matchAll(/\| ([\d,]+)( MiB)? \|$/gm)].map(
    ([, digits, unit]) => Number(digits.replaceAll(",", "")) * (unit ? 2 ** 20 : 1),
  );
  const { errors, ...refused } = limits;
  const inForce = [...Object.values(refused), ...Object.values(compiler).filter((value) => typeof value === "number")];
  expect(stated.toSorted()).toEqual(inForce.toSorted());
  expect(section).toContain(`first ${errors} errors`);
});

import { describe, expect, test } from "vitest";
import { changes } from "../../../checker/report/changes.js";
import { formatDiagnostic, formatExcerpt } from "../../../checker/report/diagnostics.js";
import { harmless } from "../../../checker/report/style.js";
import { formatNumber, formatTable } from "../../../checker/report/text.js";
import type { Value } from "../../../spec/value.js";

const spanOf = (text: string, part: string) => {
  const start = text.indexOf(part);
  return { source: { name: "a.ioa", text }, start, end: start + part.length };
};

describe("diagnostics", () => {
  test("have a position, the line, carets and help", () => {
    const span = spanOf("% one\r\nx := yy + 1\r\n", "yy");
    expect(
      formatDiagnostic({ severity: "error", code: "c", message: "no yy", span, help: "write y" }).split("\n"),
    ).toEqual(["a.ioa:2:6: error: no yy", " 2 | x := yy + 1", "   |      ^^", "   = help: write y"]);
  });

  test.each([
    ["a tab", "\tbad", 4],
    ["wide characters", "状態 bad", 5],
    ["a combining mark", "e\u0301 bad", 2],
    ["a character beyond 16 bits", "𝑥 bad", 2],
    ["a control character", "\u0007bad", 6],
  ])("keep the carets in place after %s", (_, text, column) => {
    expect(formatExcerpt(spanOf(text, "bad")).split("\n")[1]).toBe(`   | ${" ".repeat(column)}^^^`);
  });

  test("mark the first line of a long span, and the end of a file", () => {
    expect(formatExcerpt(spanOf("a b\nc", "b\nc"))).toBe(" 1 | a b\n   |   ^");
    expect(formatExcerpt({ source: { name: "a", text: "ab" }, start: 2, end: 2 })).toBe(" 1 | ab\n   |   ^");
  });

  test("show a window of a very long line", () => {
    const [line, carets] = formatExcerpt(spanOf(`${"x".repeat(9999)}bad${"y".repeat(9999)}`, "bad")).split("\n");
    expect(line).toMatch(/^ 1 \| \.\.\.x{100}bady{97}\.\.\.$/);
    expect(carets.indexOf("^^^")).toBe(line.indexOf("bad"));
  });
});

test("control characters are spelt out, and other text is kept", () => {
  expect(harmless("\u001b[2J\r\u009b\u202e é∧\n\t")).toBe("\\u001b[2J\\u000d\\u009b\\u202e é∧\n\t");
});

test("tables align by display width", () => {
  const rows = [
    ["状態", formatNumber(1234567)],
    ["x", "5"],
  ];
  expect(formatTable(rows, { header: ["name", "n"], right: [1] })).toBe(
    "name          n\n状態  1,234,567\nx             5",
  );
});

test("a change names the element or field that changed", () => {
  const cell = (bit: boolean): Value => ({ kind: "tuple", fields: Object.entries({ id: 7, bit }) });
  const row = (...bits: boolean[]): Value => ({ kind: "array", entries: bits.map((bit, index) => [index, cell(bit)]) });
  const before = Object.entries({ same: 1, "P[1].row": row(false, false) });
  const after = Object.entries({ same: 1, "P[1].row": row(false, true) });
  expect(changes(before, after)).toEqual([{ path: "P[1].row[1].bit", before: false, after: true }]);
});

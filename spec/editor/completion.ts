// What may be typed at a point. The word there is replaced by one that no one declares, and the type checker is asked
// what it would have accepted instead.

import { type CompletionItem, CompletionItemKind } from "vscode-languageserver";
import { CONTEXTUAL_WORDS, RESERVED_WORDS } from "../syntax/vocabulary.js";
import type { NameKind } from "../types/context.js";
import { standardImports } from "../types/modules.js";
import { BUILT_INS } from "../types/operators.js";
import { Analysis, type Gap, type OpenFiles } from "./analysis.js";

const PLACEHOLDER = "ǂplaceholder";

/** What a half-written line may lack before it parses. */
const ENDINGS = ["", " := 0", ")", "]", "}", ": true", " then ǂ := 0 fi", " := 0 fi"];

const KINDS: Readonly<Record<NameKind, CompletionItemKind>> = {
  name: CompletionItemKind.Variable,
  variable: CompletionItemKind.Variable,
  function: CompletionItemKind.Function,
  type: CompletionItemKind.Struct,
  automaton: CompletionItemKind.Class,
  component: CompletionItemKind.Module,
  detector: CompletionItemKind.Interface,
  algorithm: CompletionItemKind.Class,
  action: CompletionItemKind.Event,
  field: CompletionItemKind.Field,
  case: CompletionItemKind.EnumMember,
};

const KEYWORDS: readonly CompletionItem[] = [...RESERVED_WORDS, ...CONTEXTUAL_WORDS].map((label) => ({
  label,
  kind: CompletionItemKind.Keyword,
}));

function findGap(path: string, open: OpenFiles, before: string, after: string): Gap | undefined {
  for (const ending of ENDINGS) {
    const text = before + PLACEHOLDER + ending + after;
    const gap = new Analysis(path, new Map(open).set(path, text)).gapAt(before.length + 1);
    if (gap) return gap;
  }
  return undefined;
}

/** `start` is where the text that an item replaces begins. */
export function complete(
  path: string,
  open: OpenFiles,
  offset: number,
): { start: number; items: readonly CompletionItem[] } {
  const text = open.get(path) ?? "";
  const line =
    text
      .slice(0, offset)
      .split(/[\r\n]/)
      .at(-1) ?? "";
  const importing = /\bimport\s*"([^"]*)$/.exec(line);
  if (importing) {
    const items = standardImports().map((label) => ({ label, kind: CompletionItemKind.File }));
    return { start: offset - importing[1].length, items };
  }
  if (/["%]/.test(line.replace(/"(?:[^"\\]|\\.)*"/g, "")) || line.endsWith("..")) return { start: offset, items: [] };
  const start = offset - (line.split(/\P{ID_Continue}/u).at(-1)?.length ?? 0);
  const gap = findGap(path, open, text.slice(0, start), text.slice(offset).replace(/^\p{ID_Continue}+/u, ""));
  if (gap === undefined) return { start, items: text[start - 1] === "." ? [] : KEYWORDS };
  const isTerm = gap.kind === "name" || gap.kind === "function";
  const items = [...new Set(gap.candidates())].map((label) =>
    isTerm && BUILT_INS.has(label)
      ? { label, kind: KINDS.function, detail: BUILT_INS.get(label) }
      : { label, kind: KINDS[gap.kind] },
  );
  return { start, items: isTerm ? [...items, ...KEYWORDS] : items };
}

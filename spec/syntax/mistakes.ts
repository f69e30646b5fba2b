// Turns a token that the grammar did not expect into a message that gives the fix.

import type { IToken } from "chevrotain";
import type { Diagnostic, Source } from "../diagnostic.js";
import { nearest } from "./nearest.js";
import { End, isWord, spanOf } from "./tokens.js";
import { CONTEXTUAL_WORDS, RESERVED_WORDS } from "./vocabulary.js";

export interface Mistake {
  readonly source: Source;
  /** Such as "a term" or "`fi`". */
  readonly expected: string;
  readonly before: IToken;
  readonly found: IToken;
  readonly after: IToken;
  /** What the grammar would advise, if the tokens suggest nothing better. */
  readonly help?: string;
}

function byWord(table: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(table).flatMap(([words, text]) => words.split(" ").map((word) => [word, text])));
}

const UNSUPPORTED = byWord({
  "uses axioms trait assumes includes introduces asserts":
    "Larch traits are not supported: declare types with `type` and functions with `let`",
  "vocabulary imports": "Tempo's vocabularies are not supported: declare types with `type` and functions with `let`",
  "trajectories trajdef evolve urgent": "Tempo's trajectories are not supported: automata here have no time",
  backward: "backward simulations are not supported: `A implements B` checks trace inclusion without a relation",
  "so ensuring": "effects given by a predicate are not supported: write `x := choose v: T where p`",
  schedule: "schedules are not supported: the checker explores every schedule",
});

const HABITS = byWord({
  "and AND": "write `/\\` for “and”",
  "or OR": "write `\\/` for “or”",
  implies: "write `=>` for “implies”",
  iff: "write `<=>` for “if and only if”",
  "mod div": "this is a function: write `mod(a, b)` or `div(a, b)`",
  "elif elsif": "write `elseif`",
  "end endif endfor done": "an `if` statement ends with `fi`, a `for` loop with `od`, and nothing else needs closing",
  "precondition Precondition requires guard": "a precondition starts with `pre`",
  "effect Effect effects": "an effect starts with `eff`",
  "var variables": "state variables are listed after `states`, as `x: T := value`",
  "def function fun": "define a function as `let f(x: T): U = term`",
  "enum struct record": "write `type T = enumeration of a, b` or `type T = tuple of a: A, b: B`",
});

/** These parse as names, so the error comes one token later. */
const HABITS_BEFORE = new Map([
  ...byWord({
    "not NOT": "write `~` for “not”, and `\\notin` for “not in”",
    "forall exists": "write `\\A x \\in S: p` or `\\E x \\in S: p`",
    "skip pass": "an action that changes nothing needs no `eff`",
    while: "the only loop is `for x: T in set do ... od`",
    return: "a function's body is one term, with no `return`",
  }),
  ...[...HABITS].filter(([, help]) => /`(?:fi|pre|eff|let|type|elseif)\b/.test(help)),
]);

function advise({ expected, before, found, after, help }: Mistake): string | undefined {
  const wants = (text: string): boolean => expected.includes(`\`${text}\``);
  const { image } = found;
  if (image === "=" && wants(":=")) return "write `:=` to give a value; `=` compares";
  if (image === ":=" && wants("=")) return "write `=` here";
  if (image === ":=" && wants("eff")) return "a precondition compares with `=`; assignments go after `eff`";
  if (image === ":" && RESERVED_WORDS.includes(before.image) && expected !== "a name")
    return `no colon follows \`${before.image}\``;
  if (image === "in" && !wants("in") && expected !== "a name") return "write `\\in` for membership";
  if (image === "{" && (wants("then") || wants("do"))) return "write `if p then ... fi` and `for x: T do ... od`";
  if (image === "]" && before.image === "[") return "an empty sequence is `{}`, and the temporal operator is `always`";
  if (image === "choose") return "`choose` stands only directly after `:=`";
  if (image === "fi" && wants("else")) return "an `if` that gives a value needs an `else`, and takes no `fi`";
  if (isWord(found) && HABITS.has(image)) return HABITS.get(image);
  if (isWord(before) && HABITS_BEFORE.has(before.image)) return HABITS_BEFORE.get(before.image);
  if (isWord(found) && image === "not") return HABITS_BEFORE.get(image);
  const usedAsName = expected === "a name" || [":", ":=", ",", ")", "="].includes(after.image);
  if (RESERVED_WORDS.includes(image) && usedAsName) return `\`${image}\` is a reserved word: choose another name`;
  const keyword = isWord(found) ? nearest(image, [...RESERVED_WORDS, ...CONTEXTUAL_WORDS]) : undefined;
  const plausible = keyword !== undefined && (wants(keyword) || (image.length > 5 && after.image !== ":="));
  return plausible ? `did you mean \`${keyword}\`?` : help;
}

export function explainMistake(mistake: Mistake): Diagnostic {
  const { source, expected, before, found } = mistake;
  for (const word of [found, before]) {
    const [message, ...help] = UNSUPPORTED.get(word.image)?.split(": ") ?? [];
    if (message === undefined) continue;
    return { severity: "error", code: "unsupported", message, span: spanOf(source, word), help: help.join(": ") };
  }
  const span = spanOf(source, found);
  const seen = found.tokenType === End ? "nothing more" : `\`${source.text.slice(span.start, span.end)}\``;
  const message = `expected ${expected}, found ${seen}`;
  return { severity: "error", code: "syntax", message, span, help: advise(mistake) };
}

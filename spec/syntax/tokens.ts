import { createToken, type IToken, type TokenType } from "chevrotain";
import type { Source, Span } from "../diagnostic.js";
import { CONTEXTUAL_WORDS, LOGIC_OPERATORS, RESERVED_WORDS, SYMBOLS, TYPE_OPERATORS } from "./vocabulary.js";

export const Word = createToken({ name: "Word", label: "a name" });
export const Integer = createToken({ name: "Integer", label: "a number" });
export const Text = createToken({ name: "Text", label: "a string" });
/** Closes each declaration. */
export const End = createToken({ name: "End", label: "the end" });
/** Stands where the scanner has already reported an error. */
export const Invalid = createToken({ name: "Invalid" });

export const Infix = createToken({ name: "Infix" });
/** The operators that may stand in a type without brackets. */
export const TypeInfix = createToken({ name: "TypeInfix", categories: [Infix] });
export const Prefix = createToken({ name: "Prefix" });
export const Kind = createToken({ name: "Kind", label: "`input`, `output` or `internal`" });
export const Claim = createToken({ name: "Claim" });
export const Quantifier = createToken({ name: "Quantifier" });
export const Truth = createToken({ name: "Truth" });

export const Separator = createToken({ name: "Separator" });

const CATEGORIES: readonly (readonly [TokenType, readonly string[]])[] = [
  [Word, CONTEXTUAL_WORDS],
  [Infix, LOGIC_OPERATORS],
  [TypeInfix, TYPE_OPERATORS],
  [Prefix, ["~", "-", "always", "eventually"]],
  [Kind, ["input", "output", "internal"]],
  [Claim, ["invariant", "reachable", "property", "constraint"]],
  [Quantifier, ["\\A", "\\E"]],
  [Truth, ["true", "false"]],
  [Separator, [",", ";"]],
];

export const FIXED_TOKENS: ReadonlyMap<string, TokenType> = new Map(
  [...RESERVED_WORDS, ...CONTEXTUAL_WORDS, ...SYMBOLS].map((text) => {
    const categories = CATEGORIES.filter(([, members]) => members.includes(text)).map(([category]) => category);
    return [text, createToken({ name: `\`${text}\``, categories })];
  }),
);

export const ALL_TOKENS: TokenType[] = [
  ...[Integer, Text, End, Invalid],
  ...CATEGORIES.map(([category]) => category),
  ...FIXED_TOKENS.values(),
];

/** The type of a keyword or a symbol. */
export function token(text: string): TokenType {
  const type = FIXED_TOKENS.get(text);
  if (type === undefined) throw new Error(`${text} is not a token`);
  return type;
}

/** `image` is the standard spelling, whatever was typed, and `payload` is the value of a literal. */
export interface Token extends IToken {
  /** Just past the token. */
  readonly endOffset: number;
}

export function makeToken(type: TokenType, image: string, start: number, end: number, payload?: unknown): Token {
  return { tokenType: type, tokenTypeIdx: type.tokenTypeIdx ?? 0, image, startOffset: start, endOffset: end, payload };
}

export function isWord(candidate: IToken | undefined): boolean {
  return candidate !== undefined && (candidate.tokenType === Word || CONTEXTUAL_WORDS.includes(candidate.image));
}

export function spanOf(source: Source, first: IToken, last: IToken = first): Span {
  return { source, start: first.startOffset, end: last.endOffset ?? first.startOffset };
}

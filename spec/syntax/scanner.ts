// Text to tokens. Chevrotain's own lexer cannot match Unicode classes, and takes longer to build than this takes to run.

import type { Source, Span } from "../diagnostic.js";
import type { Reporter } from "./reporter.js";
import { FIXED_TOKENS, Integer, Invalid, makeToken, Text, type Token, token, Word } from "./tokens.js";
import { FOREIGN_SYMBOLS, PASTED_SYMBOLS, SYMBOLS } from "./vocabulary.js";

const UPDATES = ["+=", "-=", "*=", "++"];

const PUNCTUATION = [...SYMBOLS, ...FOREIGN_SYMBOLS.keys(), ...UPDATES]
  .filter((symbol) => !/\w/.test(symbol))
  .sort((a, b) => b.length - a.length)
  .map((symbol) => symbol.replace(/[\\^$.*+?()[\]{}|/]/g, "\\$&"));

/** The groups are those that `run` names, in that order. */
const LEXEME = new RegExp(
  [
    /([\s\p{Cf}\u0085\cZ]+)/u,
    /(%[^\r\n]*)/u,
    /((?:\/\/|#|\\\*|--(?=[ -]))[^\r\n]*|\/\*[\s\S]*?(?:\*\/|$)|\(\*[\s\S]*?(?:\*\)|$))/u,
    /([\p{ID_Start}_][\p{ID_Continue}₀-₉]*)/u,
    /(\d\w*(?:\.\d+)?)/u,
    /(["“„”])/u,
    /\\[A-Za-z]+|[=∈]\u0338|\p{Cc}\[[\d;]*m/u,
  ]
    .map(({ source }) => source)
    .concat(PUNCTUATION, "[^]")
    .join("|"),
  "uy",
);

const STRAY_HELP: ReadonlyMap<string, string> = new Map([
  ["/", "write `div(a, b)` to divide"],
  ["|", "write `\\/` for “or”, and `{x \\in S where p}` for a comprehension"],
  ["'", 'strings take double quotes, "like this", and a variable gets its next value by `x := ...`'],
  ["?", "write `if p then a else b`"],
  ["^", "there is no power operator: define one with a recursive `let`"],
  ["⊥", "write `nil`, a value of the type `Null[T]`"],
  ["⊇", "swap the operands and write `\\subseteq`"],
  ["⊃", "swap the operands and write `\\subset`"],
  ...UPDATES.map((update): [string, string] => [update, `write the assignment out: \`x := x ${update[0]} 1\``]),
]);

export function scan(source: Source, reporter: Reporter): Token[] {
  return new Scanner(source, reporter).run();
}

class Scanner {
  private readonly tokens: Token[] = [];
  private start = 0;
  private end = 0;

  constructor(
    private readonly source: Source,
    private readonly reporter: Reporter,
  ) {}

  run(): Token[] {
    const { text } = this.source;
    while (this.end < text.length && !this.reporter.full) {
      this.start = LEXEME.lastIndex = this.end;
      const [lexeme, blank, comment, foreignComment, word, number, quote] = LEXEME.exec(text) as RegExpExecArray;
      this.end += lexeme.length;
      if (blank) continue;
      if (comment) this.comment(lexeme);
      else if (foreignComment) this.foreignComment(lexeme);
      else if (word) this.word(lexeme.normalize());
      else if (number) this.number(lexeme);
      else if (quote) this.string(lexeme);
      else this.symbol(lexeme.normalize());
    }
    return this.tokens;
  }

  private get span(): Span {
    return { source: this.source, start: this.start, end: this.end };
  }

  private push(type: Token["tokenType"], image: string, payload?: unknown): void {
    this.tokens.push(makeToken(type, image, this.start, this.end, payload));
  }

  private invalid(code: string, message: string, help?: string): void {
    this.reporter.error(code, message, this.span, help);
    this.push(Invalid, "");
  }

  /** `x := y % 2` parses, and means something else than its author thinks. */
  private comment(text: string): void {
    const last = this.tokens.at(-1);
    if (last === undefined || !/^ ?$/.test(this.source.text.slice(last.endOffset, this.start))) return;
    if (!/[\w)\]]$/.test(last.image) || !/^% ?(?:\d+|[a-zA-Z])(?:\s*$|\s*[;)]| (?:~?=|fi\b))/.test(text)) return;
    const message = "`%` starts a comment, so the rest of this line is ignored";
    this.reporter.warning("comment-as-operator", message, this.span, "write `mod(a, b)` for a remainder");
  }

  private foreignComment(text: string): void {
    const mark = text[0] === "#" ? "#" : text.slice(0, 2);
    const span = { ...this.span, end: this.start + mark.length };
    const help = `comments start with \`%\` and run to the end of the line${mark === "#" ? "; “not equal” is `~=`" : ""}`;
    this.reporter.error("foreign-syntax", `\`${mark}\` does not start a comment`, span, help);
  }

  private word(text: string): void {
    this.push(FIXED_TOKENS.get(text) ?? Word, text);
  }

  private number(text: string): void {
    if (!/^\d+$/.test(text)) {
      const help = "numbers are whole and decimal, and a name cannot start with a digit";
      this.invalid("bad-number", `\`${text}\` is not a number`, help);
    } else if (!Number.isSafeInteger(Number(text))) {
      this.invalid("bad-number", "this number is too large", `the largest integer is ${Number.MAX_SAFE_INTEGER}`);
    } else this.push(Integer, text, Number(text));
  }

  private string(opening: string): void {
    const { text } = this.source;
    const closing = opening === '"' ? '"' : '"“”';
    let at = this.end;
    const inLine = (): boolean => at < text.length && text[at] !== "\n" && text[at] !== "\r";
    for (let escaped = false; inLine() && (escaped || !closing.includes(text[at])); at++) {
      escaped = !escaped && text[at] === "\\";
    }
    const body = text.slice(this.end, at);
    this.end = inLine() ? at + 1 : at;
    if (!inLine()) this.invalid("bad-string", "this string is not closed", 'end it with `"` on the same line');
    else if (body.includes("\uFFFD")) this.notUnicode();
    else {
      try {
        this.push(Text, `"${body}"`, JSON.parse(`"${body.replaceAll("\t", "\\t")}"`));
      } catch {
        const help = "the escapes are JSON's: \\\" \\\\ \\/ \\b \\f \\n \\r \\t and \\u0000";
        this.invalid("bad-string", "this string has an unknown escape or a control character", help);
      }
    }
  }

  private notUnicode(): void {
    const help = "save the file as UTF-8; another encoding is tolerated only in comments";
    this.invalid("bad-encoding", "this text is not valid UTF-8", help);
  }

  private symbol(text: string): void {
    const ours = FOREIGN_SYMBOLS.get(text);
    if (ours !== undefined) {
      const help = `write \`${ours}\`${text === "<>" ? ", or `eventually` for the temporal operator" : ""}`;
      this.reporter.error("foreign-syntax", `\`${text}\` is not an operator of this language`, this.span, help);
    }
    const standard = ours ?? PASTED_SYMBOLS.get(text) ?? text;
    if (standard === "{}") for (const brace of standard) this.push(token(brace), brace);
    else if (FIXED_TOKENS.has(standard)) this.push(token(standard), standard);
    else if (text === "\uFFFD") this.notUnicode();
    else if (text.startsWith("\u001B["))
      this.invalid("unknown-symbol", "this is a terminal's colour code", "save the text without colours");
    else this.invalid("unknown-symbol", `${describeSymbol(text)} has no meaning here`, STRAY_HELP.get(text));
  }
}

function describeSymbol(text: string): string {
  if (/^[!-~]+$/.test(text)) return `\`${text}\``;
  const point = `U+${text.codePointAt(0)?.toString(16).toUpperCase().padStart(4, "0")}`;
  return /[\p{C}\p{M}]/u.test(text) ? `the character ${point}` : `\`${text}\` (${point})`;
}

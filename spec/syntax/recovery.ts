// What the grammar's rules share: spans, errors, recovery and the limit on nesting.

import {
  EmbeddedActionsParser,
  type IParserErrorMessageProvider,
  type IToken,
  isRecognitionException,
  type TokenType,
  tokenLabel,
  tokenMatcher,
} from "chevrotain";
import { position, type Source, type Span } from "../diagnostic.js";
import { limits } from "./limits.js";
import { LazyLookahead } from "./lookahead.js";
import { explainMistake } from "./mistakes.js";
import { Reporter } from "./reporter.js";
import { ALL_TOKENS, End, Invalid, spanOf, type Token, token } from "./tokens.js";

/** Each message is only what was expected; `explainMistake` words the rest. */
const EXPECTATIONS: IParserErrorMessageProvider = {
  buildMismatchTokenMessage: ({ expected }) => tokenLabel(expected),
  buildNotAllInputParsedMessage: () => tokenLabel(End),
  buildNoViableAltMessage: ({ customUserDescription }) => customUserDescription ?? "something else",
  buildEarlyExitMessage: ({ customUserDescription }) => customUserDescription ?? "more",
};

/** Unwinds to the nearest `attempt` once an error has been reported. */
class Abandoned extends Error {}

export abstract class RecoveringParser extends EmbeddedActionsParser {
  protected source: Source = { name: "", text: "" };
  protected reporter = new Reporter();
  private depth = 0;

  /** Validating the grammar would slow every start, so only a test asks for it. */
  constructor(validate: boolean) {
    super(ALL_TOKENS, {
      maxLookahead: 1,
      lookaheadStrategy: new LazyLookahead({ maxLookahead: 1 }),
      skipValidations: !validate,
      errorMessageProvider: EXPECTATIONS,
    });
  }

  begin(source: Source, tokens: Token[], reporter: Reporter): void {
    this.source = source;
    this.reporter = reporter;
    this.input = tokens;
    this.depth = 0;
  }

  /** From `first` to the last token consumed. */
  protected from(first: IToken): Span {
    return spanOf(this.source, first, this.LA(0));
  }

  protected at(type: TokenType | string, ahead = 1): boolean {
    return tokenMatcher(this.LA(ahead), typeof type === "string" ? token(type) : type);
  }

  private report(expected: string, help?: string): void {
    const [before, found, after] = [this.LA(0), this.LA(1), this.LA(2)];
    if (found.tokenType === Invalid || after.tokenType === Invalid) return;
    this.reporter.add(explainMistake({ source: this.source, expected, before, found, after, help }));
  }

  protected fail(expected: string, help?: string): never {
    this.report(expected, help);
    throw new Abandoned();
  }

  protected refuse(code: string, message: string, span: Span, help?: string): never {
    this.reporter.error(code, message, span, help);
    throw new Abandoned();
  }

  /** Fails unless one of `types` is next, with a better message than the grammar alone could give. */
  protected expect(types: readonly (TokenType | string)[], expected: string, help?: string): void {
    this.ACTION(() => types.some((type) => this.at(type)) || this.fail(expected, help));
  }

  /** Fails unless `closer` is next, and says what it would close. */
  protected expectCloser(closer: string, opener: IToken, separator?: string): void {
    this.ACTION(() => {
      if (this.at(closer)) return;
      const { line } = position(spanOf(this.source, opener));
      const expected = separator === undefined ? `\`${closer}\`` : `\`${separator}\` or \`${closer}\``;
      const chained =
        closer === "fi" && /\belse\s+if\b/.test(this.source.text.slice(opener.startOffset, this.LA(1).startOffset));
      const help = `the \`${opener.image}\` on line ${line} is still open: close it with \`${closer}\``;
      this.fail(expected, chained ? `${help}, or write \`elseif\` for \`else if\`` : help);
    });
  }

  protected nested<T>(parse: () => T): T {
    if (++this.depth > limits.nesting) {
      this.reporter.tooDeep(spanOf(this.source, this.LA(1)));
      throw new Abandoned();
    }
    const result = parse();
    this.depth--;
    return result;
  }

  /** On an error, reports it, skips to the next of `resumeAt` or to the end, and gives null. */
  protected attempt<T>(parse: () => T, resumeAt: readonly (TokenType | string)[] = []): T | null {
    const depth = this.depth;
    try {
      return parse();
    } catch (error) {
      if (isRecognitionException(error as Error)) this.report((error as Error).message);
      else if (!(error instanceof Abandoned)) throw error;
      this.depth = depth;
      // Chevrotain copies this list on every error.
      this.errors = [];
      const resumes = (): boolean =>
        resumeAt.some((type) => this.at(type)) && !/^(?:[:,)=]|:=)$/.test(this.LA(2).image);
      while (!this.at(End) && !resumes()) this.SKIP_TOKEN();
      return null;
    }
  }
}

import type { Source } from "../diagnostic.js";
import type { Declaration, Expression, SourceFile } from "./ast.js";
import { Parser } from "./declarations.js";
import type { Reporter } from "./reporter.js";
import { scan } from "./scanner.js";
import { finish, splitDeclarations } from "./split.js";
import type { Token } from "./tokens.js";

let shared: Parser | undefined;

function parserFor(source: Source, tokens: Token[], reporter: Reporter): Parser {
  shared ??= new Parser();
  shared.begin(source, tokens, reporter);
  return shared;
}

/** Gives the declarations that parse, and reports the others. */
export function parseFile(source: Source, reporter: Reporter): SourceFile {
  const declarations: Declaration[] = [];
  const unparsed = new Set<string>();
  for (const tokens of splitDeclarations(scan(source, reporter))) {
    if (reporter.full) break;
    const declaration = parserFor(source, tokens, reporter).wholeDeclaration();
    if (declaration !== null) declarations.push(declaration);
    const parsedTo = declaration?.span.end ?? 0;
    for (const word of tokens) if (word.startOffset >= parsedTo) unparsed.add(word.image);
  }
  return { declarations, unparsed };
}

/** Gives null after reporting an error. */
export function parseTerm(source: Source, reporter: Reporter): Expression | null {
  return parserFor(source, finish(scan(source, reporter)), reporter).wholeTerm();
}

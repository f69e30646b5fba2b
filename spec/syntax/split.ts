// Cuts a file's tokens into declarations, so that an error in one never hides or causes an error in the next.

import { End, Integer, isWord, makeToken, Text, type Token } from "./tokens.js";

const TERM_ENDS = new Set([")", "]", "}", "fi", "od", "true", "false", "nil"]);

/** No list goes on with one of these, so a `;` or `,` before it is a trailing one. */
const LIST_ENDS = new Set([
  ...[")", "]", "}", "fi", "od", "else", "elseif", "pre", "eff", "input", "output", "internal"],
  ...["signature", "states", "initially", "transitions", "tasks", "components", "hidden"],
]);

export function splitDeclarations(tokens: readonly Token[]): Token[][] {
  const pieces: Token[][] = [];
  let depth = 0;
  tokens.forEach((current, k) => {
    if (k === 0 || startsDeclaration(tokens, k, depth)) {
      pieces.push([]);
      depth = 0;
    }
    if (current.image === "(") depth++;
    if (current.image === ")") depth--;
    pieces[pieces.length - 1].push(current);
  });
  return pieces.map(finish).filter((piece) => piece.length > 1);
}

/** Drops trailing separators, and adds the `End` that the grammar expects. */
export function finish(tokens: readonly Token[]): Token[] {
  const kept = tokens.filter(({ image }, k) => {
    if (image !== ";" && image !== ",") return true;
    const [before, next] = [tokens[k - 1]?.image, tokens[k + 1]?.image];
    if (next === undefined || (image === ";" && next === ";")) return false;
    // In `enumeration of read, input` the comma stays, so that the error is about the reserved word.
    const misused = image === "," && /\w/.test(next) && !isWord(tokens[k + 2]) && tokens[k + 2]?.image !== "{";
    return !LIST_ENDS.has(next) || misused || before === "(";
  });
  const end = kept.at(-1)?.endOffset ?? 0;
  return [...kept, makeToken(End, "", end, end)];
}

function endsTerm(last: Token): boolean {
  return isWord(last) || last.tokenType === Integer || last.tokenType === Text || TERM_ENDS.has(last.image);
}

function startsDeclaration(tokens: readonly Token[], k: number, depth: number): boolean {
  const [before, current] = [tokens[k - 1], tokens[k]];
  const [next, third]: (Token | undefined)[] = [tokens[k + 1], tokens[k + 2]];
  const afterTerm = endsTerm(before) || before.image === ";";
  switch (current.image) {
    case "import":
      return afterTerm || next?.tokenType === Text;
    case "automaton":
    case "invariant":
    case "reachable":
    case "property":
    case "constraint":
      return afterTerm || isWord(next) || next?.image === "of";
    case "type":
      return afterTerm ? next?.image !== ":" && next?.image !== ":=" : isWord(next) && third?.image === "=";
    case "const":
      return afterTerm || (isWord(next) && (depth <= 0 || third?.image === ":" || third?.image === ":="));
    case "let":
      return endsTerm(before) || third?.image === "(" || (third?.image === ":" && ";,".includes(before.image));
  }
  if (!isWord(current) || !isWord(next)) return false;
  if (current.image === "detector" && third?.image === "output") return afterTerm;
  if (current.image === "algorithm" && third?.image === "=") return afterTerm;
  if (next?.image === "simulation") return afterTerm && /^(?:for|back)ward$/.test(current.image);
  return afterTerm && (next?.image === "implements" || next?.image === "solves") && isWord(third);
}

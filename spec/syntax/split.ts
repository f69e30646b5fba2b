// Cuts a file's tokens into declarations, so that an error in one never hides or causes an error in the next.

import { End, Integer, isWord, makeToken, Text, type Token, Word } from "./tokens.js";

const TERM_ENDS = new Set([")", "]", "}", "fi", "od", "true", "false", "nil"]);

/** No list goes on with one of these, so a `;` or `,` before it is a trailing one. */
const LIST_ENDS = new Set([
  ...[")", "]", "}", "fi", "od", "else", "elseif", "pre", "eff", "input", "output", "internal"],
  ...["signature", "states", "initially", "transitions", "tasks", "components", "hidden"],
]);

/** What follows a reserved word that is being used as a name. */
const NAME_FOLLOWERS = new Set([",", ":", ":=", "(", ")", "="]);

export function splitDeclarations(tokens: readonly Token[]): Token[][] {
  const pieces: Token[][] = [];
  // From the right, since where `A implements B` starts can depend on what follows it.
  for (let k = tokens.length - 1, end = tokens.length; k >= 0; k--) {
    if (k > 0 && !startsDeclaration(tokens, k, end)) continue;
    pieces.push(finish(tokens.slice(k, end)));
    end = k;
  }
  return pieces.reverse().filter((piece) => piece.length > 1);
}

/** Drops trailing separators, and adds the `End` that the grammar expects. */
export function finish(tokens: readonly Token[]): Token[] {
  const kept = tokens.filter(({ image }, k) => {
    if (image !== ";" && image !== ",") return true;
    const [before, next] = [tokens[k - 1]?.image, tokens[k + 1]?.image];
    if (next === undefined || (image === ";" && next === ";")) return false;
    // In `enumeration of read, input` the comma stays, so that the error is about the reserved word.
    const misused = image === "," && /\w/.test(next) && NAME_FOLLOWERS.has(tokens[k + 2]?.image ?? ",");
    return !LIST_ENDS.has(next) || misused || before === "(";
  });
  const end = kept.at(-1)?.endOffset ?? 0;
  return [...kept, makeToken(End, "", end, end)];
}

function endsTerm(last: Token): boolean {
  return isWord(last) || last.tokenType === Integer || last.tokenType === Text || TERM_ENDS.has(last.image);
}

/** `end` is where the next declaration starts. */
function startsDeclaration(tokens: readonly Token[], k: number, end: number): boolean {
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
      return afterTerm || (isWord(next) && (third?.image === ":" || third?.image === ":="));
    case "let":
      if (before.image === "allows" && third?.image === "=") return false;
      return endsTerm(before) || third?.image === "(" || (third?.image === ":" && ";,".includes(before.image));
  }
  if (next === undefined || third === undefined) return false;
  if (!isWord(current) || !isWord(next) || !(afterTerm || before.image === ",")) return false;
  if (current.image === "detector" && third.image === "output") return true;
  if (current.image === "algorithm" && third.image === "=") return true;
  if (next.image === "simulation") return /^(?:for|back)ward$/.test(current.image);
  if ((next.image !== "implements" && next.image !== "solves") || !isWord(third)) return false;
  return (current.tokenType === Word && third.tokenType === Word) || k + 3 === end || tokens[k + 3]?.image === ";";
}

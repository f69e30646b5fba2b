import { expect } from "vitest";
import { InputError } from "../../../spec/diagnostic.js";
import { loadProgram } from "../../../spec/types/index.js";
import { subterms } from "../../../spec/types/walk.js";

export const load = (text, defines?) => loadProgram("test.ioa", { text, defines });

/** The errors of a load, or its warnings if it succeeds. */
export function diagnose(run) {
  try {
    return run().warnings;
  } catch (error) {
    if (error instanceof InputError) return error.diagnostics;
    throw error;
  }
}

/** The spec must draw exactly one diagnostic, on the text between « and », that says `words` or advises them. */
export function expectDiagnostic(marked, code, words) {
  const [start, end] = [marked.indexOf("«"), marked.indexOf("»") - 1];
  const found = diagnose(() => load(marked.replace(/[«»]/g, "")));
  const seen = found.map(({ code, span, message, help }) => ({
    code,
    start: span?.start,
    end: span?.end,
    text: `${message}; ${help}`,
  }));
  expect(seen).toEqual([{ code, start, end, text: expect.stringContaining(words) }]);
}

/** An automaton with one action, whose transition goes on with `rest`. */
export const transition = (rest) => `automaton A signature internal a
  states x: Nat := 0, b: Bool := false, s: Set[Nat] := {}, q: Seq[Nat] := {}, o: Null[Nat] := nil
  transitions internal a ${rest}`;

/** A term with every bracket shown. */
export function show(term) {
  if (term.kind === "literal") return JSON.stringify(term.value);
  if (term.kind === "constant") return term.constant.name;
  if (term.kind === "variable") return term.variable.name;
  return `(${[term.operator ?? term.callee?.name ?? term.kind, ...subterms(term).map(show)].join(" ")})`;
}

/** All that a program means, without positions. */
export function meaning(program) {
  const numbers = new Map();
  return JSON.stringify([program.constants, program.constraints, program.own], (key, value) => {
    if (key === "span") return undefined;
    if (typeof value !== "object" || value === null) return value;
    if (numbers.has(value)) return numbers.get(value);
    numbers.set(value, `#${numbers.size}`);
    return value;
  });
}

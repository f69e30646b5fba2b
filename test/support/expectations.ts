// A spec states its own expected result in comments:
//
//   % define n=3                                    as -D
//   % expect System.Safety: holds, 288 states, depth 10
//   % expect System.*: violated, 4 steps            every assertion of System that has no line of its own
//   % expect warning CODE
//   % expect refusal CODE                           on the line that ends in `% here`, if one does

import { readdirSync, readFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageRoot } from "../../spec/package.js";

export interface Expected {
  verdict: string;
  states?: number;
  depth?: number;
  /** The length of the counterexample, of the witness, or of the way to the error. */
  steps?: number;
}

export interface Expectations {
  defines: Record<string, string>;
  results: Map<string, Expected>;
  warnings: string[];
  refusal: { code: string; line?: number } | null;
}

function parseResult(text: string): Expected {
  const [verdict, ...figures] = text.split(", ");
  const expected: Expected = { verdict };
  for (const figure of figures) {
    const found = /^(?:(\d+) (state|step)s?|depth (\d+))$/.exec(figure);
    if (found === null) throw new Error(`Cannot read the expectation "${figure}"`);
    expected[found[2] === "state" ? "states" : found[2] === "step" ? "steps" : "depth"] = Number(found[1] ?? found[3]);
  }
  return expected;
}

export function readExpectations(path: string): Expectations {
  const lines = readFileSync(resolve(packageRoot, path), "utf8").split("\n");
  const expectations: Expectations = { defines: {}, results: new Map(), warnings: [], refusal: null };
  const marked = lines.findIndex((each) => each.endsWith("% here"));
  for (const line of lines.filter((each) => /^% (expect|define) /.test(each))) {
    const [, name, value] = /^% define (\w+)=(.+)$/.exec(line) ?? [];
    const [, kind, code] = /^% expect (warning|refusal) ([a-z-]+)$/.exec(line) ?? [];
    const [, assertion, result] = /^% expect (\w+\..+): (.+)$/.exec(line) ?? [];
    if (name) expectations.defines[name] = value;
    else if (kind === "warning") expectations.warnings.push(code);
    else if (kind) expectations.refusal = marked < 0 ? { code } : { code, line: marked + 1 };
    else if (assertion) expectations.results.set(assertion, parseResult(result));
    else throw new Error(`${path}: cannot read "${line}"`);
  }
  return expectations;
}

/** What is expected of each result, by name. A line that speaks of no result is there too, so that it fails. */
export function expectedResults({ results }: Expectations, found: readonly { subject: string; name: string }[]) {
  const unused = new Map(results);
  const expected: Record<string, Expected> = {};
  for (const { subject, name } of found) {
    const key = results.has(`${subject}.${name}`) ? `${subject}.${name}` : `${subject}.*`;
    expected[`${subject}.${name}`] = results.get(key) ?? { verdict: "(the header expects nothing of it)" };
    unused.delete(key);
  }
  return { ...expected, ...Object.fromEntries(unused) };
}

/** The specs under a folder of the project, by their paths in it. */
export const specsUnder = (folder: string): string[] =>
  readdirSync(join(packageRoot, folder), { recursive: true, encoding: "utf8" })
    .filter((name) => name.endsWith(".ioa"))
    .map((name) => `${folder}/${name}`)
    .sort();

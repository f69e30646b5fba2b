// A claim that the assertions of a spec hold, so that a lock can guard them.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { inputError, summarise } from "../../spec/diagnostic.js";
import { loadSpec, restoreSpec } from "../../spec/index.js";
import type { Assertion, Spec } from "../../spec/system.js";
import { formatValue } from "../../spec/value.js";
import { check } from "../check.js";
import type { CheckResult } from "../results.js";
import { type Bounds, type Claim, claim, family, Rejected, type Scope, Undecided } from "./claim.js";
import type { Exhibit, Finding } from "./exhibit.js";
import { checkFields, type Fields } from "./fields.js";

export interface AssertionsOptions {
  readonly statement?: string;
  /** Assertions as `NAME` or `SUBJECT.NAME`. Without it, all. */
  readonly only?: readonly string[];
  /** Constants, as -D gives them. */
  readonly defines?: Readonly<Record<string, string | number | boolean>>;
  /** Why some assertion is known to fail. */
  readonly erratum?: string;
}

const FIELDS: Fields = {
  statement: "a string",
  only: "a list of one or more names",
  defines: "an object",
  erratum: "some text",
};

/** A relative path is found from the claims file. The cases are the states explored, summed over the assertions. */
export function assertions(id: string, file: string | URL, options: AssertionsOptions = {}): Claim {
  if (typeof file !== "string" && !(file instanceof URL)) throw new TypeError(`claim ${id} needs the path of a spec`);
  checkFields(`claim ${id}`, options, FIELDS);
  const defines = Object.fromEntries(Object.entries(options.defines ?? {}).map(([name, term]) => [name, String(term)]));
  let loaded: Spec | undefined;
  const open = ({ folder }: Scope): Spec => {
    loaded ??= loadSpec(typeof file === "string" ? resolve(folder, file) : fileURLToPath(file), { defines });
    return loaded;
  };
  const over = family({
    bounds: (scope: Scope) => ({
      assertions: select(open(scope), id, options.only),
      constants: [...open(scope).constants].map(([name, value]) => `${name} = ${formatValue(value)}`),
      ...constraintsOn(open(scope), select(open(scope), id, options.only)),
    }),
    // The spec goes with the job, so every machine checks the same text.
    inputs: (scope) => [{ only: select(open(scope), id, options.only), snapshot: { ...open(scope).snapshot } }],
    label: () => id,
    build: ({ only, snapshot }, { limits }) => check(restoreSpec(snapshot), { only, limits, workers: 1 }),
    exhaustive: (results) => results.every(({ verdict }) => verdict === "holds"),
  });
  return claim(id, {
    statement: options.statement ?? "The assertions of the spec hold.",
    erratum: options.erratum,
    over,
    // An assertion that was left open ends the cases, and must not hide a violation.
    cases: (results) => results.toSorted((a, b) => Number(a.verdict === "unknown") - Number(b.verdict === "unknown")),
    count: ({ states }) => Math.max(states, 1),
    conclusion: survives,
    show: describe,
  });
}

const full = ({ subject, name }: Assertion): string => `${subject}.${name}`;

/** They are what makes a verdict `bounded`. */
function constraintsOn(spec: Spec, names: readonly string[]): Bounds {
  const texts = spec.assertions
    .filter((assertion) => names.includes(full(assertion)))
    .flatMap(({ subject, system: { constraint } }) => (constraint === null ? [] : [`${subject}: ${constraint.text}`]));
  return texts.length === 0 ? {} : { constraints: [...new Set(texts)] };
}

function select(spec: Spec, id: string, only: readonly string[] | undefined): string[] {
  const named = (wanted: string): Assertion[] => {
    const found = spec.assertions.filter((assertion) => [assertion.name, full(assertion)].includes(wanted));
    if (found.length > 0) return found;
    const help = `It has ${spec.assertions.map(full).join(", ") || "none"}.`;
    throw inputError("unknown-assertion", `the spec of claim ${id} has no assertion ${wanted}`, undefined, help);
  };
  return [...new Set((only?.flatMap(named) ?? spec.assertions).map(full))];
}

function survives(result: CheckResult): boolean {
  if (result.verdict === "unknown") throw new Undecided(`${result.subject}.${result.name}: ${result.reason}`);
  if (result.verdict === "error") throw new Rejected(describe(result).summary, describe(result).exhibits);
  return result.verdict === "holds" || result.verdict === "bounded";
}

function describe({ subject, name, verdict, reason, counterexample, error }: CheckResult): Finding {
  const cause = error === undefined ? reason : summarise({ severity: "error", code: "evaluation", ...error });
  const exhibits: Exhibit[] = counterexample ? [{ kind: "execution", label: "execution", ...counterexample }] : [];
  const outcome = verdict === "error" ? "could not be evaluated" : `is ${verdict}`;
  return { summary: `${subject}.${name} ${outcome}${cause === undefined ? "." : `: ${cause}`}`, exhibits };
}

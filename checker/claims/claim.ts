// What a claims file is written in.

import type { Algorithm } from "../../spec/system.js";
import type { Limits } from "../search/limits.js";
import type { Exhibit, Finding } from "./exhibit.js";
import { checkFields, type Fields } from "./fields.js";

/** What survives JSON, and so can cross threads and machines. */
export type Data = null | boolean | number | string | readonly Data[] | { readonly [key: string]: Data | undefined };

/** How far the cases go. To a guard, a bound shrinks when its number falls or its list loses a member. */
export type Bounds = Readonly<Record<string, number | readonly string[]>>;

/** What the command line asked for. */
export interface Scope {
  readonly bounds: "quick" | "full";
  /** From `--algorithm`, with the arguments that select it on a command line. */
  readonly algorithm: { readonly compiled: Algorithm; readonly arguments: readonly string[] } | null;
  /** The folder of the claims file. */
  readonly folder: string;
  /** To be passed on to any search. */
  readonly limits: Limits;
}

/** The objects that claims range over. Each is built from an input, and each input is a unit of work. */
export interface Family<Subject, Input extends Data = Data> {
  readonly bounds: Bounds | ((scope: Scope) => Bounds);
  /** Smallest first, and the same on every run. */
  inputs(scope: Scope): Iterable<Input>;
  /** By default the input itself. Families with the same `build` share the subjects of equal inputs. */
  build?(input: Input, scope: Scope): Subject | Promise<Subject>;
  /** Names an input in reports and for `--case`. By default its JSON. */
  label?(input: Input): string;
  /** Added to every counterexample. */
  show?(subject: Subject): readonly Exhibit[];
  /** True of every subject where nothing at all is left out: a claim that survives then `holds`, unbounded. */
  exhaustive?(subject: Subject): boolean;
}

const FAMILY_FIELDS: Fields = {
  bounds: "an object or a function",
  inputs: "a function",
  build: "a function",
  label: "a function",
  show: "a function",
  exhaustive: "a function",
};

export function family<Input extends Data, Subject = Input>(definition: Family<Subject, Input>): Family<Subject> {
  checkFields("a family", definition, FAMILY_FIELDS);
  return definition;
}

/** For all subjects and all of their cases: if the hypothesis, then the conclusion. */
export interface Reading<Subject, Case> {
  readonly statement: string;
  readonly over: Family<Subject>;
  /** Smallest first. By default the subject is its own only case. */
  cases?(subject: Subject, scope: Scope): Iterable<Case>;
  /** What `cases` adds to the family's bounds. */
  readonly bounds?: Bounds | ((scope: Scope) => Bounds);
  hypothesis?(item: Case, subject: Subject): boolean;
  conclusion(item: Case, subject: Subject): boolean;
  show?(item: Case, subject: Subject): Finding;
  /** The counterexample shown is the one of least size, and of those the first. */
  size?(item: Case, subject: Subject): number;
  /** How many cases this one stands for, where it sums up a search of its own. */
  count?(item: Case, subject: Subject): number;
  /** Why no finite representation can break the statement. Its cases are still checked. */
  readonly byConstruction?: string;
}

export interface ClaimDefinition<Subject, Case> extends Reading<Subject, Case> {
  /** Why the statement is known to be false or undefined. It is then expected to be violated. */
  readonly erratum?: string;
  /** A second reading: what it leaves out is as in the first, except for `byConstruction`. */
  readonly repaired?: Partial<Reading<NoInfer<Subject>, NoInfer<Case>>> & { readonly statement: string };
}

export type ReadingName = "printed" | "repaired";

export interface ClaimReading extends Reading<unknown, unknown> {
  readonly name: ReadingName;
  readonly erratum?: string;
}

export class Claim {
  /** Told of each claim that is made while a file loads. */
  static onMade: ((claim: Claim) => void) | undefined;

  constructor(
    readonly id: string,
    readonly readings: readonly ClaimReading[],
  ) {
    Claim.onMade?.(this);
  }
}

const READING_FIELDS: Fields = {
  statement: "a string",
  over: "an object",
  cases: "a function",
  bounds: "an object or a function",
  hypothesis: "a function",
  conclusion: "a function",
  show: "a function",
  size: "a function",
  count: "a function",
  byConstruction: "some text",
};

/** Dots in the id make sections: `verify 10` runs `10.23`. */
export function claim<Subject, Case = Subject>(id: string, definition: ClaimDefinition<Subject, Case>): Claim {
  if (typeof id !== "string" || !/^[^\s-]\S*$/.test(id)) {
    throw new TypeError("a claim's id must be one word that does not start with a dash");
  }
  checkFields(`claim ${id}`, definition, { ...READING_FIELDS, erratum: "some text", repaired: "an object" });
  const { erratum, repaired, byConstruction, ...shared } = definition;
  if (repaired !== undefined) checkFields(`the repaired reading of claim ${id}`, repaired, READING_FIELDS);
  const readings: ClaimReading[] = [{ ...shared, name: "printed", erratum, byConstruction }];
  if (repaired !== undefined) readings.push({ ...shared, ...repaired, name: "repaired" });
  for (const reading of readings) {
    if (typeof reading.statement !== "string") throw new TypeError(`claim ${id} needs a statement`);
    if (typeof reading.conclusion !== "function") throw new TypeError(`claim ${id} needs a conclusion, a function`);
    if (typeof reading.over?.inputs !== "function" || reading.over.bounds === undefined) {
      throw new TypeError(`claim ${id} needs \`over\`, a family with \`bounds\` and a function \`inputs\``);
    }
    checkFields(`the family of claim ${id}`, reading.over, FAMILY_FIELDS);
  }
  return new Claim(id, readings);
}

/** Throw it where a subject is itself at fault. The verdict is then `error`, shown with the exhibits. */
export class Rejected extends Error {
  override readonly name = "Rejected";

  constructor(
    message: string,
    readonly exhibits: readonly Exhibit[] = [],
  ) {
    super(message);
  }
}

/** Throw it where a limit or a window leaves a case open. The verdict is then `unknown`, unless another case fails. */
export class Undecided extends Error {
  override readonly name = "Undecided";
}

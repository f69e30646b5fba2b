// Evaluates hypotheses and conclusions on the inputs of one job.

import { inspect } from "node:util";
import { Budget, describeStop, isOutOfMemory, Stopped } from "../search/budget.js";
import { AlgorithmRejected } from "../trees/rejection.js";
import { type ClaimReading, type Data, type Family, Rejected, type Scope, Undecided } from "./claim.js";
import { type Exhibit, type Finding, plainExhibits } from "./exhibit.js";
import { brief } from "./fields.js";
import { type Agenda, type Item, labelOf } from "./plan.js";
import { addTo, type Incident, precedes, type Tallies, type Tally } from "./tally.js";

/** Words an exception, with its place in the claims file if it has one. */
export type Describe = (error: unknown) => string;

type Place = Pick<Incident, "case" | "position">;

/** How many cases pass between two looks at the clock. */
const CASES_PER_LOOK = 4096;

export async function evaluate(
  agenda: Agenda,
  items: readonly Item[],
  scope: Scope,
  describe: Describe = String,
): Promise<Tallies> {
  const totals = new Map<number, Tally>();
  for (const { input, places } of items) {
    const subjects = new Map<Family<unknown>["build"], Promise<unknown>>();
    for (const [number, position] of places) {
      const { family, readings } = agenda.families[number];
      const place = { case: labelOf(family, input), position };
      for (const at of readings) {
        if (family.build === undefined || !subjects.has(family.build)) {
          subjects.set(family.build, buildSubject(family, input, scope));
        }
        try {
          const subject = await subjects.get(family.build);
          addTo(totals, at, tallyCases(agenda.readings[at].reading, subject, scope, place, totals.get(at), describe));
        } catch (error) {
          addTo(totals, at, { cases: 0, ...failure(error, place, scope, describe) });
        }
      }
    }
  }
  return [...totals];
}

async function buildSubject(family: Family<unknown>, input: Data, scope: Scope): Promise<unknown> {
  checkLimits(scope);
  // What one claim does to its input, as by sorting it, must not reach another.
  const own = typeof input === "object" ? structuredClone(input) : input;
  const subject = family.build === undefined ? own : await family.build(own, scope);
  // Whoever looked at it second would find it empty, and everything is true of nothing.
  if (isIterator(subject))
    throw new TypeError("`build` returned an iterator, which can be read only once: return a list");
  return subject;
}

function isIterator(value: unknown): boolean {
  const object = Object(value);
  return typeof object.next === "function" && (Symbol.iterator in object || Symbol.asyncIterator in object);
}

function tallyCases(
  reading: ClaimReading,
  subject: unknown,
  scope: Scope,
  place: Place,
  sofar: Tally | undefined,
  describe: Describe,
): Tally {
  let cases = 0;
  let seen = 0;
  let violation = sofar?.violation;
  try {
    for (const item of reading.cases === undefined ? [subject] : reading.cases(subject, scope)) {
      if (++seen % CASES_PER_LOOK === 0) checkLimits(scope);
      if (seen === 1 && isIterator(item)) throw new TypeError("a case is an iterator, which can be read only once");
      if (!meets(reading, item, subject)) continue;
      cases += reading.count === undefined ? 1 : whole(reading.count(item, subject), "count");
      if (truth(reading.conclusion(item, subject), "conclusion")) continue;
      const size = reading.size === undefined ? 0 : whole(reading.size(item, subject), "size");
      if (precedes({ size, ...place }, violation)) violation = { ...place, size, ...confirm(reading, item, subject) };
    }
    return { cases, violation, bounded: reading.over.exhaustive?.(subject) !== true };
  } catch (error) {
    return { cases, violation, ...failure(error, place, scope, describe) };
  }
}

function meets(reading: ClaimReading, item: unknown, subject: unknown): boolean {
  return reading.hypothesis === undefined || truth(reading.hypothesis(item, subject), "hypothesis");
}

/** Evaluates a failed case once more before it is shown. */
function confirm(reading: ClaimReading, item: unknown, subject: unknown): Required<Finding> {
  if (!meets(reading, item, subject) || reading.conclusion(item, subject)) {
    throw new Error("a case failed once and not when it was evaluated again");
  }
  const { summary, exhibits = [] } = reading.show?.(item, subject) ?? byDefault(reading, item);
  if (typeof summary !== "string") throw new TypeError("`show` must return an object with a `summary`");
  return { summary, exhibits: [reading.over.show?.(subject) ?? [], exhibits].flatMap(plainExhibits) };
}

function byDefault(reading: ClaimReading, item: unknown): Finding {
  if (reading.cases === undefined) return { summary: "The conclusion is false." };
  const text = inspect(item, { depth: 3, breakLength: Number.POSITIVE_INFINITY });
  return { summary: `The conclusion is false of ${text}.` };
}

// A promise or a forgotten `return` must not pass for an answer.
function truth(value: unknown, part: string): boolean {
  if (typeof value === "boolean") return value;
  // Its rejection would be a second error, and not only this claim's.
  if (value instanceof Promise) value.catch(() => {});
  throw new TypeError(`\`${part}\` must return true or false, not ${brief(value)}`);
}

function whole(value: number, part: string): number {
  if (Number.isSafeInteger(value) && value >= 0) return value;
  throw new TypeError(`\`${part}\` must return a natural number, not ${brief(value)}`);
}

function checkLimits({ limits }: Scope): void {
  const stop = new Budget(limits).check();
  if (stop !== null) throw new Stopped(stop);
}

function failure(error: unknown, place: Place, scope: Scope, describe: Describe): Pick<Tally, "error" | "undecided"> {
  const incident = (summary: string, exhibits: readonly Exhibit[] = []): Incident => ({
    ...place,
    size: 0,
    summary,
    exhibits,
  });
  if (error instanceof Undecided || error instanceof Stopped) {
    const reason = error instanceof Stopped ? describeStop(error.stop, scope.limits) : error.message;
    return { undecided: incident(reason) };
  }
  // A bad length is as likely to be a mistake.
  if (isOutOfMemory(error) && !/length/.test(String(error))) return { undecided: incident(describe(error)) };
  if (error instanceof Rejected) {
    try {
      return { error: incident(error.message, plainExhibits(error.exhibits)) };
    } catch (fault) {
      return { error: incident(`${error.message} (${describe(fault)})`) };
    }
  }
  if (error instanceof AlgorithmRejected) {
    const execution: Exhibit = { kind: "execution", label: "execution", ...error.rejection.witness };
    return { error: incident(`The algorithm is rejected: ${error.message}.`, [execution]) };
  }
  return { error: incident(describe(error)) };
}

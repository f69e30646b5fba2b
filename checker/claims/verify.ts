// Checks the claims of a file, on threads or on a queue.

import { dirname } from "node:path";
import { type Diagnostic, inputError } from "../../spec/diagnostic.js";
import { describeStop, Stopped } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import type { Bounds } from "./claim.js";
import type { ClaimsFile } from "./compile.js";
import { Ledger, readingsOf } from "./ledger.js";
import { blame, importClaims } from "./load.js";
import {
  type Agenda,
  boundsOf,
  type Item,
  listItems,
  makeAgenda,
  makeJobs,
  makeScope,
  type Selection,
} from "./plan.js";
import type { Executor } from "./pool.js";
import type { ClaimResult } from "./results.js";
import { type Tally, verdictOf } from "./tally.js";
import { watchLimits } from "./watch.js";

export interface VerifyOptions {
  readonly file: ClaimsFile;
  readonly selection: Selection;
  /** The label of the only input to check. */
  readonly only?: string;
  /** The options that select the same claims file and algorithm on a command line. */
  readonly arguments: readonly string[];
  readonly limits: Limits;
  readonly start: () => Promise<Executor>;
  readonly onProgress?: (done: number, jobs: number, cases: number) => void;
  /** What stands if the run is ended by force from now on. */
  readonly onInterim?: (verification: Verification) => void;
  readonly onWarning?: (warning: Diagnostic) => void;
}

export interface Verification {
  readonly results: readonly ClaimResult[];
  /** Whether every case was decided. If not, even a violated claim's count falls short. */
  readonly complete: boolean;
}

interface Plan {
  readonly agenda: Agenda;
  /** Of each reading. */
  readonly bounds: readonly Bounds[];
  /** Absent where they have not all been listed. */
  readonly items?: readonly Item[];
}

export async function verify(options: VerifyOptions): Promise<Verification> {
  const { file, selection, only, limits } = options;
  const agenda = makeAgenda(await importClaims(file, options.onWarning), selection.ids);
  const scope = makeScope(selection, dirname(file.path), limits);
  let bounds = agenda.readings.map((): Bounds => ({}));
  let items: Item[];
  try {
    options.onInterim?.(notBegun({ agenda, bounds }, "stopped by force", options));
    bounds = agenda.readings.map(({ id, reading }) => boundsOf(id, reading, scope));
    items = listItems(agenda, scope, only === undefined ? undefined : (label) => label === only);
  } catch (error) {
    if (!(error instanceof Stopped)) throw blame(error, file);
    return notBegun({ agenda, bounds }, describeStop(error.stop, limits), options);
  }
  if (only !== undefined && items.length === 0) {
    throw inputError("unknown-case", `the selected claims have no case ${JSON.stringify(only)} within these bounds`);
  }
  return execute({ agenda, bounds, items }, options);
}

async function execute(plan: Required<Plan>, options: VerifyOptions): Promise<Verification> {
  const jobs = makeJobs(options.selection, plan.agenda, plan.items);
  const ledger = new Ledger(plan.agenda, jobs);
  const ending = (reason: string): Verification => conclude(plan, ledger.close(reason), options);
  const executor = await options.start();
  const watch = watchLimits(options.limits, (reason) => options.onInterim?.(ending(reason)));
  try {
    options.onProgress?.(0, jobs.length, 0);
    const finished = executor.run(jobs, options.limits, (job, outcome) => {
      ledger.record(job, outcome);
      options.onProgress?.(ledger.done, jobs.length, ledger.cases);
    });
    return ending((await Promise.race([finished, watch.reached])) ?? "a job was not run");
  } finally {
    watch.cancel();
    await executor.close();
  }
}

function notBegun(plan: Plan, summary: string, options: VerifyOptions): Verification {
  const tally: Tally = { cases: 0, undecided: { summary, case: "", exhibits: [], size: 0, position: 0 } };
  return conclude(plan, new Map(plan.agenda.readings.map((_, at) => [at, tally])), options);
}

function conclude(
  { agenda, bounds, items }: Plan,
  totals: ReadonlyMap<number, Tally>,
  options: VerifyOptions,
): Verification {
  const { only } = options;
  const results = agenda.readings.map(({ id, reading }, at): ClaimResult => {
    const tally = totals.get(at) ?? { cases: 0 };
    // One case says nothing of the others.
    const verdict = verdictOf(only === undefined ? tally : { ...tally, bounded: true }, reading);
    const { name, statement, erratum } = reading;
    const reason = verdict === "by-construction" ? reading.byConstruction : tally.undecided?.summary;
    const shown = only === undefined ? bounds[at] : { case: [only] };
    const result = { subject: id, name, statement, verdict, cases: tally.cases, bounds: shown, erratum, reason };
    const incident = tally.error ?? tally.violation;
    if (incident === undefined) return result;
    const { summary, exhibits } = incident;
    const command = ["verify", id, ...options.arguments, "--case", incident.case];
    return { ...result, counterexample: { summary, case: incident.case, exhibits, command } };
  });
  const run = only === undefined || items === undefined ? undefined : readingsOf(agenda, items);
  return {
    results: results.filter((_, at) => run === undefined || run.has(at)),
    complete: [...totals.values()].every(({ undecided, error }) => !undecided && !error),
  };
}

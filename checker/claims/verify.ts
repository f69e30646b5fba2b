// Checks the claims of a file, on threads or on a queue.

import { dirname } from "node:path";
import { inputError } from "../../spec/diagnostic.js";
import { Budget, describeStop } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import type { Bounds } from "./claim.js";
import type { ClaimsFile } from "./compile.js";
import { blame, importClaims } from "./load.js";
import {
  type Agenda,
  boundsOf,
  type Item,
  type Job,
  labelOf,
  listItems,
  makeAgenda,
  makeJobs,
  makeScope,
  type Selection,
} from "./plan.js";
import type { Executor, Outcome } from "./pool.js";
import type { ClaimResult } from "./results.js";
import { addTo, type Tally, verdictOf } from "./tally.js";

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
}

export interface Verification {
  readonly results: readonly ClaimResult[];
  /** Whether every case was decided. If not, even a violated claim's count falls short. */
  readonly complete: boolean;
}

/** How long running jobs get to notice a limit and hand back what they have. */
const GRACE_MS = 1000;

export async function verify(options: VerifyOptions): Promise<Verification> {
  const { selection, only } = options;
  const { agenda, bounds, items } = await plan(options);
  const totals = await execute(agenda, makeJobs(selection, items), options);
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
  const run = new Set(items.flatMap(({ places }) => places.flatMap(([family]) => agenda.families[family].readings)));
  return {
    results: results.filter((_, at) => only === undefined || run.has(at)),
    complete: [...totals.values()].every(({ undecided, error }) => !undecided && !error),
  };
}

interface Plan {
  readonly agenda: Agenda;
  /** Of each reading. */
  readonly bounds: readonly Bounds[];
  readonly items: readonly Item[];
}

async function plan({ file, selection, only, limits }: VerifyOptions): Promise<Plan> {
  const agenda = makeAgenda(await importClaims(file), selection.ids);
  const scope = makeScope(selection, dirname(file.path), limits);
  try {
    const bounds = agenda.readings.map(({ id, reading }) => boundsOf(id, reading, scope));
    const items = listItems(agenda, scope, only === undefined ? undefined : (label) => label === only);
    if (only !== undefined && items.length === 0) {
      throw inputError("unknown-case", `the selected claims have no case ${JSON.stringify(only)} within these bounds`);
    }
    return { agenda, bounds, items };
  } catch (error) {
    throw blame(error, file);
  }
}

async function execute(agenda: Agenda, jobs: readonly Job[], options: VerifyOptions): Promise<Map<number, Tally>> {
  const totals = new Map<number, Tally>();
  const pending = new Set(jobs.keys());
  let cases = 0;
  const report = (job: number, outcome: Outcome): void => {
    if (!pending.delete(job)) return;
    if ("lost" in outcome) {
      giveUp(agenda, jobs[job].items, totals, outcome.outOfMemory ? "undecided" : "error", outcome.lost);
      return;
    }
    for (const [reading, tally] of outcome.tallies) {
      addTo(totals, reading, tally);
      cases += tally.cases;
    }
    options.onProgress?.(jobs.length - pending.size, jobs.length, cases);
  };
  const executor = await options.start();
  const watch = watchLimits(options.limits);
  try {
    options.onProgress?.(0, jobs.length, 0);
    const stop = await Promise.race([executor.run(jobs, options.limits, report), watch.reached]);
    for (const job of pending) giveUp(agenda, jobs[job].items, totals, "undecided", stop ?? "a job was not run");
    pending.clear();
    return totals;
  } finally {
    watch.cancel();
    await executor.close();
  }
}

function giveUp(
  agenda: Agenda,
  items: readonly Item[],
  totals: Map<number, Tally>,
  kind: "undecided" | "error",
  summary: string,
): void {
  for (const { input, places } of items) {
    for (const [number, position] of places) {
      const { family, readings } = agenda.families[number];
      const incident = { summary, case: labelOf(family, input), exhibits: [], size: 0, position };
      for (const reading of readings) addTo(totals, reading, { cases: 0, [kind]: incident });
    }
  }
}

/** Ends the run even if a claim never returns. */
function watchLimits(limits: Limits): { reached: Promise<string>; cancel(): void } {
  let timer: NodeJS.Timeout;
  const reached = new Promise<string>((resolve) => {
    const look = (): void => {
      const stop = new Budget(limits).check();
      timer = stop === null ? setTimeout(look, 50) : setTimeout(resolve, GRACE_MS, describeStop(stop, limits));
    };
    look();
  });
  return { reached, cancel: () => clearTimeout(timer) };
}

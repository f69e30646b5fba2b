import { dirname } from "node:path";
import { Piscina } from "piscina";
import { InputError, position } from "../../spec/diagnostic.js";
import type { Limits } from "../search/limits.js";
import type { Claim, Scope } from "./claim.js";
import type { ClaimsFile } from "./compile.js";
import { evaluate } from "./evaluate.js";
import { importClaims, origin } from "./load.js";
import { type Agenda, type Job, makeAgenda, makeScope } from "./plan.js";
import type { Tallies } from "./tally.js";

let claims: Promise<Claim[]> | undefined;
/** Kept from job to job, so that the algorithm is compiled once. */
let current: { readonly key: string; readonly agenda: Agenda; readonly scope: Scope } | undefined;

export default async function runJob({ job, limits }: { job: Job; limits: Limits }): Promise<Tallies> {
  const file: ClaimsFile = Piscina.workerData;
  claims ??= importClaims(file);
  const key = JSON.stringify(job.selection);
  if (current?.key !== key) {
    const agenda = makeAgenda(await claims, job.selection.ids);
    current = { key, agenda, scope: makeScope(job.selection, dirname(file.path), {}) };
  }
  return evaluate(current.agenda, job.items, { ...current.scope, limits }, (error) => describe(error, file));
}

function describe(error: unknown, file: ClaimsFile): string {
  if (error instanceof InputError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  const span = origin(error, file);
  if (span === undefined) return message;
  const { file: name, line, column } = position(span);
  return `${name}:${line}:${column}: ${message}`;
}

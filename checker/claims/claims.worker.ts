import { dirname } from "node:path";
import { Piscina } from "piscina";
import { InputError, position } from "../../spec/diagnostic.js";
import type { Limits } from "../search/limits.js";
import type { Claim, Scope } from "./claim.js";
import type { ClaimsFile } from "./compile.js";
import { evaluate } from "./evaluate.js";
import { importClaims, origin, withStrays } from "./load.js";
import { type Agenda, type Job, makeAgenda, makeScope, outlineOf } from "./plan.js";
import type { Outcome } from "./pool.js";

let claims: Promise<Claim[]> | undefined;
/** Kept from job to job, so that the algorithm is compiled once. */
let current:
  | { readonly key: string; readonly agenda: Agenda; readonly outline: string; readonly scope: Scope }
  | undefined;

export default async function runJob({ job, limits }: { job: Job; limits: Limits }): Promise<Outcome> {
  const file: ClaimsFile = Piscina.workerData;
  try {
    claims ??= importClaims(file);
    const key = JSON.stringify(job.selection);
    if (current?.key !== key) {
      const agenda = makeAgenda(await claims, job.selection.ids);
      current = { key, agenda, outline: outlineOf(agenda), scope: makeScope(job.selection, dirname(file.path), {}) };
    }
    const { agenda, outline, scope } = current;
    if (outline !== job.outline) {
      return {
        lost: "the claims file gave other claims or bounds when it was run again: it must not depend on where or when it runs",
      };
    }
    const word = (error: unknown): string => describe(error, file);
    return { tallies: await withStrays(() => evaluate(agenda, job.items, { ...scope, limits }, word)) };
  } catch (error) {
    return { lost: describe(error, file) };
  }
}

function describe(error: unknown, file: ClaimsFile): string {
  if (error instanceof InputError) return error.message;
  const message = error instanceof Error ? error.message : String(error);
  const span = origin(error, file);
  if (span === undefined) return message;
  const { file: name, line, column } = position(span);
  return `${name}:${line}:${column}: ${message}`;
}

import { existsSync } from "node:fs";
import { SourceMap } from "node:module";
import { join, relative, resolve } from "node:path";
import { setImmediate } from "node:timers/promises";
import { isMainThread } from "node:worker_threads";
import { type Diagnostic, InputError, inputError, type Span } from "../../spec/diagnostic.js";
import { packageRoot } from "../../spec/package.js";
import { readSource } from "../../spec/syntax/source.js";
import * as api from "../index.js";
import * as theory from "../theory.js";
import { Claim } from "./claim.js";
import { type ClaimsFile, compileClaims, LIBRARY, type Library, spanAt } from "./compile.js";
import { orderClaims } from "./plan.js";

const library: Library = new Map<string, object>([
  ["ioacheck", api],
  ["ioacheck/theory", theory],
]);

/** What stack traces call the compiled module. */
const MODULE_NAME = "ioacheck-claims.js";

/** By default, the paper's. */
export function readClaims(path = join(packageRoot, "models/paper/index.ts")): Promise<ClaimsFile> {
  return compileClaims(path, library);
}

/** Runs the file, and collects the claims that it exports, alone or in lists. */
export async function importClaims(file: ClaimsFile, warn?: (warning: Diagnostic) => void): Promise<Claim[]> {
  Reflect.set(globalThis, Symbol.for(LIBRARY), library);
  // Standard output is for results alone, or --json could not be read.
  if (!isMainThread) Object.assign(console, { log: console.error, info: console.error, debug: console.error });
  const code = Buffer.from(`${file.code}\n//# sourceURL=${MODULE_NAME}`).toString("base64");
  const made = new Set<string>();
  Claim.onMade = ({ id }) => made.add(id);
  const exported: object = await withStrays(() => import(/* @vite-ignore */ `data:text/javascript;base64,${code}`))
    .catch((error) => {
      throw blame(error, file);
    })
    .finally(() => {
      Claim.onMade = undefined;
    });
  const values: unknown[] = Object.values(exported).flat(Number.POSITIVE_INFINITY);
  const claims = new Set(values.filter((value) => value instanceof Claim));
  if (claims.size === 0) {
    const help = 'Export what `claim` returns: `export default [claim("name", { ... })];`';
    throw inputError("no-claims", `${relative(".", file.path)} exports no claim`, undefined, help);
  }
  for (const { id } of claims) made.delete(id);
  if (made.size > 0) {
    const message = `made but not exported, and so not checked: ${[...made].join(", ")}`;
    warn?.({ severity: "warning", code: "claim-not-exported", message, help: "Export claims alone or in lists." });
  }
  return orderClaims([...claims]);
}

/** Fails also where the work leaves a rejected promise unawaited, which would otherwise come to light after its answer. */
export async function withStrays<T>(work: () => Promise<T>): Promise<T> {
  let onStray: (error: unknown) => void = () => {};
  const stray = new Promise<never>((_, reject) => {
    onStray = reject;
  });
  process.on("unhandledRejection", onStray);
  try {
    return await Promise.race([stray, work().finally(() => setImmediate())]);
  } finally {
    process.off("unhandledRejection", onStray);
  }
}

/** An exception from a claims file is bad input, at the innermost line of that file. */
export function blame(error: unknown, file: ClaimsFile): InputError {
  if (error instanceof InputError) return error;
  return inputError("claims-file", error instanceof Error ? error.message : String(error), origin(error, file));
}

export function origin(error: unknown, file: ClaimsFile): Span | undefined {
  const frames = error instanceof Error ? (error.stack ?? "") : "";
  const place = /:(\d+):(\d+)/.exec(frames.split(MODULE_NAME)[1] ?? "");
  if (place === null) return undefined;
  const entry = new SourceMap(JSON.parse(file.sourceMap)).findEntry(Number(place[1]) - 1, Number(place[2]) - 1);
  if (!("originalSource" in entry)) return undefined;
  const path = resolve(decodeURIComponent(entry.originalSource.replace(/^file:\/\//, "")));
  if (!existsSync(path)) return undefined;
  return spanAt(path, readSource(path).text, entry.originalLine + 1, entry.originalColumn);
}

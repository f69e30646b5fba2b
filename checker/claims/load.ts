import { existsSync, readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join, relative, resolve } from "node:path";
import { InputError, inputError, type Span } from "../../spec/diagnostic.js";
import { packageRoot } from "../../spec/package.js";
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
export async function importClaims(file: ClaimsFile): Promise<Claim[]> {
  Reflect.set(globalThis, Symbol.for(LIBRARY), library);
  const code = Buffer.from(`${file.code}\n//# sourceURL=${MODULE_NAME}`).toString("base64");
  const exported: object = await import(/* @vite-ignore */ `data:text/javascript;base64,${code}`).catch((error) => {
    throw blame(error, file);
  });
  const values: unknown[] = Object.values(exported).flat(Number.POSITIVE_INFINITY);
  const claims = new Set(values.filter((value) => value instanceof Claim));
  if (claims.size === 0) {
    const help = 'Export what `claim` returns: `export default [claim("name", { ... })];`';
    throw inputError("no-claims", `${relative(".", file.path)} exports no claim`, undefined, help);
  }
  return orderClaims([...claims]);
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
  return spanAt(path, readFileSync(path, "utf8").replace(/^\uFEFF/, ""), entry.originalLine + 1, entry.originalColumn);
}

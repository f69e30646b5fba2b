// Holds a run to its lock file, or rewrites the file.

import { statSync } from "node:fs";
import { inputError } from "../../spec/diagnostic.js";
import { readSource } from "../../spec/syntax/source.js";
import { prepareToWrite, writeAtomically } from "../files.js";
import { compareLock, type Difference, formatLock, type Lock, lockEntry, parseLock, updateLock } from "./lock.js";
import type { Selection } from "./plan.js";
import type { Verification } from "./verify.js";

export interface GuardResult {
  readonly lock: string;
  /** `not-updated` is for a run that left cases open, whose counts would make a weak lock. */
  readonly outcome: "passed" | "failed" | "updated" | "not-updated";
  readonly differences: readonly Difference[];
}

/** Reads the lock before the run, so that a bad one is refused before any work is done. */
export function openGuard(path: string, update: boolean, selection: Selection): (run: Verification) => GuardResult {
  const { ids, bounds } = selection;
  const before = openLock(path, update, selection);
  if (update) prepareToWrite(path);
  return ({ results, complete }) => {
    // Meanwhile another run may have updated other claims.
    const lock = update ? openLock(path, update, selection) : before;
    const entries = results.map(lockEntry);
    const differences = compareLock(lock, entries, ids);
    if (update && complete) writeAtomically(path, formatLock(updateLock({ ...lock, bounds }, entries, ids)));
    if (update) return { lock: path, outcome: complete ? "updated" : "not-updated", differences };
    return { lock: path, outcome: differences.some(({ regression }) => regression) ? "failed" : "passed", differences };
  };
}

function openLock(path: string, update: boolean, { ids, bounds }: Selection): Lock {
  const lock = readLock(path, update) ?? { bounds, claims: [] };
  if (!update || ids.length === 0 || lock.bounds === bounds) return lock;
  const help = `Give --bounds ${lock.bounds}, or update all claims.`;
  throw inputError("mixed-lock", `${path} records ${lock.bounds} bounds, and this run has ${bounds}`, undefined, help);
}

function readLock(path: string, mayBeMissing: boolean): Lock | null {
  try {
    if (statSync(path).isFile()) return parseLock(path, readSource(path).text);
  } catch (error) {
    const { code, errno } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    if (code !== "ENOENT") throw inputError("bad-lock", `cannot read the lock ${path}: ${code}`);
    if (mayBeMissing) return null;
    throw inputError("missing-lock", `there is no lock ${path}`, undefined, "Add --update to write it.");
  }
  throw inputError("bad-lock", `the lock ${path} is not a file`);
}

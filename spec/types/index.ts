import { Reporter } from "../syntax/reporter.js";
import { DiskFiles, type Files, snapshotFiles } from "./modules.js";
import { checkProgram } from "./program.js";
import type { Program, Snapshot } from "./typed.js";

export interface LoadOptions {
  /** Terms for constants, as -D gives them. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Stands in for the file's contents. */
  readonly text?: string;
}

function load(files: Files, entry: string, defines: Snapshot["defines"]): Program {
  const reporter = new Reporter();
  const program = checkProgram(files, entry, defines, reporter);
  reporter.throwIfFailed();
  return program;
}

/** Throws an InputError with all that is wrong. */
export function loadProgram(path: string, { defines = {}, text }: LoadOptions = {}): Program {
  const files = new DiskFiles(path, text === undefined ? [] : [[path, text]]);
  return load(files, files.entry, Object.entries(defines));
}

/** Loads the same program again without reading a file. */
export function restoreProgram(snapshot: Snapshot): Program {
  return load(snapshotFiles(snapshot), snapshot.entry, snapshot.defines);
}

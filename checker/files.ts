import { accessSync, constants, existsSync, mkdirSync, realpathSync, statSync, writeFileSync } from "node:fs";
import { dirname, resolve, sep } from "node:path";
import { getSystemErrorMap } from "node:util";
import writeFileAtomic from "write-file-atomic";
import { type InputError, inputError } from "../spec/diagnostic.js";

function cannotWrite(path: string, reason: string | undefined): InputError {
  return inputError("cannot-write", `cannot write ${path}: ${reason}`);
}

function writing(path: string, write: () => void): void {
  try {
    write();
  } catch (error) {
    const { errno, code } = error as NodeJS.ErrnoException;
    if (errno === undefined) throw error;
    const reason = code === "EEXIST" ? "not a directory" : (getSystemErrorMap().get(errno)?.[1] ?? code);
    throw cannotWrite(path, reason);
  }
}

/** Makes sure that a folder is there and can be written to. */
export function makeFolder(path: string): void {
  writing(path, () => {
    mkdirSync(path, { recursive: true });
    accessSync(path, constants.W_OK);
  });
}

/** Refuses a path that is sure to fail, before the work whose result is to go there. */
export function prepareToWrite(path: string): void {
  writing(path, () => {
    mkdirSync(dirname(path), { recursive: true });
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory() || path.endsWith(sep)) throw cannotWrite(path, "it is a directory");
    accessSync(existing?.isFile() === false ? path : dirname(path), constants.W_OK);
  });
}

/** Refuses a path that is one of the others, also by way of a link. */
export function refuseToOverwrite(path: string, inputs: readonly string[]): void {
  const identity = (file: string): string => (existsSync(file) ? realpathSync(file) : resolve(file));
  writing(path, () => {
    if (inputs.some((input) => identity(input) === identity(path))) throw cannotWrite(path, "the command reads it");
  });
}

/** Makes the folders that are missing. A failure is an InputError, and leaves an older file as it was. */
export function writeAtomically(path: string, contents: string | Buffer): void {
  prepareToWrite(path);
  writing(path, () => {
    // Renaming over a device or a pipe would replace it.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) writeFileSync(path, contents);
    else writeFileAtomic.sync(path, contents);
  });
}

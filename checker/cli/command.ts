import type { Command } from "commander";
import type { Diagnostic } from "../../spec/diagnostic.js";
import type { Limits } from "../search/limits.js";
import type { ExitCode } from "./exit.js";
import type { CommonOptions } from "./options.js";

/** A command's way to the user. Text is made harmless and gets a final newline, and appears at once. */
export interface Context {
  /** From the common options, with the interrupt that Ctrl-C sets. */
  readonly limits: Limits;
  /** To standard output. */
  print(text: string): void;
  /** To standard output, as JSON with its version. */
  printJson(report: object): void;
  /** To standard error. */
  note(text: string): void;
  /** To standard error, each only once. */
  warn(diagnostics: readonly Diagnostic[]): void;
  /** Replaces the progress line, which only a terminal shows. Cheap enough to call often. */
  progress(text: string): void;
  /** What to print, as text or JSON, if the heap runs out or the command has to be stopped by force. */
  lastWords(report: string | object, code: ExitCode): void;
  /** Waits for the command however far it overruns --timeout, as it may be saving its work. */
  allowOverrun(): void;
}

/** The default export of each file in commands/. */
export interface CommandDefinition<Options extends CommonOptions = CommonOptions> {
  readonly common: readonly (keyof CommonOptions)[];
  /** Adds the command's arguments, its own options and its examples. */
  configure(command: Command): void;
  /** The files that it reads, where those are not its arguments. */
  inputs?(options: Options): string[];
  /** Bad input is thrown as an InputError. The process ends when this does. */
  run(args: readonly string[], options: Options, context: Context): ExitCode | Promise<ExitCode>;
}

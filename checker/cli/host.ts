// What passes between a command and the main thread, which owns the terminal and the signals.

import type { ExitCode } from "./exit.js";

/** `timeout` and npm pass on a signal that the process group has had already, which is no second request. */
export const ECHO_MILLISECONDS = 250;

export interface Invocation {
  readonly argv: readonly string[];
  readonly colours: { readonly out: boolean; readonly err: boolean };
  readonly showsProgress: boolean;
  /** Over shared memory: 1 once the user has interrupted. */
  readonly interrupt: Int32Array;
}

/** What to report if the command's thread is lost: to a full heap, or because it ignores a limit or an interrupt. */
export interface LastWords {
  readonly text: string;
  readonly code: ExitCode;
}

export type Message =
  | { readonly kind: "out" | "err" | "progress"; readonly text: string }
  | ({ readonly kind: "last-words" } & LastWords)
  | { readonly kind: "deadline"; readonly at: number }
  | { readonly kind: "exit"; readonly code: ExitCode };

export type Send = (message: Message) => void;

#!/usr/bin/env node
// The executable. It loads next to nothing, so that the thread that does the work starts at once.

import { Worker } from "node:worker_threads";
import { heapMegabytes, threadEntry } from "../threads.js";
import { COMMANDS } from "./catalogue.js";
import { describeFault, EXIT, type ExitCode } from "./exit.js";
import { ECHO_MILLISECONDS, type Invocation, type LastWords, type Message } from "./host.js";
import { showsColours, Terminal } from "./terminal.js";

const STACK_MEGABYTES = 256;
/** How long a command may go on after its deadline before it is given up. */
const GRACE_MILLISECONDS = 5000;
const LONGEST_TIMER = 2 ** 31 - 1;

const invocation: Invocation = {
  argv: process.argv.slice(2),
  colours: { out: showsColours(process.stdout), err: showsColours(process.stderr) },
  showsProgress: process.stderr.isTTY === true && process.env.TERM !== "dumb",
  interrupt: new Int32Array(new SharedArrayBuffer(4)),
};
const terminal = new Terminal(() => Atomics.store(invocation.interrupt, 0, 1));
let lastWords: LastWords = { text: "", code: EXIT.unknown };
let watchdog: NodeJS.Timeout | undefined;
let interruptedAt: number | undefined;
let finished = false;

function finish(code: ExitCode, out = "", err = ""): void {
  if (finished) return;
  finished = true;
  if (out !== "") terminal.write("out", out);
  if (err !== "") terminal.write("err", `${err}\n`);
  void terminal.exit(code);
}

const giveUp = (why: string): void => finish(lastWords.code, lastWords.text, `unknown: ${why}`);
const fail = (error: unknown): void => finish(EXIT.fault, "", describeFault(error));

function receive(message: Message): void {
  if (finished) return;
  if (message.kind === "exit") finish(message.code);
  else if (message.kind === "last-words") lastWords = message;
  else if (message.kind === "deadline") {
    const delay = message.at + GRACE_MILLISECONDS - Date.now();
    clearTimeout(watchdog);
    if (delay < LONGEST_TIMER) watchdog = setTimeout(giveUp, delay, "the time limit was reached").unref();
  } else terminal.write(message.kind, message.text);
}

function interrupt(): void {
  if (interruptedAt !== undefined) {
    if (Date.now() - interruptedAt > ECHO_MILLISECONDS) giveUp("interrupted");
    return;
  }
  interruptedAt = Date.now();
  Atomics.store(invocation.interrupt, 0, 1);
  if (invocation.showsProgress) terminal.write("err", "\nStopping. Interrupt again to stop at once.\n");
}

/** A thread's heap and stack can be set without Node flags, and its failure can be survived. */
function runOnThread(): void {
  const thread = new Worker(threadEntry("checker/cli/command.worker.ts"), {
    workerData: invocation,
    resourceLimits: { maxOldGenerationSizeMb: heapMegabytes(), stackSizeMb: STACK_MEGABYTES },
  });
  thread.on("message", receive);
  thread.on("error", (error: NodeJS.ErrnoException) => {
    // Messages that were sent before the failure come first.
    thread.prependOnceListener("exit", () =>
      error.code === "ERR_WORKER_OUT_OF_MEMORY" ? giveUp("the memory ran out") : fail(error),
    );
  });
  thread.on("exit", () => fail("The command ended without a result."));
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
}

process.on("uncaughtException", fail);
if (COMMANDS.get(invocation.argv[0])?.onMainThread) {
  import("./program.js").then(({ runProgram }) => runProgram(invocation, receive));
} else runOnThread();

import { EXIT, type ExitCode } from "./exit.js";

const CLEAR_LINE = "\r\u001b[K";

export function showsColours(stream: NodeJS.WriteStream): boolean {
  const { FORCE_COLOR, NO_COLOR, TERM } = process.env;
  if (NO_COLOR) return false;
  if (FORCE_COLOR !== undefined) return FORCE_COLOR !== "0" && FORCE_COLOR !== "false";
  return stream.isTTY === true && TERM !== "dumb";
}

/** Standard output and error, with a progress line that gives way to both. */
export class Terminal {
  private progressShown = false;
  private outputLost = false;

  /** `onClosed` is called when nobody is left to read the results. */
  constructor(onClosed: () => void) {
    process.stderr.on("error", () => {});
    process.stdout.on("error", (error: NodeJS.ErrnoException) => {
      if (error.code !== "EPIPE" && !this.outputLost) {
        this.outputLost = true;
        this.write("err", `error: cannot write to standard output: ${error.message}\n`);
      }
      onClosed();
    });
  }

  write(kind: "out" | "err" | "progress", text: string): void {
    if (this.progressShown) process.stderr.write(CLEAR_LINE);
    this.progressShown = kind === "progress" && text !== "";
    if (kind === "out") process.stdout.write(text);
    else process.stderr.write(kind === "err" ? text : text.slice(0, (process.stderr.columns || 80) - 1));
  }

  /** Ends the process, and all its threads, once everything is written. */
  async exit(code: ExitCode): Promise<never> {
    this.write("progress", "");
    for (const stream of [process.stdout, process.stderr]) {
      if (stream.writableLength > 0) await new Promise((resolve) => stream.write("", resolve));
      // A failed write is reported a moment later.
      await new Promise(setImmediate);
    }
    process.exit(this.outputLost ? EXIT.badInput : code);
  }
}

import { formatDiagnostic } from "../report/diagnostics.js";
import { formatJson } from "../report/json.js";
import { forStream } from "../report/style.js";
import type { Context } from "./command.js";
import type { Invocation, Send } from "./host.js";
import type { CommonOptions } from "./options.js";

const PROGRESS_MILLISECONDS = 100;

export function createContext(invocation: Invocation, options: CommonOptions, send: Send): Context {
  const { colours, showsProgress, interrupt } = invocation;
  const { depth, maxStates, maxMemory, timeout } = options;
  const deadline = timeout === undefined ? undefined : Date.now() + timeout;
  const warned = new Set<string>();
  let progressShownAt = Date.now();
  const line = (kind: "out" | "err", report: string | object): string =>
    `${forStream(typeof report === "string" ? report : formatJson(report), colours[kind])}\n`;
  const context: Context = {
    limits: { depth, maxStates, maxMemory, deadline, interrupt },
    print: (text) => send({ kind: "out", text: line("out", text) }),
    printJson: (report) => send({ kind: "out", text: line("out", report) }),
    note: (text) => send({ kind: "err", text: line("err", text) }),
    warn(diagnostics) {
      for (const text of diagnostics.map(formatDiagnostic)) {
        if (!warned.has(text)) context.note(`${text}\n`);
        warned.add(text);
      }
    },
    progress(text) {
      if (!showsProgress || Date.now() - progressShownAt < PROGRESS_MILLISECONDS) return;
      progressShownAt = Date.now();
      send({ kind: "progress", text: forStream(text, false).replaceAll("\n", " ") });
    },
    lastWords: (report, code) => send({ kind: "last-words", text: report === "" ? "" : line("out", report), code }),
    allowOverrun: () => send({ kind: "deadline", at: Number.POSITIVE_INFINITY }),
  };
  if (deadline !== undefined) send({ kind: "deadline", at: deadline });
  return context;
}

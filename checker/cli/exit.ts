import type { Verdict } from "../results.js";

export const EXIT = { ok: 0, failed: 1, badInput: 2, unknown: 3, fault: 4 } as const;

export type ExitCode = (typeof EXIT)[keyof typeof EXIT];

export function exitCode(verdicts: readonly Verdict[]): ExitCode {
  if (verdicts.some((verdict) => ["violated", "error", "vacuous"].includes(verdict))) return EXIT.failed;
  return verdicts.includes("unknown") ? EXIT.unknown : EXIT.ok;
}

export function describeFault(error: unknown): string {
  const detail = error instanceof Error ? (error.stack ?? error.message) : String(error);
  return `internal error: this is a fault in ioacheck, and says nothing about your input\n${detail}`;
}

// What the commands on a consensus algorithm share.

import { Option } from "commander";
import { inputError } from "../../spec/diagnostic.js";
import type { Algorithm, Spec } from "../../spec/system.js";
import { writeAtomically } from "../files.js";
import { formatRejection, formatStopped } from "../report/tree.js";
import { rejectionJson } from "../report/tree-json.js";
import { describeStop, stopBehind } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import { AlgorithmRejected } from "../trees/rejection.js";
import type { Context } from "./command.js";
import { EXIT, type ExitCode } from "./exit.js";

/** An unbounded variable makes a quotient infinite, and filling the memory to find that out takes many minutes. */
export const DEFAULT_MAX_STATES = 5_000_000;

export function readingOption(): Option {
  const option = new Option("--reading <reading>", "of hooks and their critical locations");
  return option.choices(["repaired", "printed"]).default("repaired");
}

/** The algorithm that --automaton names, or else the only one that the file declares. */
export function chooseAlgorithm(spec: Spec, file: string, name: string | undefined): Algorithm {
  if (name !== undefined || spec.algorithms.length === 1) return spec.algorithm(name ?? spec.algorithms[0]);
  if (spec.algorithms.length === 0) {
    const help = "write `algorithm Name = Process using Detector`, or name an imported one with --automaton";
    throw inputError("no-algorithm", `${file} declares no algorithm`, undefined, help);
  }
  const help = `choose with --automaton NAME, from ${spec.algorithms.join(", ")}`;
  throw inputError("ambiguous-algorithm", `${file} declares several algorithms`, undefined, help);
}

/** For a command that has to be stopped by force before it has printed anything. */
export function leaveLastWords({ name }: Algorithm, json: boolean | undefined, context: Context): void {
  const reason = "stopped by force";
  context.lastWords(json ? { algorithm: name, verdict: "unknown", reason } : formatStopped(name, reason), EXIT.unknown);
}

/** Reports an algorithm that was rejected, or a limit that was reached. Any other error is thrown on. */
export async function reportFailure(
  error: unknown,
  { name }: Algorithm,
  { json, html, limits }: { readonly json?: boolean; readonly html?: string; readonly limits: Limits },
  context: Context,
): Promise<ExitCode> {
  if (error instanceof AlgorithmRejected) {
    if (json) context.printJson(rejectionJson(name, error.rejection));
    else context.print(formatRejection(name, error.rejection));
    context.lastWords("", EXIT.failed);
    if (html !== undefined) {
      const { rejectionPage } = await import("../report/html/rejection.js");
      writeAtomically(html, rejectionPage(name, error.rejection));
    }
    return EXIT.failed;
  }
  const stop = stopBehind(error);
  const reason = describeStop(stop, limits);
  if (json) context.printJson({ algorithm: name, verdict: "unknown", reason });
  else context.print(formatStopped(name, reason));
  if (stop === "states") context.note("The tree may have no finite quotient. If it is only large, raise --max-states.");
  return EXIT.unknown;
}

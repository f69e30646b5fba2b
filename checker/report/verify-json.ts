import type { Exhibit } from "../claims/exhibit.js";
import type { ClaimCounterexample } from "../claims/results.js";
import { counterexampleJson } from "./json.js";
import type { VerifyReport } from "./verify.js";
import { commandLine } from "./verify-exhibits.js";

export function verificationJson({ results, guard }: VerifyReport): object {
  return {
    results: results.map(({ counterexample, ...result }) => ({
      ...result,
      counterexample: counterexample && claimCounterexampleJson(counterexample),
    })),
    guard,
  };
}

/** The first execution is also given in the fields that `check` uses, and the first observation as text. */
function claimCounterexampleJson({ exhibits, command, ...rest }: ClaimCounterexample): object {
  const execution = exhibits.find((exhibit) => exhibit.kind === "execution");
  return {
    ...(execution && counterexampleJson(execution)),
    ...rest,
    observation: exhibits.find((exhibit) => exhibit.kind === "observation")?.text,
    exhibits: exhibits.map(exhibitJson),
    command: commandLine(command),
  };
}

function exhibitJson(exhibit: Exhibit): object {
  if (exhibit.kind !== "execution") return exhibit;
  return { kind: exhibit.kind, label: exhibit.label, ...counterexampleJson(exhibit) };
}

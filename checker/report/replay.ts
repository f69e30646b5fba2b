import type { Mismatch, Validation } from "../simulation/validate.js";
import { formatFailure } from "./diagnostics.js";
import { formatExecution } from "./execution.js";
import { executionJson, positionJson } from "./json.js";
import { style } from "./style.js";
import { formatTable, indent, plural } from "./text.js";

const MOST_POSSIBLE = 30;

function formatMismatch({ span, message, possible, differences }: Mismatch): string {
  const lines = [formatFailure({ message, span })];
  if (possible?.length === 0) lines.push("Nothing else was possible there.");
  else if (possible) {
    const more = possible.length > MOST_POSSIBLE ? [`and ${possible.length - MOST_POSSIBLE} more`] : [];
    lines.push("Possible there:", indent([...possible.slice(0, MOST_POSSIBLE), ...more].join("\n")));
  }
  if (differences) {
    const rows = differences.map(({ variable, recorded, actual }) => [variable, recorded, actual]);
    lines.push("The nearest state differs:", indent(formatTable(rows, { header: ["variable", "trace", "spec"] })));
  }
  return lines.join("\n");
}

function conclusion({ subject, kind, verdict, length, followed, execution, reason }: Validation): string {
  const steps = plural(length, kind === "log" ? "action" : "step");
  const partly = `${subject} follows ${followed} of the ${kind}'s ${steps}`;
  if (verdict === "unknown") return `${style.yellow("unknown")}: ${reason}; so far ${partly}`;
  if (verdict !== "holds") return `${style.bold(style.red(verdict === "error" ? "error" : "invalid"))}: ${partly}`;
  const hidden = (execution?.steps.length ?? length) - length;
  const how = kind === "log" ? `, with ${plural(hidden, "hidden step")}` : "";
  return `${style.green("valid")}: ${subject} follows the ${kind}'s ${steps}${how}`;
}

/** The verdict comes last, where a long execution leaves it in view. */
export function formatValidation(validation: Validation, show: boolean): string {
  const { execution, broken, mismatch, error } = validation;
  const breaches = broken.map(
    ({ name, step }) => `This execution breaks ${name} ${step === 0 ? "at its start" : `at step ${step}`}.`,
  );
  return [
    ...(execution && show ? [formatExecution(execution)] : []),
    ...(mismatch ? [formatMismatch(mismatch)] : []),
    ...(error ? [formatFailure(error)] : []),
    [...breaches, conclusion(validation)].join("\n"),
  ].join("\n\n");
}

export function validationJson({ execution, path: _, mismatch, error, ...plain }: Validation): object {
  return {
    ...plain,
    execution: execution && executionJson(execution),
    mismatch: mismatch && { ...mismatch, ...positionJson(mismatch.span), span: undefined },
    error: error && { message: error.message, ...positionJson(error.span) },
  };
}

import type { Explanation } from "../../spec/system.js";
import { formatAction, formatValue } from "../../spec/value.js";
import type { Counterexample, Execution, TaskFairness, Valuation } from "../results.js";
import { changes } from "./changes.js";
import { formatExcerpt, formatPosition } from "./diagnostics.js";
import { displayWidth, style } from "./style.js";
import { fill, formatTable, indent } from "./text.js";

const LINE_WIDTH = 110;
/** An action longer than this does not push the other steps' changes to the right. */
const ACTION_WIDTH = 40;

const equation = ([name, value]: Valuation[number]): string => `${name} = ${formatValue(value)}`;

/** A whole state, with a row for each component. */
export function formatState(state: Valuation): string {
  const components = new Map<string, string[]>();
  for (const [path, value] of state) {
    const dot = path.lastIndexOf(".");
    const component = path.slice(0, Math.max(dot, 0));
    components.set(component, [...(components.get(component) ?? []), equation([path.slice(dot + 1), value])]);
  }
  const rows = [...components].flatMap(([component, variables]) =>
    fill(variables, LINE_WIDTH - 8 - component.length).map((line, index) =>
      component === "" ? [line] : [index === 0 ? style.cyan(component) : "", line],
    ),
  );
  return rows.length === 0 ? "no variables" : formatTable(rows);
}

/** What a step changed, as `x := 1`. */
export function formatChanges(source: Valuation, target: Valuation): string[] {
  const assignments = changes(source, target).map(({ path, after }) => `${path} := ${formatValue(after)}`);
  return assignments.length === 0 ? [style.dim("no change")] : assignments;
}

/** Numbered steps with what each changed. State k is the one after step k. */
function formatSteps({ steps, states, loop }: Execution): string[] {
  const digits = String(steps.length).length;
  const actions = steps.map(({ action }) => formatAction(action));
  const width = actions.map(displayWidth).reduce((most, own) => (own > ACTION_WIDTH ? most : Math.max(most, own)), 0);
  return actions.flatMap((action, index) => {
    const bar = loop !== null && index >= loop ? style.magenta("| ") : "  ";
    const heading = `${bar}${String(index + 1).padStart(digits)}  ${style.bold(action)}`;
    const margin = digits + width + 4;
    const effects = fill(formatChanges(states[index], states[index + 1]), LINE_WIDTH - 4 - margin);
    const room = width - displayWidth(action);
    return [
      ...(index === loop ? [style.magenta("Then for ever:")] : []),
      room < 0 ? heading : `${heading}${" ".repeat(room)}  ${effects.shift()}`,
      ...effects.map((line) => bar + " ".repeat(margin) + line),
    ];
  });
}

export function formatExecution(execution: Execution): string {
  const { steps, states, loop } = execution;
  if (states.length === 0) return "There is no start state.";
  const lines = ["Start:", indent(formatState(states[0]))];
  if (steps.length > 0 && loop !== 0) lines.push("Steps:");
  const ending =
    loop === steps.length ? "No task is enabled, so the execution may end here." : `Back to step ${(loop ?? 0) + 1}.`;
  return [...lines, ...formatSteps(execution), ...(loop === null ? [] : [style.magenta(ending)])].join("\n");
}

export function formatExplanation({ conjunct, span, bindings }: Explanation): string {
  const where = bindings.length === 0 ? "" : ` where ${bindings.map(equation).join(", ")}`;
  return `${formatPosition(span)}: ${style.bold(conjunct)} is false${where}\n${formatExcerpt(span)}`;
}

export function fairnessReason(fairness: TaskFairness): string {
  if (fairness.reason === "never-enabled") return "never enabled in the loop";
  return fairness.reason === "taken"
    ? `taken at step ${fairness.at + 1}`
    : `disabled just before step ${fairness.at + 1}`;
}

function formatFairness(tasks: readonly TaskFairness[]): string {
  const byReason = new Map<string, string[]>();
  for (const fairness of tasks) {
    const reason = fairnessReason(fairness);
    byReason.set(reason, [...(byReason.get(reason) ?? []), fairness.task + (fairness.strong ? " (strong)" : "")]);
  }
  const rows = [...byReason].flatMap(([reason, names]) =>
    fill(names, LINE_WIDTH - 36).map((line, index) => [index === 0 ? reason : "", line]),
  );
  return `The loop is fair to every task:\n${indent(formatTable(rows))}`;
}

export function formatCounterexample({ execution, summary, explanation, fairness, details }: Counterexample): string {
  const loops = execution.loop !== null && execution.loop < execution.steps.length;
  return [
    formatExecution(execution),
    ...(loops && fairness?.length ? [formatFairness(fairness)] : []),
    [
      style.bold(summary),
      ...(explanation ? [formatExplanation(explanation)] : []),
      ...(details ?? []).map(([label, text]) => `${label}:${text.includes("\n") ? `\n${indent(text)}` : ` ${text}`}`),
    ].join("\n"),
  ].join("\n\n");
}

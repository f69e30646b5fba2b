import type { State, Step } from "../../spec/steps.js";
import type { System } from "../../spec/system.js";
import { formatChanges } from "./execution.js";
import { style } from "./style.js";
import { formatNumber, formatTable, indent } from "./text.js";

/** What it takes to get from one state to another. */
export function formatEffect(system: System, source: State, target: State): string {
  return formatChanges(system.decode(source), system.decode(target)).join(", ");
}

/** The first `most` of some choices, numbered from 1. */
export function formatChoices<T>(choices: readonly T[], most: number, cells: (choice: T) => string[]): string {
  const rows = choices.slice(0, most).map((choice, index) => [`[${index + 1}]`, ...cells(choice)]);
  const more = choices.length > most ? `\nand ${formatNumber(choices.length - most)} more` : "";
  return indent(formatTable(rows, { right: [0] }) + more);
}

export function stepCells(system: System, source: State, { action, state }: Step): string[] {
  return [style.bold(system.actions.text(action)), formatEffect(system, source, state)];
}

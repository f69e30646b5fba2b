import { displayWidth, style } from "./style.js";

/** `1,234,567`, in every locale. */
export function formatNumber(value: number | bigint): string {
  return String(value).replace(/\B(?=(\d{3})+$)/g, ",");
}

/** `1 state`, `1,024 states`. */
export function plural(count: number, noun: string, nouns = `${noun}s`): string {
  return `${formatNumber(count)} ${count === 1 ? noun : nouns}`;
}

export function indent(text: string, columns = 2): string {
  return text.replace(/^(?=.)/gm, " ".repeat(columns));
}

/** Joins items with commas, in lines that fit. */
export function fill(items: readonly string[], width: number): string[] {
  const lines: string[] = [];
  for (const item of items) {
    const last = lines.length - 1;
    if (last >= 0 && displayWidth(lines[last]) + displayWidth(item) + 3 <= width) lines[last] += `, ${item}`;
    else {
      if (last >= 0) lines[last] += ",";
      lines.push(item);
    }
  }
  return lines;
}

export interface TableOptions {
  readonly header?: readonly string[];
  /** Indices of the columns that are aligned to the right. */
  readonly right?: readonly number[];
}

/** Aligned columns. Cells may be coloured. */
export function formatTable(rows: readonly (readonly string[])[], { header, right = [] }: TableOptions = {}): string {
  const all = header === undefined ? rows : [header.map((title) => style.bold(title)), ...rows];
  const widths: number[] = [];
  for (const row of all) {
    row.forEach((cell, column) => {
      widths[column] = Math.max(widths[column] ?? 0, displayWidth(cell));
    });
  }
  const pad = (cell: string, column: number): string => {
    const space = " ".repeat(widths[column] - displayWidth(cell));
    return right.includes(column) ? space + cell : cell + space;
  };
  return all.map((row) => row.map(pad).join("  ").trimEnd()).join("\n");
}

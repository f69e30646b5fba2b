// Reading and writing values where they lie in an array of slots.

import { fromCode, toCode } from "./conversions.js";
import type { Cell, Emitter, Expr } from "./emitter.js";

export function readCell(emit: Emitter, cell: Cell): Expr {
  const { spread, array, base } = cell;
  const code = spread.parts.length === 0 ? `${array}[${base}]` : `${emit.link(spread)}.gather(${array}, ${base})`;
  return { ...fromCode(emit, code, spread.type), cell };
}

/** `value` has the cell's type. */
export function writeCell(emit: Emitter, { spread, array, base }: Cell, value: Expr): void {
  const code = toCode(emit, value);
  emit.line(
    spread.parts.length === 0
      ? `${array}[${base}] = ${code};`
      : `${emit.link(spread)}.scatter(${code}, ${array}, ${base});`,
  );
}

/** A place that is not known is that of an array's element. */
export function innerCell(emit: Emitter, { spread, array, base }: Cell, place: number | string): Cell {
  if (typeof place === "string") {
    return { spread: spread.parts[0], array, base: emit.hold(`(${base} + ${place} * ${spread.parts[0].width})`) };
  }
  const offset = spread.offsets[place];
  return { spread: spread.parts[place], array, base: typeof base === "number" ? base + offset : `${base} + ${offset}` };
}

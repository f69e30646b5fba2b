// Values in the Informal Trace Format of Apalache and Quint: https://apalache-mc.org/docs/adr/015adr-trace.html

import { formatValue, type Value } from "../../spec/value.js";
import type { Valuation } from "../results.js";

export type ItfValue = boolean | string | readonly ItfValue[] | { readonly [key: string]: ItfValue };
export type ItfState = Readonly<Record<string, ItfValue>>;

/** Of what ioacheck adds to the format, in `#meta`. */
export const TRACE_VERSION = 1;

function variant(tag: string, payload: Value | undefined): ItfValue {
  return { tag, value: payload === undefined ? { "#tup": [] } : itfValue(payload) };
}

function map(entries: readonly (readonly [Value, Value])[]): ItfValue {
  return { "#map": entries.map((entry) => entry.map(itfValue)) };
}

function multiplicities(items: readonly Value[]): [Value, number][] {
  const counts = new Map<string, [Value, number]>();
  for (const item of items) {
    const key = formatValue(item);
    counts.set(key, [item, (counts.get(key)?.[1] ?? 0) + 1]);
  }
  return [...counts.values()];
}

export function itfValue(value: Value): ItfValue {
  if (typeof value === "number") return { "#bigint": String(value) };
  if (typeof value !== "object") return value;
  switch (value.kind) {
    case "enum":
      return value.name;
    case "union":
      return variant(value.name, value.payload);
    case "null":
      return variant(value.value === undefined ? "nil" : "embed", value.value);
    case "tuple":
      return itfState(value.fields);
    case "seq":
      return value.items.map(itfValue);
    case "set":
      return { "#set": value.items.map(itfValue) };
    case "mset":
      return map(multiplicities(value.items));
    case "array":
    case "map":
      return map(value.entries);
  }
}

export function itfState(state: Valuation): ItfState {
  return Object.fromEntries(state.map(([name, value]) => [name, itfValue(value)]));
}

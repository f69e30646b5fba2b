// From claims to jobs. A job is plain data: any thread or machine with the same claims can run it.

import { createHash } from "node:crypto";
import { closest } from "fastest-levenshtein";
import { inputError } from "../../spec/diagnostic.js";
import { restoreSpec } from "../../spec/index.js";
import type { Snapshot } from "../../spec/system.js";
import { Budget } from "../search/budget.js";
import type { Limits } from "../search/limits.js";
import { spend } from "../temporal/spend.js";
import type { Bounds, Claim, ClaimReading, Data, Family, Scope } from "./claim.js";
import { brief, isRecord } from "./fields.js";

/** What to check. */
export interface Selection {
  /** Claims and sections. With none, all. */
  readonly ids: readonly string[];
  readonly bounds: Scope["bounds"];
  readonly algorithm?: { readonly snapshot: Snapshot; readonly name: string; readonly arguments: readonly string[] };
}

export interface Job {
  readonly selection: Selection;
  /** Of the agenda, whose numbers the items and the answer use. */
  readonly outline: string;
  readonly items: readonly Item[];
}

/** An input, with its position in each family that lists it. */
export interface Item {
  readonly input: Data;
  readonly places: (readonly [family: number, position: number])[];
}

/** The selected readings, numbered in order, and grouped by the family that they range over. */
export interface Agenda {
  readonly readings: readonly { readonly id: string; readonly reading: ClaimReading }[];
  readonly families: readonly { readonly family: Family<unknown>; readonly readings: readonly number[] }[];
}

/** Enough to keep many workers busy and the progress line moving, and few enough to cost nothing on a queue. */
const MOST_JOBS = 400;

/** Numbers within ids go in numeric order, whatever the locale. */
export function compareIds(a: string, b: string): number {
  const [left, right] = [a, b].map((id) => id.replace(/\d+/g, (digits) => digits.padStart(20, "0")));
  return Number(left > right) - Number(left < right);
}

export function orderClaims(claims: readonly Claim[]): Claim[] {
  const ordered = claims.toSorted((a, b) => compareIds(a.id, b.id));
  const twice = ordered.find(({ id }, at) => ordered.findIndex((other) => other.id === id) < at);
  if (twice !== undefined) throw inputError("duplicate-claim", `two claims have the id ${twice.id}`);
  return ordered;
}

export function isSelected(id: string, ids: readonly string[]): boolean {
  return ids.length === 0 || ids.some((wanted) => id === wanted || id.startsWith(`${wanted}.`));
}

export function makeAgenda(claims: readonly Claim[], ids: readonly string[]): Agenda {
  const known = claims.map(({ id }) => id);
  const unknown = ids.find((wanted) => !known.some((id) => isSelected(id, [wanted])));
  if (unknown !== undefined) {
    const help = `The nearest is ${closest(unknown, known)}.`;
    throw inputError("unknown-claim", `there is no claim or section ${unknown}`, undefined, help);
  }
  const readings = claims
    .filter(({ id }) => isSelected(id, ids))
    .flatMap(({ id, readings }) => readings.map((reading) => ({ id, reading })));
  const families = [...new Set(readings.map(({ reading }) => reading.over))].map((family) => ({
    family,
    readings: readings.flatMap(({ reading }, at) => (reading.over === family ? [at] : [])),
  }));
  return { readings, families };
}

/** One text can give other claims elsewhere, as when it lists a folder or reads the environment. */
export function outlineOf({ readings, families }: Agenda): string {
  // Bounds that are functions drop out: they may read files that only the planner has.
  const parts = readings.map(({ id, reading }) => [id, reading.statement, reading.bounds, reading.over.bounds]);
  const text = JSON.stringify([parts, families.map((family) => family.readings)]);
  return createHash("sha256").update(text).digest("hex").slice(0, 16);
}

export function makeScope({ bounds, algorithm }: Selection, folder: string, limits: Limits): Scope {
  if (algorithm === undefined) return { bounds, algorithm: null, folder, limits };
  const compiled = restoreSpec(algorithm.snapshot).algorithm(algorithm.name);
  return { bounds, algorithm: { compiled, arguments: algorithm.arguments }, folder, limits };
}

export function labelOf(family: Family<unknown>, input: Data): string {
  const label: unknown = family.label?.(input) ?? input;
  return typeof label === "string" ? label : JSON.stringify(label);
}

export function boundsOf(id: string, reading: ClaimReading, scope: Scope): Bounds {
  const parts = [reading.over.bounds, reading.bounds ?? {}];
  const entries = parts.flatMap((part) => {
    const bounds = typeof part === "function" ? part(scope) : part;
    if (isRecord(bounds)) return Object.entries(bounds);
    throw inputError("bad-bound", `the bounds of claim ${id} must be an object, not ${brief(bounds)}`);
  });
  for (const [name, bound] of entries) {
    if (isBound(bound)) continue;
    throw inputError("bad-bound", `the bound "${name}" of claim ${id} must be a number or a list of strings`);
  }
  return Object.fromEntries(entries);
}

export function isBound(bound: unknown): boolean {
  return Number.isFinite(bound) || (Array.isArray(bound) && bound.every((member) => typeof member === "string"));
}

/** Every input once, however many families list it, with the smallest of each family first. Throws `Stopped` at a limit. */
export function listItems(agenda: Agenda, scope: Scope, keep?: (label: string) => boolean): Item[] {
  const items = new Map<string, Item>();
  const budget = new Budget(scope.limits);
  agenda.families.forEach(({ family, readings }, at) => {
    const { id } = agenda.readings[readings[0]];
    const inputs = family.inputs(scope);
    if (!(Symbol.iterator in Object(inputs))) {
      throw inputError("bad-input", `\`inputs\` of claim ${id} must return a list, not ${brief(inputs)}`);
    }
    let position = 0;
    for (const given of inputs) {
      spend(budget);
      const text = asJson(given, id);
      // Even where nothing is filtered, a label that fails is better found here than in a job.
      const label = labelOf(family, JSON.parse(text));
      if (keep !== undefined && !keep(label)) continue;
      const item: Item = items.get(text) ?? { input: JSON.parse(text), places: [] };
      // An input that a family lists twice counts once.
      if (item.places.at(-1)?.[0] !== at) item.places.push([at, position++]);
      items.set(text, item);
    }
  });
  return [...items.values()];
}

function asJson(input: Data, id: string): string {
  return JSON.stringify([input], function (this: Record<string, unknown>, key: string, value: unknown) {
    if (isPlain(this[key]) || (this[key] === undefined && !Array.isArray(this))) return value;
    const help = "List numbers, strings, arrays and plain objects, and make anything else from them in `build`.";
    throw inputError("bad-input", `an input of claim ${id} is not plain data`, undefined, help);
  }).slice(1, -1);
}

function isPlain(value: unknown): boolean {
  if (typeof value !== "object") return ["string", "boolean"].includes(typeof value) || Number.isFinite(value);
  return value === null || Array.isArray(value) || [null, Object.prototype].includes(Object.getPrototypeOf(value));
}

/** Deals the items out like cards, since neighbours cost about the same. */
export function makeJobs(selection: Selection, agenda: Agenda, items: readonly Item[]): Job[] {
  const hands = Array.from({ length: Math.min(items.length, MOST_JOBS) }, (): Item[] => []);
  for (const [at, item] of items.entries()) hands[at % hands.length].push(item);
  const outline = outlineOf(agenda);
  return hands.map((hand) => ({ selection, outline, items: hand }));
}

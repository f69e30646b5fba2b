// The record of a run that later runs are held to. It has nothing in it that depends on the machine or the time.

import { findNodeAtLocation, type Node, type ParseError, parseTree } from "jsonc-parser";
import { inputError } from "../../spec/diagnostic.js";
import type { Verdict } from "../results.js";
import type { Bounds, Scope } from "./claim.js";
import { isRecord } from "./fields.js";
import { compareIds, isBound, isSelected } from "./plan.js";
import type { ClaimResult } from "./results.js";

const VERSION = 1;
/** Of an entry's bounds in the syntax tree. Nothing that counts lies deeper. */
const BOUNDS_DEPTH = 5;

export interface Lock {
  readonly bounds: Scope["bounds"];
  readonly claims: readonly LockEntry[];
}

export interface LockEntry {
  readonly id: string;
  readonly reading: string;
  readonly verdict: Verdict;
  readonly cases: number;
  readonly bounds: Bounds;
}

export interface Difference {
  readonly id: string;
  readonly reading: string;
  /** A regression fails the guard. Growth only means that the lock could be updated. */
  readonly regression: boolean;
  readonly change: string;
}

export function lockEntry({ subject, name, verdict, cases, bounds }: ClaimResult): LockEntry {
  return { id: subject, reading: name, verdict, cases, bounds };
}

/** One line to a reading, so that a diff names the claim in every line that changes. */
export function formatLock({ bounds, claims }: Lock): string {
  const lines = claims.map((entry) => `    ${JSON.stringify(entry, null, 1).replace(/\n */g, " ")}`);
  return `{\n  "version": ${VERSION},\n  "bounds": "${bounds}",\n  "claims": [\n${lines.join(",\n")}\n  ]\n}\n`;
}

export function parseLock(name: string, text: string): Lock {
  const refuse = (message: string, at = 0, help = "Restore it, or delete it and run again with --update."): Error =>
    inputError("bad-lock", message, { source: { name, text }, start: at, end: at + 1 }, help);
  // JSON.parse does not always say where.
  const errors: ParseError[] = [];
  let tree: Node | undefined;
  try {
    tree = parseTree(text, errors, { disallowComments: true });
  } catch {
    throw refuse("this is nested too deeply to be a lock");
  }
  if (tree === undefined || errors.length > 0) throw refuse("this lock is not JSON", errors[0]?.offset);
  const place = (...path: (string | number)[]): number | undefined => findNodeAtLocation(tree, path)?.offset;
  const data: { version?: unknown; bounds?: unknown; claims?: unknown } | null = JSON.parse(text);
  const { version, bounds, claims } = data ?? {};
  if (typeof version === "number" && version > VERSION) {
    const message = `this lock has version ${version}, and only ${VERSION} can be read`;
    throw refuse(message, place("version"), "Upgrade ioacheck.");
  }
  if (version !== VERSION || !Array.isArray(claims)) {
    throw refuse("this is not a lock that `ioacheck verify --update` wrote");
  }
  if (bounds !== "quick" && bounds !== "full") {
    throw refuse('the bounds of a lock must be "quick" or "full"', place("bounds"));
  }
  // Of a field that a merge has left twice, only the last would guard anything.
  const twice = repeatedKey(tree);
  if (twice !== undefined) throw refuse(`this lock has "${twice.value}" twice`, twice.offset);
  const damaged = claims.findIndex((entry) => !isEntry(entry));
  if (damaged >= 0) {
    const message = `entry ${damaged + 1} of this lock needs an id, a reading, a verdict, cases and bounds`;
    throw refuse(message, place("claims", damaged));
  }
  return { bounds, claims };
}

function repeatedKey({ type, children = [] }: Node, depth = 0): Node | undefined {
  if (depth > BOUNDS_DEPTH) return undefined;
  const keys = type === "object" ? children.flatMap((property) => property.children?.[0] ?? []) : [];
  const twice = keys.find(({ value }, at) => keys.findIndex((key) => key.value === value) < at);
  return twice ?? children.map((child) => repeatedKey(child, depth + 1)).find((key) => key !== undefined);
}

function isEntry(entry: Partial<LockEntry> | null): boolean {
  const { id, reading, verdict, cases, bounds } = entry ?? {};
  if (!isRecord(bounds) || !Object.values(bounds).every(isBound)) return false;
  if (typeof cases !== "number" || !Number.isInteger(cases) || cases < 0) return false;
  return [id, reading, verdict].every((field) => typeof field === "string");
}

/** Entries outside `ids` were not run, and are left alone. */
export function compareLock(lock: Lock, entries: readonly LockEntry[], ids: readonly string[]): Difference[] {
  const same = (a: LockEntry) => (b: LockEntry) => a.id === b.id && a.reading === b.reading;
  const differences = lock.claims
    .filter(({ id }) => isSelected(id, ids))
    .flatMap((old) => changes(old, entries.find(same(old))).map((change) => ({ ...old, ...change })));
  const added = entries.filter((entry) => !lock.claims.some(same(entry)));
  return [...differences, ...added.map((entry) => ({ ...entry, regression: false, change: "is new" }))]
    .map(({ id, reading, regression, change }) => ({ id, reading, regression, change }))
    .sort((a, b) => compareIds(a.id, b.id));
}

type Change = Pick<Difference, "regression" | "change">;

function changes(old: LockEntry, now: LockEntry | undefined): Change[] {
  if (now === undefined) return [{ regression: true, change: "has disappeared" }];
  if (old.verdict !== now.verdict) return [{ regression: true, change: `was ${old.verdict}, and is ${now.verdict}` }];
  const [before, after] = [old, now].map(({ bounds }) => new Map(Object.entries(bounds)));
  const names = [...new Set([...before.keys(), ...after.keys()])];
  return [
    ...boundChanges("cases", old.cases, now.cases),
    ...names.flatMap((name) => boundChanges(`bound "${name}"`, before.get(name), after.get(name))),
  ];
}

function boundChanges(name: string, old: Bounds[string] | undefined, now: Bounds[string] | undefined): Change[] {
  if (old === undefined) return [{ regression: false, change: `${name} is new` }];
  if (typeof old === "number" && typeof now === "number") {
    const change = `${name} ${now < old ? "fell" : "rose"} from ${old} to ${now}`;
    return old === now ? [] : [{ regression: now < old, change }];
  }
  if (typeof old === "number" || typeof now !== "object") return [{ regression: true, change: `${name} is gone` }];
  const lost = old.filter((member) => !now.includes(member));
  const gained = now.filter((member) => !old.includes(member));
  return [
    ...(lost.length > 0 ? [{ regression: true, change: `${name} lost ${lost.join("; ")}` }] : []),
    ...(gained.length > 0 ? [{ regression: false, change: `${name} gained ${gained.join("; ")}` }] : []),
  ];
}

/** Replaces the entries within `ids`, and keeps the others. */
export function updateLock(lock: Lock, entries: readonly LockEntry[], ids: readonly string[]): Lock {
  const kept = lock.claims.filter(({ id }) => !isSelected(id, ids));
  return { bounds: lock.bounds, claims: [...kept, ...entries].sort((a, b) => compareIds(a.id, b.id)) };
}

// The record of a run that later runs are held to. It has nothing in it that depends on the machine or the time.

import { inputError } from "../../spec/diagnostic.js";
import type { Verdict } from "../results.js";
import type { Bounds, Scope } from "./claim.js";
import { compareIds, isBound, isSelected } from "./plan.js";
import type { ClaimResult } from "./results.js";

const VERSION = 1;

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
  let data: { version?: unknown; bounds?: unknown; claims?: unknown } | null;
  try {
    data = JSON.parse(text);
  } catch (error) {
    throw refuse("this lock is not JSON", Number(/position (\d+)/.exec(String(error))?.[1] ?? 0));
  }
  const { version, bounds, claims } = data ?? {};
  if (typeof version === "number" && version > VERSION) {
    throw refuse(`this lock has version ${version}, and only ${VERSION} can be read`, 0, "Upgrade ioacheck.");
  }
  if (version !== VERSION || (bounds !== "quick" && bounds !== "full") || !Array.isArray(claims)) {
    throw refuse("this is not a lock that `ioacheck verify --update` wrote");
  }
  const damaged = claims.findIndex((entry) => !isEntry(entry));
  if (damaged >= 0)
    throw refuse(`entry ${damaged + 1} of this lock needs an id, a reading, a verdict, cases and bounds`);
  return { bounds, claims };
}

function isEntry(entry: Partial<LockEntry> | null): boolean {
  const { id, reading, verdict, cases, bounds } = entry ?? {};
  if (typeof bounds !== "object" || bounds === null || !Object.values(bounds).every(isBound)) return false;
  return [id, reading, verdict].every((field) => typeof field === "string") && Number.isSafeInteger(cases);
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

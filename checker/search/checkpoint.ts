import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, rmSync } from "node:fs";
import { join } from "node:path";
import { type Diagnostic, type InputError, inputError } from "../../spec/diagnostic.js";
import type { Assertion, Snapshot } from "../../spec/system.js";
import { writeAtomically } from "../files.js";
import { SavedSearch } from "./saved-search.js";

const FORMAT = "ioacheck checkpoint";
const VERSION = 1;
const MANIFEST = "checkpoint.json";

/** What a checkpoint is of. Paths, threads and the limits that give `unknown` do not change what a search finds. */
interface Subject {
  readonly spec: string;
  readonly defines: readonly string[];
  readonly assertions: readonly string[];
  readonly depth: number | null;
}

const CHANGES: Readonly<Record<keyof Subject, string>> = {
  spec: "the spec, or a file that it imports, has changed",
  defines: "the -D options have changed",
  assertions: "--only picks other assertions",
  depth: "--depth has changed",
};

function subjectOf({ files, defines }: Snapshot, assertions: readonly Assertion[], depth?: number): Subject {
  const texts = files.map(([, text]) => text.replaceAll("\r\n", "\n"));
  return {
    spec: createHash("sha256").update(JSON.stringify(texts)).digest("hex"),
    defines: defines.map(([name, text]) => `${name}=${text}`).sort(),
    assertions: assertions.map(({ subject, name }) => `${subject}.${name}`),
    depth: depth ?? null,
  };
}

/** A folder in which the searches of one `check` are saved. */
export class Checkpoint {
  private readonly subject: Subject;

  constructor(
    private readonly folder: string,
    private readonly snapshot: Snapshot,
    assertions: readonly Assertion[],
    depth: number | undefined,
  ) {
    this.subject = subjectOf(snapshot, assertions, depth);
  }

  /** Takes the place of an earlier run, unless that would lose work. */
  begin(): void {
    if (existsSync(join(this.folder, MANIFEST))) {
      this.read();
      const files = readdirSync(this.folder).filter(SavedSearch.owns);
      if (files.some((file) => SavedSearch.isUnfinished(join(this.folder, file)))) {
        throw this.refusal("holds an unfinished run", "add --resume to go on with it, or delete the folder");
      }
      for (const file of files) rmSync(join(this.folder, file));
    }
    const manifest = { format: FORMAT, version: VERSION, ...this.subject };
    writeAtomically(join(this.folder, MANIFEST), `${JSON.stringify(manifest, null, 2)}\n`);
  }

  /** Refuses unless the folder holds this very run. */
  resume(): void {
    if (!existsSync(join(this.folder, MANIFEST))) throw this.refusal("holds no checkpoint", "start without --resume");
    const saved = this.read();
    for (const [key, change] of Object.entries(CHANGES) as [keyof Subject, string][]) {
      if (JSON.stringify(saved[key]) === JSON.stringify(this.subject[key])) continue;
      throw this.refusal(`cannot be resumed: ${change}`, "undo the change, or start again in another folder");
    }
  }

  /** The search of the assertions at these places in the spec. */
  search(places: readonly number[], warn: (warning: Diagnostic) => void): SavedSearch {
    return new SavedSearch(join(this.folder, `search-${places[0]}`), this.snapshot, places, warn);
  }

  private read(): Partial<Subject> {
    let manifest: (Partial<Subject> & { format?: unknown; version?: unknown }) | null = null;
    try {
      manifest = JSON.parse(readFileSync(join(this.folder, MANIFEST), "utf8"));
    } catch {
      // Refused below, like any other file of that name that is not ours.
    }
    if (manifest?.format !== FORMAT)
      throw this.refusal(`holds a ${MANIFEST} that ioacheck cannot read`, "use another folder");
    if (manifest.version !== VERSION) throw this.refusal("holds a checkpoint from a later release", "upgrade ioacheck");
    return manifest;
  }

  private refusal(message: string, help: string): InputError {
    return inputError("checkpoint", `${this.folder} ${message}`, undefined, help);
  }
}

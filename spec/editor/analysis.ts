// What an editor wants to know of one file, in offsets and spans.

import { runInNewContext } from "node:vm";
import { type Diagnostic, InputError, type Source, type Span } from "../diagnostic.js";
import { restoreSpec } from "../index.js";
import { Reporter } from "../syntax/reporter.js";
import type { NameKind, Observer } from "../types/context.js";
import { DiskFiles } from "../types/modules.js";
import { checkProgram } from "../types/program.js";
import type { Snapshot } from "../types/typed.js";

/** The texts of open files by path, which count for more than what is saved. */
export type OpenFiles = ReadonlyMap<string, string>;

export interface Occurrence {
  readonly span: Span;
  readonly definition: Span | null;
  describe(): string;
}

/** A name that is not declared, with those that could have stood there. */
export interface Gap {
  readonly span: Span;
  readonly kind: NameKind;
  candidates(): readonly string[];
}

const COMPILE_MILLISECONDS = 1000;

const touches = ({ start, end }: Span, offset: number): boolean => start <= offset && offset <= end;

/** Reports what `run` throws at bad input. */
function collect<T>(reporter: Reporter, run: () => T): T | undefined {
  try {
    return run();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    for (const diagnostic of error.diagnostics) reporter.add(diagnostic);
    return undefined;
  }
}

export class Analysis {
  private readonly files: DiskFiles;
  private readonly reporter = new Reporter();
  private readonly occurrences: Occurrence[] = [];
  private readonly gaps: Gap[] = [];
  private readonly snapshot: Snapshot | undefined;

  constructor(path: string, open: OpenFiles) {
    this.files = new DiskFiles(path, open);
    const observer: Observer = {
      resolved: (span, definition, describe) =>
        this.isOwn(span) && this.occurrences.push({ span, definition, describe }),
      unresolved: (span, kind, candidates) => this.isOwn(span) && this.gaps.push({ span, kind, candidates }),
    };
    this.snapshot = collect(this.reporter, () =>
      checkProgram(this.files, this.files.entry, [], this.reporter, observer),
    )?.snapshot;
  }

  isOwn({ source }: Span): boolean {
    return source.name === this.files.entry;
  }

  pathOf({ name }: Source): string {
    return this.files.path(name);
  }

  occurrenceAt(offset: number): Occurrence | undefined {
    // A later one knows better: a name beside a tag is first taken for a variable.
    return this.occurrences.findLast(({ span }) => touches(span, offset));
  }

  gapAt(offset: number): Gap | undefined {
    return this.gaps.find(({ span }) => touches(span, offset));
  }

  /** The file that this one means by `import written`. */
  imported(written: string): string | undefined {
    const link = this.snapshot?.imports.find(([importer, path]) => importer === this.files.entry && path === written);
    return link && this.files.path(link[2]);
  }

  /** The import in this file, as written, that leads to `source`. */
  importLeadingTo(source: Source): string | undefined {
    const leading = new Set([source.name]);
    for (const name of leading) {
      for (const [importer, written, imported] of this.snapshot?.imports ?? []) {
        if (imported !== name) continue;
        if (importer === this.files.entry) return written;
        leading.add(importer);
      }
    }
    return undefined;
  }

  /** Those of the type checker and, if it finds no error, of the compiler. */
  diagnostics(): Diagnostic[] {
    // A constant without a default is waiting for -D.
    const found = this.reporter
      .diagnostics()
      .map((each) => (each.code === "constant-unset" ? { ...each, severity: "warning" as const } : each));
    return this.snapshot && !this.reporter.failed ? [...found, ...compilerDiagnostics(this.snapshot)] : found;
  }
}

/** Compiles what a command would. A spec's constants can take any time to evaluate, so this gives up after a while. */
function compilerDiagnostics(snapshot: Snapshot): Diagnostic[] {
  const reporter = new Reporter();
  const attempt = (compile: () => unknown): unknown => collect(reporter, compile);
  const run = (): unknown =>
    attempt(() => {
      const spec = restoreSpec(snapshot);
      for (const assertion of spec.assertions) {
        attempt(() => {
          spec.compile([assertion]);
          for (const warning of assertion.system.warnings(false)) reporter.add(warning);
        });
      }
      for (const name of spec.detectors) attempt(() => spec.detector(name));
      for (const name of spec.algorithms) attempt(() => spec.algorithm(name).system);
    });
  try {
    runInNewContext("run()", { run }, { timeout: COMPILE_MILLISECONDS });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "ERR_SCRIPT_EXECUTION_TIMEOUT") throw error;
  }
  return reporter.diagnostics();
}

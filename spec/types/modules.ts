// Finds, reads and parses a file and all that it imports.

import { existsSync, readdirSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { InputError, inputError, type Source, type Span } from "../diagnostic.js";
import { packageRoot } from "../package.js";
import type { SourceFile } from "../syntax/ast.js";
import { limits } from "../syntax/limits.js";
import { nearest } from "../syntax/nearest.js";
import { parseFile } from "../syntax/parse.js";
import type { Reporter } from "../syntax/reporter.js";
import { readSource, tooLarge } from "../syntax/source.js";
import type { Snapshot } from "./typed.js";

export interface Module {
  readonly source: Source;
  readonly syntax: SourceFile;
  readonly imports: readonly Module[];
  /** Every module that it imports, directly or not. */
  readonly reaches: ReadonlySet<Module>;
  /** An import failed, here or further on, so any name might have been declared. */
  readonly incomplete: boolean;
}

/** Where texts come from. One file has one name, however it is reached. */
export interface Files {
  /** The name of the file that `importer` means by `path`. Throws an InputError. */
  find(importer: string, path: string): string;
  read(name: string): string;
}

const STANDARD_FOLDER = join(packageRoot, "models", "std");

function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : resolve(path);
}

/** Standard files are named `std/name.ioa` wherever the package is installed. */
export class DiskFiles implements Files {
  private readonly names = new Map<string, string>();
  private readonly paths = new Map<string, string>();
  private readonly texts: ReadonlyMap<string, string>;
  readonly entry: string;

  /** `texts` stand in for the contents of the files at those paths. */
  constructor(entry: string, texts: Iterable<readonly [path: string, text: string]> = []) {
    this.texts = new Map([...texts].map(([path, text]) => [realPath(path), text]));
    this.entry = this.name(entry);
  }

  private name(path: string, name = path.startsWith("std/") ? `./${path}` : path): string {
    const real = realPath(path);
    if (!this.names.has(real)) {
      this.names.set(real, name);
      this.paths.set(name, path);
    }
    return this.names.get(real) as string;
  }

  path(name: string): string {
    return this.paths.get(name) ?? name;
  }

  find(importer: string, written: string): string {
    const standard = written.startsWith("std/");
    if (!standard && !/^\.\.?[/\\]/.test(written) && !isAbsolute(written)) {
      const help = `write "./${written.replace(/(\.ioa)?$/, ".ioa")}" for a file beside this one`;
      throw inputError("bad-import", 'an import starts with "std/", "./" or "../"', undefined, help);
    }
    const beside = isAbsolute(written) ? "" : dirname(this.path(importer));
    const path = standard
      ? join(STANDARD_FOLDER, written.slice(4).replace(/(\.ioa)?$/, ".ioa"))
      : join(beside, written.replaceAll("\\", "/"));
    if (!existsSync(path) && !this.texts.has(resolve(path))) throw missing(written, path, standard);
    const within = relative(realPath(STANDARD_FOLDER), realPath(path));
    return within.startsWith("..") || isAbsolute(within)
      ? this.name(path)
      : this.name(path, `std/${within.replaceAll(sep, "/")}`);
  }

  read(name: string): string {
    const text = this.texts.get(realPath(this.path(name)));
    if (text === undefined) return readSource(this.path(name), limits.fileBytes).text;
    if (text.length > limits.fileBytes) throw tooLarge(name, limits.fileBytes);
    return text;
  }
}

function specsIn(folder: string): string[] {
  try {
    return readdirSync(folder).filter((file) => file.endsWith(".ioa"));
  } catch {
    return [];
  }
}

export function standardImports(): string[] {
  return specsIn(STANDARD_FOLDER).map((file) => `std/${file.slice(0, -4)}`);
}

function missing(written: string, path: string, standard: boolean): InputError {
  const folder = written.slice(0, written.lastIndexOf("/") + 1);
  const stems = specsIn(dirname(path)).map((file) => file.slice(0, -4));
  const stem = written.slice(folder.length).replace(/\.ioa$/, "");
  const near = stems.includes(stem) ? stem : nearest(stem, stems);
  const otherwise = standard ? `the standard library has ${standardImports().join(", ")}` : `it would be ${path}`;
  const help = near === undefined ? otherwise : `did you mean "${folder}${near}${standard ? "" : ".ioa"}"?`;
  return inputError("missing-import", `cannot find ${JSON.stringify(written)}`, undefined, help);
}

export function snapshotFiles({ files, imports }: Snapshot): Files {
  const present = (found: string | undefined, what: string): string => {
    if (found === undefined) throw inputError("bad-snapshot", `the saved spec lacks ${what}`);
    return found;
  };
  return {
    find: (importer, path) => present(imports.find(([from, to]) => from === importer && to === path)?.[2], path),
    read: (name) => present(files.find(([known]) => known === name)?.[1], name),
  };
}

export class Loader {
  /** Each comes after those that it imports. */
  readonly modules = new Map<string, Module>();
  readonly links: [importer: string, path: string, name: string][] = [];
  private readonly open: string[] = [];

  constructor(
    private readonly files: Files,
    private readonly reporter: Reporter,
  ) {}

  /** Throws an InputError if the file cannot be read. */
  load(name: string): Module {
    const source = { name, text: this.files.read(name) };
    const syntax = parseFile(source, this.reporter);
    this.open.push(name);
    const attempts = syntax.declarations.flatMap((declaration) =>
      declaration.kind === "import" ? [this.import(name, declaration.path.text, declaration.path.span)] : [],
    );
    this.open.pop();
    const imports = [...new Set(attempts)].filter((module) => module !== null);
    const reaches = new Set(imports.flatMap((module) => [module, ...module.reaches]));
    const incomplete = syntax.unparsed.has("import") || attempts.some((module) => module?.incomplete ?? true);
    const module = { source, syntax, imports, reaches, incomplete };
    this.modules.set(name, module);
    return module;
  }

  /** Gives null after reporting an error at `span`. */
  import(importer: string, path: string, span: Span): Module | null {
    try {
      const name = this.files.find(importer, path);
      this.links.push([importer, path, name]);
      if (this.open.includes(name)) {
        const cycle = [...this.open.slice(this.open.indexOf(name)), name].join(" imports ");
        throw inputError(
          "import-cycle",
          `imports form a cycle: ${cycle}`,
          span,
          "move what they share to another file",
        );
      }
      if (!this.modules.has(name) && this.modules.size + this.open.length >= limits.files) {
        throw inputError("too-many-files", `a spec may have at most ${limits.files} files`);
      }
      return this.modules.get(name) ?? this.load(name);
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      for (const diagnostic of error.diagnostics) this.reporter.add({ ...diagnostic, span });
      return null;
    }
  }
}

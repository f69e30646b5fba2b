// Turns a claims file and all that it imports into one module. Bundling, unlike a loader hook, behaves alike under
// node_modules, in a folder with no package.json and on threads, and it tells us exactly which files were read.

import { createHash } from "node:crypto";
import { existsSync, readFileSync, statSync } from "node:fs";
import { dirname, extname, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { BuildFailure, Loader, Message, Metafile, Plugin } from "esbuild";
import { type Diagnostic, InputError, inputError } from "../../spec/diagnostic.js";
import { readSource } from "../../spec/syntax/source.js";

/** Plain data, for threads. It never goes on a queue. */
export interface ClaimsFile {
  readonly path: string;
  readonly code: string;
  readonly sourceMap: string;
  /** Of the sources, wherever they lie and whatever their line ends. */
  readonly digest: string;
}

/** Modules by the name that they are imported under. */
export type Library = ReadonlyMap<string, object>;

/** The global through which the compiled module reaches the library that is already running. */
export const LIBRARY = "ioacheck.library";

export async function compileClaims(file: string, library: Library): Promise<ClaimsFile> {
  const path = resolve(file);
  if (!existsSync(path) || !statSync(path).isFile()) {
    throw inputError("missing-file", `there is no claims file ${file}`);
  }
  if (extname(path) === ".ioa") {
    const help = "`check` takes a spec. In a claims file, `assertions` makes a claim of one.";
    throw inputError("claims-file", `${file} is a spec, and a claims file is TypeScript`, undefined, help);
  }
  const { build } = await import("esbuild");
  const sources = new Map<string, string>();
  const url = JSON.stringify(pathToFileURL(path).href);
  try {
    const { outputFiles, metafile } = await build({
      entryPoints: [path],
      outfile: resolve("claims.js"),
      absWorkingDir: process.cwd(),
      write: false,
      metafile: true,
      bundle: true,
      format: "esm",
      platform: "node",
      target: "node20",
      sourcemap: "external",
      sourcesContent: false,
      tsconfigRaw: {},
      logLevel: "silent",
      // For CommonJS dependencies that require Node's own modules.
      banner: { js: `const require = (await import("node:module")).createRequire(${url});` },
      plugins: [provide(library), readSources(sources)],
    });
    const [sourceMap, code] = outputFiles.map(({ text }) => text);
    return { path, code, sourceMap, digest: digestOf(metafile, sources) };
  } catch (error) {
    const { errors } = error as Partial<BuildFailure>;
    if (errors === undefined) throw error;
    throw new InputError(errors.map((message) => diagnose(message, sources)));
  }
}

/** Files are numbered as the imports lead to them, so that it matters which text is imported where. */
function digestOf({ inputs, outputs }: Metafile, sources: ReadonlyMap<string, string>): string {
  const digest = createHash("sha256");
  const files = Object.values(outputs).flatMap(({ entryPoint }) => entryPoint ?? []);
  for (const file of files) {
    const imports = inputs[file].imports.map(({ path }) => {
      if (!Object.hasOwn(inputs, path)) return null;
      return files.includes(path) ? files.indexOf(path) : files.push(path) - 1;
    });
    // esbuild reads some kinds of file itself, and some of its inputs are no files.
    const text = sources.get(resolve(file)) ?? (existsSync(file) ? readFileSync(file, "utf8") : "");
    digest.update(JSON.stringify([text.replaceAll("\r\n", "\n"), imports]));
  }
  return digest.digest("hex").slice(0, 16);
}

function provide(library: Library): Plugin {
  return {
    name: "library",
    setup(build) {
      build.onResolve({ filter: /^ioacheck(\/|$)/ }, ({ path }) =>
        library.has(path)
          ? { path, namespace: "library" }
          : { errors: [{ text: `there is no module "${path}": import from "${[...library.keys()].join('" or "')}"` }] },
      );
      build.onLoad({ filter: /^/, namespace: "library" }, ({ path }) => {
        const names = Object.keys(library.get(path) ?? {}).join(", ");
        return { contents: `export const { ${names} } = globalThis[Symbol.for("${LIBRARY}")].get("${path}");` };
      });
    },
  };
}

function readSources(sources: Map<string, string>): Plugin {
  return {
    name: "sources",
    setup(build) {
      build.onLoad({ filter: /\.([cm]?[jt]s|json)$/, namespace: "file" }, async ({ path }) => {
        const text = readSource(path).text;
        sources.set(path, text);
        const loader = extname(path).replace(/^\.[cm]?/, "") as Loader;
        if (loader === "json" || !text.includes("import.meta")) return { contents: text, loader };
        // Each file keeps its own place, so that it finds the specs beside it.
        const meta = { url: pathToFileURL(path).href, filename: path, dirname: dirname(path) };
        const { code } = await build.esbuild.transform(text, {
          loader,
          sourcefile: path,
          sourcemap: "inline",
          define: { "import.meta": JSON.stringify(meta) },
        });
        return { contents: code, loader: "js" };
      });
    },
  };
}

function diagnose({ text, location, notes, detail }: Message, sources: ReadonlyMap<string, string>): Diagnostic {
  if (detail instanceof InputError) return detail.diagnostics[0];
  const inner = (detail as Partial<BuildFailure> | undefined)?.errors?.[0];
  if (inner !== undefined) return diagnose(inner, sources);
  const message = text.replace(/"library:/g, '"');
  const help = notes.find((note) => note.text.startsWith("Did you mean"))?.text.replace(/:$/, "");
  const diagnostic: Diagnostic = { severity: "error", code: "claims-file", message, help };
  const source = location && sources.get(resolve(location.file));
  if (!location || typeof source !== "string") return diagnostic;
  // esbuild counts columns in bytes.
  const column = Buffer.from(location.lineText).subarray(0, location.column).toString().length;
  return { ...diagnostic, span: spanAt(resolve(location.file), source, location.line, column, location.length) };
}

/** The line counts from 1, and the column from 0. */
export function spanAt(path: string, text: string, line: number, column: number, length = 1): Diagnostic["span"] {
  const before = text.split("\n").slice(0, line - 1);
  const start = before.reduce((sum, { length }) => sum + length + 1, column);
  return { source: { name: relative(".", path), text }, start, end: start + length };
}

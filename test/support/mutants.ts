// Runs the paper's claims on a copy of the theory with one fault in it. The product has no hooks for this:
// the copy is a bundle of the sources, with one piece of text replaced.

import { readFileSync } from "node:fs";
import { dirname, join, relative, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { build, type Plugin } from "esbuild";
import type { Claim } from "../../checker/claims/claim.js";
import { evaluate } from "../../checker/claims/evaluate.js";
import { listItems, makeAgenda, makeScope } from "../../checker/claims/plan.js";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";

export interface Mutant {
  name: string;
  /** The claims whose last reading it must violate. */
  kills: string[];
  /** A file of the theory or of models/paper, some text that occurs once in it, and what takes its place. */
  file?: string;
  replace?: string;
  with?: string;
  dropHypothesis?: true;
  /** As --algorithm and -D. */
  algorithm?: string;
  defines?: Record<string, string>;
  /** Tries only the inputs whose label contains this. */
  only?: string;
}

const COPIED = /^(checker\/(trees|observations|detectors|extraction)\/|checker\/theory\.ts|models\/paper\/)/;
const ENTRIES = new Map([
  ["ioacheck", "checker/index.ts"],
  ["ioacheck/theory", "checker/theory.ts"],
]);

const shared = new Map<string, object>();
Reflect.set(globalThis, Symbol.for("mutants.shared"), shared);

const specs = new Map<string, ReturnType<typeof loadSpec>>();
const loadOnce: typeof loadSpec = (...args) => {
  const key = JSON.stringify(args);
  if (!specs.has(key)) specs.set(key, loadSpec(...args));
  return specs.get(key) as ReturnType<typeof loadSpec>;
};

function mutate(mutant: Mutant, text: string): string {
  const parts = text.split(mutant.replace as string);
  if (parts.length !== 2) throw new Error(`${mutant.file} has "${mutant.replace}" ${parts.length - 1} times, not once`);
  return parts.join(mutant.with);
}

function copyTheory(mutant?: Mutant): Plugin {
  return {
    name: "copy",
    setup(build) {
      build.onResolve({ filter: /^(\.|ioacheck)/ }, ({ path, resolveDir }) => {
        const file = ENTRIES.get(path) ?? relative(packageRoot, resolve(resolveDir, path)).replace(/\.js$/, ".ts");
        if (file.includes("node_modules")) return undefined;
        return { path: join(packageRoot, file), namespace: COPIED.test(file) ? "file" : "shared" };
      });
      build.onLoad({ filter: /^/, namespace: "shared" }, async ({ path }) => {
        const module = { ...(await import(path)) };
        if (module.loadSpec !== undefined) module.loadSpec = loadOnce;
        shared.set(path, module);
        const from = `globalThis[Symbol.for("mutants.shared")].get(${JSON.stringify(path)})`;
        return { contents: `export const { ${Object.keys(module)} } = ${from};` };
      });
      build.onLoad({ filter: /\.ts$/, namespace: "file" }, ({ path }) => {
        const text = readFileSync(path, "utf8").replaceAll("import.meta.url", JSON.stringify(pathToFileURL(path)));
        return { contents: relative(packageRoot, path) === mutant?.file ? mutate(mutant, text) : text, loader: "ts" };
      });
    },
  };
}

const PAPER = join(packageRoot, "models/paper/index.ts");

export async function paperClaims(mutant?: Mutant): Promise<Claim[]> {
  const { outputFiles } = await build({
    entryPoints: [PAPER],
    bundle: true,
    write: false,
    format: "esm",
    platform: "node",
    logLevel: "silent",
    footer: { js: "//# sourceURL=mutant.js" },
    plugins: [copyTheory(mutant)],
  });
  const code = Buffer.from(outputFiles[0].text).toString("base64");
  return (await import(/* @vite-ignore */ `data:text/javascript;base64,${code}`)).default.flat();
}

/** The claims that the mutant should kill and does not, each with what happened instead. */
export async function survivors(mutant: Mutant): Promise<string[]> {
  const claims = await paperClaims(mutant);
  const spec = mutant.algorithm && loadOnce(join(packageRoot, mutant.algorithm), { defines: mutant.defines });
  const algorithm = spec ? { snapshot: spec.snapshot, name: spec.algorithms[0], arguments: [] } : undefined;
  const scope = makeScope({ ids: [], bounds: "quick", algorithm }, dirname(PAPER), {});
  const targets = mutant.kills.map((id) => {
    const reading = claims.find((claim) => claim.id === id)?.readings.at(-1);
    if (reading === undefined) throw new Error(`there is no claim ${id}`);
    return { id, readings: [mutant.dropHypothesis ? { ...reading, hypothesis: undefined } : reading] };
  });
  const agenda = makeAgenda(targets, []);
  const alive = new Map(targets.map((_, at) => [at, "survives"]));
  for (const item of listItems(agenda, scope, (label) => label.includes(mutant.only ?? ""))) {
    const families = agenda.families.map((group) => ({
      ...group,
      readings: group.readings.filter((at) => alive.has(at)),
    }));
    const places = item.places.filter(([family]) => families[family].readings.length > 0);
    for (const [at, tally] of await evaluate({ ...agenda, families }, [{ ...item, places }], scope)) {
      const other = tally.error ?? tally.undecided;
      if (tally.violation !== undefined) alive.delete(at);
      else if (other !== undefined) alive.set(at, `only stops, on ${other.case}: ${other.summary}`);
    }
    if (alive.size === 0) break;
  }
  return [...alive].map(([at, fate]) => `${targets[at].id} ${fate}`);
}

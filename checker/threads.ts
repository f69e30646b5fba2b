import { createRequire } from "node:module";
import { totalmem } from "node:os";
import { basename, join } from "node:path";
import { pathToFileURL } from "node:url";
import { packageRoot, runsFromSource } from "../spec/package.js";

export function machineMegabytes(): number {
  return Math.min(totalmem(), process.constrainedMemory() || Number.POSITIVE_INFINITY) / 2 ** 20;
}

/** Most of the machine's memory, since V8's default would stop a thread's heap at a few gigabytes. */
export function heapMegabytes(): number {
  return 0.75 * machineMegabytes();
}

/** What a thread must load to run a `*.worker.ts` file, given by its path in the project. */
export function threadEntry(path: string): URL {
  if (!runsFromSource) return new URL(`./${basename(path, ".ts")}.js`, import.meta.url);
  // Threads do not inherit the TypeScript loader.
  const tsx = pathToFileURL(createRequire(import.meta.url).resolve("tsx/package.json"));
  const loader = JSON.stringify(new URL("./dist/esm/api/index.mjs", tsx).href);
  const target = JSON.stringify(pathToFileURL(join(packageRoot, path)).href);
  const bootstrap = `import { register } from ${loader};
    register();
    export default (await import(${target})).default;`;
  return new URL(`data:text/javascript,${encodeURIComponent(bootstrap)}`);
}

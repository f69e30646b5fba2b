// `npm run paper`: checks the paper once, and rewrites its lock and the pages that show its results.

import { execFileSync, spawnSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { writeAtomically } from "../../../checker/files.js";
import { packageRoot } from "../../../spec/package.js";
import { LOCK, PAGES } from "./pages.js";

process.chdir(packageRoot);
execFileSync(process.execPath, ["esbuild.config.js"], { stdio: "inherit" });
const { stdout, status } = spawnSync(
  process.execPath,
  ["dist/ioacheck.js", "verify", "--guard", LOCK, "--update", "--json"],
  { stdio: ["ignore", "pipe", "inherit"], encoding: "utf8", maxBuffer: 2 ** 28 },
);
if (status !== 0) {
  console.error(`verify exited with ${status}, so the pages were left alone. Run it to see why.`);
  process.exit(1);
}
const { results, guard } = JSON.parse(stdout);
for (const [path, update] of PAGES) writeAtomically(path, update(readFileSync(path, "utf8"), results));
for (const { id, reading, change } of guard.differences.filter(({ regression }) => regression)) {
  console.log(`weaker than before: ${id} ${reading} ${change}`);
}
console.log(`Wrote ${[LOCK, ...PAGES.map(([path]) => path)].join(", ")}.`);

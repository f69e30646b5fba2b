import { mkdirSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import type { TestProject } from "vitest/node";

/** Gives each test run its own folders, so that concurrent runs do not collide. */
export default function setup(project: TestProject) {
  // Under node_modules, a build finds the packages that it does not bundle.
  const cache = join(project.config.root, "node_modules/.cache");
  mkdirSync(cache, { recursive: true });
  const folders = { builds: mkdtempSync(join(cache, "ioacheck-")), scratch: mkdtempSync(join(tmpdir(), "ioacheck-")) };
  project.provide("folders", folders);
  return () => {
    for (const folder of Object.values(folders)) rmSync(folder, { recursive: true, force: true });
  };
}

declare module "vitest" {
  interface ProvidedContext {
    folders: { builds: string; scratch: string };
  }
}

import { cpSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { packageRoot } from "../spec/package.js";
import { builtPackage, scratch, start } from "./support/cli.js";

/** A project outside the checkout, with what package.json ships and depends on, and nothing else. */
function install(): string {
  const { files, dependencies } = JSON.parse(readFileSync(join(packageRoot, "package.json"), "utf8"));
  const project = scratch();
  for (const file of [...files, "package.json"]) {
    const from = join(file === "dist" ? builtPackage() : packageRoot, file);
    cpSync(from, join(project, "node_modules/ioacheck", file), { recursive: true });
  }
  for (const name of Object.keys(dependencies)) {
    const link = join(project, "node_modules", name);
    mkdirSync(dirname(link), { recursive: true });
    symlinkSync(join(packageRoot, "node_modules", name), link);
  }
  return project;
}

test("installed, it checks a spec that imports the standard library, and verifies a claim of the paper", async () => {
  const cwd = install();
  cpSync(join(packageRoot, "models/consensus/rotating.ioa"), join(cwd, "mine.ioa"));
  const run = (...args: string[]) => start(join(cwd, "node_modules/ioacheck/dist/ioacheck.js"), args, { cwd }).done;
  expect(await run("check", "mine.ioa", "-D", "f=0", "--only", "Agreement", "--html", "a.html")).toMatchObject({
    code: 0,
    stdout: "System.Agreement: holds (479 states, depth 24)\n",
  });
  expect(readFileSync(join(cwd, "a.html"), "utf8")).toContain("System.Agreement");
  expect(await run("verify", "10.label-metric")).toMatchObject({
    code: 0,
    stdout: expect.stringContaining("10.label-metric printed: "),
  });
});

test("the API exports what docs/api.md lists, and no more", async () => {
  const script = 'console.log(JSON.stringify(Object.keys(await import("ioacheck"))))';
  const { stdout } = await start(process.execPath, ["--input-type=module", "-e", script], { cwd: install() }).done;
  const [table] = /\| Export +\|[\s\S]*?\n\n/.exec(readFileSync(join(packageRoot, "docs/api.md"), "utf8")) ?? [""];
  const listed = table.split("\n").flatMap((row) => row.split("|")[1]?.match(/(?<=`)\w+/g) ?? []);
  expect(JSON.parse(stdout).sort()).toEqual(listed.sort());
});

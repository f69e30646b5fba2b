import { cpSync, mkdirSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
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

test("each package whose code is in the bundle has its licence beside it", () => {
  const dist = join(builtPackage(), "dist");
  const read = (file: string) => readFileSync(join(dist, file), "utf8");
  // esbuild heads each module with its path, and so did the build of Chevrotain's own bundle.
  const code = readdirSync(dist)
    .filter((file) => file.endsWith(".js"))
    .map(read);
  code.push(readFileSync(join(packageRoot, "node_modules/chevrotain/lib/chevrotain.mjs"), "utf8"));
  const paths = code.join("\n").matchAll(/^\/\/ \S*node_modules\/((?:@[^/]+\/)?[^/]+)/gm);
  const packages = new Set(Array.from(paths, ([, name]) => name));
  expect([...packages]).toEqual(expect.arrayContaining(["chevrotain", "commander", "imurmurhash", "lodash-es"]));
  const notices = read("THIRD-PARTY-NOTICES.txt").split(/\n={80}\n/);
  for (const name of packages) {
    const notice = notices.find((text) => text.startsWith(`${name} `));
    expect(notice, name).toMatch(/Permission (is hereby granted|to use)|TERMS AND CONDITIONS/);
  }
});

test("the API exports what docs/api.md lists, and no more", async () => {
  const script = 'console.log(JSON.stringify(Object.keys(await import("ioacheck"))))';
  const { stdout } = await start(process.execPath, ["--input-type=module", "-e", script], { cwd: install() }).done;
  const [table] = /\| Export +\|[\s\S]*?\n\n/.exec(readFileSync(join(packageRoot, "docs/api.md"), "utf8")) ?? [""];
  const listed = table.split("\n").flatMap((row) => row.split("|")[1]?.match(/(?<=`)\w+/g) ?? []);
  expect(JSON.parse(stdout).sort()).toEqual(listed.sort());
});

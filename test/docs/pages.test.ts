// Runs each page of the manual from top to bottom, in a folder of its own that has models/ and ioacheck installed.
//
//   ```ioa              must compile, unless it is marked `fragment` or `invalid`
//   ```LANG file=NAME   is saved under that name, or with `append` added to the file
//   ```console          has commands after `$ `, and below each its output, with `...` for what is left out
//
// An exit code of 2 or 4 must be shown by `$ echo $?`. Other blocks are not run.

import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { InputError } from "../../spec/diagnostic.js";
import { loadSpec } from "../../spec/index.js";
import { packageRoot } from "../../spec/package.js";
import { builtPackage, cliPath, scratch, start } from "../support/cli.js";
import { anchors, type Block, codeBlocks, matchesOutput, relativeLinks, transcript } from "./markdown.js";

const docs = readdirSync(join(packageRoot, "docs")).filter((name) => name.endsWith(".md"));
const pages = ["README.md", ...docs.map((name) => `docs/${name}`)];
const read = (path: string) => readFileSync(path, "utf8");

function installedFolder(): string {
  const folder = scratch();
  cpSync(join(packageRoot, "models"), join(folder, "models"), { recursive: true });
  mkdirSync(join(folder, "node_modules/.bin"), { recursive: true });
  symlinkSync(builtPackage(), join(folder, "node_modules/ioacheck"));
  symlinkSync(cliPath(), join(folder, "node_modules/.bin/ioacheck"));
  return folder;
}

function compile(path: string): void {
  const spec = loadSpec(path);
  for (const name of spec.automata) spec.system(name);
}

function save({ language, flags, file, text }: Block, folder: string, where: string): void {
  const isSpec = language === "ioa" && !flags.includes("fragment");
  if (file === undefined && !isSpec) return;
  const path = join(folder, file ?? "unnamed.ioa");
  mkdirSync(dirname(path), { recursive: true });
  writeFileSync(path, text, { flag: flags.includes("append") ? "a" : "w" });
  if (!isSpec) return;
  if (flags.includes("invalid")) expect(() => compile(path), where).toThrow(InputError);
  else expect(() => compile(path), where).not.toThrow();
}

async function runCommands({ text }: Block, folder: string, where: string): Promise<void> {
  const env = { PATH: join(folder, "node_modules/.bin") + delimiter + process.env.PATH };
  const commands = transcript(text);
  expect(commands, `${where}: a console block has commands`).not.toEqual([]);
  let previous: number | null = 0;
  for (const [index, { command, output }] of commands.entries()) {
    const script = `exec 2>&1; (exit ${previous}); ${command}`;
    const { code, stdout } = await start("bash", ["-c", script], { cwd: folder, env, input: "" }).done;
    const context = `${where}: ${command}\n${stdout}`;
    if (commands[index + 1]?.command !== "echo $?") expect([0, 1, 3], context).toContain(code);
    if (output !== "" && !matchesOutput(output, stdout)) expect.soft(stdout, `${where}: ${command}`).toBe(output);
    previous = code;
  }
}

describe.each(pages)("%s", (page) => {
  const path = join(packageRoot, page);

  test("its specs compile and its commands print what it shows", async () => {
    const folder = installedFolder();
    for (const block of codeBlocks(read(path))) {
      const where = `${page}:${block.line}`;
      if (block.language === "console") await runCommands(block, folder, where);
      else save(block, folder, where);
    }
  });

  test("its links lead somewhere", () => {
    const broken = relativeLinks(read(path)).filter((link) => {
      const [file, anchor] = link.split("#");
      const target = file === "" ? path : join(dirname(path), file);
      return (
        !existsSync(target) ||
        (anchor !== undefined && target.endsWith(".md") && !anchors(read(target)).includes(anchor))
      );
    });
    expect(broken).toEqual([]);
  });
});

test.each([
  ["a\nb", "a\nb\n", true],
  ["a\n...\nd", "a\nb\nc\nd", true],
  ["a ... z", "a to z", true],
  ["a", "a\nb", false],
  ["a.c", "abc", false],
  ["a ... z", "a \n z", false],
  ["...\nholds", "x\nnot holds", false],
])("%j against the output %j is %s", (expected, actual, matches) => {
  expect(matchesOutput(expected, actual)).toBe(matches);
});

import { execFileSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { writeAtomically } from "../../../checker/files.js";
import { runInProcess, scratch, start } from "../../support/cli.js";

test("a file is replaced whole, with nothing left beside it", () => {
  const folder = scratch({ "a.txt": "a long old text" });
  writeAtomically(join(folder, "a.txt"), "new");
  expect(readFileSync(join(folder, "a.txt"), "utf8")).toBe("new");
  expect(readdirSync(folder)).toEqual(["a.txt"]);
});

test("a path that cannot be written is bad input", () => {
  const folder = scratch({ "a.txt": "" });
  expect(() => writeAtomically(folder, "x")).toThrow(/^error: cannot write .*directory/);
  expect(() => writeAtomically(join(folder, "a.txt/b"), "x")).toThrow(/^error: cannot write .*not a directory/);
});

test("--html does not write over what the command reads", async () => {
  const folder = scratch({ "mine.ioa": "mine" });
  const [mine, link] = ["mine.ioa", "link"].map((name) => join(folder, name));
  symlinkSync(mine, link);
  for (const command of [["check"], ["verify", "--guard"], ["verify", "--claims"]]) {
    const outcome = await runInProcess([...command, mine, "--html", link]);
    expect(outcome).toMatchObject({ code: 2, stderr: `error: cannot write ${link}: the command reads it\n` });
  }
});

test("a pipe is written to, not replaced", async () => {
  const pipe = join(scratch(), "pipe");
  execFileSync("mkfifo", [pipe]);
  const reader = start("cat", [pipe]);
  writeAtomically(pipe, "through");
  expect(lstatSync(pipe).isFIFO()).toBe(true);
  expect((await reader.done).stdout).toBe("through");
});

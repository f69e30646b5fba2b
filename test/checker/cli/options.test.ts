import { describe, expect, test } from "vitest";
import { COMMANDS } from "../../../checker/cli/catalogue.js";
import { exitCode } from "../../../checker/cli/exit.js";
import { bytes, integer, milliseconds } from "../../../checker/cli/options.js";
import { packageVersion } from "../../../spec/package.js";
import { runInProcess, scratch } from "../../support/cli.js";

describe("quantities", () => {
  test.each([
    [integer(0), "0", 0],
    [integer(1), "1_000_000", 1e6],
    [integer(1), "2e6", 2e6],
    [bytes, "4G", 4 * 2 ** 30],
    [bytes, "1.5 gib", 1.5 * 2 ** 30],
    [bytes, "512MB", 512 * 2 ** 20],
    [milliseconds, "90s", 90_000],
    [milliseconds, "90", 90_000],
    [milliseconds, "250ms", 250],
    [milliseconds, "1.5h", 5_400_000],
  ])("case %#", (parse, text, value) => {
    expect(parse(text)).toBe(value);
  });

  test.each([
    ...["", "-1", "1.5", "0x10", "3x", "1,000", "1e99", " 1", "NaN"].map((text) => [text, integer(0)] as const),
    ...["4", "0G", "G", "4GG", "-1G", "1constructor"].map((text) => [text, bytes] as const),
    ...["0", "s", "1h30m", "Infinity"].map((text) => [text, milliseconds] as const),
  ])("%j is refused", (text, parse) => {
    expect(() => parse(text)).toThrow(/^Expected/);
  });
});

describe("usage", () => {
  const spec = "models/classic/twophase.ioa";

  test.each([
    [[], "Usage: ioacheck"],
    [["chek"], "Did you mean check?"],
    [["check"], "missing required argument"],
    [["check", spec, spec], "too many arguments"],
    [["check", spec, "--dept", "3"], "Did you mean --depth?"],
    [["check", spec, "--depth", "three"], "Expected a whole number"],
    [["check", spec, "--workers", "0"], "from 1 to"],
    [["check", spec, "-D", "n"], "Expected name=value"],
    [["check", spec, "-D", "n=2", "-D", "n=3"], "n is already set to 2"],
    [["check", spec, "-D", "__proto__=2"], "__proto__"],
    [["check", spec, "--traces", ""], "Expected a path"],
    [["check", spec, "--traces", "package.json"], "cannot write package.json: not a directory"],
    [["check", spec, "--html", "models"], "cannot write models: it is a directory"],
    [["check", spec, "--resume"], "--resume needs --checkpoint"],
    [["check", spec, "--only", "Consistant"], "Consistent"],
    [["check", "missing.ioa"], "cannot read missing.ioa"],
    [["check", "models/std/locations.ioa"], "nothing to check"],
    [["simulate", spec, "--max-states", "2"], "unknown option"],
    [["check", spec, "--automaton", "Other"], "nothing to check"],
  ])("%j exits 2", async (argv, message) => {
    const { code, stdout, stderr } = await runInProcess(argv);
    expect(stderr).toContain(message);
    expect({ code, stdout }).toEqual({ code: 2, stdout: "" });
  });

  test.each([...COMMANDS.keys()])("%s has help", async (name) => {
    const help = await runInProcess([name, "--help"]);
    expect(help).toMatchObject({ code: 0, stdout: expect.stringContaining(`Usage: ioacheck ${name}`) });
    expect(await runInProcess(["help", name])).toEqual(help);
  });

  test("the version is the package's", async () => {
    expect(await runInProcess(["--version"])).toEqual({ code: 0, stdout: `${packageVersion()}\n`, stderr: "" });
  });
});

test.each([
  [["holds", "bounded", "by-construction"], 0],
  [["holds", "unknown"], 3],
  [["unknown", "violated"], 1],
  [["error"], 1],
  [["vacuous"], 1],
] as const)("%j gives exit code %i", (verdicts, code) => {
  expect(exitCode(verdicts)).toBe(code);
});

test("check --automaton keeps to the assertions of one automaton", async () => {
  const automaton = (name) =>
    `automaton ${name} signature internal a transitions internal a invariant Fine of ${name}: true`;
  const file = `${scratch({ "two.ioa": `${automaton("A")} ${automaton("B")}` })}/two.ioa`;
  const { stdout } = await runInProcess(["check", file, "--automaton", "B", "--only", "Fine"]);
  expect(stdout).toBe("B.Fine: holds (1 state, depth 0)\n");
});

// How each checker is built and run on a case, and where it prints its count of states.

import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { packageRoot } from "../../spec/package.js";
import type { Case } from "./cases.js";
import { execute, type Invocation } from "./measure.js";

export interface Checker {
  readonly name: string;
  readonly threads: number;
  /** Programs that must be installed. */
  readonly needs: readonly string[];
  /** Builds the case in an empty folder, untimed, and returns the command to time. */
  prepare(which: Case, folder: string): Invocation;
  states(output: string): number;
}

const PEERS = join(packageRoot, "test/bench/peers");
export const IOACHECK = [process.execPath, join(packageRoot, "dist/ioacheck.js")];

export function numberIn(output: string, pattern: RegExp): number {
  const match = pattern.exec(output);
  if (match === null) throw new Error(`no match for ${pattern} in:\n${output}`);
  return Number(match[1].replaceAll(",", ""));
}

const macros = ({ constants }: Case): string[] =>
  Object.entries(constants).map(([name, value]) => `-D${name}=${value}`);

/** Copies a file of peers/, with new values on the lines that set its constants. */
function withConstants(file: string, { constants }: Case, folder: string): void {
  const text = readFileSync(join(PEERS, file), "utf8").replace(
    /^((?: {2}|CONSTANT )(\w+)(?::| =) )\d+/gm,
    (line, start, name) => (name in constants ? `${start}${constants[name]}` : line),
  );
  writeFileSync(join(folder, file), text);
}

export function ioacheck(threads: number): Checker {
  return {
    name: "ioacheck",
    threads,
    needs: [],
    prepare: ({ check }) => ({
      command: [...IOACHECK, "check", ...check, "--workers", `${threads}`, "--json"],
      cwd: packageRoot,
    }),
    states: (output) => JSON.parse(output).results[0].states,
  };
}

export const spin: Checker = {
  name: "SPIN",
  threads: 1,
  needs: ["spin", "gcc"],
  prepare(which, cwd) {
    const file = `${which.model}.pml`;
    copyFileSync(join(PEERS, file), join(cwd, file));
    execute(["spin", ...macros(which), "-o1", "-o2", "-o3", "-a", file], cwd);
    const tuning = ["-DSAFETY", "-DNOREDUCE", "-DNOCOMP", "-DNOFAIR", "-DNOBOUNDCHECK", "-DMEMLIM=12000"];
    execute(["gcc", "-O2", "-march=native", "-w", ...tuning, "-o", "pan", "pan.c"], cwd);
    return { command: ["./pan", "-E", "-n", `-w${which.tableBits}`, "-m1000"], cwd };
  },
  states: (output) => numberIn(output, /errors: 0\s+(\d+) states, stored/),
};

export function rumur(threads: number): Checker {
  return {
    name: "Rumur",
    threads,
    needs: ["rumur", "gcc"],
    prepare(which, cwd) {
      const file = `${which.model}.m`;
      withConstants(file, which, cwd);
      const off = ["--deadlock-detection", "--symmetry-reduction", "--pack-state"].flatMap((flag) => [flag, "off"]);
      execute(["rumur", "--threads", `${threads}`, ...off, "-o", "m.c", file], cwd);
      const tuning = [
        "-O3",
        "-march=native",
        ...(process.arch === "x64" ? ["-mcx16"] : []),
        "-flto",
        "-fwhole-program",
      ];
      execute(["gcc", "-std=c11", ...tuning, "-o", "m", "m.c", "-lpthread"], cwd);
      return { command: ["./m"], cwd };
    },
    states: (output) => numberIn(output, /(\d+) states, \d+ rules fired in/),
  };
}

export const ceiling: Checker = {
  name: "C ceiling",
  threads: 1,
  needs: ["gcc"],
  prepare(which, cwd) {
    const source = join(PEERS, `${which.model}_ref.c`);
    execute(["gcc", "-O3", "-march=native", ...macros(which), `-DW=${which.tableBits}`, "-o", "ref", source], cwd);
    return { command: ["./ref"], cwd };
  },
  states: (output) => numberIn(output, /states=(\d+)/),
};

export function tlc(jar: string, threads: number): Checker {
  return {
    name: "TLC",
    threads,
    needs: ["java"],
    prepare(which, cwd) {
      const module = which.model === "twophase" ? "TwoPhase" : "Rotating";
      copyFileSync(join(PEERS, `${module}.tla`), join(cwd, `${module}.tla`));
      withConstants(`${module}.cfg`, which, cwd);
      const java = ["java", "-XX:+UseParallelGC", "-cp", resolve(jar), "tlc2.TLC"];
      return { command: [...java, "-workers", `${threads}`, "-cleanup", module], cwd };
    },
    states: (output) => numberIn(output, /^[\d,]+ states generated, ([\d,]+) distinct states found, 0 states left/m),
  };
}

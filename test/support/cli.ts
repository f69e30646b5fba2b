import { type ChildProcessWithoutNullStreams, execFileSync, spawn } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { inject, onTestFinished } from "vitest";
import { packageRoot } from "../../spec/package.js";

let built: string | undefined;

/** A folder laid out as the installed package, built from the source on first use. It has no type declarations. */
export function builtPackage(): string {
  if (built === undefined) {
    const folder = mkdtempSync(join(inject("folders").builds, "build-"));
    execFileSync(process.execPath, [join(packageRoot, "esbuild.config.js"), folder]);
    for (const name of ["package.json", "models"])
      cpSync(join(packageRoot, name), join(folder, name), { recursive: true });
    built = folder;
  }
  return built;
}

export const cliPath = () => join(builtPackage(), "dist/ioacheck.js");

/** A new folder outside the checkout, with the given files. It is removed after the run. */
export function scratch(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(inject("folders").scratch, "test-"));
  for (const [name, contents] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), contents);
  }
  return folder;
}

export interface RunOptions {
  /** By default the checkout, so that `models/...` is found. */
  cwd?: string;
  env?: NodeJS.ProcessEnv;
  /** All of standard input. Without it, standard input stays open. */
  input?: string;
}

export interface Outcome {
  code: number | null;
  stdout: string;
  stderr: string;
}

export interface Running {
  child: ChildProcessWithoutNullStreams;
  done: Promise<Outcome>;
}

/** Starts a program, which is killed when the test ends. */
export function start(program: string, args: string[], { cwd = packageRoot, env, input }: RunOptions = {}): Running {
  const child = spawn(program, args, {
    cwd,
    env: { ...process.env, FORCE_COLOR: undefined, NO_COLOR: undefined, ...env },
  });
  try {
    onTestFinished(() => void child.kill("SIGKILL"));
  } catch {
    // Outside a test, as in beforeAll, the caller waits for the program or kills it.
  }
  // The program may end without reading its input.
  child.stdin.on("error", () => {});
  if (input !== undefined) child.stdin.end(input);
  const chunks = { stdout: [] as Buffer[], stderr: [] as Buffer[] };
  for (const stream of ["stdout", "stderr"] as const) {
    child[stream].on("data", (chunk: Buffer) => chunks[stream].push(chunk));
  }
  const done = new Promise<Outcome>((resolve, reject) => {
    child.on("error", reject).on("close", (code) => {
      resolve({
        code,
        stdout: Buffer.concat(chunks.stdout).toString(),
        stderr: Buffer.concat(chunks.stderr).toString(),
      });
    });
  });
  return { child, done };
}

export const startCli = (args: string[], options?: RunOptions) =>
  start(process.execPath, [cliPath(), ...args], options);

export const runCli = (args: string[], options?: RunOptions) => startCli(args, options).done;

/** Runs the source in this process, which is much quicker. Paths are from the checkout; step and lsp need runCli. */
export async function runInProcess(argv: string[]): Promise<Outcome> {
  const { runProgram } = await import("../../checker/cli/program.js");
  const outcome: Outcome = { code: null, stdout: "", stderr: "" };
  const interrupt = new Int32Array(new SharedArrayBuffer(4));
  await runProgram({ argv, colours: { out: false, err: false }, showsProgress: false, interrupt }, (message) => {
    if (message.kind === "out") outcome.stdout += message.text;
    if (message.kind === "err") outcome.stderr += message.text;
    if (message.kind === "exit") outcome.code = message.code;
  });
  return outcome;
}

/** Runs a command with --json, and parses what it prints. */
export async function runJson(args: string[], options?: RunOptions) {
  const outcome = await runCli([...args, "--json"], options);
  if (outcome.stdout === "") throw new Error(`No JSON, and exit code ${outcome.code}:\n${outcome.stderr}`);
  return { ...outcome, json: JSON.parse(outcome.stdout) };
}

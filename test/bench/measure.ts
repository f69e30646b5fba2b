import { spawnSync } from "node:child_process";

export interface Measurement {
  readonly seconds: number;
  readonly cpuSeconds: number;
  readonly peakBytes: number;
  readonly output: string;
}

/** A command is not run again once so much time has gone into it. */
const ENOUGH_SECONDS = 10;

export function isInstalled(program: string): boolean {
  return spawnSync("sh", ["-c", 'command -v "$0"', program]).status === 0;
}

export interface Invocation {
  readonly command: readonly string[];
  readonly cwd: string;
  /** The exit code that it must give. Without it, 0. */
  readonly status?: number;
}

export function execute(command: readonly string[], cwd: string, status = 0): { stdout: string; stderr: string } {
  const result = spawnSync(command[0], command.slice(1), { cwd, encoding: "utf8", maxBuffer: 2 ** 28 });
  if (result.status === status) return result;
  const ended = `ended with ${result.status ?? result.signal}, not ${status}`;
  throw new Error(`${command.join(" ")} ${ended}:\n${result.error ?? result.stdout + result.stderr}`);
}

function measureOnce({ command, cwd, status }: Invocation): Measurement {
  const began = performance.now();
  const { stdout, stderr } = execute(["/usr/bin/time", "-f", "\n%U %S %M", ...command], cwd, status);
  const seconds = (performance.now() - began) / 1000;
  const [user, system, kibibytes] = stderr.trimEnd().split(/\s/).slice(-3).map(Number);
  return { seconds, cpuSeconds: user + system, peakBytes: 1024 * kibibytes, output: stdout };
}

/** The median run of each command, with the highest peak. They take turns, so that a slow spell affects them alike. */
export function measure(commands: readonly Invocation[], runs: number): Measurement[] {
  const taken = commands.map((): Measurement[] => []);
  for (let run = 0; run < runs; run++) {
    for (const [index, command] of commands.entries()) {
      const spent = taken[index].reduce((sum, { seconds }) => sum + seconds, 0);
      if (spent < ENOUGH_SECONDS) taken[index].push(measureOnce(command));
    }
  }
  return taken.map((all) => ({
    ...all.sort((a, b) => a.seconds - b.seconds)[(all.length - 1) >> 1],
    peakBytes: Math.max(...all.map(({ peakBytes }) => peakBytes)),
  }));
}

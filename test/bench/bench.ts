// Runs ioacheck beside other checkers on the same models. See docs/performance.md.

import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { availableParallelism, cpus, tmpdir, totalmem } from "node:os";
import { join } from "node:path";
import { Command, Option } from "commander";
import { integer } from "../../checker/cli/options.js";
import { writeAtomically } from "../../checker/files.js";
import { formatNumber } from "../../checker/report/text.js";
import { packageRoot } from "../../spec/package.js";
import { CASES, type Case, GROWTH, rotatingCheck, TREES } from "./cases.js";
import { type Checker, ceiling, IOACHECK, ioacheck, numberIn, rumur, spin, tlc } from "./checkers.js";
import { isInstalled, type Measurement, measure } from "./measure.js";

const PAGE = join(packageRoot, "docs/performance.md");

interface Row extends Measurement {
  readonly checker: Checker;
  readonly states: number;
}

type Timed = readonly [title: string, command: readonly string[], status?: number];

const COMMANDS: Readonly<Record<string, readonly Timed[]>> = {
  small: [
    ["Bare Node", [process.execPath, "-e", "0"]],
    ["`check` of twophase-3", [...IOACHECK, "check", "models/classic/twophase.ioa"]],
  ],
  liveness: [
    ["`Agreement` of rotating-4-1", [...IOACHECK, "check", ...rotatingCheck(1, "Agreement")]],
    ["`Termination` of rotating-4-1", [...IOACHECK, "check", ...rotatingCheck(1, "Termination")]],
  ],
  history: [
    ["`check` of history, one thread", [...IOACHECK, "check", "test/bench/models/history.ioa", "--workers", "1"]],
    ["`check` of history, by default", [...IOACHECK, "check", "test/bench/models/history.ioa"]],
  ],
  verify: [["`verify`", [...IOACHECK, "verify"]]],
  "verify-full": [["`verify --bounds full`", [...IOACHECK, "verify", "--bounds", "full"]]],
  detector: [2, 3].map((n) => [
    `\`detector\` of the standard library, n = ${n}`,
    [...IOACHECK, "detector", "models/std/detectors.ioa", "-D", `n=${n}`],
    // The library includes a detector that is no AFD.
    1,
  ]),
  tree: TREES.map(([file, n, observation]) => [
    `\`tree\` of ${file}, n = ${n}, on \`${observation.replace("|", "\\|")}\``,
    [...IOACHECK, "tree", `models/consensus/${file}.ioa`, "-D", `n=${n}`, "--observation", observation],
  ]),
};

/** The groups whose second command is compared with the first. */
const COMPARED = ["small", "liveness", "history"];

const names = [...CASES.map(({ name }) => name), ...Object.keys(COMMANDS)];
const huge = [...CASES.filter((which) => which.huge).map(({ name }) => name), "verify-full"];
const usual = names.filter((name) => !huge.includes(name));
const options = new Command("npm run bench --")
  .addOption(new Option("--cases <names...>", "what to run").choices([...names, "all"]).default(usual))
  .addOption(
    new Option("--peers <names...>", "beside what")
      .choices(["spin", "rumur", "c", "none"])
      .default(["spin", "rumur", "c"]),
  )
  .option("--tlc <jar>", "run TLC too, from this tla2tools.jar")
  .option("--runs <count>", "runs of each command, of which the median counts", integer(1), 3)
  .option("--write", "put the tables in docs/performance.md")
  .parse()
  .opts<{ cases: string[]; peers: string[]; tlc?: string; runs: number; write?: boolean }>();

const cores = availableParallelism();
const picked = (name: string): boolean => options.cases.includes(name) || options.cases.includes("all");
const seconds = (value: number): string => `${value.toFixed(value < 10 ? 2 : 1)} s`;
const megabytes = (bytes: number): string => `${formatNumber(Math.round(bytes / 1e6))} MB`;
const costs = (run: Measurement): string[] => [seconds(run.seconds), seconds(run.cpuSeconds), megabytes(run.peakBytes)];

function table(header: readonly string[], rows: readonly (readonly string[])[], textColumns: number): string[] {
  const rule = header.map((_, column) => (column < textColumns ? "---" : "---:"));
  return rows.length === 0 ? [] : [[header, rule, ...rows].map((cells) => `| ${cells.join(" | ")} |`).join("\n")];
}

function installedPeers(): Map<string, Checker> {
  const peers = new Map(
    Object.entries({ spin, rumur: rumur(cores), c: ceiling }).filter(([name]) => options.peers.includes(name)),
  );
  if (options.tlc !== undefined) peers.set("tlc", tlc(options.tlc, cores));
  for (const [name, { needs }] of peers) {
    const missing = needs.filter((program) => !isInstalled(program));
    if (missing.length === 0) continue;
    console.error(`Leaving out ${name}: ${missing.join(" and ")} not installed.`);
    peers.delete(name);
  }
  return peers;
}

function runCase(which: Case, peers: Map<string, Checker>, folder: string): Row[] {
  console.error(`${which.name} ...`);
  const ours = [...new Set(which.huge ? [cores] : [1, Math.min(2, cores), cores])].map(ioacheck);
  const checkers = [...ours, ...which.peers.flatMap((name) => peers.get(name) ?? [])];
  const commands = checkers.map((checker) => checker.prepare(which, mkdtempSync(join(folder, "case-"))));
  const rows = measure(commands, which.huge ? 1 : options.runs).map((run, index) => {
    return { ...run, checker: checkers[index], states: checkers[index].states(run.output) };
  });
  if (rows.some(({ states }) => states !== rows[0].states)) {
    throw new Error(
      `${which.name}: counts differ: ${rows.map((row) => `${row.checker.name} ${row.states}`).join(", ")}`,
    );
  }
  console.error(searchTable(new Map([[which.name, rows]])).join(""));
  return rows;
}

function searchTable(results: Map<string, Row[]>): string[] {
  const rows = [...results].flatMap(([name, all]) => {
    const baseline = all.find(({ checker }) => checker === spin);
    return all.map((row, index) => [
      index === 0 ? `${name}, ${formatNumber(row.states)} states` : "",
      row.checker.name,
      `${row.checker.threads}`,
      ...costs(row),
      (row.peakBytes / row.states).toFixed(0),
      baseline === undefined ? "" : (baseline.seconds / row.seconds).toFixed(2),
    ]);
  });
  return table(
    ["Model", "Checker", "Threads", "Time", "CPU", "Peak memory", "Bytes a state", "Speed, SPIN = 1"],
    rows,
    2,
  );
}

/** Transitions are as SPIN counts them. */
function growthTable(results: Map<string, Row[]>): string[] {
  const rows = GROWTH.flatMap((pair) => {
    const [small, large] = pair.map((name) => {
      const baseline = results.get(name)?.find(({ checker }) => checker === spin);
      const transitions = baseline && numberIn(baseline.output, /([\d.e+]+) transitions \(= stored/);
      return transitions && (1e9 * (results.get(name) as Row[])[0].seconds) / transitions;
    });
    return small && large
      ? [[pair.join(" to "), `${small.toFixed(0)} ns`, `${large.toFixed(0)} ns`, (large / small).toFixed(2)]]
      : [];
  });
  return table(["Time for a transition, one thread", "Smaller", "Larger", "Growth"], rows, 1);
}

function commandTable(): string[] {
  const rows = Object.entries(COMMANDS).flatMap(([name, commands]) => {
    if (!picked(name)) return [];
    console.error(`${name} ...`);
    const runs = measure(
      commands.map(([, command, status]) => ({ command, status, cwd: packageRoot })),
      options.runs,
    );
    const against = (run: Measurement): string =>
      `${run.seconds < runs[0].seconds ? "" : "+"}${seconds(run.seconds - runs[0].seconds)}, ${(run.seconds / runs[0].seconds).toFixed(1)} times`;
    return runs.map((run, index) => [
      commands[index][0],
      ...costs(run),
      index > 0 && COMPARED.includes(name) ? against(run) : "",
    ]);
  });
  return table(["Command", "Time", "CPU", "Peak memory", "Against the row above"], rows, 1);
}

if (!isInstalled("/usr/bin/time")) throw new Error("the benchmark needs GNU time, as /usr/bin/time");
const folder = mkdtempSync(join(tmpdir(), "ioacheck-bench-"));
try {
  const peers = installedPeers();
  const results = new Map(
    CASES.filter(({ name }) => picked(name)).map((which) => [which.name, runCase(which, peers, folder)]),
  );
  const machine = `${cpus()[0].model}, ${cores} cores, ${Math.round(totalmem() / 2 ** 30)} GiB, Node ${process.version}`;
  const command = ["npm run bench --", ...process.argv.slice(2)].join(" ");
  const report = [
    `Measured by \`${command}\` on ${machine}.`,
    ...searchTable(results),
    ...growthTable(results),
    ...commandTable(),
  ].join("\n\n");
  console.log(report);
  if (options.write) {
    const page = readFileSync(PAGE, "utf8");
    writeAtomically(
      PAGE,
      page.replace(/(?<=<!-- figures -->\n)[\s\S]*(?=<!-- end of figures -->)/, () => `${report}\n`),
    );
  }
} finally {
  rmSync(folder, { recursive: true });
}

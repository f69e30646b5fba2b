import { availableParallelism } from "node:os";
import { Option } from "commander";
import { inputError } from "../../../spec/diagnostic.js";
import { openGuard } from "../../claims/guard.js";
import { readClaims } from "../../claims/load.js";
import type { Selection } from "../../claims/plan.js";
import { startPool } from "../../claims/pool.js";
import { type ClaimResult, standing } from "../../claims/results.js";
import { verify } from "../../claims/verify.js";
import { writeAtomically } from "../../files.js";
import { formatNumber } from "../../report/text.js";
import { formatVerification } from "../../report/verify.js";
import { verificationJson } from "../../report/verify-json.js";
import { chooseAlgorithm } from "../algorithm.js";
import type { CommandDefinition, Context } from "../command.js";
import { EXIT, type ExitCode, exitCode } from "../exit.js";
import { openSpec } from "../load.js";
import { type CommonOptions, path } from "../options.js";

interface Options extends CommonOptions {
  readonly claims?: string;
  readonly algorithm?: string;
  readonly bounds: Selection["bounds"];
  readonly case?: string;
  readonly guard?: string;
  readonly update?: true;
  readonly queue?: string;
}

export default {
  common: ["define", "automaton", "json", "html", "workers", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("[id...]", "claims or sections, such as 10.23 or 10 (default: all)")
      .option("--claims <file>", "check the claims of a TypeScript file instead of the paper's", path)
      .option("--algorithm <file>", "check the claims on the algorithm of a spec", path)
      .addOption(new Option("--bounds <size>", "how many cases to try").choices(["quick", "full"]).default("quick"))
      .addOption(new Option("--case <label>", "check one input only, as a counterexample names it").conflicts("guard"))
      .option("--guard <lock>", "fail if a verdict changes, a claim disappears, or bounds or cases shrink", path)
      .option("--update", "rewrite the lock of --guard")
      .option("--queue <url>", "run the jobs on `ioacheck worker`s, through a Redis server");
  },
  inputs: ({ claims, algorithm, guard }) => [claims, algorithm, guard].filter((file) => file !== undefined),
  async run(ids, options, context) {
    const selection = { ids, bounds: options.bounds, algorithm: givenAlgorithm(options, context) };
    if (options.update && options.guard === undefined) throw inputError("usage", "--update needs --guard LOCK");
    const guard = options.guard === undefined ? undefined : openGuard(options.guard, !!options.update, selection);
    if (options.json) context.lastWords({ results: [] }, EXIT.unknown);
    const file = await readClaims(options.claims);
    const informs = options.algorithm !== undefined || options.case !== undefined;
    const codeOf = (results: readonly ClaimResult[]): ExitCode =>
      exitCode(results.map((result) => standing(result, informs)));
    const verification = await verify({
      file,
      selection,
      only: options.case,
      arguments: sameClaims(options, selection),
      limits: context.limits,
      start: async () =>
        options.queue === undefined
          ? startPool(file, options.workers ?? availableParallelism())
          : (await import("../../claims/queue.js")).openQueue(options.queue, file, context.note),
      onProgress: (done, jobs, cases) => context.progress(`${done} of ${jobs} jobs, ${formatNumber(cases)} cases`),
      onWarning: (warning) => context.warn([warning]),
      onInterim: ({ results }) =>
        context.lastWords(
          (options.json ? verificationJson : formatVerification)({ results, informs }),
          // The guard has not been asked.
          codeOf(results) === EXIT.failed ? EXIT.failed : EXIT.unknown,
        ),
    });
    const report = { results: verification.results, informs, guard: guard?.(verification) };
    if (options.json) context.printJson(verificationJson(report));
    else context.print(formatVerification(report));
    const verdicts = codeOf(report.results);
    const unrecorded = verdicts === EXIT.ok && report.guard?.outcome === "not-updated";
    const code = report.guard?.outcome === "failed" ? EXIT.failed : unrecorded ? EXIT.unknown : verdicts;
    context.lastWords("", code === EXIT.ok ? EXIT.unknown : code);
    if (options.html !== undefined) {
      const { verifyPage } = await import("../../report/html/verify.js");
      const title = options.claims ?? "Consensus using Asynchronous Failure Detectors";
      writeAtomically(options.html, verifyPage(title, report.results));
    }
    return code;
  },
} satisfies CommandDefinition<Options>;

function givenAlgorithm(options: Options, context: Context): Selection["algorithm"] {
  if (options.algorithm === undefined) {
    if (options.define === undefined && options.automaton === undefined) return undefined;
    throw inputError("usage", "-D and --automaton apply to the spec of --algorithm, and none is given");
  }
  const spec = openSpec(options.algorithm, options, context);
  const { name } = chooseAlgorithm(spec, options.algorithm, options.automaton);
  const defines = Object.entries(options.define ?? {}).flatMap((pair) => ["-D", pair.join("=")]);
  const chosen = options.automaton === undefined ? [] : ["--automaton", name];
  return { snapshot: spec.snapshot, name, arguments: [options.algorithm, ...defines, ...chosen] };
}

function sameClaims({ claims, bounds }: Options, { algorithm }: Selection): string[] {
  return [
    ...(claims === undefined ? [] : ["--claims", claims]),
    ...(algorithm === undefined ? [] : ["--algorithm", ...algorithm.arguments]),
    ...(bounds === "quick" ? [] : ["--bounds", bounds]),
  ];
}

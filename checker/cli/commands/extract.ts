import { Option } from "commander";
import { inputError } from "../../../spec/diagnostic.js";
import { parseTrace } from "../../detectors/text.js";
import { reportExploration, reportRun } from "../../extraction/report.js";
import { traceWarnings } from "../../extraction/warnings.js";
import { writeAtomically } from "../../files.js";
import { formatExploration, formatRun } from "../../report/extract.js";
import { LARGEST_SEED } from "../../simulation/random.js";
import type { GadgetReading } from "../../trees/gadgets.js";
import { chooseAlgorithm, DEFAULT_MAX_STATES, leaveLastWords, readingOption, reportFailure } from "../algorithm.js";
import type { CommandDefinition } from "../command.js";
import { EXIT } from "../exit.js";
import { openSpec } from "../load.js";
import { type CommonOptions, integer } from "../options.js";

interface Options extends CommonOptions {
  readonly trace: string;
  readonly reading: GadgetReading;
  readonly delay: number;
  readonly seed?: number;
  readonly outputs?: number;
  readonly allSchedules?: true;
}

const LONGEST = 200;

export default {
  common: ["define", "automaton", "json", "html", "workers", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    const all = new Option("--all-schedules", "explore every schedule of the first outputs, instead of one run");
    command
      .argument("<file>", "a spec that declares an algorithm")
      .requiredOption("--trace <text>", 'a detector trace, such as "1:{} crash(1) | 2:{1}"; after the bar it repeats')
      .option("--delay <k>", "deliver each message after k further events of the trace", integer(0, LONGEST), 0)
      .option("--seed <seed>", "start with a random schedule", integer(0, LARGEST_SEED))
      .addOption(all.conflicts(["seed", "delay", "html"]))
      .option("--outputs <k>", "how far --seed or --all-schedules goes", integer(1, LONGEST))
      .addOption(readingOption());
  },
  async run([file], options, context) {
    const { reading, delay, seed, outputs } = options;
    if (outputs !== undefined && seed === undefined && !options.allSchedules) {
      throw inputError("usage", "--outputs needs --seed or --all-schedules");
    }
    const algorithm = chooseAlgorithm(openSpec(file, options, context), file, options.automaton);
    const { n, detector } = algorithm;
    const trace = parseTrace(options.trace, detector, "--trace");
    const warnings = traceWarnings(algorithm, trace, options.trace);
    context.warn(warnings);
    const limits = { ...context.limits, maxStates: options.maxStates ?? DEFAULT_MAX_STATES };
    leaveLastWords(algorithm, options.json, context);
    try {
      if (options.allSchedules) {
        const report = reportExploration(algorithm, trace, outputs ?? Math.max(2, Math.floor(12 / n)), {
          reading,
          limits,
        });
        if (options.json) context.printJson(report);
        else context.print(formatExploration(report));
        return EXIT.ok;
      }
      const random = seed === undefined ? undefined : { seed, until: outputs ?? trace.stem.length + 4 * n };
      const report = reportRun(algorithm, trace, { delay, random }, { reading, limits });
      if (options.json) context.printJson(report);
      else context.print(formatRun(report));
      context.lastWords("", EXIT.unknown);
      if (options.html !== undefined) {
        writeAtomically(options.html, (await import("../../report/html/extract.js")).extractPage(report));
      }
      const elected = report.settled !== null && report.live.includes(report.settled.leader);
      return elected || warnings.length > 0 ? EXIT.ok : EXIT.failed;
    } catch (error) {
      return reportFailure(error, algorithm, { ...options, limits }, context);
    }
  },
} satisfies CommandDefinition<Options>;

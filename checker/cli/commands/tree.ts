import { writeAtomically } from "../../files.js";
import { parseObservation } from "../../observations/text.js";
import { formatNumber } from "../../report/text.js";
import { formatTree } from "../../report/tree.js";
import { treeJson } from "../../report/tree-json.js";
import { analyse, observationWarnings } from "../../trees/analysis.js";
import type { GadgetReading } from "../../trees/gadgets.js";
import { ExecutionTree } from "../../trees/tree.js";
import { chooseAlgorithm, DEFAULT_MAX_STATES, leaveLastWords, readingOption, reportFailure } from "../algorithm.js";
import type { CommandDefinition } from "../command.js";
import { EXIT } from "../exit.js";
import { openSpec } from "../load.js";
import { type CommonOptions, integer } from "../options.js";

interface Options extends CommonOptions {
  readonly observation: string;
  readonly reading: GadgetReading;
  readonly prefixes?: number;
}

const MOST_PREFIXES = 1000;

export default {
  common: ["define", "automaton", "json", "html", "workers", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("<file>", "a spec that declares an algorithm")
      .requiredOption(
        "--observation <text>",
        'detector outputs, such as "1:{} 2:{} | 2:{1}"; after the bar they repeat',
      )
      .addOption(readingOption())
      .option("--prefixes <k>", "list at least k prefixes", integer(0, MOST_PREFIXES))
      .addHelpText("after", `\n--max-states counts classes of nodes (default: ${formatNumber(DEFAULT_MAX_STATES)}).`);
  },
  async run([file], options, context) {
    const algorithm = chooseAlgorithm(openSpec(file, options, context), file, options.automaton);
    const observation = parseObservation(options.observation, algorithm.detector, "--observation");
    const limits = { ...context.limits, maxStates: options.maxStates ?? DEFAULT_MAX_STATES };
    const pages = options.html === undefined ? undefined : await import("../../report/html/tree.js");
    leaveLastWords(algorithm, options.json, context);
    try {
      const tree = new ExecutionTree(algorithm, observation, {
        limits,
        onProgress: ({ states }) => context.progress(`${algorithm.name}: ${formatNumber(states)} classes`),
      });
      context.warn(observationWarnings(tree));
      const analysis = analyse(tree, {
        reading: options.reading,
        prefixes: options.prefixes,
        nodes: pages?.DRAWN_NODES,
      });
      if (options.json) context.printJson(treeJson(analysis));
      else context.print(formatTree(analysis));
      context.lastWords("", EXIT.unknown);
      if (pages !== undefined) writeAtomically(options.html as string, pages.treePage(analysis));
      return EXIT.ok;
    } catch (error) {
      return reportFailure(error, algorithm, { ...options, limits }, context);
    }
  },
} satisfies CommandDefinition<Options>;

import { Option } from "commander";
import { parseObservation } from "../../observations/text.js";
import { formatNumber } from "../../report/text.js";
import { formatTree } from "../../report/tree.js";
import { treeJson } from "../../report/tree-json.js";
import { analyse, observationWarnings } from "../../trees/analysis.js";
import type { GadgetReading } from "../../trees/gadgets.js";
import { ExecutionTree } from "../../trees/tree.js";
import { chooseAlgorithm, reportFailure } from "../algorithm.js";
import type { CommandDefinition } from "../command.js";
import { EXIT } from "../exit.js";
import { openSpec } from "../load.js";
import { type CommonOptions, integer } from "../options.js";

interface Options extends CommonOptions {
  readonly observation: string;
  readonly reading: GadgetReading;
  readonly prefixes?: number;
}

/** An unbounded variable makes a quotient infinite, and filling the memory to find that out takes many minutes. */
const DEFAULT_MAX_STATES = 5_000_000;
const MOST_PREFIXES = 1000;

export default {
  common: ["define", "automaton", "json", "html", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    const reading = new Option("--reading <reading>", "of hooks and their critical locations");
    command
      .argument("<file>", "a spec that declares an algorithm")
      .requiredOption(
        "--observation <text>",
        'detector outputs, such as "1:{} 2:{} | 2:{1}"; after the bar they repeat',
      )
      .addOption(reading.choices(["repaired", "printed"]).default("repaired"))
      .option("--prefixes <k>", "list at least k prefixes", integer(0, MOST_PREFIXES))
      .addHelpText("after", `\n--max-states counts classes of nodes (default: ${formatNumber(DEFAULT_MAX_STATES)}).`);
  },
  run([file], options, context) {
    const algorithm = chooseAlgorithm(openSpec(file, options, context), file, options.automaton);
    const observation = parseObservation(options.observation, algorithm.detector, "--observation");
    const limits = { ...context.limits, maxStates: options.maxStates ?? DEFAULT_MAX_STATES };
    try {
      const tree = new ExecutionTree(algorithm, observation, {
        limits,
        onProgress: ({ states }) => context.progress(`${algorithm.name}: ${formatNumber(states)} classes`),
      });
      context.warn(observationWarnings(tree));
      const analysis = analyse(tree, { reading: options.reading, prefixes: options.prefixes });
      if (options.json) context.printJson(treeJson(analysis));
      else context.print(formatTree(analysis));
      return EXIT.ok;
    } catch (error) {
      return reportFailure(error, algorithm, { json: options.json, limits }, context);
    }
  },
} satisfies CommandDefinition<Options>;

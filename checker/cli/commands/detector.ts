import { inputError } from "../../../spec/diagnostic.js";
import type { Detector, Spec } from "../../../spec/system.js";
import { checkClosure } from "../../detectors/closure.js";
import { type ClosureResult, isAboutStrongSampling } from "../../detectors/results.js";
import { writeAtomically } from "../../files.js";
import { formatDetector } from "../../report/detector.js";
import { detectorJson } from "../../report/detector-json.js";
import { formatNumber } from "../../report/text.js";
import type { Verdict } from "../../results.js";
import type { CommandDefinition } from "../command.js";
import { exitCode } from "../exit.js";
import { openSpec } from "../load.js";
import { type CommonOptions, repeated } from "../options.js";

interface Options extends CommonOptions {
  readonly only?: readonly string[];
}

export default {
  common: ["define", "json", "html", "workers", "depth", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("<file>", "the spec")
      .option("--only <name>", "test this detector, which may be an imported one; may be repeated", repeated)
      .addHelpText(
        "after",
        "\n--depth bounds the events in a lasso's prefix and loop together (default: 5 for n = 2, 4 for n = 3)," +
          "\nand --max-states the lassos tried for each detector.",
      );
  },
  async run([file], options, context) {
    const results: ClosureResult[] = [];
    for (const detector of chooseDetectors(openSpec(file, options, context), file, options)) {
      context.lastWords(options.json ? detectorJson(results) : "", exitCode([...binding(results), "unknown"]));
      const rows = checkClosure(detector, {
        limits: context.limits,
        onProgress: (lassos, length) =>
          context.progress(`${detector.name}: ${formatNumber(lassos)} lassos, length ${length}`),
      });
      if (!options.json) context.print((results.length > 0 ? "\n" : "") + formatDetector(rows));
      results.push(...rows);
    }
    if (options.json) context.printJson(detectorJson(results));
    context.lastWords("", exitCode([...binding(results), "unknown"]));
    if (options.html !== undefined) {
      writeAtomically(options.html, (await import("../../report/html/detector.js")).detectorPage(file, results));
    }
    return exitCode(binding(results));
  },
} satisfies CommandDefinition<Options>;

/** The verdicts that count towards the exit code. */
function binding(results: readonly ClosureResult[]): Verdict[] {
  return results.flatMap(({ name, verdict }) => (isAboutStrongSampling(name) && verdict === "violated" ? [] : verdict));
}

function chooseDetectors(spec: Spec, file: string, { only }: Options): Detector[] {
  const names = [...new Set(only ?? spec.detectors)];
  if (names.length > 0) return names.map((name) => spec.detector(name));
  const help = "write `detector D output fd(value: T, at: Loc) allows ...`, or name an imported one with --only";
  throw inputError("nothing-to-check", `${file} declares no detector`, undefined, help);
}

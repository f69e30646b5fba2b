import { readSource } from "../../../spec/syntax/source.js";
import { formatValidation, validationJson } from "../../report/replay.js";
import { formatNumber } from "../../report/text.js";
import { invariantsOf } from "../../simulation/invariants.js";
import { readRecording } from "../../simulation/recording.js";
import { validate } from "../../simulation/validate.js";
import type { CommandDefinition } from "../command.js";
import { EXIT, exitCode } from "../exit.js";
import { automatonToFollow, openSpec } from "../load.js";
import type { CommonOptions } from "../options.js";

interface Options extends CommonOptions {
  readonly quiet?: true;
}

export default {
  common: ["define", "automaton", "json", "workers", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("<file>", "the spec")
      .argument("<trace>", "an .itf.json file, or a log with an action on each line")
      .option("--quiet", "do not print the execution")
      .addHelpText("after", "\nExample:\n  ioacheck replay alternating-bit.ioa run.log --automaton Protocol");
  },
  run([file, trace], options, context) {
    if (options.json) context.lastWords({ verdict: "unknown", reason: "stopped by force" }, EXIT.unknown);
    const recording = readRecording(readSource(trace));
    const spec = openSpec(file, { define: { ...recording.defines, ...options.define } }, context);
    const system = automatonToFollow(spec, options.automaton ?? recording.automaton);
    const script = recording.script(system);
    const validation = validate(system, script, {
      invariants: invariantsOf(system.name, spec.assertions),
      limits: context.limits,
      onProgress: (done) =>
        context.progress(`${trace}: step ${formatNumber(done)} of ${formatNumber(script.steps.length)}`),
    });
    if (options.json) context.printJson(validationJson(validation));
    else context.print(formatValidation(validation, !options.quiet));
    return exitCode([validation.verdict]);
  },
} satisfies CommandDefinition<Options>;

import { inputError } from "../../../spec/diagnostic.js";
import { check, selectAssertions } from "../../check.js";
import { qualifiedName } from "../../report/check.js";
import { plural } from "../../report/text.js";
import type { CommandDefinition } from "../command.js";
import { openSpec } from "../load.js";
import { path, repeated } from "../options.js";
import { type ResultOptions, ResultPrinter } from "../results.js";

interface Options extends ResultOptions {
  readonly checkpoint?: string;
  readonly resume?: true;
}

export default {
  common: ["define", "automaton", "json", "html", "workers", "depth", "maxStates", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("<file>", "the spec")
      .option("--only <name>", "check this assertion, as NAME or AUTOMATON.NAME; may be repeated", repeated)
      .option("--traces <dir>", "save each counterexample there, as AUTOMATON.NAME.itf.json", path)
      .option("--checkpoint <dir>", "save the search there from time to time, and when it stops", path)
      .option("--resume", "go on from what --checkpoint holds")
      .addHelpText("after", "\nExample:\n  ioacheck check twophase.ioa -D n=5 --only Consistent");
  },
  async run([file], options, context) {
    const { workers, checkpoint, resume } = options;
    if (resume && checkpoint === undefined) throw inputError("usage", "--resume needs --checkpoint DIR");
    if (checkpoint !== undefined) context.allowOverrun();
    const spec = openSpec(file, options, context);
    const expected = selectAssertions(spec, options.only)
      .filter(({ subject }) => subject === (options.automaton ?? subject))
      .map(({ subject, name, kind }) => ({ subject, name, kind, states: 0, depth: 0 }));
    if (expected.length === 0) {
      throw inputError("nothing-to-check", `there is nothing to check of an automaton named ${options.automaton}`);
    }
    const printer = new ResultPrinter(file, expected, options, context);
    const results = await check(spec, {
      only: expected.map(qualifiedName),
      workers,
      checkpoint,
      resume,
      limits: context.limits,
      onResult: (result) => printer.add(result),
      onWarning: (warning) => context.warn([warning]),
      onProgress: ({ activity, states, depth }) =>
        context.progress(`${activity}: ${plural(states, "state")}, depth ${depth}`),
    });
    return printer.finish(results);
  },
} satisfies CommandDefinition<Options>;

import { randomInt } from "node:crypto";
import { inputError } from "../../../spec/diagnostic.js";
import { selectAssertions } from "../../check.js";
import { qualifiedName } from "../../report/check.js";
import { formatExecution } from "../../report/execution.js";
import { executionJson } from "../../report/json.js";
import { formatNumber, indent } from "../../report/text.js";
import { invariantsOf } from "../../simulation/invariants.js";
import { LARGEST_SEED } from "../../simulation/random.js";
import { EVALUATION, simulate } from "../../simulation/simulate.js";
import type { CommandDefinition } from "../command.js";
import { chooseAutomaton, openSpec } from "../load.js";
import { integer, path, repeated } from "../options.js";
import { type ResultOptions, ResultPrinter } from "../results.js";

interface Options extends ResultOptions {
  readonly seed?: number;
  readonly runs: number;
  readonly depth: number;
  readonly show?: true;
}

export default {
  common: ["define", "automaton", "json", "html", "workers", "maxMemory", "timeout"],
  configure(command) {
    command
      .argument("<file>", "the spec")
      .option("--seed <n>", "repeat the runs of this seed (default: a new one)", integer(0, LARGEST_SEED))
      .option("--runs <n>", "how many runs to make", integer(1), 1000)
      .option("--depth <k>", "the most steps in a run", integer(0), 100)
      .option("--show", "also print the first run")
      .option("--only <name>", "test this invariant; may be repeated", repeated)
      .option("--traces <dir>", "save each counterexample there, as AUTOMATON.NAME.itf.json", path)
      .addHelpText("after", "\nExample:\n  ioacheck simulate rotating.ioa -D n=7 --runs 10000 --depth 200");
  },
  run([file], options, context) {
    const { seed = randomInt(LARGEST_SEED), runs, depth, only, json } = options;
    const spec = openSpec(file, options, context);
    const assertions = only === undefined ? spec.assertions : selectAssertions(spec, only);
    const system = chooseAutomaton(spec, options.automaton, assertions);
    const subject = system.name;
    const own = invariantsOf(subject, assertions);
    const untested = assertions
      .filter((item) => item.kind !== "invariant" || item.subject !== subject)
      .map(qualifiedName);
    if (untested.length > 0) {
      const message = `simulate tests the invariants of ${subject} alone, and not ${untested.join(", ")}`;
      if (only !== undefined) throw inputError("not-simulated", message);
      context.warn([{ severity: "warning", code: "not-simulated", message }]);
    }
    const invariants = own.length > 0 ? own : [EVALUATION];
    const expected = invariants.map(({ name }) => ({ subject, name, kind: "invariant" as const }));
    const printer = new ResultPrinter(file, expected, options, context, { seed });
    if (!json) context.print(`Simulating ${subject} with --seed ${seed}`);
    const show = options.show || own.length === 0;
    const simulation = simulate(system, invariants, {
      seed,
      runs,
      depth,
      limits: context.limits,
      onResult: (result) => printer.add(result),
      onProgress: (done) => context.progress(`${subject}: run ${formatNumber(done)} of ${formatNumber(runs)}`),
    });
    context.warn(system.warnings(false));
    const firstRun = show ? simulation.firstRun() : undefined;
    if (firstRun && !json) context.print(`The first run:\n\n${indent(formatExecution(firstRun))}`);
    const { steps, results } = simulation;
    return printer.finish(results, { runs: simulation.runs, steps, firstRun: firstRun && executionJson(firstRun) });
  },
} satisfies CommandDefinition<Options>;

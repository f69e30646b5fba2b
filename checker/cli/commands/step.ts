import { createInterface } from "node:readline";
import { attempt, EvaluationError, InputError } from "../../../spec/diagnostic.js";
import { readSource } from "../../../spec/syntax/source.js";
import { formatFailure } from "../../report/diagnostics.js";
import { invariantsOf } from "../../simulation/invariants.js";
import { readRecording } from "../../simulation/recording.js";
import { Stepper } from "../../simulation/stepper.js";
import type { CommandDefinition } from "../command.js";
import { EXIT } from "../exit.js";
import { automatonToFollow, openSpec } from "../load.js";
import { type CommonOptions, path } from "../options.js";
import { PROMPT_HELP, PROMPT_WORDS, Prompt } from "../stepping.js";

interface Options extends CommonOptions {
  readonly load?: string;
}

function completions(stepper: Stepper, line: string): [string[], string] {
  const steps = attempt(() => stepper.enabled());
  const actions =
    steps instanceof EvaluationError ? [] : steps.map(({ action }) => stepper.system.actions.text(action));
  return [[...new Set([...actions, ...PROMPT_WORDS])].filter((word) => word.startsWith(line)), line];
}

export default {
  common: ["define", "automaton"],
  configure(command) {
    command
      .argument("<file>", "the spec")
      .option("--load <trace>", "begin at the end of a trace or a log", path)
      .addHelpText("after", `\nAt the prompt:\n${PROMPT_HELP}`);
  },
  async run([file], options, context) {
    const recording = options.load === undefined ? undefined : readRecording(readSource(options.load));
    const defines = { ...recording?.defines, ...options.define };
    const spec = openSpec(file, { define: defines }, context);
    const system = automatonToFollow(spec, options.automaton ?? recording?.automaton);
    const stepper = new Stepper(system);
    const origin = { source: file, automaton: system.name, description: "Stepped through by hand.", defines };
    const prompt = new Prompt(stepper, invariantsOf(system.name, spec.assertions), origin);
    context.print(recording === undefined ? prompt.greet() : prompt.load(recording));

    const interactive = process.stdin.isTTY === true;
    const lines = createInterface({
      input: process.stdin,
      output: interactive ? process.stdout : undefined,
      completer: (line: string) => completions(stepper, line),
      prompt: "> ",
    });
    if (interactive) lines.prompt();
    for await (const untrimmed of lines) {
      const line = untrimmed.trim();
      if (line === "quit" || line === "exit") break;
      try {
        // A script's output reads like a session.
        if (line !== "" && !interactive) context.print(`> ${line}`);
        if (line !== "") context.print(prompt.answer(line));
      } catch (error) {
        // The rest of a script would go on from a state that it does not expect.
        if (!interactive || !(error instanceof InputError || error instanceof EvaluationError)) throw error;
        context.note(formatFailure(error));
      }
      if (interactive) lines.prompt();
    }
    lines.close();
    return EXIT.ok;
  },
} satisfies CommandDefinition<Options>;

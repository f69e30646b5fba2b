import { Command, CommanderError } from "commander";
import { EvaluationError, InputError } from "../../spec/diagnostic.js";
import { packageVersion } from "../../spec/package.js";
import { formatFailure } from "../report/diagnostics.js";
import { enableColours, forStream } from "../report/style.js";
import { COMMANDS } from "./catalogue.js";
import { createContext } from "./context.js";
import { describeFault, EXIT, type ExitCode } from "./exit.js";
import type { Invocation, Send } from "./host.js";
import { type CommonOptions, commonOption } from "./options.js";

async function dispatch(invocation: Invocation, send: Send): Promise<ExitCode> {
  const { argv } = invocation;
  const program = new Command("ioacheck")
    .description("A model checker for I/O automata.")
    .version(packageVersion())
    .enablePositionalOptions()
    .exitOverride()
    .configureOutput({
      writeOut: (text) => send({ kind: "out", text }),
      writeErr: (text) => send({ kind: "err", text: forStream(withoutPasswords(text, argv), false) }),
      getOutHelpWidth: () => 100,
      getErrHelpWidth: () => 100,
    });
  let code: ExitCode = EXIT.fault;
  for (const [name, { summary, load }] of COMMANDS) {
    const command = program.command(name).description(summary).showHelpAfterError(`See: ioacheck ${name} --help`);
    if (!argv.slice(0, 2).includes(name)) continue;
    const { default: definition } = await load();
    definition.configure(command);
    for (const option of definition.common) command.addOption(commonOption(option));
    command.action(async () => {
      const options = command.opts<CommonOptions>();
      if (options.html !== undefined) {
        const { prepareToWrite, refuseToOverwrite } = await import("../files.js");
        refuseToOverwrite(options.html, definition.inputs?.(options) ?? command.args);
        prepareToWrite(options.html);
      }
      code = await definition.run(command.args, options, createContext(invocation, options, send));
    });
  }
  await program.showHelpAfterError("See: ioacheck --help").parseAsync(argv, { from: "user" });
  return code;
}

/** A queue's URL that is given in the wrong place is quoted in the error. */
function withoutPasswords(text: string, argv: readonly string[]): string {
  const credentials = argv.flatMap((word) => /:\/\/.*@/s.exec(word) ?? []);
  return credentials.reduce((rest, secret) => rest.replaceAll(secret, "://***@"), text);
}

function explain(error: unknown): { text: string; code: ExitCode } {
  if (error instanceof InputError) return { text: formatFailure(error), code: EXIT.badInput };
  if (error instanceof EvaluationError) return { text: formatFailure(error), code: EXIT.failed };
  return { text: describeFault(error), code: EXIT.fault };
}

/** Runs one command line. The last message sent is the exit code. */
export async function runProgram(invocation: Invocation, send: Send): Promise<void> {
  if (invocation.colours.out || invocation.colours.err) enableColours();
  const code = await dispatch(invocation, send).catch((error: unknown) => {
    // Commander has printed its own message.
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.ok : EXIT.badInput;
    const { text, code } = explain(error);
    send({ kind: "err", text: `${forStream(withoutPasswords(text, invocation.argv), invocation.colours.err)}\n` });
    return code;
  });
  send({ kind: "exit", code });
}

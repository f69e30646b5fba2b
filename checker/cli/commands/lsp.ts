import { createConnection } from "vscode-languageserver/node";
import { serve } from "../../../spec/editor/server.js";
import type { CommandDefinition } from "../command.js";
import type { ExitCode } from "../exit.js";

export default {
  common: [],
  configure(command) {
    // Editors pass these two unasked. The connection reads the second from the command line itself.
    command
      .option("--stdio", "talk over standard input and output, which is the default")
      .option("--clientProcessId <pid>", "exit when that process does");
  },
  run() {
    serve(createConnection(process.stdin, process.stdout));
    // The connection ends the process, with the exit code that the protocol asks for.
    return new Promise<ExitCode>(() => {});
  },
} satisfies CommandDefinition;

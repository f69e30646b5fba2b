import { availableParallelism } from "node:os";
import { importClaims, readClaims } from "../../claims/load.js";
import { startPool } from "../../claims/pool.js";
import { serveQueue } from "../../claims/serve.js";
import { plural } from "../../report/text.js";
import type { CommandDefinition } from "../command.js";
import { EXIT } from "../exit.js";
import { ECHO_MILLISECONDS } from "../host.js";
import { type CommonOptions, path } from "../options.js";

interface Options extends CommonOptions {
  readonly queue: string;
  readonly claims?: string;
}

export default {
  common: ["workers"],
  configure(command) {
    command
      .requiredOption("--queue <url>", "the Redis server, such as redis://host:6379")
      .option("--claims <file>", "the claims file that verify is given (default: the paper's)", path);
  },
  async run(_, options, context) {
    const file = await readClaims(options.claims);
    const claims = await importClaims(file, (warning) => context.warn([warning]));
    const threads = options.workers ?? availableParallelism();
    const pool = await startPool(file, threads);
    try {
      const service = await serveQueue(options.queue, file, pool, threads, context.note);
      const stopped = firstSignal();
      context.note(`serving ${plural(claims.length, "claim")} (${file.digest}) on ${plural(threads, "thread")}`);
      await stopped;
      context.note("finishing the jobs in hand; interrupt again to leave them to another worker");
      await service.close();
      return EXIT.ok;
    } finally {
      await pool.close();
    }
  },
} satisfies CommandDefinition<Options>;

/** A second signal, other than an echo, finds no listener, and ends the process. */
function firstSignal(): Promise<void> {
  return new Promise((resolve) => {
    const stop = (): void => {
      setTimeout(() => process.off("SIGINT", stop).off("SIGTERM", stop), ECHO_MILLISECONDS).unref();
      resolve();
    };
    process.on("SIGINT", stop).on("SIGTERM", stop);
  });
}

// The connection to a queue's server. Its URL may hold a password, which no message may show.

import { setTimeout as sleep } from "node:timers/promises";
import { Redis } from "ioredis";
import { type InputError, inputError } from "../../spec/diagnostic.js";

const ANSWER_MS = 10_000;
const RETRY_MS = 500;

export type Note = (text: string) => void;

export interface Server {
  readonly redis: Redis;
  /** Words an error of the client or the server. */
  failure(error: unknown): InputError;
}

/** Fails at once if there is no server. Later it reconnects for as long as it takes. */
export async function connect(url: string, note: Note): Promise<Server> {
  const { host, password } = parseUrl(url);
  const failure = (error: unknown): InputError => {
    const message = (error instanceof Error ? error.message : String(error)) || "connection refused";
    // A server that does not know a command repeats its arguments, perhaps cut short.
    const said = message.replace(/,? with args beginning with.*/s, "");
    const shown = password === "" ? said : said.replaceAll(password, "***");
    return inputError("no-queue", `cannot use the queue at ${host}: ${shown}`);
  };
  let cause: unknown;
  let connected = false;
  const redis = new Redis(url, {
    lazyConnect: true,
    maxRetriesPerRequest: null,
    retryStrategy: () => (connected ? RETRY_MS : null),
  });
  redis.on("error", (error) => {
    cause ??= error;
  });
  const silence = sleep(ANSWER_MS, undefined, { ref: false }).then(() => Promise.reject(new Error("no answer")));
  await Promise.race([redis.connect().then(() => redis.ping()), silence]).catch((error) => {
    cause ??= error;
  });
  if (cause !== undefined) {
    redis.disconnect();
    throw failure(cause);
  }
  connected = true;
  const warnOnce = (): void => {
    redis.once("reconnecting", () => {
      note(`lost the queue at ${host}; trying again`);
      redis.once("ready", warnOnce);
    });
  };
  warnOnce();
  return { redis, failure };
}

function parseUrl(url: string): { readonly host: string; readonly password: string } {
  const message = "--queue takes a URL such as redis://host:6379 or redis://host:6379/2";
  const help = "In a password, write % / ? # as %25 %2F %3F %23.";
  const refusal = inputError("bad-queue", message, undefined, url.includes("@") ? help : undefined);
  if (!/^rediss?:\/\//.test(url) || !URL.canParse(url)) throw refusal;
  const { host, pathname, search, searchParams, hash, username, password } = new URL(url);
  // An @ after the host means that what was taken for the host is the start of a password.
  if (host === "" || !/^\/?\d*$/.test(pathname) || (search + hash).includes("@")) throw refusal;
  try {
    decodeURIComponent(username);
    return { host, password: decodeURIComponent(password) || (searchParams.get("password") ?? "") };
  } catch {
    throw refusal;
  }
}

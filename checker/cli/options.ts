import { InvalidArgumentError, Option } from "commander";

/** The options that several commands take, after parsing. */
export interface CommonOptions {
  readonly define?: Readonly<Record<string, string>>;
  readonly automaton?: string;
  readonly json?: true;
  readonly html?: string;
  readonly workers?: number;
  readonly depth?: number;
  readonly maxStates?: number;
  /** Bytes. */
  readonly maxMemory?: number;
  /** Milliseconds. */
  readonly timeout?: number;
}

/** A parser for a whole number, such as `1000`, `1_000` or `1e3`. */
export function integer(least: number, most = Number.MAX_SAFE_INTEGER): (text: string) => number {
  return (text) => {
    const value = /^\d+(_\d+)*(e\d+)?$/.test(text) ? Number(text.replaceAll("_", "")) : Number.NaN;
    if (value >= least && value <= most) return value;
    const range = most === Number.MAX_SAFE_INTEGER && !(value > most) ? `${least} or more` : `from ${least} to ${most}`;
    throw new InvalidArgumentError(`Expected a whole number, ${range}.`);
  };
}

function quantity(units: ReadonlyMap<string, number>, expected: string): (text: string) => number {
  return (text) => {
    const [, amount, unit = ""] = /^(\d+(?:\.\d+)?) ?([a-z]*)$/.exec(text.toLowerCase()) ?? [];
    const value = Math.ceil(Number(amount) * (units.get(unit) ?? Number.NaN));
    if (value > 0 && Number.isSafeInteger(value)) return value;
    throw new InvalidArgumentError(`Expected ${expected}.`);
  };
}

export const bytes = quantity(
  new Map([..."kmgt"].flatMap((unit, power) => ["", "b", "ib"].map((end) => [unit + end, 1024 ** (power + 1)]))),
  "a size with its unit, such as 512M or 4G",
);

export const milliseconds = quantity(
  new Map(Object.entries({ ms: 1, "": 1e3, s: 1e3, m: 6e4, min: 6e4, h: 36e5, d: 864e5 })),
  "a duration, such as 500ms, 90s, 10m or 2h",
);

/** A parser for a path, which may not be empty, as an unset shell variable would leave it. */
export function path(text: string): string {
  if (text === "") throw new InvalidArgumentError("Expected a path.");
  return text;
}

/** A parser for an option that may be given several times. */
export function repeated(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

function definition(text: string, earlier: Readonly<Record<string, string>> = {}): Record<string, string> {
  const [, name, term] = /^\s*([^=\s:]+)\s*:?=(.*\S.*)$/s.exec(text) ?? [];
  if (name === undefined) throw new InvalidArgumentError("Expected name=value, such as n=3.");
  if (Object.hasOwn(earlier, name)) throw new InvalidArgumentError(`${name} is already set to ${earlier[name]}.`);
  return { ...earlier, [name]: term };
}

const MOST_WORKERS = 256;

const COMMON: Record<keyof CommonOptions, [flags: string, help: string, parse?: (text: string) => unknown]> = {
  define: ["-D, --define <name=value>", "set a constant; may be repeated", definition],
  automaton: ["--automaton <name>", "the automaton, where the file leaves the choice open"],
  json: ["--json", "print the results as JSON"],
  html: ["--html <path>", "also write the results as one self-contained page", path],
  workers: ["--workers <n>", "use at most n threads (default: all cores)", integer(1, MOST_WORKERS)],
  depth: ["--depth <k>", "go at most k steps from a start state", integer(0)],
  maxStates: ["--max-states <n>", "stop after n states", integer(1)],
  maxMemory: ["--max-memory <size>", "stop before using this much memory, such as 4G", bytes],
  timeout: ["--timeout <duration>", "stop after this long, such as 90s", milliseconds],
};

export function commonOption(name: keyof CommonOptions): Option {
  const [flags, help, parse] = COMMON[name];
  const option = new Option(flags, help);
  return parse === undefined ? option : option.argParser(parse);
}

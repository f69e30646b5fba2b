export interface Case {
  readonly name: string;
  /** What follows `ioacheck check`. */
  readonly check: readonly string[];
  /** The name of the model's files in peers/, and its constants there. */
  readonly model: string;
  readonly constants: Readonly<Record<string, number>>;
  /** The peers that have this model and can finish it. */
  readonly peers: readonly string[];
  /** The peers that need it are told the size of their table, as a power of two. */
  readonly tableBits: number;
  /** Run only when named. */
  readonly huge?: boolean;
}

function twophase(n: number, tableBits: number): Case {
  const check = ["models/classic/twophase.ioa", "--only", "Consistent", "-D", `n=${n}`];
  return {
    name: `twophase-${n}`,
    check,
    model: "twophase",
    constants: { N: n },
    peers: ["spin", "rumur", "tlc"],
    tableBits,
  };
}

export function rotatingCheck(f: number, assertion: string): string[] {
  return ["models/consensus/rotating.ioa", "--only", assertion, "-D", "n=4", "-D", `f=${f}`];
}

function rotating(f: number, tableBits: number): Case {
  return {
    name: `rotating-4-${f}`,
    check: rotatingCheck(f, "Agreement"),
    model: "rotating",
    constants: { N: 4, F: f },
    peers: ["spin", "rumur", "c", "tlc"],
    tableBits,
  };
}

export const CASES: readonly Case[] = [
  twophase(8, 22),
  twophase(9, 25),
  rotating(1, 22),
  rotating(2, 26),
  { ...rotating(3, 28), peers: ["c"], huge: true },
  {
    name: "lamport-9",
    check: ["test/bench/models/lamport.ioa", "-D", "maxClock=9"],
    model: "lamport",
    constants: { MAXCLOCK: 9 },
    peers: ["spin"],
    tableBits: 24,
  },
  {
    name: "paxos-4",
    check: ["test/bench/models/paxos.ioa", "-D", "ballots=4"],
    model: "paxos",
    constants: { BALLOTS: 4 },
    peers: ["spin"],
    tableBits: 24,
  },
];

/** Pairs of a model at two sizes, to see how the time for a transition grows. */
export const GROWTH = [
  ["twophase-8", "twophase-9"],
  ["rotating-4-1", "rotating-4-2"],
] as const;

/** An algorithm of models/consensus, its n, and an observation. */
export const TREES = [
  ["eager", 2, `${"1:{} 2:{} ".repeat(5)}| 2:{1}`],
  ["eager", 3, "2:{1,3} 3:{1} | 1:{3} 2:{3}"],
  ["omega", 3, "1:1 2:1 3:1 1:1 1:1 | 2:2 3:2"],
  ["rotating", 4, "1:{} | 2:{1} 3:{1} 4:{1}"],
] as const;

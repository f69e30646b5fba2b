// The other half of "weakest": that Omega_f is enough for consensus. A search can speak only of given algorithms.

import {
  type CheckResult,
  check,
  claim,
  type Exhibit,
  family,
  loadSpec,
  Rejected,
  type Scope,
  Undecided,
} from "ioacheck";
import { modelPath } from "../cases/algorithms.js";
import { locations } from "../cases/observations.js";

type Size = { readonly n: number; readonly f: number };

interface Attempts extends Size {
  /** For each size of quorum that was tried, the assertion that it breaks, if any. */
  readonly quorums: readonly { readonly quorum: number; readonly broken: CheckResult | undefined }[];
}

/** With --algorithm there is nothing to try, since the claim is about one algorithm of ours. */
function sizes({ bounds, algorithm }: Scope): Size[] {
  const small = [0, 1].map((f) => ({ n: 2, f }));
  return algorithm !== null ? [] : bounds === "full" ? [...small, { n: 3, f: 1 }] : small;
}

/** Tries majorities first, and then every other size of quorum, until one solves consensus. */
async function attempt({ n, f }: Size, { limits }: Scope): Promise<Attempts> {
  const quorums: Attempts["quorums"][number][] = [];
  for (const quorum of new Set([Math.floor(n / 2) + 1, ...locations(n)])) {
    const defines = { n: String(n), f: String(f), quorum: String(quorum) };
    const results = await check(loadSpec(modelPath("consensus/omega.ioa"), { defines }), { limits, workers: 1 });
    const broken = results.find(({ verdict }) => verdict === "violated");
    for (const { verdict, reason, error } of broken === undefined ? results : []) {
      if (verdict === "unknown") throw new Undecided(reason);
      if (verdict === "error") throw new Rejected(error?.message ?? verdict);
    }
    quorums.push({ quorum, broken });
    if (broken === undefined) break;
  }
  return { n, f, quorums };
}

const label = ({ n, f }: Size): string => `omega n=${n} f=${f}`;

export default claim("11.sufficiency", {
  statement: "For every f < n, our Omega algorithm solves f-crash-tolerant consensus with some size of quorum.",
  over: family({
    bounds: (scope: Scope) => ({ algorithms: sizes(scope).map(label) }),
    inputs: sizes,
    label,
    build: attempt,
  }),
  conclusion: ({ quorums }) => quorums.some(({ broken }) => broken === undefined),
  show: ({ n, f, quorums }) => ({
    summary: `With n = ${n} and f = ${f} every size of quorum fails. This refutes our algorithm only, not every algorithm.`,
    exhibits: quorums.flatMap(({ quorum, broken }): Exhibit[] =>
      broken?.counterexample
        ? [{ kind: "execution", label: `quorums of ${quorum} break ${broken.name}`, ...broken.counterexample }]
        : [],
    ),
  }),
  erratum:
    "The paper says that Omega_f suffices for every f < n, but the algorithm that it cites needs a live majority.",
  repaired: {
    statement: "For 2f < n, our Omega algorithm solves f-crash-tolerant consensus.",
    hypothesis: ({ n, f }) => 2 * f < n,
  },
});

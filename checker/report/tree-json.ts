// The JSON report of `tree`.

import type { GadgetSummary, TreeAnalysis } from "../trees/analysis.js";
import type { Rejection } from "../trees/rejection.js";
import { counterexampleJson, positionJson } from "./json.js";

function gadgetJson({ kind, path, l, r, last, critical, ranks, metric }: GadgetSummary): object {
  return { kind, path, l, r, last, critical, ranks: ranks.map(String), metric: String(metric) };
}

export function treeJson(analysis: TreeAnalysis): object {
  const { live, configurations, root, first, prefixes, stableFrom, certificate, census } = analysis;
  return {
    live,
    configurations,
    root,
    first: first && gadgetJson(first),
    prefixes: prefixes.map((row) =>
      row.first === null ? { size: row.size, first: null } : { ...row, first: gadgetJson(row.first) },
    ),
    stableFrom,
    certificate,
    algorithm: analysis.algorithm,
    observation: analysis.observation.text,
    reading: analysis.reading,
    census,
    sides: first?.sides.map(({ edges, value, decision }) => ({ edges, value, decision })) ?? null,
  };
}

export function rejectionJson(algorithm: string, { reason, witness, span }: Rejection): object {
  return {
    algorithm,
    verdict: reason === "error" ? "error" : "violated",
    rejected: reason,
    position: span && positionJson(span),
    counterexample: counterexampleJson(witness),
  };
}

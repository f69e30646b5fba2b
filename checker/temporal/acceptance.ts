// Boolean combinations of "again and again" and "only finitely often", decided on components rather than compiled into
// an automaton. These are Emerson-Lei conditions; a conjunction of fairness premises takes polynomial time.

import { type EdgeTest, type Region, withoutEdges } from "./components.js";
import type { Candidate, FairCycles } from "./cycles.js";

/** Of the edges that a run takes for ever, `some` passes the test, or `none` does. */
export type Acceptance =
  | { readonly kind: "some" | "none"; readonly test: EdgeTest }
  | { readonly kind: "and" | "or"; readonly operands: readonly Acceptance[] };

type Leaf = Acceptance & { readonly kind: "some" | "none" };

const ACCEPT: Acceptance = { kind: "and", operands: [] };
const REJECT: Acceptance = { kind: "or", operands: [] };

/** Replaces the leaves whose value is known, and folds what follows. */
function settle(acceptance: Acceptance, known: (leaf: Leaf) => boolean | undefined): Acceptance {
  if ("test" in acceptance) {
    const value = known(acceptance);
    return value === undefined ? acceptance : value ? ACCEPT : REJECT;
  }
  const { kind } = acceptance;
  const [neutral, decisive] = kind === "and" ? [ACCEPT, REJECT] : [REJECT, ACCEPT];
  const operands: Acceptance[] = [];
  for (const operand of acceptance.operands) {
    const settled = settle(operand, known);
    if (settled === decisive) return decisive;
    operands.push(...("operands" in settled && settled.kind === kind ? settled.operands : [settled]));
  }
  return operands.length === 0 ? neutral : operands.length === 1 ? operands[0] : { kind, operands };
}

/** The edges that satisfy it in a component where every test passes somewhere, or null if some must be avoided. */
function requirements(acceptance: Acceptance): EdgeTest[] | null {
  if ("test" in acceptance) return acceptance.kind === "some" ? [acceptance.test] : null;
  const parts = acceptance.operands.map(requirements);
  const met = parts.filter((part) => part !== null);
  if (acceptance.kind === "and") return met.length === parts.length ? met.flat() : null;
  return met.sort((left, right) => left.length - right.length)[0] ?? null;
}

function leaves(acceptance: Acceptance): Leaf[] {
  return "test" in acceptance ? [acceptance] : acceptance.operands.flatMap(leaves);
}

/** Some fair components with accepting cycles, and at least one if the region has such a cycle. */
export function* acceptingComponents(cycles: FairCycles, region: Region, acceptance: Acceptance): Generator<Candidate> {
  for (const component of cycles.components(region)) {
    const open = settle(acceptance, ({ kind, test }) =>
      cycles.someEdge(component, test) ? undefined : kind === "none",
    );
    yield* searchWithin(cycles, component, open);
  }
}

function* searchWithin(cycles: FairCycles, component: Region, acceptance: Acceptance): Generator<Candidate> {
  const required = requirements(acceptance);
  if (required !== null) {
    yield { component, required };
  } else if (acceptance.kind === "or") {
    for (const operand of acceptance.operands) yield* searchWithin(cycles, component, operand);
  } else {
    const conjuncts = "operands" in acceptance ? acceptance.operands : [acceptance];
    const forbidden = conjuncts.filter((each): each is Leaf => each.kind === "none");
    if (forbidden.length > 0) {
      const smaller = withoutEdges(component, (edge) => forbidden.some(({ test }) => test(edge)));
      yield* acceptingComponents(cycles, smaller, acceptance);
      return;
    }
    // Guess, for one kind of edge that stands in the way, whether the cycle avoids it.
    const unmet = conjuncts.find((each) => requirements(each) === null) as Acceptance;
    const guess = leaves(unmet).find(({ kind }) => kind === "none") as Leaf;
    const unavoided = settle(acceptance, (leaf) => (leaf === guess ? false : undefined));
    yield* acceptingComponents(cycles, withoutEdges(component, guess.test), acceptance);
    yield* searchWithin(cycles, component, unavoided);
  }
}

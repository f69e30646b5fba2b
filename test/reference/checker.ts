import type { AssertionDefinition, Automaton, Program, Term } from "../../spec/types/typed.js";
import type { NaiveState } from "./automata.js";
import { NaiveSystem } from "./system.js";
import { attempt, Undefined } from "./values.js";

export interface NaiveResult {
  readonly subject: string;
  readonly name: string;
  verdict: "holds" | "bounded" | "violated" | "error" | "unknown";
  /** The length of a shortest counterexample or witness, or of the way to an error. */
  steps?: number;
  /** Given where the search ran to its end. */
  states?: number;
  depth?: number;
}

type StateAssertion = AssertionDefinition & { readonly kind: "invariant" | "reachable"; readonly term: Term };

/** Breadth-first search for the invariants and reachability assertions of one automaton. */
function search(automaton: Automaton, assertions: StateAssertion[], constraints: Term[], bound: number): NaiveResult[] {
  const system = new NaiveSystem(automaton);
  const results = assertions.map(({ name }): NaiveResult => ({ subject: automaton.name, name, verdict: "unknown" }));
  const open = () => results.filter((result) => result.steps === undefined);
  const seen = new Set<string>();
  let [states, deepest, cut] = [0, 0, false];
  const failAll = (steps: number): NaiveResult[] => {
    for (const result of open()) Object.assign(result, { verdict: "error", steps });
    return results;
  };

  let found = attempt(() => system.initial());
  for (let depth = 0; ; depth++) {
    if (found instanceof Undefined) return failAll(Math.max(0, depth - 1));
    const level = found.filter((state) => !seen.has(system.text(state)) && seen.add(system.text(state)));
    if (level.length === 0) break;
    if (depth > bound) {
      cut = true;
      break;
    }
    for (const [k, { kind, term }] of assertions.entries()) {
      if (results[k].steps !== undefined) continue;
      const values = level.map((state) => attempt(() => system.evaluate(term, state)));
      if (values.includes(kind === "reachable")) {
        Object.assign(results[k], { verdict: kind === "reachable" ? "holds" : "violated", steps: depth });
      } else if (values.some((value) => value instanceof Undefined)) {
        Object.assign(results[k], { verdict: "error", steps: depth });
      }
    }
    if (open().length === 0) return results;
    const allowed = (state: NaiveState): boolean => constraints.every((term) => system.evaluate(term, state));
    const kept = attempt(() => level.filter(allowed));
    if (kept instanceof Undefined) return failAll(depth);
    cut ||= kept.length < level.length;
    states += kept.length;
    if (kept.length > 0) deepest = depth;
    found = attempt(() => kept.flatMap((state) => system.steps(state).map((step) => step.state)));
  }
  for (const [k, { kind }] of assertions.entries()) {
    if (results[k].steps !== undefined) continue;
    const verdict = kind === "invariant" ? (cut ? "bounded" : "holds") : cut ? "unknown" : "violated";
    Object.assign(results[k], { verdict, states, depth: deepest });
  }
  return results;
}

/** The results of a program's invariants and reachability assertions, searching no deeper than the bound. */
export function naiveCheck(program: Program, bound = Infinity): NaiveResult[] {
  const assertions = program.own.assertions.filter(
    (each): each is StateAssertion => each.kind === "invariant" || each.kind === "reachable",
  );
  return [...new Set(assertions.map((each) => each.automaton))].flatMap((automaton) =>
    search(
      automaton,
      assertions.filter((each) => each.automaton === automaton),
      program.constraints.filter((each) => each.automaton === automaton).map((each) => each.term),
      bound,
    ),
  );
}

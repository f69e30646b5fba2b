import { EvaluationError } from "../../spec/diagnostic.js";
import { Stopped } from "../search/budget.js";
import { evaluationFailed, type Look, type Outcome } from "../temporal/driver.js";
import { type Path, runAlong } from "../temporal/explored.js";
import { exploreMonitored } from "../temporal/monitor.js";

/** The partner of a state that has none. */
export const STUCK = -1;

/** Gives each state of the left side a partner on the right: a natural number, or STUCK. */
export interface Matcher {
  start(state: number): number;
  step(partner: number, edge: number): number;
}

/** The last step of `path` cannot be matched from `partner`; without steps, its start state cannot. */
export interface Mismatch {
  readonly path: Path;
  readonly partner: number;
  /** If evaluation failed in the attempt. */
  readonly cause?: EvaluationError;
}

/** Counts a failed evaluation as a mismatch, and keeps its cause. */
export class Attempts {
  cause: EvaluationError | undefined;

  match(partner: () => number): number {
    try {
      return partner();
    } catch (cause) {
      if (!(cause instanceof EvaluationError)) throw cause;
      this.cause = cause;
      return STUCK;
    }
  }
}

/** Searches pairs breadth-first for a shortest execution that cannot be matched. */
export function findMismatch(look: Look, matcher: Matcher): Mismatch | null {
  const attempts = new Attempts();
  const { product, rejected } = exploreMonitored(look, {
    activity: "pairs of states",
    slots: 1,
    start(pair) {
      pair[1] = attempts.match(() => matcher.start(pair[0]));
      return pair[1] !== STUCK;
    },
    step(pair, edge) {
      pair[1] = attempts.match(() => matcher.step(pair[1], edge));
      return pair[1] !== STUCK;
    },
  });
  if (rejected !== null) return { path: rejected.path, partner: rejected.before[1], cause: attempts.cause };
  if (product.stopped !== null) throw new Stopped(product.stopped);
  return null;
}

export function matchingFailed({ system, graph }: Look, path: Path, cause: EvaluationError, target: string): Outcome {
  const what = path.edges.length === 0 ? "this start state" : "the last step";
  return evaluationFailed(
    system,
    cause,
    runAlong(graph, path),
    `Evaluation fails as ${target} tries to match ${what}.`,
  );
}

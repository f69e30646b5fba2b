import { availableParallelism } from "node:os";
import { closest, distance } from "fastest-levenshtein";
import { type Diagnostic, inputError, summarise } from "../spec/diagnostic.js";
import type { Assertion, Spec, System } from "../spec/system.js";
import type { CheckResult } from "./results.js";
import { Checkpoint } from "./search/checkpoint.js";
import type { Limits, Progress } from "./search/limits.js";
import { problemOf, type StateAssertion } from "./search/problem.js";
import { search } from "./search/search.js";
import { judge } from "./search/verdicts.js";

export interface CheckOptions {
  /** Assertions as `NAME` or `SUBJECT.NAME`. Without any, all are checked. */
  readonly only?: readonly string[];
  readonly limits?: Limits;
  /** Threads that search, the calling one included. By default, one for each core. */
  readonly workers?: number;
  /** A folder in which progress is saved. */
  readonly checkpoint?: string;
  /** Goes on from what `checkpoint` holds. */
  readonly resume?: boolean;
  /** Called once for each assertion. A counterexample comes as soon as it is found, with the counts so far. */
  readonly onResult?: (result: CheckResult) => void;
  readonly onProgress?: (progress: Progress) => void;
  /** For what composition and the search find. `spec.warnings` and those of a result are not repeated here. */
  readonly onWarning?: (warning: Diagnostic) => void;
}

/** The assertions that `only` picks, in the order of the file. Throws an InputError if it names none. */
export function selectAssertions(spec: Spec, only: readonly string[] = []): Assertion[] {
  const { assertions } = spec;
  if (assertions.length === 0) {
    const help = "add an assertion, such as `invariant Safe of A: p`; those of imported files are not checked";
    throw inputError("nothing-to-check", "there is nothing to check: the file has no assertions", undefined, help);
  }
  const namesOf = ({ subject, name }: Assertion): string[] => [name, `${subject}.${name}`];
  const names = assertions.flatMap(namesOf);
  const unknown = only.find((name) => !names.includes(name));
  if (unknown !== undefined) {
    const near = closest(unknown, names);
    const help =
      distance(unknown, near) <= Math.max(2, unknown.length / 3)
        ? `did you mean \`${near}\`?`
        : `the assertions are ${assertions.map((assertion) => namesOf(assertion)[1]).join(", ")}`;
    throw inputError("unknown-assertion", `there is no assertion named \`${unknown}\``, undefined, help);
  }
  return assertions.filter((assertion) => only.length === 0 || namesOf(assertion).some((name) => only.includes(name)));
}

class Run {
  readonly results = new Map<Assertion, CheckResult>();
  private readonly warned = new Set<string>();

  constructor(
    private readonly spec: Spec,
    private readonly options: CheckOptions,
    private readonly checkpoint: Checkpoint | undefined,
  ) {}

  /** Checks all that is asserted of one automaton, the cheapest first. */
  async checkSubject(assertions: readonly Assertion[]): Promise<void> {
    const { limits, onProgress, onResult } = this.options;
    const common = { limits, onProgress };
    const { system } = assertions[0];
    this.warnAbout(system, false);
    const ofStates = assertions.filter((each) => each.kind === "invariant" || each.kind === "reachable");
    if (ofStates.length > 0) await this.searchStates(ofStates);

    const properties = assertions.filter((each) => each.kind === "property");
    if (properties.length > 0) {
      const { checkProperties } = await import("./temporal/index.js");
      const results = checkProperties(properties, { ...common, onResult });
      for (const [index, result] of results.entries()) this.results.set(properties[index], result);
      this.warnAbout(
        system,
        results.some(({ verdict }) => verdict === "holds"),
      );
    }

    for (const each of assertions) {
      if (each.kind === "implements" || each.kind === "simulation") {
        const { checkImplements, checkSimulation } = await import("./refinement/index.js");
        this.report(each, each.kind === "implements" ? checkImplements(each, common) : checkSimulation(each, common));
      } else if (each.kind === "solves") {
        const { checkSolves } = await import("./detectors/solves.js");
        this.report(each, checkSolves(each, common));
      }
    }
    this.warnAbout(system, false);
  }

  /** One search decides all the invariants and reachables of an automaton. */
  private async searchStates(assertions: readonly Assertion[]): Promise<void> {
    const { limits = {}, workers = availableParallelism(), onProgress } = this.options;
    const places = assertions.map((assertion) => this.spec.assertions.indexOf(assertion));
    const saved = this.checkpoint?.search(places, (warning) => this.warn(warning));
    const { spec = this.spec, from } = (this.options.resume && saved?.load()) || {};
    const goals = places.map((place) => spec.assertions[place] as StateAssertion);
    const [{ system, subject }] = goals;
    const outcome = await search(problemOf(spec, places), {
      limits,
      parallel: { snapshot: spec.snapshot, places, workers },
      from,
      saver: saved?.saver(spec),
      onProgress: (progress) => onProgress?.({ activity: subject, ...progress }),
      onFindings: (soFar) => {
        for (const { about } of soFar.findings) {
          if (typeof about !== "number" || goals[about].kind !== "invariant" || this.results.has(assertions[about]))
            continue;
          this.report(assertions[about], judge(goals[about], about, soFar, limits));
        }
      },
    });
    const { states, depth, exhausted, cut } = outcome;
    for (const [goal, assertion] of assertions.entries()) {
      const early = this.results.get(assertion);
      if (early === undefined) this.report(assertion, judge(goals[goal], goal, outcome, limits));
      else this.results.set(assertion, { ...early, states, depth });
    }
    this.warnAbout(system, exhausted && !cut.constraint && !cut.depth);
  }

  private report(assertion: Assertion, result: CheckResult): void {
    this.results.set(assertion, result);
    this.options.onResult?.(result);
  }

  private warnAbout(system: System, exploredAll: boolean): void {
    for (const warning of system.warnings(exploredAll)) this.warn(warning);
  }

  private warn(warning: Diagnostic): void {
    const text = summarise(warning);
    if (!this.warned.has(text)) this.options.onWarning?.(warning);
    this.warned.add(text);
  }
}

/** Checks the assertions of a spec. Results are in the order of the file. */
export async function check(spec: Spec, options: CheckOptions = {}): Promise<CheckResult[]> {
  const assertions = selectAssertions(spec, options.only);
  spec.compile(assertions);
  let checkpoint: Checkpoint | undefined;
  if (options.checkpoint !== undefined) {
    checkpoint = new Checkpoint(options.checkpoint, spec.snapshot, assertions, options.limits?.depth);
    if (options.resume) checkpoint.resume();
    else checkpoint.begin();
  } else if (options.resume) {
    throw inputError("checkpoint", "there is nothing to resume from", undefined, "name a folder with --checkpoint");
  }
  const run = new Run(spec, options, checkpoint);
  for (const subject of new Set(assertions.map((assertion) => assertion.subject))) {
    await run.checkSubject(assertions.filter((assertion) => assertion.subject === subject));
  }
  return assertions.map((assertion) => run.results.get(assertion) as CheckResult);
}

// Section 7.3: solving a detector does not depend on the environment.

import { type CheckResult, check, claim, family, loadSpec, Rejected, Undecided } from "ioacheck";
import { modelPath } from "../cases/algorithms.js";

const reductions = family({
  bounds: { n: 3, environments: ["Idle", "Reactive", "Restless"], reductions: ["Perfect to Omega", "a wrong one"] },
  inputs: () => [2, 3].flatMap((n) => [true, false].map((sound) => ({ n: String(n), sound: String(sound) }))),
  label: ({ n, sound }) => `n=${n} sound=${sound}`,
  build: (defines, { limits }) =>
    check(loadSpec(modelPath("paper/section7/environments.ioa"), { defines }), { limits, workers: 1 }),
});

function solves({ subject, verdict, reason, error }: CheckResult): boolean {
  if (error) throw new Rejected(`${subject}: ${error.message}`);
  if (verdict !== "holds" && verdict !== "violated") throw new Undecided(`${subject}: ${reason}`);
  return verdict === "holds";
}

export default [
  claim<CheckResult[], readonly [CheckResult, CheckResult]>("7.1", {
    statement: "An algorithm that implements an AFD in one environment does so in every other.",
    over: reductions,
    cases: (results) =>
      results.flatMap((one) => results.filter((other) => other !== one).map((other) => [one, other] as const)),
    hypothesis: ([one]) => solves(one),
    conclusion: ([, other]) => solves(other),
    show: ([, { subject, counterexample }]) => ({
      summary: `The reduction fails in the environment of ${subject}.`,
      exhibits: counterexample ? [{ kind: "execution", label: "execution", ...counterexample }] : [],
    }),
  }),
];

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { check } from "../../../checker/check.js";
import { checkClosure } from "../../../checker/detectors/closure.js";
import { complete } from "../../../checker/detectors/completion.js";
import { validLassos } from "../../../checker/detectors/lassos.js";
import { isAllowed } from "../../../checker/detectors/membership.js";
import { formatTrace, parseTrace } from "../../../checker/detectors/text.js";
import { hasExtraCrashes, liveIn, type Trace, unroll } from "../../../checker/detectors/trace.js";
import { finiteObservations } from "../../../checker/observations/enumerate.js";
import { formatObservation, parseObservation } from "../../../checker/observations/text.js";
import { viability } from "../../../checker/observations/viability.js";
import { InputError } from "../../../spec/diagnostic.js";
import { loadSpec } from "../../../spec/index.js";
import { type State, Steps } from "../../../spec/steps.js";
import type { Detector, Spec, System } from "../../../spec/system.js";

const STD = "models/std/detectors.ioa";
const VARIANTS = "models/std/detectors-variants.ioa";
const specs = new Map<string, Spec>();
function load(file: string, n: number, f = n - 1): Spec {
  const key = [file, n, f].join();
  if (!specs.has(key)) specs.set(key, loadSpec(file, { defines: { n: `${n}`, f: `${f}` } }));
  return specs.get(key) as Spec;
}
const withLibrary = (text: string, n = 2, f = n - 1) =>
  loadSpec("test.ioa", { text: `import "std/detectors"\n${text}`, defines: { n: `${n}`, f: `${f}` } });
const custom = (allows: string, parameters = "leader: Loc") =>
  withLibrary(`detector D output fd(${parameters}, at: Loc) allows ${allows}`).detector("D");
const broken = (detector: Detector, depth?: number) =>
  checkClosure(detector, { limits: { depth } }).flatMap(({ name, verdict }) =>
    verdict === "bounded" || verdict === "by-construction" ? [] : [`${name} ${verdict}`],
  );

describe.each([
  [2, 4],
  [3, 3],
])("for n = %i and lassos of %i events", (n, depth) => {
  test("the standard detectors are strong-sampling AFDs, but for Perfect as printed and Marabout", () => {
    const failures = [STD, VARIANTS].flatMap((file) => {
      const spec = load(file, n, 1);
      return spec.detectors.flatMap((name) => broken(spec.detector(name), depth).map((row) => `${name} ${row}`));
    });
    expect(failures).toEqual([
      "Perfect strong-sampling violated",
      "Marabout crash-extension violated",
      "UnguardedStrong crash-extension violated",
      "UnguardedEventuallyStrong crash-extension violated",
      "UnguardedAntiOmega crash-extension violated",
    ]);
  });
});

test("the control for statements about strong sampling is an AFD that is not closed under it", () => {
  const detector = load("models/paper/section5/introduced.ioa", 2).detector("Introduced");
  expect(broken(detector, 4)).toEqual(["strong-sampling violated", "strong-sampling-repaired violated"]);
});

describe("each property is caught", () => {
  test.each([
    [
      "sampling",
      "live = {} \\/ (\\A i \\in faulty: \\E e \\in outputs: e.at = i)",
      "1:1 crash(1) | 2:1",
      "crash(1) | 2:1",
    ],
    ["reordering", "\\A e \\in outputs: e.leader \\notin e.crashed", "1:2 crash(2) | 1:1", "crash(2) 1:2 | 1:1"],
    ["crash-extension", "live ~= {}", "| 1:1 2:1", "crash(1) crash(2)"],
    [
      "strong-sampling-repaired",
      "\\A e \\in outputs: e.leader = 1 \\/ (\\E d \\in e.before: d.at = e.at)",
      "1:1 | 1:2 2:1",
      "| 1:2 2:1",
    ],
  ])("%s", (property, allows, allowed, transformed) => {
    const detector = custom(allows);
    const results = checkClosure(detector, { limits: { depth: 4 } });
    const first = results.find(({ name, verdict }) => verdict === "violated" && name !== "strong-sampling");
    expect(first?.name).toBe(property);
    expect(first?.counterexample).toMatchObject({ allowed, transformed });
  });

  test("a reordering in which one location runs a whole pass ahead", () => {
    // No location may repeat an output before the other has had one. A set of outputs hides this within one pass.
    const detector = custom("\\A e \\in outputs: size(e.before) = 1 => \\A d \\in e.before: d.at ~= e.at");
    const [{ counterexample }] = checkClosure(detector, { properties: ["reordering"] });
    expect(counterexample).toMatchObject({ allowed: "1:1 2:1 1:1 | 2:1 1:1", transformed: "1:1 1:1 2:1 | 2:1 1:1" });
  });

  test("a strong sampling that drops an output from every pass", () => {
    const detector = custom("live = {} \\/ (\\E d, e \\in recurring: d.leader ~= e.leader)");
    expect(broken(detector, 3)).toEqual(["strong-sampling violated", "strong-sampling-repaired violated"]);
  });
});

describe("other verdicts", () => {
  test("a detector that allows nothing is vacuous", () => {
    expect(checkClosure(custom("false")).map(({ verdict }) => verdict)).toEqual(Array(6).fill("vacuous"));
  });

  test("a predicate without a value is an error, with its trace", () => {
    const results = checkClosure(custom("min(live) > 0"));
    expect(results.filter(({ verdict }) => verdict === "error")).toHaveLength(5);
    for (const { error } of results) if (error) expect(error.trace).toMatch(/crash\(1\).*crash\(2\)/);
  });

  test.each([[{ maxStates: 10 }], [{ deadline: 0 }], [{ depth: 1 }]])("a search stopped by %j is unknown", (limits) => {
    expect(checkClosure(custom("true"), { limits })[0].verdict).toBe("unknown");
  });
});

describe("completion", () => {
  test.each([
    ["Strong", "1:{2} crash(1)", [], "completed"],
    ["Strong", "1:{2} crash(1)", [2], "impossible"],
    ["Strong", "1:{2}", [1, 2], "completed"],
    ["Marabout", "1:{} crash(1)", [], "impossible"],
    ["Marabout", "1:{2}", [], "completed"],
    ["Omega", "1:1 crash(1)", [1], "impossible"],
  ])("%s after %s, sparing %j, is %s", (name, prefix, spared, verdict) => {
    const detector = load(STD, 2).detector(name);
    const { stem } = parseTrace(prefix, detector);
    const completion = complete(detector, stem, spared);
    expect(completion.verdict).toBe(verdict);
    if (completion.verdict !== "completed") return;
    expect(isAllowed(detector, completion.trace)).toBe(true);
    expect(unroll(completion.trace, stem.length).stem.slice(0, stem.length)).toEqual(stem);
    expect(liveIn(detector, completion.trace)).toEqual(expect.arrayContaining(spared));
  });
});

describe("generators", () => {
  test.each([2, 3])("each solves its detector for n = %i", async (n) => {
    const results = await check(load(STD, n), { workers: 1 });
    expect(results.map(({ verdict }) => verdict)).toEqual(Array(10).fill("holds"));
  });

  test.each([
    ["D: GenerateOmegaWithin(2)", "Omega", 2, "holds"],
    ["D: GenerateEventuallyStrongWithin(2)", "EventuallyStrong", 2, "holds"],
    ["D: GenerateStrongWithin(2)", "Strong", 2, "holds"],
    ["D: GenerateStrongWithin(1)", "Perfect", 2, "violated"],
    ["D: GenerateMajorities; X: Crashes", "Sigma", 1, "holds"],
    ["D: GenerateMajorities; X: Crashes", "Sigma", 2, "violated"],
    ["D: GenerateOmega_f", "Omega", 1, "violated"],
  ])("%s against %s with f = %i: %s", async (components, name, f, verdict) => {
    const spec = withLibrary(`import "std/system"\nautomaton A components ${components}\nA solves ${name}`, 3, f);
    expect((await check(spec, { workers: 1 }))[0].verdict).toBe(verdict);
  });

  /** Whether the automaton can follow the trace for ever, resting at the end of a pass with no internal step due. */
  function follows(system: System, detector: Detector, trace: Trace): boolean {
    const steps = (state: State) => {
      const out = new Steps();
      system.steps(state, out);
      return out.list(state);
    };
    const silent = (state: State) => steps(state).filter(({ action }) => system.kind(action) === "internal");
    const take = (states: State[], event: number) => {
      const wanted = event < 0 ? system.parseAction(`crash(${-event})`) : detector.outputs[event].action;
      const next = states.flatMap(steps).filter(({ action }) => action === wanted);
      return [...new Map(next.map(({ state }) => [state.join(), state])).values()];
    };
    const settle = (states: State[]) => [...states, ...states.flatMap(silent).map(({ state }) => state)];
    const reached = unroll(trace, 1).stem.reduce(
      (states, event) => settle(take(states, event)),
      settle([...system.initial()].map((s) => s.slice())),
    );
    return (
      trace.loop.reduce(
        take,
        reached.filter((state) => silent(state).length === 0),
      ).length > 0
    );
  }

  test.each(["Omega", "Omega_f", "Perfect", "EventuallyPerfect", "Strong", "EventuallyStrong", "Sigma", "AntiOmega"])(
    "Generate%s has every short trace of its detector, and no other",
    (name) => {
      const spec = load(STD, 2, name === "Omega_f" ? 0 : 1);
      const [detector, system] = [spec.detector(name), spec.system(`Generate${name}`)];
      const ownsCrashes = name === "Strong" || name === "Sigma";
      const lassos = [2, 3].flatMap((length) => [...validLassos(detector, length)]);
      const wrong = lassos
        .filter((trace) => !ownsCrashes || (!hasExtraCrashes(trace) && liveIn(detector, trace).length > 0))
        .filter((trace) => follows(system, detector, trace) !== isAllowed(detector, trace));
      expect(wrong.map((trace) => formatTrace(trace, detector))).toEqual([]);
    },
  );
});

describe("text", () => {
  const strong = () => load(STD, 3).detector("Strong");

  test.each([
    "crash(2) 1:{1,3} | 3:{} 1:{2}",
    "crash( 2 )  1 : { 3 , 1 }|3:∅ 1:{2}",
    "\ufeffcrash(2),\u00a01:{1, 3};\r\n| 3:{}1:{2}\n",
  ])("%j is read as the same trace", (text) => {
    const detector = strong();
    expect(formatTrace(parseTrace(text, detector), detector)).toBe("crash(2) 1:{1, 3} | 3:{} 1:{2}");
  });

  test.each([
    ["1:{} 2:{4}", /^trace:1:(8|9): error/],
    ["1:{} 2:{x}", /^trace:1:9: error/],
    ["1:{} 2:{1", /^trace:1:8: error: this bracket is not closed/],
    ["1: 2:{}", /^trace:1:4: error: expected a value/],
    ["1:", /^trace:1:3: error: expected a value after the colon, but found the end/],
    ["4:{}", /^trace:1:1: error: there is no location 4/],
    ["1:{} {}", /^trace:1:6: error: expected an event/],
    ["1:{} | 2:{} | 3:{}", /^trace:1:13: error: there can be only one bar/],
    ["1:{} |", /^trace:1:6: error: nothing follows the bar/],
    ["crash 2", /^trace:1:7: error: expected `\(`/],
    ["| 2:{} crash(2)", /^trace:1:3: error: location 2 gets an output after it crashes/],
    ["1:{} 2:{} after()", /^trace:1:11: error: a trace is totally ordered/],
    ["1:{} ".repeat(10_001), /more than 10000 events/],
  ])("%#: bad text is refused with its position", (text, message) => {
    expect(() => parseTrace(text, strong())).toThrow(message);
  });

  test("any text is read, or refused with a position inside it", () => {
    const pieces = [
      "1:",
      "2:{1}",
      "3:{}",
      " ",
      "|",
      "{",
      "}",
      "[",
      ")",
      '"',
      "\\",
      ",",
      "crash(",
      "after(",
      "1#1",
      "0",
      "%",
      "∅",
      "-",
    ];
    const texts = fc.array(fc.constantFrom(...pieces), { maxLength: 10 }).map((some) => some.join(""));
    const survives = (text: string) => {
      for (const parse of [parseTrace, parseObservation]) {
        try {
          parse(text, strong());
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          for (const { span } of error.diagnostics)
            expect(span?.source.text === text && span.end <= text.length).toBe(true);
        }
      }
    };
    fc.assert(fc.property(texts, survives), { seed: 1, numRuns: 3000 });
  });

  test.each(["x: Bool, y: Null[Loc]", "x: Array[Loc, Bool]", "x: -1..1", "x: Set[Set[Loc]]"])(
    "outputs with the parameters %s read back",
    (parameters) => {
      const detector = custom("true", parameters);
      for (const observation of finiteObservations(detector, 2)) {
        expect(parseObservation(formatObservation(observation, detector), detector)).toEqual(observation);
      }
    },
  );
});

test.each([
  ["Strong", "2:{} 1:{} | 2:{1}", "viable"],
  ["Strong", "1:{2} | 2:{1}", "not-viable"],
  ["Perfect", "2:{1} 1:{} | 2:{1}", "not-viable"],
  ["Perfect", "2:{1} 1:{} after() | 2:{1}", "viable"],
  ["Omega", "| 1:1 2:2", "not-viable"],
  ["Omega", "1:1 2:2", "viable"],
])("for %s, %s is %s", (name, text, verdict) => {
  const detector = load(STD, 2).detector(name);
  expect(viability(parseObservation(text, detector), detector).verdict).toBe(verdict);
});

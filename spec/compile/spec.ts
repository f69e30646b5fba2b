import { type Diagnostic, inputError, spanText } from "../diagnostic.js";
import type { State } from "../steps.js";
import type { Algorithm, Assertion, Detector, Relation, Snapshot, Spec, System } from "../system.js";
import type {
  AlgorithmDefinition,
  AssertionDefinition,
  Automaton,
  DetectorDefinition,
  Program,
  Term,
  Variable,
} from "../types/typed.js";
import type { Value } from "../value.js";
import { ActionTable } from "./actions.js";
import { compileFormula } from "./assertions/formulas.js";
import { determinesRight } from "./assertions/functional.js";
import { compileTest, explain } from "./assertions/predicates.js";
import { assertionScope } from "./assertions/surroundings.js";
import { constantValue } from "./code/conversions.js";
import { literal } from "./code/emitter.js";
import { Scope } from "./code/scope.js";
import { Compiler } from "./code/terms.js";
import { CompiledDetector } from "./detector.js";
import { compileEach, statically } from "./failures.js";
import { CompiledSystem } from "./system.js";
import { Encodings } from "./values/encodings.js";
import type { Heap } from "./values/heap.js";

/** For parts that compile on first use. */
function memoised<Key, Made>(make: (key: Key) => Made): (key: Key) => Made {
  const made = new Map<Key, Made>();
  return (key) => {
    const value = made.get(key) ?? statically(() => make(key));
    made.set(key, value);
    return value;
  };
}

/** Adds properties that are computed when they are first read. */
function withLazy<Base extends object, Parts>(
  base: Base,
  parts: { [Name in keyof Parts]: () => Parts[Name] },
): Base & Parts {
  for (const [name, make] of Object.entries<() => unknown>(parts)) {
    const once = memoised(make);
    Object.defineProperty(base, name, { enumerable: true, get: () => once(undefined) });
  }
  return base as Base & Parts;
}

export class CompiledSpec implements Spec {
  readonly snapshot: Snapshot;
  readonly warnings: readonly Diagnostic[];
  readonly actions = new ActionTable();
  readonly constants: ReadonlyMap<string, Value>;
  readonly assertions: readonly Assertion[];
  readonly automata: readonly string[];
  readonly detectors: readonly string[];
  readonly algorithms: readonly string[];
  private readonly compiler: Compiler;
  private readonly systemOf = memoised((automaton: Automaton) => this.compileSystem(automaton));
  private readonly algorithmOf = memoised((definition: AlgorithmDefinition) => this.compileAlgorithm(definition));
  private readonly detectorOf = memoised(
    (definition: DetectorDefinition) => new CompiledDetector(this.compiler, this.actions, this.program, definition),
  );

  constructor(
    private readonly program: Program,
    readonly heap: Heap,
  ) {
    const { own } = program;
    this.snapshot = program.snapshot;
    this.warnings = program.warnings;
    this.compiler = new Compiler(new Encodings(heap));
    this.constants = new Map(
      compileEach(program.constants, (constant) => [constant.name, constantValue(this.compiler.constant(constant))]),
    );
    this.automata = own.automata.filter(({ formals }) => formals.length === 0).map(({ name }) => name);
    this.detectors = own.detectors.map(({ name }) => name);
    this.algorithms = own.algorithms.map(({ name }) => name);
    this.assertions = own.assertions.map((assertion) => this.assertion(assertion));
  }

  compile(assertions: readonly Assertion[]): void {
    // An assertion's parts compile when they are first read, as they are by copying it.
    const parts = assertions.flatMap((assertion) => [() => ({ ...assertion }), () => assertion.system.constraint]);
    compileEach(parts, (read) => read());
  }

  system(name: string): System {
    const automaton = this.program.automaton(name);
    if (automaton.formals.length > 0) {
      const help = "make it a component of an automaton without parameters";
      throw inputError("has-formals", `${name} has parameters, so it cannot run alone`, automaton.span, help);
    }
    return this.systemOf(automaton);
  }

  detector(name: string): Detector {
    return this.detectorOf(this.program.detector(name));
  }

  algorithm(name: string): Algorithm {
    return this.algorithmOf(this.program.algorithm(name));
  }

  /** Two files may each have an automaton of one name, so the key also says which file. */
  private compileSystem(automaton: Automaton, formals?: Scope, variant = ""): CompiledSystem {
    const file = this.snapshot.files.findIndex(([, text]) => text === automaton.span.source.text);
    const key = `${file}:${automaton.span.start}:${automaton.name}${variant}`;
    return new CompiledSystem(this.compiler, this.actions, this.program, automaton, key, formals);
  }

  private relation(term: Term, left: CompiledSystem, right: CompiledSystem): Relation {
    const scope = assertionScope([left, right]);
    return {
      functional: determinesRight(this.compiler, term, right, scope),
      holds: compileTest<State>(this.compiler, term, scope, "s1"),
      explain: (...states) => explain(this.compiler, term, scope, states),
    };
  }

  private assertion(definition: AssertionDefinition): Assertion {
    const { name, span, automaton } = definition;
    const head = { subject: automaton.name, name, span };
    const system = (): CompiledSystem => {
      const subject = this.systemOf(automaton);
      subject.openInputs();
      return subject;
    };
    switch (definition.kind) {
      case "invariant":
      case "reachable":
        return withLazy(
          { ...head, kind: definition.kind },
          { system, predicate: () => system().predicate(definition.term) },
        );
      case "property": {
        const formula = () => compileFormula(this.compiler, definition.term, system().scope);
        return withLazy({ ...head, kind: definition.kind }, { system, formula });
      }
      case "implements":
        return withLazy({ ...head, kind: definition.kind }, { system, target: () => this.systemOf(definition.target) });
      case "simulation": {
        const target = () => this.systemOf(definition.target);
        const relation = () => this.relation(definition.term, system(), target());
        return withLazy({ ...head, kind: definition.kind }, { system, target, relation });
      }
      case "solves":
        return withLazy(
          { ...head, kind: definition.kind },
          { system, detector: () => this.detectorOf(definition.detector) },
        );
    }
  }

  private compileAlgorithm(definition: AlgorithmDefinition): Algorithm {
    const { name, span, where, process } = definition;
    const terms = this.compiler.terms();
    if (where !== null && !terms.constant(where, Scope.root(), "this condition").value) {
      const values = [...this.constants].filter(([constant]) => constant === "n" || constant === "f");
      const help = values.map(([constant, value]) => `${constant} is ${value}`).join(" and ");
      throw inputError("where-fails", `${name} needs \`${spanText(where.span)}\``, where.span, help || undefined);
    }
    const detector = this.detectorOf(definition.detector);
    const { n } = detector;
    const f = this.constants.get("f");
    const formal = process.formals[0] as Variable;
    const processAt = memoised((location: number) => {
      const value = literal(location, terms.declared(formal.type, Scope.root(), formal.span));
      return this.compileSystem(process, Scope.root().with(formal, value), `(${location})`);
    });
    const head = { name, span, n, f: typeof f === "number" ? f : n - 1, detector, process: processAt };
    return withLazy(head, { system: () => this.systemOf(definition.system) });
  }
}

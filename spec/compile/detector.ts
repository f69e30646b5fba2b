import { inputError, type Span } from "../diagnostic.js";
import type { Actions, Detector, DetectorOutput } from "../system.js";
import type { DetectorDefinition, Program, Term, Type, Variable } from "../types/typed.js";
import { subterms, variablesOf } from "../types/walk.js";
import { formatValue } from "../value.js";
import { constantValue } from "./code/conversions.js";
import { Scope } from "./code/scope.js";
import { isOperator } from "./code/syntax.js";
import type { Compiler } from "./code/terms.js";
import { count, MOST_INSTANCES } from "./limits.js";
import type { CollectionEncoding } from "./values/collections.js";
import { combinations, type Encoding, IntegerEncoding } from "./values/encoding.js";
import type { TupleEncoding } from "./values/products.js";

/** A set of locations must fit a mask. */
const MOST_LOCATIONS = 30;

/** Whether `allows` might notice field `index` of events, by reading it or by comparing or counting events. */
function noticesField(definition: DetectorDefinition, index: number): boolean {
  const arity = definition.parameters.length + 2;
  const isEvent = (type: Type): boolean => type.kind === "tuple" && type.fields.length === arity;
  const hasEvents = (type: Type): boolean =>
    isEvent(type) ||
    ("element" in type && hasEvents(type.element)) ||
    ("key" in type && hasEvents(type.key)) ||
    (type.kind === "tuple" && type.fields.some((field) => hasEvents(field.type)));
  const notices = (term: Term): boolean => {
    if (term.kind === "field" && isEvent(term.operand.type) && term.index === index) return true;
    const passesOn = ["field", "forall", "exists", "comprehension", "let", "if"].includes(term.kind);
    return subterms(term).some((part) => (!passesOn && hasEvents(part.type)) || notices(part));
  };
  return notices(definition.allows);
}

/** Whether shrinking `set` can only turn `term` towards `wanted`; with null, whether it cannot matter. */
function favoursLess(term: Term, set: Variable, wanted: boolean | null): boolean {
  const opposite = wanted === null ? null : !wanted;
  if (term.kind === "variable") return term.variable !== set;
  if (isOperator(term, "not")) return favoursLess(term.args[0], set, opposite);
  if (isOperator(term, "implies"))
    return favoursLess(term.args[0], set, opposite) && favoursLess(term.args[1], set, wanted);
  return subterms(term).every((part) => {
    if (term.kind === "forall" || term.kind === "exists") {
      if (part === term.body) return favoursLess(part, set, wanted);
      if (part.kind === "variable" && wanted === (term.kind === "forall")) return true;
    }
    const inherits =
      isOperator(term, "and") ||
      isOperator(term, "or") ||
      (term.kind === "if" && part !== term.condition) ||
      (term.kind === "let" && part === term.body);
    return favoursLess(part, set, inherits ? wanted : null);
  });
}

export class CompiledDetector implements Detector {
  readonly name: string;
  readonly span: Span;
  readonly n: number;
  readonly outputs: readonly DetectorOutput[];
  readonly reads: Detector["reads"];
  readonly antitone: Detector["antitone"];
  private readonly types: readonly Encoding[];
  /** Of each output's parameters. */
  private readonly codes: readonly number[][];
  private readonly tuples: readonly number[];
  private readonly eventType: TupleEncoding;
  private readonly earlier: CollectionEncoding;
  private readonly events: CollectionEncoding;
  private readonly test: (live: number, outputs: number, recurring: number) => boolean;

  constructor(
    private readonly compiler: Compiler,
    actions: Actions,
    private readonly program: Program,
    private readonly definition: DetectorDefinition,
  ) {
    const { name, span, parameters, view, allows } = definition;
    const { encodings } = compiler;
    const terms = compiler.terms();
    const types = parameters.map((parameter) => terms.declared(parameter.type, Scope.root(), parameter.span));
    const location = types[types.length - 1];
    if (
      !(location instanceof IntegerEncoding) ||
      location.low !== 1 ||
      location.size < 1 ||
      location.size > MOST_LOCATIONS
    ) {
      const message = `a detector's last parameter is its location, from 1 to some n of at most ${MOST_LOCATIONS}`;
      throw inputError("detector-location", message, parameters[parameters.length - 1].span);
    }
    const names = parameters.map((parameter) => parameter.name);
    const output = encodings.tuple(names, types);
    if (output.size === 0 || output.size > MOST_INSTANCES) {
      throw inputError("domain-too-large", `a detector has from 1 to ${count(MOST_INSTANCES)} outputs`, span);
    }
    this.name = name;
    this.span = span;
    this.n = location.size;
    this.types = types;
    const values = [...combinations(types.slice(0, -1).map((type) => type.codes()))];
    this.codes = location.codes().flatMap((at) => values.map((codes) => [...codes, at]));
    this.tuples = this.codes.map((codes) => output.make(codes));
    this.outputs = this.codes.map((codes) => {
      const args = types.map((type, k) => type.toValue(codes[k]));
      return {
        action: actions.id({ name: definition.action, args }),
        location: args.at(-1) as number,
        values: args.slice(0, -1),
      };
    });
    this.reads = {
      outputs: variablesOf(allows).has(view.outputs),
      recurring: variablesOf(allows).has(view.recurring),
      crashed: noticesField(definition, types.length),
      before: noticesField(definition, types.length + 1),
    };
    this.antitone = {
      outputs: favoursLess(allows, view.outputs, true),
      recurring: favoursLess(allows, view.recurring, true),
    };
    const locations = encodings.collection("set", location);
    const nothing = encodings.collection("set", encodings.never);
    this.earlier = this.reads.before ? encodings.collection("set", output) : nothing;
    const fields = [...types, this.reads.crashed ? locations : nothing, this.earlier];
    this.eventType = encodings.tuple([...names, "crashed", "before"], fields);
    this.events = encodings.collection("set", this.eventType);
    const scope = Scope.root()
      .with(view.live, { js: "live", type: locations })
      .with(view.faulty, { js: `(${2 ** this.n - 1} & ~live)`, type: locations })
      .with(view.outputs, { js: "outputs", type: this.events })
      .with(view.recurring, { js: "recurring", type: this.events });
    terms.emit.line(`return ${terms.term(allows, scope).js};`);
    this.test = terms.emit.finish("live, outputs, recurring");
  }

  event(output: number, crashed: number, before: readonly number[]): number {
    const earlier = this.reads.before ? before.map((index) => this.tuples[index]) : [];
    return this.eventType.make([...this.codes[output], this.reads.crashed ? crashed : 0, this.earlier.of(earlier)]);
  }

  allows(live: number, outputs: readonly number[], recurring: readonly number[]): boolean {
    const { reads, events } = this;
    return this.test(
      live,
      reads.outputs ? events.of([...outputs]) : 0,
      reads.recurring ? events.of([...recurring]) : 0,
    );
  }

  parseOutput(location: number, text: string): number {
    const source = { name: "output", text };
    const whole = { source, start: 0, end: text.length };
    const parameters = this.definition.parameters.slice(0, -1);
    const here = this.outputs.flatMap((output, index) => (output.location === location ? [index] : []));
    if (here.length === 0) throw inputError("unknown-location", `the locations are 1 to ${this.n}`, whole);
    if (parameters.length === 0) {
      if (/^\s*(\[\s*\])?\s*$/.test(text)) return here[0];
      throw inputError("unknown-output", `the outputs of ${this.name} carry no value`, whole);
    }
    const single = parameters.length === 1;
    const expected: Type = single ? parameters[0].type : { kind: "tuple", fields: parameters };
    const names = parameters.map(({ name }) => name);
    const type = single ? this.types[0] : this.compiler.encodings.tuple(names, this.types.slice(0, -1));
    const term = this.program.term(source, { expected });
    const hint = { type, blame: { span: whole, role: `in an output of ${this.name}` } };
    const value = formatValue(constantValue(this.compiler.terms().constant(term, Scope.root(), "an output", hint)));
    const textOf = (index: number): string => this.outputs[index].values.map(formatValue).join(", ");
    return here.find((index) => (single ? textOf(index) : `[${textOf(index)}]`) === value) as number;
  }
}

// One generated function for each transition definition. It reads the state `s`, and appends patches to `out`.

import type { State, Steps } from "../../steps.js";
import type { Actions } from "../../system.js";
import type { Term, Transition, Variable } from "../../types/typed.js";
import { Labeller } from "../actions.js";
import { fromCode, registerToCode, toCode } from "../code/conversions.js";
import type { Expr, Register } from "../code/emitter.js";
import type { Scope, Terms } from "../code/scope.js";
import { solve, type Unknown } from "../code/solver.js";
import { predicate, reference } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import type { Encoding } from "../values/encoding.js";
import type { Coverage } from "./coverage.js";
import { assignments, type Chooser, Effects } from "./effects.js";
import { whenMatches } from "./patterns.js";
import type { Entry } from "./signature.js";

export interface StateVariable {
  readonly variable: Variable;
  readonly type: Encoding;
}

/** An instance of a primitive automaton, as its transitions need it. */
export interface Frame {
  readonly compiler: Compiler;
  readonly actions: Actions;
  readonly coverage: Coverage;
  readonly chooser: Chooser;
  readonly scope: Scope;
  readonly variables: readonly StateVariable[];
  /** The count of unrolled copies to start from. */
  readonly unrolled: number;
}

export type Controlled = (state: State, out: Steps) => void;

export type Reaction = (state: State, out: Steps, action: number, codes: readonly number[]) => void;

function reading(terms: Terms, { scope, variables }: Frame): Scope {
  return variables.reduce(
    (outer, { variable, type }, slot) => outer.with(variable, fromCode(terms.emit, `s[${slot}]`, type)),
    scope,
  );
}

function emitEffect(terms: Terms, frame: Frame, { eff }: Transition, action: string, outer: Scope): void {
  const { emit } = terms;
  const chooser = emit.link(frame.chooser);
  const assigned = assignments(eff);
  const slots = frame.variables.flatMap(({ variable }, slot) =>
    assigned.some((assignment) => assignment.variable === variable) ? [slot] : [],
  );
  const once = (): void => {
    let scope = outer;
    const locals = slots.map((slot): Expr => {
      const { variable, type } = frame.variables[slot];
      const local = { js: emit.fresh("v"), type };
      emit.line(`let ${local.js} = ${fromCode(emit, `s[${slot}]`, type).js};`);
      scope = scope.with(variable, local);
      return local;
    });
    new Effects(terms, chooser).run(eff, scope);
    const codes = locals.map((local) => emit.hold(toCode(emit, local)));
    const [data, start, end] = [
      emit.hold(`out.reserve(${2 + 2 * slots.length})`),
      emit.hold("out.length"),
      emit.fresh("v"),
    ];
    emit.line(`let ${end} = ${start} + 2;`);
    slots.forEach((slot, k) => {
      emit.line(`if (${codes[k]} !== s[${slot}]) { ${data}[${end}++] = ${slot}; ${data}[${end}++] = ${codes[k]}; }`);
    });
    emit.line(
      `${data}[${start}] = ${action}; ${data}[${start} + 1] = (${end} - ${start} - 2) >> 1; out.length = ${end};`,
    );
  };
  if (assigned.some(({ chooses }) => chooses)) {
    emit.line(`${chooser}.reset();`);
    emit.block("do", once);
    emit.line(`while (${chooser}.advance());`);
  } else {
    once();
  }
}

function label(terms: Terms, labeller: Labeller, values: readonly Expr[]): string {
  const { emit } = terms;
  if (values.every(({ value }) => value !== undefined)) {
    return String(labeller.byCodes(values.map(({ value, type }) => registerToCode(value as Register, type))));
  }
  const codes = values.map((value) => toCode(emit, value));
  if (labeller.listed === null) return emit.hold(`${emit.link(labeller)}.byCodes([${codes}])`);
  const place = codes.map((code, k) => `${code} * ${labeller.strides[k]}`).join(" + ");
  return emit.hold(`${emit.link(labeller)}.byPlace(${place})`);
}

/** Parameters with at most `enumerateUpTo` values are tried one by one, and the rest are solved for. */
export function compileControlled(
  frame: Frame,
  transition: Transition,
  entry: Entry,
  enumerateUpTo: number,
): Controlled {
  const { pattern, pre } = transition;
  const { parameters } = entry;
  const terms = frame.compiler.terms(frame.unrolled);
  const { emit } = terms;
  const flags = emit.link(frame.coverage.flags);
  let scope = reading(terms, frame);
  const unknowns: Unknown[] = [];
  const equations: Term[] = [];
  parameters.forEach(({ variable, type, fixed }, k) => {
    const arg = pattern.args[k];
    const variables = arg.kind === "bind" ? [variable, arg.variable] : [variable];
    if (fixed === null) unknowns.push({ variables, type });
    else scope = variables.reduce((outer, name) => outer.with(name, fixed), scope);
    if (arg.kind === "equal") equations.push(predicate("equal", [reference(variable, arg.term.span), arg.term]));
  });
  const types = parameters.map(({ type }) => type);
  const labeller = new Labeller(frame.actions, entry.name, types);
  solve(terms, unknowns, [...entry.where, ...equations, pattern.where, ...pre], scope, {
    enumerateUpTo,
    outside: (unknown) => {
      const k = parameters.findIndex(({ variable }) => variable === unknown.variables[0]);
      emit.line(`${flags}[${frame.coverage.outside(transition, k)}] = 1;`);
    },
    found: (inner) => {
      const values = parameters.map(({ variable }) => inner.value(variable));
      emit.line(`${flags}[${frame.coverage.enabled(transition)}] = 1;`);
      emitEffect(terms, frame, transition, label(terms, labeller, values), inner);
    },
  });
  return emit.finish("s, out");
}

export function compileReaction(frame: Frame, transition: Transition, { parameters }: Entry): Reaction {
  const terms = frame.compiler.terms(frame.unrolled);
  const { emit } = terms;
  if (parameters.every(({ type }) => type.size > 0)) {
    const values = parameters.map(({ type, fixed }, k) => fixed ?? emit.bind(fromCode(emit, `codes[${k}]`, type)));
    whenMatches(terms, transition.pattern, values, reading(terms, frame), (scope) =>
      emitEffect(terms, frame, transition, "action", scope),
    );
  }
  return emit.finish("s, out, action, codes");
}

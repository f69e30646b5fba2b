// One generated function for each transition definition. It reads the state `s`, and appends patches to `out`.

import type { State, Steps } from "../../steps.js";
import type { Actions } from "../../system.js";
import type { Term, Transition, Variable } from "../../types/typed.js";
import { mentions } from "../../types/walk.js";
import { Labeller } from "../actions.js";
import { fromCode, registerToCode, toCode } from "../code/conversions.js";
import type { Expr, Register } from "../code/emitter.js";
import type { Scope, Terms } from "../code/scope.js";
import { readCell } from "../code/slots.js";
import { solve, type Unknown } from "../code/solver.js";
import { predicate, reference } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import type { Spread } from "../values/spread.js";
import type { Coverage } from "./coverage.js";
import { assignments, type Chooser, Effects } from "./effects.js";
import { whenMatches } from "./patterns.js";
import type { Entry } from "./signature.js";

export interface StateVariable {
  readonly variable: Variable;
  readonly spread: Spread;
  /** Its first slot. */
  readonly slot: number;
}

/** An instance of a primitive automaton, as its transitions need it. */
export interface Frame {
  readonly compiler: Compiler;
  readonly actions: Actions;
  readonly coverage: Coverage;
  readonly chooser: Chooser;
  readonly scope: Scope;
  readonly variables: readonly StateVariable[];
  /** As wide as a state: where effects change the variables that lie in several slots. */
  readonly working: State;
  /** The count of unrolled copies to start from. */
  readonly unrolled: number;
}

export type Controlled = (state: State, out: Steps) => void;

export type Reaction = (state: State, out: Steps, action: number, codes: readonly number[]) => void;

function reading(terms: Terms, { scope, variables }: Frame): Scope {
  return variables.reduce(
    (outer, { variable, spread, slot }) =>
      outer.with(variable, readCell(terms.emit, { spread, array: "s", base: slot })),
    scope,
  );
}

function emitEffect(terms: Terms, frame: Frame, { eff }: Transition, action: string, outer: Scope): void {
  const { emit } = terms;
  const chooser = emit.link(frame.chooser);
  const assigned = assignments(eff);
  const changing = frame.variables.filter(({ variable }) => assigned.some((each) => each.variable === variable));
  const once = (): void => {
    let scope = outer;
    const working = emit.link(frame.working);
    const results = changing.flatMap(({ variable, spread, slot }) => {
      if (spread.parts.length === 0) {
        const local = { js: emit.fresh("v"), type: spread.type };
        emit.line(`let ${local.js} = ${outer.value(variable).js};`);
        scope = scope.with(variable, local);
        return [{ slot, js: toCode(emit, local) }];
      }
      const slots = Array.from({ length: spread.width }, (_, k) => slot + k);
      emit.line(slots.map((k) => `${working}[${k}] = s[${k}];`));
      scope = scope.with(variable, readCell(emit, { spread, array: working, base: slot }));
      return slots.map((k) => ({ slot: k, js: `${working}[${k}]` }));
    });
    const effects = new Effects(terms, chooser);
    effects.run(eff, scope);
    const changes = results.filter(({ slot, js }) => !js.startsWith(`${working}[`) || effects.mayWrite(slot));
    const data = emit.hold(`out.reserve(${2 + 2 * changes.length})`);
    const [start, end] = [emit.hold("out.length"), emit.fresh("v")];
    emit.line(`let ${end} = ${start} + 2;`);
    for (const { slot, js } of changes) {
      const code = emit.hold(js);
      emit.line(`if (${code} !== s[${slot}]) { ${data}[${end}++] = ${slot}; ${data}[${end}++] = ${code}; }`);
    }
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
  // The precondition guards a pattern that reads the state, such as `deliver(head(queue))`.
  const state = frame.variables.map(({ variable }) => variable);
  const late = equations.filter((equation) => mentions(equation, state));
  const early = equations.filter((equation) => !late.includes(equation));
  solve(terms, unknowns, [...entry.where, ...early, pattern.where, ...pre, ...late], scope, {
    enumerateUpTo,
    outside: (unknown) => {
      const k = parameters.findIndex(({ variable }) => variable === unknown.variables[0]);
      return k < 0 ? undefined : `${flags}[${frame.coverage.outside(transition, k)}]`;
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

import type {
  ActionKind,
  Automaton,
  Component,
  Composite,
  Pattern,
  Primitive,
  SignatureEntry,
  Transition,
  Variable,
} from "../../spec/types/typed.js";
import { candidates } from "./candidates.js";
import {
  bind,
  checked,
  componentName,
  evaluate,
  everyValue,
  holds,
  match,
  type Scope,
  shapeOf,
  show,
  TOP,
} from "./evaluate.js";
import { choices, run } from "./statements.js";
import { fail, fits, type Plain, type Shape, same, valuesOf } from "./values.js";

/** Variables by path. */
export type NaiveState = ReadonlyMap<string, Plain>;

export interface NaiveAction {
  readonly name: string;
  readonly args: Plain[];
  readonly shapes: Shape[];
}

export interface NaiveStep {
  readonly action: NaiveAction;
  readonly state: NaiveState;
}

export interface NaiveTask {
  readonly strong: boolean;
  has(action: NaiveAction): boolean;
}

/** An automaton at some path of a system. Its methods leave the other variables of a state as they are. */
export interface Machine {
  readonly variables: readonly (readonly [path: string, shape: Shape])[];
  readonly tasks: readonly NaiveTask[];
  start(others: NaiveState): NaiveState[];
  kind(action: NaiveAction): ActionKind | undefined;
  controlled(state: NaiveState): NaiveStep[];
  react(state: NaiveState, action: NaiveAction): NaiveState[];
  inputs(): NaiveAction[];
}

const matches = (pattern: Pattern, action: NaiveAction, scope: Scope): boolean =>
  pattern.action === action.name && match(pattern, action.args, scope) !== null;

function primitive(automaton: Primitive, scope: Scope, prefix: string): Machine {
  const variables = automaton.states.map(({ variable }) => variable);
  const read = (state: NaiveState): Scope =>
    bind(
      scope,
      variables,
      variables.map(({ name }) => state.get(prefix + name) as Plain),
    );
  const write = (state: NaiveState, from: Scope): NaiveState =>
    variables.reduce((next, each) => next.set(prefix + each.name, from.value(each)), new Map(state));

  const admits = (entry: SignatureEntry, args: Plain[]): boolean => {
    let inner = scope;
    for (const [k, parameter] of entry.parameters.entries()) {
      if (parameter.kind === "const" && !same(evaluate(parameter.term, inner), args[k])) return false;
      if (parameter.kind === "const") continue;
      if (!fits(args[k], shapeOf(parameter.type, inner))) return false;
      inner = bind(inner, [parameter], [args[k]]);
    }
    return holds(entry.where, inner);
  };
  /** The actions of a signature entry, or at least those that the transition may enable. */
  const actionsOf = (entry: SignatureEntry, transition: Transition | null, at: Scope): NaiveAction[] => {
    const shapes = entry.parameters.map((each) => shapeOf(each.kind === "const" ? each.term.type : each.type, scope));
    const written = transition?.pattern.args ?? [];
    const unknowns = entry.parameters.map((each, k) => ({
      domain: each.kind === "const" ? [evaluate(each.term, scope)] : shapes[k],
      variable: written[k]?.kind === "bind" ? written[k].variable : null,
    }));
    const conditions = [transition?.pattern.where ?? [], transition?.pre ?? []].flat();
    const named = written.flatMap((arg) => (arg.kind === "equal" ? arg.term : []));
    const rows = candidates(unknowns, conditions, named, at).filter((args) => admits(entry, args));
    return rows.map((args) => ({ name: entry.name, args, shapes }));
  };
  const take = (transition: Transition, args: Plain[], state: NaiveState): NaiveState[] => {
    const inner = match(transition.pattern, args, read(state));
    if (inner === null || !transition.pre.every((clause) => holds(clause, inner))) return [];
    return run(transition.eff, inner).map((end) => write(state, end));
  };
  const definitions = (kind: ActionKind, name: string): Transition[] =>
    automaton.transitions.filter((each) => each.kind === kind && each.pattern.action === name);
  const kind = (action: NaiveAction): ActionKind | undefined =>
    automaton.signature.find((entry) => entry.name === action.name && admits(entry, action.args))?.kind;
  const owns = (action: NaiveAction): boolean => kind(action) === "output" || kind(action) === "internal";

  return {
    variables: variables.map((each) => [prefix + each.name, shapeOf(each.type, scope)]),
    tasks: automaton.tasks?.flatMap(({ strong, patterns, formals, where }) =>
      everyValue(formals, scope)
        .filter((each) => holds(where, each))
        .map((each) => ({ strong, has: (a: NaiveAction) => owns(a) && patterns.some((p) => matches(p, a, each)) })),
    ) ?? [{ strong: false, has: owns }],
    kind,
    start(others) {
      let scopes = [scope];
      for (const { variable, initial } of automaton.states) {
        scopes = scopes.flatMap((each) =>
          (initial === null ? valuesOf(shapeOf(variable.type, each)) : choices(initial, each)).map((value) =>
            bind(each, [variable], [checked(value, variable.type, each)]),
          ),
        );
      }
      scopes = scopes.filter((each) => holds(automaton.initially, each));
      return scopes.length > 0 ? scopes.map((each) => write(others, each)) : fail("no start state");
    },
    controlled(state) {
      const steps: NaiveStep[] = [];
      for (const entry of automaton.signature.filter((each) => each.kind !== "input")) {
        for (const transition of definitions(entry.kind, entry.name)) {
          for (const action of actionsOf(entry, transition, read(state))) {
            steps.push(...take(transition, action.args, state).map((target) => ({ action, state: target })));
          }
        }
      }
      return steps;
    },
    react(state, action) {
      const targets = definitions("input", action.name).flatMap((each) => take(each, action.args, state));
      return targets.length > 0 ? targets : fail("input not covered");
    },
    inputs: () =>
      automaton.signature.filter((entry) => entry.kind === "input").flatMap((entry) => actionsOf(entry, null, scope)),
  };
}

function renamed(machine: Machine, renaming: Component["renaming"]): Machine {
  const outer = (name: string): string => renaming.find(({ from }) => from === name)?.to ?? name;
  const outward = (action: NaiveAction): NaiveAction => ({ ...action, name: outer(action.name) });
  const inward = (action: NaiveAction): NaiveAction[] =>
    [action.name, ...renaming.map(({ from }) => from)]
      .filter((name) => outer(name) === action.name)
      .map((name) => ({ ...action, name }))
      .filter((each) => machine.kind(each) !== undefined);
  return {
    ...machine,
    tasks: machine.tasks.map(({ strong, has }) => ({ strong, has: (action) => inward(action).some(has) })),
    kind: (action) => inward(action).map(machine.kind)[0],
    controlled: (state) => machine.controlled(state).map((step) => ({ ...step, action: outward(step.action) })),
    react: (state, action) => machine.react(state, inward(action)[0]),
    inputs: () => machine.inputs().map(outward),
  };
}

function instances(component: Component, scope: Scope, prefix: string): Machine[] {
  const present = everyValue(component.indices, scope).filter((each) => holds(component.where, each));
  return present.map((each) => {
    let inner = TOP;
    for (const [k, formal] of component.automaton.formals.entries()) {
      const arg = component.args[k];
      if (formal.kind === "parameter" && !("term" in arg)) {
        inner = { ...inner, types: new Map([...inner.types, [formal, shapeOf(arg.type, each)]]) };
      } else if (formal.kind === "variable" && "term" in arg) {
        inner = bind(inner, [formal], [checked(evaluate(arg.term, each), formal.type, inner)]);
      }
    }
    const indexText = (index: Variable): string => show(each.value(index), index.type, each);
    const path = `${prefix}${componentName(component.name, component.indices.map(indexText))}.`;
    return renamed(machineOf(component.automaton, inner, path), component.renaming);
  });
}

function composite(automaton: Composite, scope: Scope, prefix: string): Machine {
  const parts = automaton.components.flatMap((component) => instances(component, scope, prefix));
  const react = (state: NaiveState, action: NaiveAction): NaiveState[] =>
    parts
      .filter((part) => part.kind(action) === "input")
      .reduce((states, part) => states.flatMap((each) => part.react(each, action)), [state]);
  const kind = (action: NaiveAction): ActionKind | undefined => {
    const kinds = parts.map((part) => part.kind(action));
    if (!kinds.includes("output")) return kinds.find((each) => each !== undefined);
    return automaton.hidden.some((pattern) => matches(pattern, action, scope)) ? "internal" : "output";
  };
  return {
    variables: parts.flatMap((part) => part.variables),
    tasks: parts.flatMap((part) => part.tasks),
    kind,
    react,
    start: (others) => parts.reduce((states, part) => states.flatMap(part.start), [others]),
    controlled: (source) =>
      parts
        .flatMap((part) => part.controlled(source))
        .flatMap(({ action, state }) => react(state, action).map((target) => ({ action, state: target }))),
    inputs: () => parts.flatMap((part) => part.inputs()).filter((action) => kind(action) === "input"),
  };
}

export function machineOf(automaton: Automaton, scope: Scope = TOP, prefix = ""): Machine {
  return automaton.kind === "primitive" ? primitive(automaton, scope, prefix) : composite(automaton, scope, prefix);
}

// Failure detectors, and the consensus algorithms that use them.

import type { Span } from "../diagnostic.js";
import type { Name } from "../syntax/ast.js";
import { sameParameters } from "./actions.js";
import { checkFormals } from "./annotations.js";
import { composeActions, describeAutomaton, findAutomaton } from "./automata.js";
import { type Actions, type Context, resolve } from "./context.js";
import { check, checkCondition, operation } from "./drafts.js";
import { fromOutside } from "./instances.js";
import type { Module } from "./modules.js";
import { type Declared, place } from "./names.js";
import { describeAction } from "./patterns.js";
import { BOOL, compatible, FAILED, formatType, INT, nameType } from "./relations.js";
import { bind, fileScope } from "./scope.js";
import type {
  ActionKind,
  AlgorithmDefinition,
  Automaton,
  Component,
  Composite,
  DetectorDefinition,
  Term,
  Type,
  Variable,
} from "./typed.js";

function describeDetector({ name, action, parameters }: DetectorDefinition): string {
  return `detector ${name} output ${action}(${parameters.map((each) => `${each.name}: ${formatType(each.type)}`).join(", ")})`;
}

export function findDetector(context: Context, module: Module, name: Name): DetectorDefinition | null {
  const declared = resolve(context, context.names.detector, module, name, { kind: "detector" });
  const detector = declared && context.detector(declared);
  if (detector) context.observer?.resolved(name.span, detector.span, () => describeDetector(detector));
  return detector;
}

export function checkDetector(context: Context, { name, module, syntax }: Declared<"detector">): DetectorDefinition {
  const { reporter } = context;
  const { variables: parameters } = checkFormals(context, syntax.formals, fileScope(module));
  const location = parameters[parameters.length - 1];
  if (!compatible(location.type, INT)) {
    const message = `a detector's last parameter is the location, but this has the type ${formatType(location.type)}`;
    reporter.error("bad-detector", message, location.span, "end the parameters with `at: Loc`");
  }
  for (const { name: field, span } of parameters) {
    if (field === "crashed" || field === "before") {
      reporter.error("bad-detector", `every event has a field \`${field}\` already`, span, "choose another name");
    }
  }
  const setOf = (element: Type): Type => ({ kind: "set", element });
  const fields = parameters.map((parameter) => ({ name: parameter.name, type: parameter.type }));
  const locations = setOf(location.type);
  const past = [
    { name: "crashed", type: locations },
    { name: "before", type: setOf({ kind: "tuple", fields }) },
  ];
  const event: Type = { kind: "tuple", fields: [...fields, ...past] };
  nameType(event, "an event");
  const variable = (text: string, type: Type): Variable => ({ kind: "variable", name: text, type, span: name.span });
  const view = {
    live: variable("live", locations),
    faulty: variable("faulty", locations),
    outputs: variable("outputs", setOf(event)),
    recurring: variable("recurring", setOf(event)),
  };
  const unreadable = {
    names: new Set(fields.map((field) => field.name)),
    why: "it is a field of events: write `\\A e \\in outputs: e.f`",
  };
  const allows = check(context, syntax.allows, BOOL, { ...bind(fileScope(module), Object.values(view)), unreadable });
  const detector = { name: name.text, action: syntax.action.text, parameters, view, allows, span: name.span };
  context.observer?.resolved(name.span, name.span, () => describeDetector(detector));
  return detector;
}

/** An action that an automaton must have in some role. */
export interface Expectation {
  readonly kind: ActionKind;
  readonly name: string;
  readonly parameters: readonly Type[];
  readonly optional?: boolean;
}

export function detectorAction(kind: ActionKind, { action, parameters }: DetectorDefinition): Expectation {
  return { kind, name: action, parameters: parameters.map(({ type }) => type) };
}

export function meets(
  context: Context,
  automaton: Automaton,
  expected: Expectation,
  role: string,
  span: Span,
): boolean {
  const found = context.actions.get(automaton)?.get(expected.name);
  if (
    found ? found.kinds.has(expected.kind) && sameParameters(found.parameters, expected.parameters) : expected.optional
  )
    return true;
  const message = `${role}, \`${automaton.name}\` needs \`${expected.kind} ${describeAction(expected.name, expected)}\``;
  const help = found
    ? `it has \`${[...found.kinds].join(", ")} ${describeAction(expected.name, found)}\`, at ${place(found.span)}`
    : "add it to the signature";
  context.reporter.error("missing-action", message, span, help);
  return false;
}

/** The parts of the standard library that an algorithm is composed with. */
export interface StandardParts {
  readonly channel: Automaton;
  readonly environment: Automaton;
}

function isProcess(
  context: Context,
  process: Automaton,
  detector: DetectorDefinition,
  standard: StandardParts,
  span: Span,
): boolean {
  const { formals } = process;
  if (formals.length !== 1 || formals[0].kind !== "variable" || !compatible(formals[0].type, INT)) {
    const message = "a process has one parameter, its location";
    context.reporter.error(
      "bad-process",
      message,
      span,
      `write \`automaton ${process.name}(i: Loc)\`, not \`${describeAutomaton(process)}\``,
    );
    return false;
  }
  const actions: Actions = context.actions.get(process) ?? new Map();
  const at = (standard.environment.formals[0] as Variable).type;
  const bit = context.actions.get(standard.environment)?.get("propose")?.parameters[0] ?? INT;
  const message = [(actions.get("send") ?? actions.get("receive"))?.parameters[0] ?? FAILED, at, at];
  const expected: Expectation[] = [
    { kind: "input", name: "propose", parameters: [bit, at] },
    { kind: "output", name: "decide", parameters: [bit, at] },
    { kind: "input", name: "crash", parameters: [at] },
    detectorAction("input", detector),
    { kind: "output", name: "send", parameters: message, optional: !actions.has("receive") },
    { kind: "input", name: "receive", parameters: message, optional: true },
  ];
  const strays = [...actions].filter(
    ([name, { kinds }]) => !kinds.has("internal") && !expected.some((each) => each.name === name),
  );
  for (const [name, action] of strays) {
    const help = `its external actions are ${expected.map((each) => each.name).join(", ")}: make the one at ${place(action.span)} internal`;
    context.reporter.error(
      "bad-process",
      `a consensus process cannot have the external action \`${name}\``,
      span,
      help,
    );
  }
  const unmet = expected.filter((each) => !meets(context, process, each, "to be a consensus process", span));
  return unmet.length + strays.length === 0;
}

function compose(context: Context, { text: name, span }: Name, process: Automaton, standard: StandardParts): Composite {
  const location = (standard.environment.formals[0] as Variable).type;
  const family = (component: string, automaton: Automaton, names: readonly string[]): Component & { terms: Term[] } => {
    const indices = names.map((index): Variable => ({ kind: "variable", name: index, type: location, span }));
    const terms = indices.map((variable): Term => ({ kind: "variable", variable, type: location, span }));
    return {
      name: component,
      indices,
      automaton,
      args: terms.map((term) => ({ term })),
      renaming: [],
      where: null,
      span,
      terms,
    };
  };
  const components: Component[] = [family("P", process, ["i"]), family("E", standard.environment, ["i"])];
  const sent = context.actions.get(process)?.get("send")?.parameters[0];
  if (sent !== undefined) {
    const { terms, ...channels } = family("C", standard.channel, ["i", "j"]);
    const args = [{ type: fromOutside(sent, components[0]) }, ...channels.args];
    components.push({ ...channels, args, where: operation("notEqual", terms, BOOL, span) });
  }
  const system: Composite = { kind: "composite", name, formals: [], where: null, components, hidden: [], span };
  context.actions.set(system, composeActions(context, components));
  return system;
}

export function checkAlgorithm(
  context: Context,
  { name, module, syntax }: Declared<"algorithm">,
  standard: StandardParts | null,
): AlgorithmDefinition | null {
  const process = findAutomaton(context, module, syntax.process);
  const detector = findDetector(context, module, syntax.detector);
  const where = checkCondition(context, syntax.where, fileScope(module));
  if (!process || !detector || !standard || !isProcess(context, process, detector, standard, syntax.process.span))
    return null;
  return {
    name: name.text,
    process,
    system: compose(context, name, process, standard),
    detector,
    where,
    span: name.span,
  };
}

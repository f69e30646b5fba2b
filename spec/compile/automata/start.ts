import { inputError } from "../../diagnostic.js";
import type { State } from "../../steps.js";
import type { Choice, Primitive } from "../../types/typed.js";
import { whenAll } from "../code/binders.js";
import { writeCell } from "../code/slots.js";
import { conjuncts } from "../code/syntax.js";
import { compileEach } from "../failures.js";
import { count, MOST_COMBINATIONS, requireEnumerable } from "../limits.js";
import { type Chooser, Effects } from "./effects.js";
import type { Frame } from "./transitions.js";

/** The start state for the chooser's current choices, or null if `initially` rules it out. */
export type Start = (chooser: Chooser) => State | null;

/** `initially` is tested on every combination of values, and a search cannot be stopped between two that pass. */
function requireListable({ variables }: Frame, { states, initially }: Primitive): void {
  const free = variables.filter((_, k) => states[k].initial === null);
  compileEach(free, ({ variable: { name, span }, spread: { type } }) => {
    const help = `give it an initial value, as in \`:= ...\` or \`:= choose v: ${type.text} where v \\in ...\``;
    requireEnumerable(type, name, span, help);
  });
  if (initially === null || free.reduce((all, { spread }) => all * spread.type.size, 1) <= MOST_COMBINATIONS) return;
  const message = `this would be tested on more than ${count(MOST_COMBINATIONS)} combinations of values`;
  throw inputError("domain-too-large", message, initially.span, "give some of the variables an initial value");
}

export function compileStart(frame: Frame, automaton: Primitive): Start {
  requireListable(frame, automaton);
  const terms = frame.compiler.terms(Number.POSITIVE_INFINITY);
  const { emit } = terms;
  const effects = new Effects(terms, "chooser");
  let { scope } = frame;
  const array = emit.hold(`new Int32Array(${frame.working.length})`);
  automaton.states.forEach(({ variable, initial }, k) => {
    const { spread, slot } = frame.variables[k];
    const { name, span } = variable;
    const any: Choice = { kind: "choose", variable, where: null, span };
    const blame = { span: initial?.span ?? span, role: `in the initial value of \`${name}\`` };
    const value = emit.bind(effects.value(initial ?? any, scope, spread.type, blame));
    scope = scope.with(variable, value);
    writeCell(emit, { spread, array, base: slot }, value);
  });
  whenAll(terms, conjuncts(automaton.initially), scope, () => emit.line(`return ${array};`));
  emit.line("return null;");
  return emit.finish("chooser");
}

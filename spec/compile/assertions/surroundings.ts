// How an assertion reads its automata. Generated functions call their states `s0` and `s1`, and the step `action`.

import type { Term } from "../../types/typed.js";
import type { Node } from "../automata/hierarchy.js";
import type { Model } from "../automata/model.js";
import { matchesAction } from "../automata/patterns.js";
import type { StateVariable } from "../automata/transitions.js";
import { equal, joinAll, show, widen } from "../code/conversions.js";
import type { Expr } from "../code/emitter.js";
import { Scope, type Terms } from "../code/scope.js";
import { readCell } from "../code/slots.js";

function readState(terms: Terms, model: Model, term: Term & { kind: "state" }, scope: Scope): Expr {
  const { emit } = terms;
  const { path, span, side, variable } = term;
  let candidates: { tests: readonly string[]; node: Node }[] = [{ tests: [], node: model.root }];
  const given = path.map(({ component, indices }) => {
    const values = indices.map((index) => emit.bind(terms.term(index, scope)));
    candidates = candidates.flatMap(({ tests, node }) =>
      ((node as Exclude<Node, number>).get(component) ?? []).flatMap((instance) => {
        const matches = values.map((value, k) => equal(emit, value, instance.indices[k], span));
        if (matches.some(({ value }) => value === false)) return [];
        const open = matches.filter(({ value }) => value === undefined).map(({ js }) => js);
        return [{ tests: [...tests, ...open], node: instance.node }];
      }),
    );
    return values;
  });
  const reads = candidates.map(({ node }) => {
    const { variables, width } = model.instances[node as number];
    const { spread, slot } = variables.find((each) => each.variable === variable) as StateVariable;
    if (model.product === null) return readCell(emit, { spread, array: `s${side}`, base: slot });
    const array = `${emit.link(model.product.locals[node as number])}.data`;
    return readCell(emit, { spread, array, base: `s${side}[${node}] * ${width} + ${slot}` });
  });
  if (candidates.length === 1 && candidates[0].tests.length === 0) return reads[0];
  const describe = (...values: number[]): string => {
    const steps = path.map(({ component }, k) => {
      const indices = given[k].map(({ type }) => show(values.shift() as number, type));
      return indices.length === 0 ? component.name : `${component.name}[${indices.join(", ")}]`;
    });
    return `there is no component ${steps.join(".")}`;
  };
  const type = joinAll(emit, reads, span);
  const [js, label] = [emit.fresh(), emit.fresh("label")];
  emit.line(`let ${js};`);
  emit.block(`${label}:`, () => {
    candidates.forEach(({ tests }, k) => {
      emit.line(`if (${tests.join(" && ")}) { ${js} = ${widen(emit, reads[k], type).js}; break ${label}; }`);
    });
    emit.line(`${emit.failure(span, describe, ...given.flat().map((index) => index.js))};`);
  });
  return { js, type };
}

/** The scope of an assertion about one automaton, or about the two of a simulation. */
export function assertionScope(models: readonly Model[]): Scope {
  const [subject] = models;
  return Scope.root({
    state: (terms, term, scope) => readState(terms, models[term.side], term, scope),
    quiescent: ({ emit }) => emit.truth(`${emit.link(subject)}.quiescent(s0)`),
    occurs: (terms, { pattern }, scope) =>
      subject.wiring.has(pattern.action)
        ? matchesAction(terms, pattern, subject.wiring.family(pattern.action), scope)
        : terms.emit.truth(false),
  });
}

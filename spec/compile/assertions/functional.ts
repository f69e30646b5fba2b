import type { Term, Variable } from "../../types/typed.js";
import { eachInstance, type Node } from "../automata/hierarchy.js";
import type { Model } from "../automata/model.js";
import { equal } from "../code/conversions.js";
import type { Scope } from "../code/scope.js";
import { conjuncts, isOperator, someSubterm } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import { unlessRefused } from "../failures.js";

function readsRight(term: Term): boolean {
  return someSubterm(term, (part) => part.kind === "state" && part.side === 1);
}

/** Whether a relation equates every variable of the right side with a term over the left. */
export function determinesRight(compiler: Compiler, relation: Term, right: Model, root: Scope): boolean {
  const terms = compiler.terms();
  const determined = right.instances.map(() => new Set<Variable>());
  const note = (read: Term, value: Term, scope: Scope): void => {
    if (read.kind !== "state" || read.side !== 1 || readsRight(value)) return;
    let node: Node | undefined = right.root;
    for (const { component, indices } of read.path) {
      const values = indices.map((index) => terms.constant(index, scope, "an index"));
      node = (node as Exclude<Node, number> | undefined)
        ?.get(component)
        ?.find((each) => values.every((index, k) => equal(terms.emit, index, each.indices[k], read.span).value))?.node;
    }
    if (typeof node === "number") determined[node].add(read.variable);
  };
  const visit = (term: Term, scope: Scope): void => {
    for (const part of conjuncts(term)) {
      // What is not constant determines nothing.
      unlessRefused(() => {
        if (isOperator(part, "equal") || isOperator(part, "iff")) {
          note(part.args[0], part.args[1], scope);
          note(part.args[1], part.args[0], scope);
        } else if (part.kind === "forall" && part.binders.every(({ set }) => set === null)) {
          const variables = part.binders.map(({ variable }) => variable);
          eachInstance(terms, variables, null, scope, (_, inner) => visit(part.body, inner));
        } else if (isOperator(part, "implies") && terms.constant(part.args[0], scope, "a guard").value) {
          visit(part.args[1], scope);
        }
      });
    }
  };
  visit(relation, root);
  return right.instances.every(({ variables }, k) => variables.length === determined[k].size);
}

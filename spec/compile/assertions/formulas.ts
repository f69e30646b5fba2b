// Expands a property into a formula over atoms.

import { inputError, spanText } from "../../diagnostic.js";
import type { Atom, Formula } from "../../system.js";
import type { Binder, Term } from "../../types/typed.js";
import { variablesOf } from "../../types/walk.js";
import { formatValue } from "../../value.js";
import { typeOf } from "../code/collections.js";
import { constantOf, constantValue } from "../code/conversions.js";
import type { Expr } from "../code/emitter.js";
import type { Scope } from "../code/scope.js";
import { isOperator, someSubterm } from "../code/syntax.js";
import type { Compiler } from "../code/terms.js";
import { count, MOST_FORMULA_PARTS, requireEnumerable } from "../limits.js";
import { compileTest, explain } from "./predicates.js";

const TRUE: Formula = { kind: "and", operands: [] };
const FALSE: Formula = { kind: "or", operands: [] };

function isTemporal(term: Term): boolean {
  return someSubterm(term, ({ kind }) => kind === "temporal");
}

function premiseOf(term: Term): { term: Term; text: string } | null {
  if (isOperator(term, "implies")) return { term: term.args[0], text: spanText(term.args[0].span) };
  const inner = term.kind === "forall" || term.kind === "let" ? premiseOf(term.body) : null;
  if (inner === null) return null;
  const { span } = inner.term;
  if (term.kind === "let") {
    const text = `let ${term.variable.name} = ${spanText(term.value.span)} in ${inner.text}`;
    return { term: { ...term, body: inner.term, span }, text };
  }
  const { binders, type } = term as Term & { kind: "forall" };
  const domains = binders.map(({ variable, set }) => {
    return set === null ? variable.name : `${variable.name} \\in ${spanText(set.span)}`;
  });
  return {
    term: { kind: "exists", binders, body: inner.term, type, span },
    text: `${inner.text}, for some ${domains.join(", ")}`,
  };
}

class Expander {
  private readonly atoms = new Map<string, Atom>();
  private parts = 0;

  constructor(private readonly compiler: Compiler) {}

  expand(term: Term, scope: Scope): Formula {
    if (++this.parts > MOST_FORMULA_PARTS) {
      const message = `this formula expands to more than ${count(MOST_FORMULA_PARTS)} parts`;
      throw inputError("formula-too-large", message, term.span);
    }
    if (!isTemporal(term)) return this.atom(term, scope);
    const inner = (part: Term): Formula => this.expand(part, scope);
    if (term.kind === "temporal") {
      const [left, right] = term.args.map(inner);
      if (term.operator === "until") return { kind: "until", left, right };
      if (term.operator !== "leadsTo") return { kind: term.operator, operand: left };
      return { kind: "always", operand: { kind: "implies", left, right: { kind: "eventually", operand: right } } };
    }
    if (term.kind === "forall" || term.kind === "exists")
      return this.quantify(term.kind, term.binders, term.body, scope);
    if (term.kind === "let") {
      const value = this.compiler.terms().constant(term.value, scope, "a value that a temporal operator uses");
      return this.expand(term.body, scope.with(term.variable, value));
    }
    if (term.kind === "if") {
      const known = this.decided(term.condition, scope);
      if (known !== undefined) return inner(known ? term.ifTrue : term.ifFalse);
      const condition = inner(term.condition);
      const operands: Formula[] = [
        { kind: "implies", left: condition, right: inner(term.ifTrue) },
        { kind: "or", operands: [condition, inner(term.ifFalse)] },
      ];
      return { kind: "and", operands };
    }
    if (isOperator(term, "not")) return { kind: "not", operand: inner(term.args[0]) };
    if (term.kind === "operator") {
      const { operator, args } = term;
      if (operator === "and" || operator === "or") return this.junction(operator, args, scope);
      if (operator === "iff") return { kind: "iff", left: inner(args[0]), right: inner(args[1]) };
      if (operator === "implies") {
        const known = this.decided(args[0], scope);
        if (known !== undefined) return known ? inner(args[1]) : TRUE;
        return { kind: "implies", left: inner(args[0]), right: inner(args[1]) };
      }
    }
    throw inputError("misplaced-temporal", "a temporal operator cannot stand inside this term", term.span);
  }

  /** The term's value, if that is constant. */
  private decided(term: Term, scope: Scope): boolean | undefined {
    if (isTemporal(term)) return undefined;
    return this.compiler.terms().term(term, scope).value as boolean | undefined;
  }

  private junction(kind: "and" | "or", args: readonly Term[], scope: Scope): Formula {
    const operands: Formula[] = [];
    for (const arg of args) {
      const known = this.decided(arg, scope);
      if (known === (kind === "or")) return known ? TRUE : FALSE;
      if (known === undefined) operands.push(this.expand(arg, scope));
    }
    return { kind, operands };
  }

  private quantify(kind: "forall" | "exists", binders: readonly Binder[], body: Term, scope: Scope): Formula {
    if (binders.length === 0) return this.expand(body, scope);
    const [binder, ...rest] = binders;
    const operands = this.domain(binder, scope).map((value) =>
      this.quantify(kind, rest, body, scope.with(binder.variable, value)),
    );
    return { kind: kind === "forall" ? "and" : "or", operands };
  }

  private domain({ variable: { name, span, type }, set }: Binder, scope: Scope): Expr[] {
    const terms = this.compiler.terms();
    if (set !== null) {
      const collection = terms.constant(set, scope, "a domain around a temporal operator");
      const { element } = typeOf(collection);
      return typeOf(collection)
        .items(collection.value as number)
        .map((code) => constantOf(code, element));
    }
    const declared = terms.declared(type, scope, span);
    requireEnumerable(declared, name, span, "a variable that a temporal operator uses must range over a finite type");
    return declared.codes().map((code) => constantOf(code, declared));
  }

  private atom(term: Term, scope: Scope, source: string = spanText(term.span)): Atom {
    const { compiler } = this;
    const bound = [...variablesOf(term)].filter((variable) => scope.find(variable) !== null);
    const bindings = bound.map((variable) => [variable.name, constantValue(scope.value(variable))] as const);
    const equations = bindings.map(([name, value]) => `${name} = ${formatValue(value)}`);
    const text = bound.length === 0 ? source : `${source} where ${equations.join(", ")}`;
    const made = source === spanText(term.span) ? null : term.span.start;
    const key = JSON.stringify([text, made, bound.map((variable) => scope.value(variable).type.key)]);
    if (!this.atoms.has(key)) {
      const premise = premiseOf(term);
      this.atoms.set(key, {
        kind: "atom",
        text,
        span: term.span,
        bindings,
        premise: premise && this.atom(premise.term, scope, premise.text),
        readsState: someSubterm(term, (part) => part.kind === "state" || isOperator(part, "quiescent")),
        readsAction: someSubterm(term, ({ kind }) => kind === "occurs"),
        holds: compileTest<number>(compiler, term, scope, "action"),
        explain: (state) => explain(compiler, term, scope, [state], bindings),
      });
    }
    return this.atoms.get(key) as Atom;
  }
}

export function compileFormula(compiler: Compiler, term: Term, scope: Scope): Formula {
  return new Expander(compiler).expand(term, scope);
}

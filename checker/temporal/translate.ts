import type { Formula } from "../../spec/system.js";
import { FAILS, FALSE, type Labels, TRUE } from "./labels.js";
import { type Term, Terms } from "./terms.js";

/** Terms for the executions on which a formula is true, is false, and cannot be evaluated. */
export interface Meaning {
  readonly isTrue: Term;
  readonly isFalse: Term;
  readonly fails: Term;
}

/**
 * Evaluation goes from left to right and from earlier to later, and stops as soon as the value is known; `until` asks
 * for its right side first. `fails` is exact. The other two ignore that order, so may overlap with it.
 */
export class Translator {
  private readonly terms = new Terms();
  private readonly known = new Map<Formula, Meaning>();

  constructor(private readonly labels: Labels) {}

  meaning(formula: Formula): Meaning {
    const meaning = this.known.get(formula) ?? this.translate(formula);
    this.known.set(formula, meaning);
    return meaning;
  }

  private translate(formula: Formula): Meaning {
    const { terms, labels } = this;
    const and = (...parts: Term[]): Term => terms.junction("and", parts);
    const or = (...parts: Term[]): Term => terms.junction("or", parts);
    switch (formula.kind) {
      case "atom": {
        const constant = labels.constant(formula);
        const is = (value: number): Term =>
          constant === undefined ? terms.literal(formula, value) : constant === value ? terms.true : terms.false;
        return { isTrue: is(TRUE), isFalse: is(FALSE), fails: labels.mayFail(formula) ? is(FAILS) : terms.false };
      }
      case "not":
        return not(this.meaning(formula.operand));
      case "and":
        return this.all(formula.operands.map((operand) => this.meaning(operand)));
      case "or":
        return not(this.all(formula.operands.map((operand) => not(this.meaning(operand)))));
      case "implies":
        return not(this.all([this.meaning(formula.left), not(this.meaning(formula.right))]));
      case "always":
        return this.always(this.meaning(formula.operand));
      case "eventually":
        return not(this.always(not(this.meaning(formula.operand))));
      case "iff": {
        const [left, right] = [this.meaning(formula.left), this.meaning(formula.right)];
        return {
          isTrue: or(and(left.isTrue, right.isTrue), and(left.isFalse, right.isFalse)),
          isFalse: or(and(left.isTrue, right.isFalse), and(left.isFalse, right.isTrue)),
          fails: or(left.fails, and(or(left.isTrue, left.isFalse), right.fails)),
        };
      }
      case "until": {
        const [left, right] = [this.meaning(formula.left), this.meaning(formula.right)];
        return {
          isTrue: terms.binary("until", left.isTrue, right.isTrue),
          isFalse: terms.binary("release", left.isFalse, right.isFalse),
          fails: terms.binary(
            "until",
            and(right.isFalse, left.isTrue),
            or(right.fails, and(right.isFalse, left.fails)),
          ),
        };
      }
    }
  }

  private all(parts: readonly Meaning[]): Meaning {
    const { terms } = this;
    const truths = parts.map(({ isTrue }) => isTrue);
    const falsehoods = parts.map(({ isFalse }) => isFalse);
    const failures = parts.map(({ fails }, at) =>
      fails === terms.false ? fails : terms.junction("and", [...truths.slice(0, at), fails]),
    );
    return {
      isTrue: terms.junction("and", truths),
      isFalse: terms.junction("or", falsehoods),
      fails: terms.junction("or", failures),
    };
  }

  private always({ isTrue, isFalse, fails }: Meaning): Meaning {
    const { terms } = this;
    return {
      isTrue: terms.modality("always", isTrue),
      isFalse: terms.modality("eventually", isFalse),
      fails: terms.binary("until", isTrue, fails),
    };
  }
}

function not({ isTrue, isFalse, fails }: Meaning): Meaning {
  return { isTrue: isFalse, isFalse: isTrue, fails };
}

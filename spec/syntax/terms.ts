// The grammar of terms, types and patterns. Chevrotain first runs each rule on dummies to record it, so whatever
// looks inside a result is wrapped in ACTION.

import type { IToken, ParserMethod } from "chevrotain";
import type { Binders, Expression, Formals, Name, Pattern } from "./ast.js";
import { group, type Operator } from "./precedence.js";
import { RecoveringParser } from "./recovery.js";
import { Infix, Integer, Prefix, Quantifier, spanOf, Text, Truth, TypeInfix, token, Word } from "./tokens.js";

export type Rule<T> = ParserMethod<[], T>;

const TYPE_STARTS = [Word, Integer, "(", "-", "if"];

export abstract class TermParser extends RecoveringParser {
  private operator(kind: Operator["kind"], found: IToken): Operator {
    return { kind, text: found.image, span: spanOf(this.source, found) } as Operator;
  }

  /** `item,+`, as the rule's `index`-th repetition. The items are rules, or else no index could be given them. */
  protected list<T>(index: number, item: Rule<T>, separator = token(",")): T[] {
    const items = [this.subrule(10 + index, item)];
    this.many(10 + index, () => {
      this.consume(10 + index, separator);
      items.push(this.subrule(20 + index, item));
    });
    return items;
  }

  /** `(item,*)`, or the like with other brackets. */
  protected bracketed<T>(index: number, [open, close]: string, item: Rule<T>, mayBeEmpty = true): T[] {
    const opener = this.consume(20 + index, token(open));
    const items = mayBeEmpty ? (this.option(10 + index, () => this.list(index, item)) ?? []) : this.list(index, item);
    this.expectCloser(close, opener, ",");
    this.consume(20 + index, token(close));
    return items;
  }

  protected readonly name: Rule<Name> = this.RULE("name", () => {
    const word = this.CONSUME(Word);
    return { text: word.image, span: this.from(word) };
  });

  protected readonly where: Rule<Expression | null> = this.RULE(
    "where",
    () =>
      this.OPTION(() => {
        this.CONSUME(token("where"));
        return this.SUBRULE(this.term);
      }) ?? null,
  );

  protected readonly term: Rule<Expression> = this.RULE("term", () => this.operation(Infix));

  /** Stops before `=`, `\in` and all that binds more loosely. */
  protected readonly type: Rule<Expression> = this.RULE("type", () => {
    this.expect(TYPE_STARTS, "a type");
    return this.operation(TypeInfix);
  });

  private operation(infix: typeof Infix): Expression {
    return this.nested(() => {
      const items: (Operator | Expression)[] = [];
      const operand = (index: number): void => {
        this.many(index, () => items.push(this.operator("prefix-operator", this.consume(index, Prefix))));
        items.push(this.subrule(index, this.operand));
      };
      operand(1);
      this.MANY(() => {
        items.push(this.operator("infix-operator", this.CONSUME(infix)));
        operand(2);
      });
      return this.ACTION(() => group(items, this.reporter));
    });
  }

  protected readonly operand: Rule<Expression> = this.RULE("operand", () => {
    const first = this.LA(1);
    let operand = this.SUBRULE(this.primary);
    this.MANY(() => {
      operand = this.OR<Expression>([
        {
          ALT: () => {
            this.CONSUME(token("."));
            return { kind: "field", operand, field: this.SUBRULE(this.name), span: this.from(first) };
          },
        },
        {
          ALT: () => {
            const indices = this.bracketed(0, "[]", this.term, false);
            return { kind: "index", operand, indices, span: this.from(first) };
          },
        },
      ]);
    });
    return operand;
  });

  private readonly primary: Rule<Expression> = this.RULE("primary", () => {
    const first = this.LA(1);
    const literal = (value: boolean | number | string): Expression => ({
      kind: "literal",
      value,
      span: this.from(first),
    });
    return this.OR<Expression>({
      ERR_MSG: "a term",
      DEF: [
        { ALT: () => this.SUBRULE(this.nameOrCall) },
        { ALT: () => literal(this.CONSUME(Integer).payload) },
        { ALT: () => literal(this.CONSUME(Text).payload) },
        { ALT: () => literal(this.CONSUME(Truth).image === "true") },
        { ALT: () => ({ kind: "nil", span: this.from(this.CONSUME(token("nil"))) }) },
        { ALT: () => this.SUBRULE(this.brackets) },
        { ALT: () => ({ kind: "tuple", items: this.bracketed(0, "[]", this.term, false), span: this.from(first) }) },
        { ALT: () => this.SUBRULE(this.braces) },
        { ALT: () => this.conditional(this.CONSUME(token("if"))) },
        { ALT: () => this.SUBRULE(this.binding) },
        { ALT: () => this.SUBRULE(this.quantified) },
        {
          ALT: () => {
            this.CONSUME(token("occurs"));
            return { kind: "occurs", pattern: this.SUBRULE(this.pattern), span: this.from(first) };
          },
        },
      ],
    });
  });

  private readonly nameOrCall: Rule<Expression> = this.RULE("nameOrCall", (): Expression => {
    const first = this.LA(1);
    const callee = this.SUBRULE(this.name);
    const args = this.OPTION(() => this.bracketed(0, "()", this.term));
    return args ? { kind: "call", callee, args, span: this.from(first) } : { kind: "name", ...callee };
  });

  private readonly brackets: Rule<Expression> = this.RULE("brackets", (): Expression => {
    const first = this.CONSUME(token("("));
    const inner = this.SUBRULE(this.term);
    this.ACTION(() => this.at(",") && this.fail("`)`", "a tuple is written `[a, b]`"));
    this.expectCloser(")", first);
    this.CONSUME(token(")"));
    return { kind: "brackets", inner, span: this.from(first) };
  });

  private conditional(first: IToken): Expression {
    const condition = this.SUBRULE1(this.term);
    this.CONSUME(token("then"));
    const ifTrue = this.SUBRULE2(this.term);
    return { kind: "if", condition, ifTrue, ifFalse: this.SUBRULE(this.otherwise), span: this.from(first) };
  }

  private readonly otherwise: Rule<Expression> = this.RULE("otherwise", () =>
    this.OR<Expression>({
      ERR_MSG: "`else`",
      DEF: [
        { ALT: () => this.CONSUME(token("else")) && this.SUBRULE(this.term) },
        { ALT: () => this.nested(() => this.conditional(this.CONSUME(token("elseif")))) },
      ],
    }),
  );

  private readonly binding: Rule<Expression> = this.RULE("binding", (): Expression => {
    const first = this.CONSUME(token("let"));
    const name = this.SUBRULE(this.name);
    this.expect(["="], "`=`", "inside a term, write `let x = a in b`, with no type");
    this.CONSUME(token("="));
    const value = this.SUBRULE(this.term);
    this.CONSUME(token("in"));
    return { kind: "let", name, value, body: this.SUBRULE1(this.term), span: this.from(first) };
  });

  private readonly quantified: Rule<Expression> = this.RULE("quantified", (): Expression => {
    const first = this.CONSUME(Quantifier);
    const binders = this.list(0, this.quantifiedBinders);
    const typed = this.ACTION(() => binders[binders.length - 1].set === null);
    const help = `write \`${first.image} x: T (p)\` or \`${first.image} x \\in S: p\``;
    this.expect([typed ? "(" : ":"], typed ? "`(`" : "`:`", help);
    const body = this.OR([
      { ALT: () => this.SUBRULE(this.brackets) },
      { ALT: () => this.CONSUME(token(":")) && this.SUBRULE(this.term) },
    ]);
    const quantifier = first.image === "\\A" ? "forall" : "exists";
    return { kind: "quantifier", quantifier, binders, body, span: this.from(first) };
  });

  private binderGroup(type: Rule<Expression>): Binders {
    const names = this.list(0, this.name);
    return this.OR<Binders>({
      ERR_MSG: "`:` or `\\in`",
      DEF: [
        { ALT: () => this.CONSUME(token(":")) && { names, type: this.SUBRULE(type), set: null } },
        { ALT: () => this.CONSUME(token("\\in")) && { names, type: null, set: this.SUBRULE1(this.term) } },
      ],
    });
  }

  private readonly binders: Rule<Binders> = this.RULE("binders", () => this.binderGroup(this.type));

  private readonly quantifiedBinders: Rule<Binders> = this.RULE("quantifiedBinders", () =>
    this.binderGroup(this.quantifiedType),
  );

  /** The quantifier's body follows in brackets, so `T (p)` must not be read as a call. */
  private readonly quantifiedType: Rule<Expression> = this.RULE("quantifiedType", () => {
    const first = this.LA(1);
    const refuseRange = (): never => {
      const help = "write `\\A i: (1..n) (p)`, or `\\A i \\in 1..n: p`";
      return this.refuse("needs-brackets", "a range needs brackets here", spanOf(this.source, first), help);
    };
    this.ACTION(() => (this.at(Integer) || this.at("-")) && refuseRange());
    const named = (): Expression => {
      const operand: Expression = { kind: "name", ...this.SUBRULE(this.name) };
      const indices = this.OPTION(() => this.bracketed(0, "[]", this.term, false));
      return indices ? { kind: "index", operand, indices, span: this.from(first) } : operand;
    };
    const type = this.OR({ ERR_MSG: "a type", DEF: [{ ALT: named }, { ALT: () => this.SUBRULE(this.brackets) }] });
    this.ACTION(() => this.at(TypeInfix) && refuseRange());
    return type;
  });

  private readonly braces: Rule<Expression> = this.RULE("braces", (): Expression => {
    const first = this.CONSUME(token("{"));
    const typed = (): Omit<Comprehension, "where"> => {
      const name = this.SUBRULE(this.name);
      this.CONSUME(token(":"));
      return {
        element: { kind: "name", ...name },
        binders: [{ names: [name], type: this.SUBRULE(this.type), set: null }],
      };
    };
    const contents = this.OR<Comprehension | Expression[]>([
      {
        GATE: () => this.at(":", 2),
        IGNORE_AMBIGUITIES: true,
        ALT: () => ({ ...typed(), where: this.SUBRULE(this.where) }),
      },
      { ALT: () => this.SUBRULE(this.elements) },
      { ALT: () => [] },
    ]);
    this.expectCloser("}", first, Array.isArray(contents) ? "," : undefined);
    this.CONSUME(token("}"));
    const span = this.from(first);
    return Array.isArray(contents)
      ? { kind: "braces", items: contents, span }
      : { kind: "comprehension", ...contents, span };
  });

  private readonly elements: Rule<Comprehension | Expression[]> = this.RULE("elements", () => {
    const items = this.list(0, this.term);
    const binders = this.OPTION({
      GATE: () => items.length === 1,
      DEF: () => this.CONSUME(token("for")) && this.list(1, this.binders),
    });
    const where = this.SUBRULE(this.where);
    return this.ACTION(() => {
      if (binders) return { element: items[0], binders, where };
      const [only] = items;
      const help = "write `{x \\in S where p}`, `{x: T where p}` or `{t for x \\in S where p}`";
      if (this.at(":")) this.fail("`where`", help);
      if (where === null) return items;
      const [element, set] = only.kind === "infix" && only.operator === "\\in" ? only.operands : [];
      if (items.length > 1 || element?.kind !== "name")
        this.refuse("syntax", "this comprehension binds no name", only.span, help);
      return { element, binders: [{ names: [element], type: null, set }], where };
    });
  });

  protected readonly pattern: Rule<Pattern> = this.RULE("pattern", () => {
    const first = this.LA(1);
    const action = this.SUBRULE(this.name);
    const args = this.OPTION(() => this.bracketed(0, "()", this.patternArgument)) ?? [];
    return { action, args, where: this.SUBRULE(this.where), span: this.from(first) };
  });

  private readonly patternArgument: Rule<Pattern["args"][number]> = this.RULE("patternArgument", () =>
    this.OR({
      ERR_MSG: "a name, `_` or a term",
      DEF: [
        { ALT: () => this.CONSUME(token("_")) && null },
        {
          ALT: () => {
            const isConst = this.OPTION(() => this.CONSUME(token("const"))) !== undefined;
            const term = this.SUBRULE(this.term);
            this.ACTION(
              () => this.at(":") && this.fail("`,` or `)`", "parameters get their types in the signature alone"),
            );
            return { isConst, term };
          },
        },
      ],
    }),
  );

  protected readonly formals: Rule<Formals> = this.RULE("formals", () => {
    const names = this.list(0, this.name);
    this.expect([":"], "`:` and a type", "write `x: T`, or in a signature `const x` for a fixed value");
    this.CONSUME(token(":"));
    const type = this.OR<Expression | null>({
      ERR_MSG: "a type",
      DEF: [{ ALT: () => this.CONSUME(token("type")) && null }, { ALT: () => this.SUBRULE(this.type) }],
    });
    return { names, type };
  });
}

interface Comprehension {
  readonly element: Expression;
  readonly binders: readonly Binders[];
  readonly where: Expression | null;
}

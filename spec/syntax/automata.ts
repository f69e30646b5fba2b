// The grammar of an automaton's body.

import type { IToken } from "chevrotain";
import type * as ast from "./ast.js";
import { type Rule, TermParser } from "./terms.js";
import { End, Kind, Separator, token, Word } from "./tokens.js";

const AFTER_TRANSITION = [Kind, "tasks", End];

export abstract class AutomatonParser extends TermParser {
  /** Null if the signature or the states did not parse. A transition that does not parse is left out. */
  protected readonly primitive: Rule<ast.Primitive | null> = this.RULE("primitive", (): ast.Primitive | null => {
    this.CONSUME(token("signature"));
    const signature = this.attempt(() => this.SUBRULE(this.signature), ["states", "transitions"]);
    const states = this.attempt(() => this.SUBRULE(this.states), ["transitions"]);
    if (!this.RECORDING_PHASE && this.at(End)) return null;
    this.CONSUME(token("transitions"));
    const transitions: ast.Transition[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: "`input`, `output` or `internal`",
      DEF: () => {
        const transition = this.attempt(() => this.SUBRULE(this.transition), AFTER_TRANSITION);
        if (transition !== null) transitions.push(transition);
      },
    });
    const tasks = this.OPTION(() => this.SUBRULE(this.tasks)) ?? null;
    return signature && states && { kind: "primitive", signature, ...states, transitions, tasks };
  });

  private readonly signature: Rule<ast.SignatureEntry[]> = this.RULE("signature", () => {
    const entries: ast.SignatureEntry[] = [];
    this.AT_LEAST_ONE({
      ERR_MSG: "`input`, `output` or `internal`",
      DEF: () => {
        const kind = this.CONSUME(Kind).image as ast.ActionKind;
        for (const entry of this.list(0, this.signatureEntry)) entries.push({ ...entry, kind });
      },
    });
    this.expect(
      ["states", "transitions"],
      "`,`, `states` or `transitions`",
      this.ACTION(() =>
        this.at(End)
          ? "every action needs a definition under `transitions`"
          : "actions of one kind are separated by `,`",
      ),
    );
    return entries;
  });

  private readonly signatureEntry: Rule<Omit<ast.SignatureEntry, "kind">> = this.RULE("signatureEntry", () => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.name);
    const parameters = this.OPTION(() => this.bracketed(0, "()", this.parameter)) ?? [];
    return { name, parameters, where: this.SUBRULE(this.where), span: this.from(first) };
  });

  private readonly parameter: Rule<ast.SignatureEntry["parameters"][number]> = this.RULE("parameter", () =>
    this.OR({
      ERR_MSG: "a name",
      DEF: [
        { ALT: () => this.CONSUME(token("const")) && { term: this.SUBRULE(this.term) } },
        { ALT: () => this.SUBRULE(this.formals) },
      ],
    }),
  );

  private readonly states: Rule<Pick<ast.Primitive, "states" | "initially">> = this.RULE("states", () => {
    const states = this.OPTION(() => this.CONSUME(token("states")) && this.list(0, this.stateVariables, Separator));
    const initially = this.OPTION1(() => this.CONSUME(token("initially")) && this.SUBRULE(this.term)) ?? null;
    if (states) this.expect(["transitions"], "`:=`, `,` or `transitions`", "state variables are separated by `,`");
    return { states: states ?? [], initially };
  });

  private readonly stateVariables: Rule<ast.StateVariables> = this.RULE("stateVariables", () => {
    const names = this.list(0, this.name);
    this.expect([":"], "`:` and a type", "write `x: T := value`");
    this.CONSUME(token(":"));
    const type = this.SUBRULE(this.type);
    return { names, type, initial: this.OPTION(() => this.CONSUME(token(":=")) && this.SUBRULE(this.value)) ?? null };
  });

  private readonly value: Rule<ast.Expression | ast.Choice> = this.RULE("value", () => {
    const choice = (): ast.Choice => {
      const first = this.CONSUME(token("choose"));
      const name = this.SUBRULE(this.name);
      this.expect([":"], "`:` and a type", "write `choose x: T where x \\in S`");
      this.CONSUME(token(":"));
      const type = this.SUBRULE(this.type);
      return { kind: "choose", name, type, where: this.SUBRULE(this.where), span: this.from(first) };
    };
    return this.OR({ ERR_MSG: "a term", DEF: [{ ALT: choice }, { ALT: () => this.SUBRULE(this.term) }] });
  });

  private readonly transition: Rule<ast.Transition> = this.RULE("transition", () => {
    const first = this.CONSUME(Kind);
    const pattern = this.SUBRULE(this.pattern);
    const pre = this.OPTION(() => this.CONSUME(token("pre")) && this.list(0, this.term, token(";")));
    const eff = this.OPTION1(() => this.CONSUME(token("eff")) && this.SUBRULE(this.statements));
    this.ACTION(() => {
      if (AFTER_TRANSITION.some((type) => this.at(type))) return;
      if (this.at("pre") || this.at("eff"))
        this.fail("the next transition", "a transition has one `pre`, then one `eff`");
      if (this.at("fi")) this.fail("the next transition", "no `if` statement is open; an `if` term takes no `fi`");
      if (eff) this.fail("`;` or the next transition", "statements are separated by `;`");
      if (pre) this.fail("`;`, `eff` or the next transition", "the clauses of a precondition are separated by `;`");
      this.fail("`pre`, `eff` or the next transition");
    });
    return { kind: first.image as ast.ActionKind, pattern, pre: pre ?? [], eff: eff ?? [], span: this.from(first) };
  });

  private readonly statements: Rule<ast.Statement[]> = this.RULE("statements", () => {
    const statements = this.nested(() => this.list(0, this.statement, token(";")));
    const another = (): boolean => this.at("if") || this.at("for") || (this.at(Word) && this.at(":=", 2));
    this.ACTION(() => another() && this.fail("`;`", "statements are separated by `;`"));
    return statements;
  });

  private readonly statement: Rule<ast.Statement> = this.RULE("statement", () => {
    this.expect([Word, "if", "for"], "a statement");
    return this.OR<ast.Statement>([
      {
        IGNORE_AMBIGUITIES: true,
        ALT: () => {
          const first = this.CONSUME(token("if"));
          const branches = this.branches(first);
          this.expectCloser("fi", first);
          this.CONSUME(token("fi"));
          return { ...branches, span: this.from(first) };
        },
      },
      { ALT: () => this.SUBRULE(this.loop) },
      {
        ALT: () => {
          const first = this.LA(1);
          const target = this.SUBRULE(this.operand);
          this.CONSUME(token(":="));
          return { kind: "assign", target, value: this.SUBRULE(this.value), span: this.from(first) };
        },
      },
    ]);
  });

  private branches(first: IToken): ast.Statement {
    const condition = this.SUBRULE(this.term);
    this.CONSUME(token("then"));
    const ifTrue = this.SUBRULE(this.statements);
    const ifFalse = this.OPTION(() => this.SUBRULE(this.elseBranch)) ?? [];
    return { kind: "if", condition, ifTrue, ifFalse, span: this.from(first) };
  }

  private readonly elseBranch: Rule<ast.Statement[]> = this.RULE("elseBranch", () =>
    this.OR([
      { ALT: () => this.CONSUME(token("else")) && this.SUBRULE1(this.statements) },
      { ALT: () => [this.nested(() => this.branches(this.CONSUME(token("elseif"))))] },
    ]),
  );

  private readonly loop: Rule<ast.Statement> = this.RULE("loop", (): ast.Statement => {
    const first = this.CONSUME(token("for"));
    const names = [this.SUBRULE(this.name)];
    this.expect([":", "in", "\\in"], "`:` or `in`", "write `for x: T in set do ... od`");
    const type = this.OPTION(() => this.CONSUME(token(":")) && this.SUBRULE(this.type)) ?? null;
    const set = this.OPTION1(() => {
      this.OR([{ ALT: () => this.CONSUME(token("in")) }, { ALT: () => this.CONSUME(token("\\in")) }]);
      return this.SUBRULE(this.term);
    });
    const where = this.SUBRULE(this.where);
    this.CONSUME(token("do"));
    const body = this.SUBRULE(this.statements);
    this.expectCloser("od", first);
    this.CONSUME(token("od"));
    return { kind: "for", binder: { names, type, set: set ?? null }, where, body, span: this.from(first) };
  });

  private readonly tasks: Rule<ast.Task[]> = this.RULE("tasks", () => {
    this.CONSUME(token("tasks"));
    const tasks = this.list(0, this.task, token(";"));
    this.expect([End], "`;` or the next declaration", "tasks are separated by `;`");
    return this.ACTION(() => tasks.filter(({ patterns }) => patterns.length > 0));
  });

  private readonly task: Rule<ast.Task> = this.RULE("task", () => {
    const first = this.LA(1);
    const strong = this.OPTION(() => this.CONSUME(token("strong"))) !== undefined;
    const patterns = this.bracketed(0, "{}", this.pattern);
    const family = this.OPTION1(() => {
      this.CONSUME(token("for"));
      return { formals: this.list(1, this.formals), where: this.SUBRULE(this.where) };
    });
    return { strong, patterns, formals: [], where: null, ...family, span: this.from(first) };
  });

  protected readonly composite: Rule<ast.Composite> = this.RULE("composite", (): ast.Composite => {
    this.CONSUME(token("components"));
    const components = this.list(0, this.component, token(";"));
    this.expect(["hidden", End], "`;`, `hidden` or the next declaration", "components are separated by `;`");
    const hidden = this.OPTION(() => this.CONSUME(token("hidden")) && this.list(1, this.pattern)) ?? [];
    return { kind: "composite", components, hidden };
  });

  private readonly component: Rule<ast.Component> = this.RULE("component", () => {
    const first = this.LA(1);
    const name = this.SUBRULE(this.name);
    const indices = this.OPTION(() => this.bracketed(0, "[]", this.formals, false)) ?? [];
    this.expect([":"], "`:`", "a component has a name and an automaton, as in `P[i: Loc]: Process(i)`");
    this.CONSUME(token(":"));
    const automaton = this.SUBRULE1(this.name);
    const args = this.OPTION1(() => this.bracketed(1, "()", this.term)) ?? [];
    const renaming = this.OPTION2(() => this.CONSUME(token("renaming")) && this.list(2, this.renaming)) ?? [];
    return { name, indices, automaton, args, renaming, where: this.SUBRULE(this.where), span: this.from(first) };
  });

  private readonly renaming: Rule<ast.Component["renaming"][number]> = this.RULE("renaming", () => {
    const from = this.SUBRULE(this.name);
    this.CONSUME(token("to"));
    return { from, to: this.SUBRULE1(this.name) };
  });
}

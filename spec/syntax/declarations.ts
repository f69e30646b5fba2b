// The grammar of declarations, and the rules from which parsing starts.

import type * as ast from "./ast.js";
import { AutomatonParser } from "./automata.js";
import type { Rule } from "./terms.js";
import { Claim, End, Text, token, Word } from "./tokens.js";

/** A declaration before its span is known. */
type Bare<T = ast.Declaration> = T extends unknown ? Omit<T, "span"> : never;

const DECLARATIONS =
  "a declaration starts with `import`, `const`, `type`, `let`, `automaton`, `invariant`, `reachable`, `property`, " +
  "`constraint`, `forward simulation`, `detector` or `algorithm`, or is `A implements B` or `A solves D`";

export class Parser extends AutomatonParser {
  constructor(validate = false) {
    super(validate);
    this.performSelfAnalysis();
  }

  readonly wholeDeclaration: Rule<ast.Declaration | null> = this.RULE("wholeDeclaration", () => {
    const first = this.LA(1);
    const result = this.attempt(() => {
      const declaration = this.SUBRULE(this.declaration);
      return declaration && ({ ...declaration, span: this.from(first) } as ast.Declaration);
    });
    const stray = this.attempt(() => this.expect([End], "the next declaration", DECLARATIONS)) === null;
    this.CONSUME(End);
    // Stray text may be the rest of a term or a type, and checking half of one would only mislead.
    return stray && result?.kind !== "automaton" && result?.kind !== "import" ? null : result;
  });

  readonly wholeTerm: Rule<ast.Expression | null> = this.RULE("wholeTerm", () => {
    const result = this.attempt(() => {
      const term = this.SUBRULE(this.term);
      this.expect([End], "an operator or the end of the term");
      return term;
    });
    this.CONSUME(End);
    return result;
  });

  private readonly declaration: Rule<Bare | null> = this.RULE("declaration", () =>
    this.OR<Bare | null>({
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE: () => this.at("implements", 2) || this.at("solves", 2), ALT: () => this.SUBRULE(this.relation) },
        { ALT: () => this.SUBRULE(this.importation) },
        { ALT: () => this.SUBRULE(this.constant) },
        { ALT: () => this.SUBRULE(this.typeDeclaration) },
        { ALT: () => this.SUBRULE(this.definition) },
        { ALT: () => this.SUBRULE(this.automaton) },
        { ALT: () => this.SUBRULE(this.claim) },
        { ALT: () => this.SUBRULE(this.simulation) },
        { ALT: () => this.SUBRULE(this.detector) },
        { ALT: () => this.SUBRULE(this.algorithm) },
        { ALT: () => this.ACTION(() => this.noDeclaration()) },
      ],
    }),
  );

  private noDeclaration(): never {
    // A Larch trait starts `Name(T): trait`, and is refused by that word.
    const ahead = Array.from({ length: 12 }, (_, k) => this.LA(k + 1).image).indexOf("trait");
    for (let k = 0; k < ahead; k++) this.SKIP_TOKEN();
    return this.fail("a declaration", DECLARATIONS);
  }

  private readonly importation: Rule<Bare> = this.RULE("importation", (): Bare => {
    this.CONSUME(token("import"));
    this.expect([Text], "a path in quotes", 'write `import "std/name"` or `import "./file.ioa"`');
    const path = this.CONSUME(Text);
    return { kind: "import", path: { text: path.payload, span: this.from(path) } };
  });

  private readonly constant: Rule<Bare> = this.RULE("constant", (): Bare => {
    this.CONSUME(token("const"));
    const name = this.SUBRULE(this.name);
    const type = this.OPTION(() => this.CONSUME(token(":")) && this.SUBRULE(this.type)) ?? null;
    this.ACTION(() => this.at("=") && this.fail("`:=`"));
    const value = this.OPTION1(() => this.CONSUME(token(":=")) && this.SUBRULE(this.term)) ?? null;
    return { kind: "const", name, type, value };
  });

  private readonly typeDeclaration: Rule<Bare> = this.RULE("typeDeclaration", (): Bare => {
    this.CONSUME(token("type"));
    const name = this.SUBRULE(this.name);
    this.CONSUME(token("="));
    this.ACTION(() => this.at("{") && this.fail("a type", "write `enumeration of a, b` or `tuple of a: A, b: B`"));
    const listing = <T>(index: number, keyword: string, item: Rule<T>): T[] => {
      this.consume(index, token(keyword));
      this.consume(index, token("of"));
      return this.list(index, item);
    };
    const GATE = (): boolean => this.at("of", 2) || this.at(Word, 2);
    const body = this.OR<ast.TypeBody>({
      ERR_MSG: "a type",
      IGNORE_AMBIGUITIES: true,
      DEF: [
        { GATE, ALT: () => ({ kind: "tuple", fields: listing(1, "tuple", this.formals) }) },
        { GATE, ALT: () => ({ kind: "union", cases: listing(2, "union", this.unionCase) }) },
        {
          GATE,
          ALT: () => ({
            kind: "enumeration",
            cases: listing(3, "enumeration", this.name).map((name) => ({ name, type: null })),
          }),
        },
        { ALT: () => ({ kind: "alias", type: this.SUBRULE(this.type) }) },
      ],
    });
    const help = body.kind === "alias" ? "types take square brackets, as in `Set[T]`" : "parts are separated by `,`";
    this.ACTION(() => (body.kind !== "alias" || this.at("<")) && this.expect([End], "the next declaration", help));
    return { kind: "type", name, body };
  });

  private readonly unionCase: Rule<{ name: ast.Name; type: ast.Expression | null }> = this.RULE("unionCase", () => {
    const name = this.SUBRULE(this.name);
    this.ACTION(() => this.at("(") && this.fail("`:` or `,`", `write \`${name.text}: T\` for a case with a payload`));
    return { name, type: this.OPTION(() => this.CONSUME(token(":")) && this.SUBRULE(this.type)) ?? null };
  });

  private readonly formalList: Rule<ast.Formals[]> = this.RULE(
    "formalList",
    () => this.OPTION(() => this.bracketed(0, "()", this.formals)) ?? [],
  );

  private readonly definition: Rule<Bare> = this.RULE("definition", (): Bare => {
    this.CONSUME(token("let"));
    const name = this.SUBRULE(this.name);
    const formals = this.SUBRULE(this.formalList);
    this.expect([":"], "`:` and the type of the result", "write `let f(x: T): U = term`");
    this.CONSUME(token(":"));
    const result = this.SUBRULE(this.type);
    this.CONSUME(token("="));
    return { kind: "let", name, formals, result, body: this.SUBRULE(this.term) };
  });

  private readonly automaton: Rule<Bare | null> = this.RULE("automaton", (): Bare | null => {
    this.CONSUME(token("automaton"));
    const name = this.SUBRULE(this.name);
    const formals = this.SUBRULE(this.formalList);
    const where = this.SUBRULE(this.where);
    const body = this.OR<ast.Primitive | ast.Composite | null>({
      ERR_MSG: "`signature` or `components`",
      DEF: [{ ALT: () => this.SUBRULE(this.primitive) }, { ALT: () => this.SUBRULE(this.composite) }],
    });
    return body && { kind: "automaton", name, formals, where, body };
  });

  private readonly claim: Rule<Bare> = this.RULE("claim", (): Bare => {
    const kind = this.CONSUME(Claim).image as "invariant" | "reachable" | "property" | "constraint";
    const name = this.OPTION({ GATE: () => kind !== "constraint", DEF: () => this.SUBRULE(this.name) }) ?? null;
    this.expect(["of"], "`of`", `write \`${kind}${kind === "constraint" ? "" : " Name"} of Automaton: ...\``);
    this.CONSUME(token("of"));
    const automaton = this.SUBRULE1(this.name);
    const help = "an assertion is about an automaton without parameters: make this one a component of a composite";
    this.expect(
      [":"],
      "`:`",
      this.ACTION(() => (this.at("(") ? help : undefined)),
    );
    this.CONSUME(token(":"));
    return { kind, name, automaton, term: this.SUBRULE(this.term) };
  });

  private readonly relation: Rule<Bare> = this.RULE("relation", (): Bare => {
    const automaton = this.SUBRULE(this.name);
    const verb = this.OR([
      { ALT: () => this.CONSUME(token("implements")) },
      { ALT: () => this.CONSUME(token("solves")) },
    ]);
    return { kind: verb.image as "implements" | "solves", name: null, automaton, target: this.SUBRULE1(this.name) };
  });

  private readonly simulation: Rule<Bare> = this.RULE("simulation", (): Bare => {
    this.CONSUME(token("forward"));
    this.CONSUME(token("simulation"));
    const name = this.OPTION({ GATE: () => !this.at("from") || !this.at("to", 3), DEF: () => this.SUBRULE(this.name) });
    this.CONSUME(token("from"));
    const automaton = this.SUBRULE1(this.name);
    this.CONSUME(token("to"));
    const target = this.SUBRULE2(this.name);
    this.CONSUME(token(":"));
    return { kind: "simulation", name: name ?? null, automaton, target, term: this.SUBRULE(this.term) };
  });

  private readonly detector: Rule<Bare> = this.RULE("detector", (): Bare => {
    this.CONSUME(token("detector"));
    const name = this.SUBRULE(this.name);
    this.CONSUME(token("output"));
    const action = this.SUBRULE1(this.name);
    const formals = this.bracketed(0, "()", this.formals, false);
    this.CONSUME(token("allows"));
    return { kind: "detector", name, action, formals, allows: this.SUBRULE(this.term) };
  });

  private readonly algorithm: Rule<Bare> = this.RULE("algorithm", (): Bare => {
    this.CONSUME(token("algorithm"));
    const name = this.SUBRULE(this.name);
    this.CONSUME(token("="));
    const process = this.SUBRULE1(this.name);
    this.expect(["using"], "`using`", "write `algorithm Name = Process using Detector`");
    this.CONSUME(token("using"));
    return { kind: "algorithm", name, process, detector: this.SUBRULE2(this.name), where: this.SUBRULE(this.where) };
  });
}

import { describe, test } from "vitest";
import { expectDiagnostic, transition } from "./support.js";

const r = String.raw;
const pre = (text) => transition(`pre ${text}`);
const eff = (text) => transition(`eff ${text}`);

const TYPES = `type Colour = enumeration of red, green
type Light = enumeration of green, amber
type Word = union of waiting, heard: Nat
type Pair = tuple of left, right: Nat
const w: Word := waiting
const p: Pair := [1, 2]
`;
const fact = (text) => `${TYPES}let fact: Bool = ${text}`;

describe("names", () => {
  test.each([
    ["const total := 1\nconst m := «totla»", "unknown-name", "did you mean `total`?"],
    ["const m := «sise»({1})", "unknown-function", "did you mean `size`?"],
    ["type T = «bool»", "unknown-type", "did you mean `Bool`?"],
    ["type T = «Loc»", "unknown-type", 'import "std/locations"'],
    ["const n := 3\ntype T = «n»", "unknown-type", "is a value"],
    ["type T = 1..2\nconst m := size(«T»)", "unknown-name", "`T` is a type"],
    ["type T = «Set(Nat)»", "not-a-type", "square brackets"],
    ["type T = «Array[Nat]»", "argument-count", "takes 2 types, not 1"],
    ["type T = «Nat[3]»", "argument-count", "takes no types"],
    ["type T = Nat\ntype «T» = Int", "duplicate-name", "the first is at test.ioa:1:6"],
    ["const a := 1\nlet «a»: Nat = 2", "duplicate-name", "declared twice"],
    ["const a := 1\nconst «a» := 2", "duplicate-name", "declared twice"],
    ["type T = enumeration of a, «a»", "duplicate-name", "declared twice"],
    ["type T = tuple of a: Nat, «a»: Bool", "duplicate-name", "declared twice"],
    ["let f(a, «a»: Nat): Nat = a", "duplicate-name", "declared twice"],
    ["let f(«T»: type): Nat = 0", "misplaced-type-parameter", "only an automaton"],
    [fact("let c = «green» in true"), "ambiguous-name", "a case of Colour and of Light"],
    [pre("«q»(0) = 1"), "not-a-function", "square brackets"],
  ])("%s", expectDiagnostic);
});

describe("cycles", () => {
  test.each([
    ["const «a» := a + 1", "cyclic-definition", "the constant `a`"],
    ["const «a»: Nat := b\nconst b: Nat := a", "cyclic-definition", "goes through `b`"],
    ["const «a»: Nat := f(1)\nlet f(x: Nat): Nat = g(x)\nlet g(x: Nat): Nat = a", "cyclic-definition", "`f`, `g`"],
    ["type «Tree» = union of leaf, node: Seq[Tree]", "cyclic-definition", "not recursive"],
    ["type «T» = 1..f\nlet f: Nat = size({x: T})", "cyclic-definition", "the type `T`"],
    ["let «f»(x: 1..f(0)): Nat = 1", "cyclic-definition", "the function `f`"],
    ["automaton «A» components X: B\nautomaton B components Y: A", "cyclic-definition", "a component of itself"],
    ["const «n»: Nat", "constant-unset", "-D n=VALUE"],
  ])("%s", expectDiagnostic);
});

describe("terms", () => {
  test.each([
    [pre("«x»"), "type-mismatch", "expected Bool, found Nat"],
    [pre("x = «true»"), "type-mismatch", "expected Nat, found Bool"],
    [pre("o = «1»"), "type-mismatch", "`embed(x)`"],
    [pre("«o» + 1 = 2"), "type-mismatch", "`x.val`"],
    [pre("s = «q»"), "type-mismatch", "expected Set[Nat], found Seq[Nat]"],
    [pre("s = {1, «false»}"), "type-mismatch", "found Bool"],
    [pre(r`«b» \in s`), "type-mismatch", "expected Nat, found Bool"],
    [pre("size(«q») = 0"), "type-mismatch", "`len(s)`"],
    [pre("insert(s, «1») = s"), "type-mismatch", "insert(e: T, s: Set[T])"],
    [pre("q = «insert(1, {})»"), "type-mismatch", "expected Seq[Nat], found Set[Int]"],
    [pre("«s» + {1} = s"), "type-mismatch", "`\\U`"],
    [pre("s - «1» = s"), "type-mismatch", "`s - {x}`"],
    [pre("«x»[0] = 1"), "type-mismatch", "found Nat"],
    [pre("«q[0, 1]» = 1"), "argument-count", "`a[i][j]`"],
    [pre("«div(1)» = 1"), "argument-count", "takes 2 arguments, not 1"],
    [pre("q.«length» = 1"), "unknown-field", "`len(s)`"],
    [pre(r`\A y \in «x»: b`), "type-mismatch", "a set to range over"],
    [pre("x = (if b then 1 else «b»)"), "type-mismatch", "found Bool"],
    [pre("let e = «{}» in e = s"), "cannot-infer", "Set[_]"],
    [pre("«constant(0)»[1] = 0"), "cannot-infer", "indices"],
    [pre("«always b»"), "misplaced-temporal", "belongs in a property"],
    [pre("«occurs a»"), "misplaced-temporal", "belongs in a property"],
    [pre("«quiescent»"), "misplaced-quiescent", "invariant"],
    [fact("red = «amber»"), "type-mismatch", "expected Colour, found Light"],
    [fact("«red» < 1"), "type-mismatch", "expected Int, found Colour"],
    [fact("w = «heard»"), "argument-count", "`tag(x) = heard`"],
    [fact("w = «waiting(1)»"), "argument-count", "takes no value"],
    [fact("w = heard(«true»)"), "type-mismatch", "expected Nat"],
    [fact("w.«waiting» = 1"), "no-payload", "carries no value"],
    [fact("w.«herd» = 1"), "unknown-case", "did you mean `heard`?"],
    [fact("tag(w) = «w»"), "type-mismatch", "a tag compares only"],
    [fact("tag(w) = «red»"), "type-mismatch", "not a case of Word"],
    [fact("tag(«p») = heard"), "type-mismatch", "needs a union"],
    [fact("p.«middle» = 1"), "unknown-field", "it has `left`, `right`"],
    [fact("p = «[1, 2, 3]»"), "type-mismatch", "expected 2 fields, found 3"],
    [fact("p = [1, «red»]"), "type-mismatch", "found Colour"],
    ["let f(a: Nat): Nat = «f(1, 2)»", "argument-count", "`let f(a: Nat): Nat`"],
    ["let f(a: Nat, b: 0..«a»): Nat = b", "varying-type", "cannot depend on `a`"],
  ])("%s", expectDiagnostic);
});

const automaton = (signature, rest) => `${TYPES}const n := 2\nautomaton A signature ${signature} ${rest}`;

describe("primitive automata", () => {
  test.each([
    [eff("x := «true»"), "type-mismatch", "expected Nat"],
    [eff("x := choose y: «Bool»"), "type-mismatch", "expected Nat, found Bool"],
    [eff("for y in s do «y» := 1 od"), "not-assignable", "bound variable"],
    [eff("for y in «q» do x := y od"), "type-mismatch", "a loop ranges over a set"],
    [eff("«head(q)» := 1"), "not-assignable", "not a variable"],
    [automaton("internal a", "transitions internal a eff «n» := 1"), "not-assignable", "a constant"],
    [automaton("internal step", "transitions internal «stpe»"), "unknown-action", "did you mean `step`?"],
    [automaton("internal a", "transitions «output a»"), "wrong-kind", "is an internal action"],
    [automaton("input a", "transitions input a pre «true»"), "input-precondition", "always enabled"],
    [automaton("input a(x: Nat)", "transitions input «a»"), "argument-count", "has 1 parameter, not 0"],
    [automaton("input a(x: Nat) output «a»(x: Bool)", "transitions input a(x)"), "action-mismatch", "`a(Nat)`"],
    [automaton("input a(x: Nat)", "transitions input a(«n»)"), "pattern-name", "`const n`"],
    [
      automaton("input a(x: Nat)", "states y: Nat transitions input a(«y») eff y := 0"),
      "pattern-name",
      "state variable",
    ],
    [automaton("input a(c: Colour)", "transitions input a(«amber»)"), "type-mismatch", "expected Colour"],
    [automaton("input a(c: Colour)", "transitions input a(«gren»)"), "binder-like-case", "the case `green`?"],
    [
      `let top: Nat = 3 ${automaton("input a(x: Nat)", "transitions input a(«top»)")}`,
      "binder-hides-definition",
      "`const top`",
    ],
    [
      automaton("input a(x: Nat) where x < «y»", "states y: Nat transitions input a(x)"),
      "unknown-name",
      "signature cannot",
    ],
    [automaton("input a", "states x: Nat := «y», y: Nat := 0 transitions input a"), "unknown-name", "declared before"],
    [automaton("input a", "states x: Nat, y: 0..«x» transitions input a"), "unknown-name", "a type cannot depend"],
    [automaton("input a", "states x: Nat, «x»: Bool transitions input a eff x := x"), "duplicate-name", "twice"],
    [automaton("input a", "transitions input a tasks {«a»}"), "input-in-task", "is an input"],
    [automaton("output a(x: Nat)", "states y: Nat transitions output a(x) tasks {a(«y»)}"), "pattern-name", "state"],
    [
      "automaton A(M: type) signature input a(m: M) states x: Nat transitions input a(m) eff x := «m»",
      "type-mismatch",
      "found M",
    ],
  ])("%s", expectDiagnostic);
});

const PARTS = `automaton Cell(T: type, i: Nat)
  signature input put(v: T, const i) output got(v: T) states held: Null[T] := nil
  transitions input put(v, i) output got(v)
automaton Row components C[i: 1..2]: Cell(Bool, i)
automaton Flag signature output got(v: Nat) states up: Bool transitions output got(v)
automaton Lamp signature output got(v: Nat) states lit: Bool transitions output got(v)
`;

describe("composition and assertions", () => {
  test.each([
    ["automaton S components X: «Rwo»", "unknown-automaton", "did you mean `Row`?"],
    ["automaton S components X: «Cell»(Bool)", "argument-count", "automaton Cell(T: type, i: Nat)"],
    ["automaton S components X: Cell(«1», 1)", "not-a-type", "expected a type"],
    ["automaton S components X: Cell(Bool, «true»)", "type-mismatch", "expected Nat"],
    ["automaton S components X: Row; «X»: Row", "duplicate-name", "twice"],
    ["automaton S components X: Row; «Y: Flag»", "action-mismatch", "`got(Nat)` does not match `got(Bool)`"],
    ["automaton S components X: Row renaming «get» to take", "unknown-action", "did you mean `got`?"],
    ["automaton S components X: Row renaming got to a, «got» to b", "duplicate-name", "twice"],
    ["automaton S components X: Row renaming got to a hidden «got»(v)", "unknown-action", "`S` has no action"],
    ["automaton S components X: Row hidden «put»(v, i)", "hidden-input", "no component outputs"],
    ["invariant of «Cell»: true", "open-automaton", "has parameters"],
    ["constraint of «Cell»: true", "open-automaton", "has parameters"],
    ["Flag implements «Cell»", "open-automaton", "has parameters"],
    ["Flag implements «Row»", "action-mismatch", "does not match"],
    ["invariant I of Row: true\nreachable «I» of Row: true", "duplicate-name", "twice"],
    ["invariant of Row: «held» = nil", "unknown-name", "write `C[i].held`"],
    ["invariant of Row: «C».held = nil", "not-a-value", "`C[i]`"],
    ["invariant of Row: «C[1]» = nil", "not-a-value", "`.held`"],
    ["invariant of Row: «C[1, 2]».held = nil", "argument-count", "takes 1 index"],
    ["invariant of Row: C[1].«hold» = nil", "unknown-variable", "did you mean `held`?"],
    ["invariant of Row: C[1].held = embed(«3»)", "type-mismatch", "expected Bool"],
    ["invariant of Flag: up «~>» up", "misplaced-temporal", "belongs in a property"],
    ["property of Flag: («eventually up») = true", "misplaced-temporal", "cannot be used as a value"],
    ["property of Flag: occurs got(v) where «v = 1 ~> up»", "misplaced-temporal", "in brackets"],
    ["property of Flag: let was = «up» in eventually up ~= was", "misplaced-temporal", "changes over time"],
    ["property of Flag: up ~> up «~>» up", "needs-brackets", "(a ~> b) ~> c"],
    ["property of Flag: eventually occurs got(«up»)", "pattern-name", "state variable"],
    ["forward simulation from Flag to Lamp: «up» = Lamp.lit", "unknown-name", "`Flag.up`"],
    ["forward simulation from Flag to Lamp: «quiescent»", "misplaced-quiescent", "belongs in"],
    ["forward simulation from Flag to «Flag»: true", "ambiguous-name", "different names"],
  ])("%s", (text, code, words) => expectDiagnostic(PARTS + text, code, words));
});

const process = (signature, formals = "i: Loc") => `import "std/detectors"
automaton P(${formals}) signature input crash(const i) ${signature} transitions input crash(i)
algorithm Mine = «P» using Omega`;
const CONSENSUS = "input propose(v: 0..1, const i) output decide(v: 0..1, const i)";
const FD = "input fd(l: Loc, const i)";

describe("detectors and algorithms", () => {
  test.each([
    ["detector D output fd(at: 1..2, «v»: Bool) allows true", "bad-detector", "last parameter is the location"],
    ["detector D output fd(«crashed»: Bool, at: 1..2) allows true", "bad-detector", "already"],
    ["detector D output fd(v: Bool, at: 1..2) allows «v»", "unknown-name", "a field of events"],
    [
      r`detector D output fd(at: 1..2) allows \A e \in outputs: \A b \in e.before: b.«crashed» = {}`,
      "unknown-field",
      "`at`",
    ],
    ['import "std/detectors"\nautomaton S components D: «Perfect»', "unknown-automaton", "is a detector"],
    ['import "std/detectors"\n«ReportCrashes» solves Omega', "missing-action", "needs `output fd(Loc, Loc)`"],
    ['import "std/detectors"\nReportCrashes solves «Perfekt»', "unknown-detector", "did you mean `Perfect`?"],
    [process(`${CONSENSUS} ${FD}`, "i, j: Loc"), "bad-process", "one parameter"],
    [process(`input propose(v: 0..1, const i) ${FD}`), "missing-action", "`output decide(Bit, Loc)`"],
    [process(`${CONSENSUS} input fd(s: Set[Loc], const i)`), "missing-action", "`input fd(Loc, Loc)`"],
    [
      process(`${CONSENSUS} ${FD} input receive(m: Bool, j: Loc, const i)`),
      "missing-action",
      "`output send(Bool, Loc, Loc)`",
    ],
    [process(`${CONSENSUS} ${FD} output beep`), "bad-process", "external action `beep`"],
  ])("%s", expectDiagnostic);
});

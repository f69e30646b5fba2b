import { describe, expect, test } from "vitest";
import { position } from "../../../spec/diagnostic.js";
import { diagnose, expectDiagnostic, load, transition } from "../types/support.js";

const r = String.raw;
const pre = (text) => transition(`pre ${text}`);
const eff = (text) => transition(`eff ${text}`);

describe("habits from other languages", () => {
  test.each([
    [pre("x «==» 1"), "foreign-syntax", "write `=`"],
    [pre("x «!=» 1"), "foreign-syntax", "write `~=`"],
    [pre("x «/=» 1"), "foreign-syntax", "write `~=`"],
    [pre("x «<>» 1"), "foreign-syntax", "write `~=`"],
    [pre("b «&&» b"), "foreign-syntax", "write `/\\`"],
    [pre("«b» || b"), "type-mismatch", "write `\\/`"],
    [pre("x = 1 «||» x = 2"), "foreign-syntax", "write `\\/`"],
    [pre("«!»b"), "foreign-syntax", "write `~`"],
    [pre("b «->» b"), "foreign-syntax", "write `=>`"],
    [pre(r`s «\cup» s = s`), "foreign-syntax", "write `\\U`"],
    [pre(r`«\forall» y \in s: y > 0`), "foreign-syntax", "write `\\A`"],
    [pre("b «//» why\n"), "foreign-syntax", "comments start with `%`"],
    [pre("b «#» why\n"), "foreign-syntax", "comments start with `%`"],
    [pre("b «--» why not\n"), "foreign-syntax", "comments start with `%`"],
    [pre("«/*» one\ntwo */ b"), "foreign-syntax", "comments start with `%`"],
    [pre("«(*» one *) b"), "foreign-syntax", "comments start with `%`"],
    [pre("b «and» b"), "syntax", "write `/\\`"],
    [pre("b «or» b"), "syntax", "write `\\/`"],
    [pre("not «b»"), "syntax", "write `~`"],
    [pre("x «in» s"), "syntax", "write `\\in`"],
    [pre("x «mod» 2 = 0"), "syntax", "`mod(a, b)`"],
    [pre("x «:=» 1"), "syntax", "compares with `=`"],
    [pre("b = «True»"), "unknown-name", "write `true`"],
    [pre("o = «null»"), "unknown-name", "write `nil`"],
    [pre("q = [«]»"), "syntax", "an empty sequence is `{}`"],
    [pre("x «/» 2 = 0"), "unknown-symbol", "`div(a, b)`"],
    [pre("(1«,» 2) = x"), "syntax", "`[a, b]`"],
    [pre(r`{y \in s «:» y > 0} = s`), "syntax", "where"],
    [pre(r`{y \in s «|» y > 0} = s`), "unknown-symbol", "where"],
    [pre("0 < x «<» 3"), "needs-brackets", "`a < b /\\ b < c`"],
    [eff("x «=» 1"), "syntax", "write `:=`"],
    [eff("x «+=» 1"), "unknown-symbol", "`x := x + 1`"],
    [eff("x«'» = 1"), "unknown-symbol", "`x := ...`"],
    [eff("x := x «% 2»"), "comment-as-operator", "`mod(a, b)`"],
    [eff("if b then x := 1«»"), "syntax", "the `if` on line 3 is still open: close it with `fi`"],
    [eff("if b then x := 1\n«internal» a"), "syntax", "close it with `fi`"],
    [eff("if b then x := 1 else if b then x := 2 fi«»"), "syntax", "`elseif`"],
    [eff("if b then x := 1 «elif» b then x := 2 fi"), "syntax", "`elseif`"],
    [eff("if b then x := 1 «end»"), "syntax", "ends with `fi`"],
    [eff("if b «{» x := 1 }"), "syntax", "`if p then ... fi`"],
    [eff("for y in s do x := y«»"), "syntax", "close it with `od`"],
    [eff("while «b» do x := 1 od"), "syntax", "the only loop"],
    [eff("x := if b then 1 «fi»"), "syntax", "needs an `else`"],
    [eff("x := if b then 1 else 2 «fi»"), "syntax", "takes no `fi`"],
    [eff(r`x := choose y «\in» s`), "syntax", "`choose x: T where x \\in S`"],
    [transition("«precondition» b"), "syntax", "starts with `pre`"],
    [transition("pre«:» b"), "syntax", "no colon"],
    ["const n «=» 3", "syntax", "write `:=`"],
    ["type T «:=» 1..3", "syntax", "write `=`"],
    ["type T = «{»a, b}", "syntax", "`enumeration of a, b`"],
    ["type T = enum «of» a, b", "syntax", "`type T = enumeration of a, b`"],
    ["type T = union of a«(»Nat)", "syntax", "`a: T`"],
    ["type T = Set«<»Nat>", "syntax", "square brackets"],
    ["let f(x: Nat) «=» x", "syntax", "`let f(x: T): U = term`"],
    ["import «std»", "syntax", "a path in quotes"],
  ])("%s", expectDiagnostic);
});

describe("other dialects of IOA", () => {
  test.each([
    ["«uses» NonDet", "unsupported", "Larch traits are not supported"],
    ["«axioms» Queue for Q[__]", "unsupported", "Larch traits are not supported"],
    ["Queue: «trait» introduces e", "unsupported", "Larch traits are not supported"],
    ["automaton A «assumes» Order(T) signature internal a transitions internal a", "unsupported", "Larch"],
    ["«vocabulary» Messages types M end", "unsupported", "Tempo's vocabularies"],
    [eff("x := 1\n«trajectories» trajdef t evolve d(x) = 1"), "unsupported", "Tempo's trajectories"],
    [eff("x := 1 «so» that x > 0"), "unsupported", "choose"],
    ["type T = Nat\n«backward» simulation from A to B: true", "unsupported", "backward simulations"],
    ["type T = «Real»", "unknown-type", "Tempo"],
  ])("%s", expectDiagnostic);
});

describe("mistakes of syntax", () => {
  test.each([
    [pre(r`b /\ b «\/» b`), "needs-brackets", r`(a /\ b) \/ c`],
    [pre(r`\A i: «1»..x (b)`), "needs-brackets", "(1..n) (p)"],
    [pre(r`\A i: «x»..9 (b)`), "needs-brackets", "(1..n) (p)"],
    [pre(r`\A i: Bool«:» i`), "syntax", r`\A x: T (p)`],
    [pre("(b«»"), "syntax", "the `(` on line 3 is still open"],
    [pre("x = «eff» x := 1"), "syntax", "expected a term, found `eff`"],
    [pre("b\n«x» = 1"), "syntax", "separated by `;`"],
    [pre("b«,» b"), "syntax", "separated by `;`"],
    [pre("x = «1.5»"), "bad-number", "whole and decimal"],
    [pre("x = «0x10»"), "bad-number", "whole and decimal"],
    [pre("x = «9007199254740992»"), "bad-number", "too large"],
    [pre("x = «\u001B[32m»1"), "unknown-symbol", "colour code"],
    [pre("x = «@»"), "unknown-symbol", "`@` has no meaning"],
    [pre("x = «\u0007»"), "unknown-symbol", "U+0007"],
    [pre("x = «\uFFFD»"), "bad-encoding", "UTF-8"],
    [pre("{«x + 1» where b} = s"), "syntax", "binds no name"],
    [eff("x := 1\n«x» := 2"), "syntax", "statements are separated by `;`"],
    [eff("x := 1 «pre» b"), "syntax", "one `pre`, then one `eff`"],
    [eff("x := 1 + «choose» y: Nat"), "syntax", "directly after `:=`"],
    ['const s := «"abc»', "bad-string", "not closed"],
    [r`const s := «"a\qb"»`, "bad-string", "unknown escape"],
    ["«automaon» A signature internal a transitions internal a", "syntax", "did you mean `automaton`?"],
    ["automaton A «signatur» internal a transitions internal a", "syntax", "did you mean `signature`?"],
    ["automaton A signature internal a «b» transitions internal a", "syntax", "separated by `,`"],
    ["automaton A signature internal a(x«)» transitions internal a(x)", "syntax", "`x: T`"],
    ["automaton A signature internal a(x: Bool) transitions internal a(x«:» Bool)", "syntax", "in the signature alone"],
    ["automaton A signature internal a states x: Nat «y»: Nat transitions internal a", "syntax", "separated by `,`"],
    ["automaton A signature internal a states x: Nat «=» 0 transitions internal a", "syntax", "write `:=`"],
    ["automaton A signature internal a states «input»: Nat transitions internal a", "syntax", "reserved word"],
    ["automaton A signature internal a states x: Nat, «type»: Nat transitions internal a", "syntax", "reserved word"],
    ["automaton A signature internal a«»", "syntax", "`transitions`"],
    ["type T = enumeration of read, «output», idle", "syntax", "reserved word"],
    ["type T = tuple of a: Nat, «in»: Nat", "syntax", "reserved word"],
    ["automaton B components X: A«,» Y: A", "syntax", "separated by `;`"],
    ["invariant Safe«:» true", "syntax", "`invariant Name of Automaton: ...`"],
    ["invariant of A«(»3): true", "syntax", "a component of a composite"],
  ])("%s", expectDiagnostic);
});

test("one run reports mistakes in every declaration and transition, of syntax and of type, and no echoes", () => {
  const found = diagnose(() =>
    load(`type Colour = enumeration of red green
      automaton A
        signature internal a, b, c
        states x: Nat := 0, colour: Colour := green
        transitions
          internal a pre x == 1
          internal b eff if x > 0 then x := 1
          internal c eff x := true
      automaton Broken signature internal a( states y: Nat transitions internal a eff y = 1
      invariant of Broken: y > 0
      invariant of A: z > 0`),
  );
  expect(found.map(({ span, code }) => `${position(span).line} ${code}`)).toEqual([
    "1 syntax",
    "6 foreign-syntax",
    "8 syntax",
    "8 type-mismatch",
    "9 syntax",
    "9 syntax",
    "11 unknown-name",
  ]);
});

import { describe, expect, test } from "vitest";
import { spanText } from "../../../spec/diagnostic.js";
import { Parser } from "../../../spec/syntax/declarations.js";
import { CONTEXTUAL_WORDS } from "../../../spec/syntax/vocabulary.js";
import { load, meaning, show, transition } from "../types/support.js";

const r = String.raw;

function formula(text) {
  const { term } = load(`automaton A signature internal go transitions internal go
    const a := true const b := true const c := true const x := 1 const y := 2
    const s := {1} const q: Seq[Int] := {}
    property of A: ${text}`).own.assertions[0];
  return term;
}

test("the grammar passes Chevrotain's checks for ambiguity and left recursion", () => {
  expect(() => new Parser(true)).not.toThrow();
});

describe("precedence", () => {
  test.each([
    ["a => b => c", "(implies a (implies b c))"],
    ["a <=> b => c", "(iff a (implies b c))"],
    ["a => b ~> c", "(leadsTo (implies a b) c)"],
    [r`a /\ b /\ c => a \/ b`, "(implies (and a b c) (or a b))"],
    [r`a /\ b until c until a`, "(and a (until b (until c a)))"],
    ["always a until ~b", "(until (always a) (not b))"],
    ["~x = y", "(not (equal x y))"],
    [r`a = ~b /\ c`, "(and (equal a (not b)) c)"],
    ["eventually always ~a => b", "(implies (eventually (always (not a))) b)"],
    [r`x \in 1..y + 1`, "(in x (interval 1 (add y 1)))"],
    ["x - y - 1 = -x * y + 2", "(equal (subtract (subtract x y) 1) (add (multiply (negate x) y) 2))"],
    [r`s \U s \I s - s = s`, "(equal (subtract (union s (intersection s s)) s) s)"],
    ["q |- x || q = x -| y -| q", "(equal (concatenate (append q x) q) (prepend x (prepend y q)))"],
    ["-q[0] = 1", "(equal (negate (index q 0)) 1)"],
    [r`a /\ if b then c else a \/ b`, "(and a (if b c (or a b)))"],
    ["if a then b elseif c then a else b", "(if a b (if c a b))"],
    ["a => let z = x in z = 1 => b", "(implies a (let x (implies (equal z 1) b)))"],
    [r`\A z \in s: a => b`, "(forall s (implies a b))"],
    [r`\A z: Bool (z) => b`, "(implies (forall z) b)"],
    [r`~\E z: (1..y) (z = x) /\ a`, "(and (not (exists (equal z x))) a)"],
    ["occurs go ~> a", "(leadsTo (occurs) a)"],
    [r`occurs go where a /\ b`, "(occurs (and a b))"],
  ])("%s", (text, expected) => expect(show(formula(text))).toBe(expected));

  test("a span takes in the brackets of its operands", () => {
    expect(formula(r`(a => b) /\ (x) = (y)`).args.map(({ span }) => spanText(span))).toEqual(["a => b", "(x) = (y)"]);
  });
});

test.each(CONTEXTUAL_WORDS)("`%s` is an ordinary name", (word) => {
  const { own } = load(`
    type ${word} = tuple of ${word}: Bool
    type Alias = ${word}
    automaton ${word}
      signature output ${word}(${word}: ${word})
      states ${word}: ${word}
      transitions output ${word}(const ${word}) pre ${word}.${word} eff ${word} := ${word}
      tasks strong {${word}(_)}; {${word}(_)}
    automaton Whole components ${word}: ${word} renaming ${word} to ${word}
    invariant ${word} of ${word}: ${word}.${word}
    Whole implements ${word}
    ${word} implements Whole
    forward simulation ${word} from Whole to ${word}: ${word}.${word}.${word}`);
  expect(own.assertions.map(({ name }) => name)).toEqual([word, `implements ${word}`, "implements Whole", word]);
  expect(own.automata[0].tasks.map(({ strong }) => strong)).toEqual([true, false]);
});

test("`let` starts a term or a declaration, as its place says", () => {
  const { own } = load(`${transition("pre b; let y = x in y > top;")}
    let top: Nat = let z = 1 in z
    detector D output fd(at: 1..2) allows let all = live in all = live`);
  expect(own.automata[0].transitions[0].pre.map(show)).toEqual(["b", "(let x (greater y (top)))"]);
  expect(own.detectors[0].allows.kind).toBe("let");
});

test("`elseif` nests, and tasks tell absent from empty", () => {
  const [automaton] = load(transition("eff if b then x := 1 elseif x = 0 then x := 2 else x := 3; b := true fi")).own
    .automata;
  const [{ ifFalse }] = automaton.transitions[0].eff;
  expect(ifFalse).toMatchObject([{ kind: "if", ifTrue: [{}], ifFalse: [{}, {}] }]);
  expect(automaton.tasks).toBeNull();
  expect(load(transition("tasks {}")).own.automata[0].tasks).toEqual([]);
});

test("strings have JSON's escapes, and `%` in one is text", () => {
  expect(load(r`const s := "100% \"\u00e9\n\\"`).constants[0].value.value).toBe('100% "é\n\\');
});

test("trailing separators change nothing", () => {
  const spec = (s, c) => `import "std/locations"${s}
    type T = enumeration of u, v${c}
    const k := {1, 2${c}}${s}
    automaton A${s}
      signature input i(x: T${c})${s} output o${c} internal t${s}
      states p: T := u${s || ","} q: Nat := 0${c}
      transitions
        input i(x)${s} eff p := x${s}${s}
        output o pre p = u${s} eff if q = 0 then q := 1${s} else for j: Loc do q := j${s} od${s} fi${s}
        internal t pre q = 0${s}
      tasks {o}; {t}${s}
    automaton B components X: A${s} hidden o${c}
    B implements A${s}
    invariant of A: q < 3${s}`;
  expect(meaning(load(spec(";", ",")))).toBe(meaning(load(spec("", ""))));
});

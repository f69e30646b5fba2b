// Small specs that the tests of the commands share.

export const COUNTER = `const top: Nat := 3

automaton Counter
  signature
    output up, down
  states
    count: Nat := 0
  transitions
    output up
      pre count < top
      eff count := count + 1
    output down
      pre count > 0
      eff count := count - 1

invariant Bounded of Counter: count <= top
invariant Small of Counter: count >= 0 /\\ \\A k: (2..3) (count ~= k)
reachable One of Counter: count = 1
`;

/** Has no end of states. `Small` fails at once, and `Natural` is never decided. */
export const ENDLESS = `automaton Endless
  signature
    internal left, right
  states
    x: Nat := 0,
    y: Nat := 0
  transitions
    internal left
      eff x := x + 1
    internal right
      eff y := y + 1

invariant Small of Endless: x < 2
invariant Natural of Endless: x >= 0
`;

export const OVERFLOW = `automaton Overflow
  signature
    output up
  states
    count: 0..2 := 0
  transitions
    output up
      eff count := count + 1

invariant Anything of Overflow: true
`;

/** An open automaton, whose input cannot be enumerated, with a hidden step and a choice. */
export const ADDER = `automaton Adder
  signature
    input add(k: Nat)
    output tell(total: Nat), say(text: String)
    internal flush
  states
    pending: Nat := 0,
    total: Nat := 0
  transitions
    input add(k)
      eff pending := pending + k
    internal flush
      pre pending > 0
      eff total := total + pending; pending := 0
    output tell(t)
      pre t = total
    output say(text)
      pre text = "50% # done // é"
`;

/** One variable of each kind of type. */
export const VALUES = `type Colour = enumeration of red, green
type Pair = tuple of __proto__: Int, constructor: String
type Message = union of ping, data: Colour

automaton Values
  signature
    output go(p: Pair)
  states
    done: Bool := false,
    pair: Pair := [0, ""],
    messages: Seq[Message] := {},
    seen: Set[Colour] := {},
    bag: Mset[Nat] := {},
    lit: Array[Colour, Bool] := constant(false),
    ages: Map[String, Nat] := empty,
    __proto__: Null[Colour] := nil
  transitions
    output go(p)
      pre ~done /\\ p = [-7, "</script>\\u001b[2J\\u009b"]
      eff done := true; pair := p; messages := {ping, data(green)}; seen := {green, red}; bag := {2, 1, 2};
          lit[green] := true; ages := update(ages, "ann", 30); __proto__ := embed(red)

invariant NotDone of Values: ~done
`;

// The words and symbols of the language, and other spellings of them.

const words = (text: string): readonly string[] => text.trim().split(/\s+/);

export const RESERVED_WORDS = words(`
  automaton signature states transitions tasks components hidden input output internal pre eff where choose initially
  if then elseif else fi for in do od of const type let import invariant reachable property constraint always
  eventually until occurs true false nil`);

/** Keywords in their place, and names anywhere else. */
export const CONTEXTUAL_WORDS = words(`
  enumeration tuple union implements solves forward simulation from to detector allows algorithm using strong renaming`);

export const TYPE_OPERATORS = words(".. + - \\U |- -| || * \\I");

export const LOGIC_OPERATORS = words("<=> ~> => /\\ \\/ until = ~= < <= > >= \\in \\notin \\subseteq \\subset");

export const SYMBOLS = [
  ...TYPE_OPERATORS,
  ...LOGIC_OPERATORS.filter((operator) => operator !== "until"),
  ...words("~ \\A \\E := : ; , . ( ) [ ] { } _"),
];

function spellings(table: Readonly<Record<string, string>>): ReadonlyMap<string, string> {
  return new Map(Object.entries(table).flatMap(([ours, theirs]) => words(theirs).map((other) => [other, ours])));
}

/** Symbols as pasted from a paper, which mean what they show. */
export const PASTED_SYMBOLS = spellings({
  "/\\": "∧ ⋀",
  "\\/": "∨ ⋁",
  "~": "¬ ∼ ˜",
  "=>": "⇒ ⟹",
  "<=>": "⇔ ⟺",
  "~>": "↝ ⇝ ⤳",
  "\\A": "∀",
  "\\E": "∃",
  "\\in": "∈ ∊",
  "\\notin": "∉",
  "\\U": "∪",
  "\\I": "∩",
  "\\subseteq": "⊆",
  "\\subset": "⊂ ⊊",
  "~=": "≠",
  "<=": "≤ ⩽",
  ">=": "≥ ⩾",
  "|-": "⊢",
  "-|": "⊣",
  "||": "‖ ∥",
  "-": "− – ‐ ‑ ∖",
  "*": "× ∗ ⋅",
  ":=": "≔",
  "..": "‥ …",
  "{}": "∅",
  always: "□ ◻ ☐",
  eventually: "◇ ◊ ⋄ ♢",
});

/** Symbols of other languages. Each is an error, after which parsing goes on as if ours had been written. */
export const FOREIGN_SYMBOLS = spellings({
  "=": "== ===",
  "~=": "!= !== /= <>",
  "/\\": "&& & \\land \\wedge",
  "\\/": "\\lor \\vee",
  "~": "! \\neg \\lnot",
  "=>": "==> -> --> → \\implies \\Rightarrow",
  "<=>": "<==> <-> ↔ \\equiv \\iff",
  "<=": "=< \\leq \\le",
  ">=": "\\geq \\ge",
  "\\A": "\\forall",
  "\\E": "\\exists",
  "\\U": "\\cup \\union",
  "\\I": "\\cap \\intersect",
  "-": "\\ \\setminus",
  "||": "\\o",
  ":=": "←",
  "..": "...",
  "{}": "\\emptyset",
});

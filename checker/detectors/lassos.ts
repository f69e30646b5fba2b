// Every valid trace of a given length, each once.

import { type Alphabet, everyLocation, leastPeriod, locationBit, type Trace } from "./trace.js";

/** In the order in which they make the plainest counterexamples. */
const KINDS = ["survivors", "all crash", "extra crashes"] as const;

function* lassosOfKind(alphabet: Alphabet, length: number, kind: (typeof KINDS)[number]): Generator<Trace> {
  const everyone = everyLocation(alphabet.n);
  const outputs = alphabet.outputs.length;
  const bits = alphabet.outputs.map(({ location }) => locationBit(location));
  const word = new Array<number>(length).fill(0);
  // At each place: the next choice to try there, who crashed before it, and whether anyone did so twice.
  const choice = new Array<number>(length + 1).fill(0);
  const crashed = new Array<number>(length + 1).fill(0);
  const repeated = new Array<boolean>(length + 1).fill(false);
  for (let at = 0; at >= 0; ) {
    if (at === length) {
      const live = everyone & ~crashed[length];
      let served = 0;
      let extra = repeated[length];
      for (let start = length; start >= 0 && (served & ~live) === 0; start--) {
        const canBeShorter = start > 0 && start < length && word[start - 1] === word[length - 1];
        if (served === live && !canBeShorter && kind === (extra ? "extra crashes" : live ? "survivors" : "all crash")) {
          const loop = word.slice(start);
          if (leastPeriod(loop) === loop.length) yield { stem: word.slice(0, start), loop };
        }
        if (start > 0 && word[start - 1] >= 0) served |= bits[word[start - 1]];
        else extra = true;
      }
      at--;
    } else if (choice[at] === outputs + alphabet.n) {
      choice[at--] = 0;
    } else {
      const chosen = choice[at]++;
      if (chosen < outputs && crashed[at] & bits[chosen]) continue;
      word[at] = chosen < outputs ? chosen : outputs - chosen - 1;
      crashed[at + 1] = crashed[at] | (chosen < outputs ? 0 : locationBit(-word[at]));
      repeated[at + 1] = repeated[at] || (chosen >= outputs && crashed[at + 1] === crashed[at]);
      at++;
    }
  }
}

/** The valid traces whose shortest form has `length` events in stem and loop together. */
export function* validLassos(alphabet: Alphabet, length: number): Generator<Trace> {
  for (const kind of KINDS) yield* lassosOfKind(alphabet, length, kind);
}

// Every valid trace of a given length, each once.

import { type Alphabet, everyLocation, leastPeriod, locationBit, type Trace } from "./trace.js";

/**
 * The valid traces whose shortest form has `length` events in stem and loop together, with repeated crashes and
 * those in which every location crashes. Outputs come before crashes, and short loops before long ones.
 */
export function* validLassos(alphabet: Alphabet, length: number): Generator<Trace> {
  const everyone = everyLocation(alphabet.n);
  const outputs = alphabet.outputs.length;
  const bits = alphabet.outputs.map(({ location }) => locationBit(location));
  const word = new Array<number>(length).fill(0);
  // At each place: the next choice to try there, and the locations that crashed before it.
  const choice = new Array<number>(length + 1).fill(0);
  const crashed = new Array<number>(length + 1).fill(0);
  for (let at = 0; at >= 0; ) {
    if (at === length) {
      const live = everyone & ~crashed[length];
      let served = 0;
      for (let start = length; start >= 0; start--) {
        if (start < length && word[start] >= 0) served |= bits[word[start]];
        if (served & ~live) break;
        if (served !== live || (start < length && start > 0 && word[start - 1] === word[length - 1])) continue;
        const loop = word.slice(start);
        if (leastPeriod(loop) === loop.length) yield { stem: word.slice(0, start), loop };
      }
      at--;
    } else if (choice[at] === outputs + alphabet.n) {
      choice[at--] = 0;
    } else {
      const chosen = choice[at]++;
      if (chosen < outputs && crashed[at] & bits[chosen]) continue;
      word[at] = chosen < outputs ? chosen : outputs - chosen - 1;
      crashed[at + 1] = crashed[at] | (chosen < outputs ? 0 : locationBit(-word[at]));
      at++;
    }
  }
}

// Keys are runs of words in typed arrays. V8 unrolls no loop, so the first, second and last words are written out.
// In a short key some of these are the same word, which costs less than a branch.

function second(words: number): number {
  return (1 - words) >>> 31;
}

function mix(hash: number, word: number): number {
  const product = Math.imul(hash ^ word, 0x9e3779b1);
  return product ^ (product >>> 15);
}

export function hashKey(keys: Int32Array, at: number, words: number): number {
  let hash = mix(mix(mix(0x2545f491, keys[at]), keys[at + second(words)]), keys[at + words - 1]);
  for (let word = 2; word < words - 1; word++) hash = mix(hash, keys[at + word]);
  hash = Math.imul(hash, 0x85ebca6b);
  return hash ^ (hash >>> 13);
}

export function copyKey(from: Int32Array, at: number, into: Int32Array, place: number, words: number): void {
  const next = second(words);
  const last = words - 1;
  into[place] = from[at];
  into[place + next] = from[at + next];
  into[place + last] = from[at + last];
  for (let word = 2; word < last; word++) into[place + word] = from[at + word];
}

/** 0 exactly if two keys are equal. */
export function keyDifference(left: Int32Array, at: number, right: Int32Array, place: number, words: number): number {
  const next = second(words);
  const last = words - 1;
  let bits =
    (left[at] ^ right[place]) | (left[at + next] ^ right[place + next]) | (left[at + last] ^ right[place + last]);
  for (let word = 2; word < last; word++) bits |= left[at + word] ^ right[place + word];
  return bits;
}

/** On shared memory, `set` is several times as slow as this. */
export function copyWords(from: Int32Array, at: number, into: Int32Array, place: number, length: number): void {
  for (let word = 0; word < length; word++) into[place + word] = from[at + word];
}

import { distance } from "fastest-levenshtein";

/** The candidate that `name` is most likely a slip for, if any is close: about one edit in three letters. */
export function nearest(name: string, candidates: Iterable<string>): string | undefined {
  // Distance takes quadratic time, and no one types a name this long.
  if (name.length > 200) return undefined;
  const typed = name.toLowerCase();
  let best: string | undefined;
  let least = Math.min(3, Math.floor(name.length / 3)) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= least) continue;
    const meant = candidate.toLowerCase();
    const edits = isSwap(typed, meant) ? 1 : distance(typed, meant);
    if (edits < least) [best, least] = [candidate, edits];
  }
  return best;
}

/** Two neighbouring letters typed in the wrong order are one slip, not two. */
function isSwap(a: string, b: string): boolean {
  let k = 0;
  while (k < a.length && a[k] === b[k]) k++;
  return k + 1 < a.length && a[k] === b[k + 1] && a[k + 1] === b[k] && a.slice(k + 2) === b.slice(k + 2);
}

const RESULTS = Symbol("results");

type Holder = { [RESULTS]?: Map<unknown, unknown> };

/**
 * Computes once for each object, and forgets with it. This is how claims share work on a subject. The results hang on
 * the object itself: in a WeakMap they would outlive every minor collection, and be copied by each.
 */
export function once<Key extends object, Result>(compute: (key: Key) => Result): (key: Key) => Result {
  return (key) => {
    const holder: Holder = key;
    holder[RESULTS] ??= new Map();
    const known = holder[RESULTS];
    const result = known.get(compute);
    if (result !== undefined || known.has(compute)) return result as Result;
    known.set(compute, compute(key));
    return known.get(compute) as Result;
  };
}

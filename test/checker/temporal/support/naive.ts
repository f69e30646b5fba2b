export function subsets(items) {
  return Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_, at) => (mask >> at) & 1));
}

/** Whether one closed walk takes all these edges and no others. */
export function isStronglyConnected(edges) {
  const reaches = (from, to) => {
    const seen = new Set([edges[0].from]);
    for (const state of seen) for (const edge of edges) if (edge[from] === state) seen.add(edge[to]);
    return edges.every((edge) => seen.has(edge.from) && seen.has(edge.to));
  };
  return edges.length > 0 && reaches("from", "to") && reaches("to", "from");
}

/** True, false or "fails", straight from the definitions, on a lasso or a quiescent execution of a table. */
export function evaluateOnLasso(formula, { states, edges, loop }) {
  const length = Math.max(edges.length, loop + 1);
  const first = (items, decide, otherwise) => {
    for (const item of items) {
      const value = decide(item);
      if (value !== undefined) return value;
    }
    return otherwise;
  };
  const unless = (value, ordinary) => (value === ordinary ? undefined : value);
  const not = (value) => (value === "fails" ? value : !value);
  const at = (part, position) => {
    const future = [position];
    while (future.length < length) future.push(future.at(-1) + 1 < length ? future.at(-1) + 1 : loop);
    switch (part.kind) {
      case "atom":
        return part.value(states[position], edges[position]?.action ?? -1);
      case "not":
        return not(at(part.operand, position));
      case "and":
      case "or":
        return first(part.operands, (each) => unless(at(each, position), part.kind === "and"), part.kind === "and");
      case "always":
      case "eventually":
        return first(
          future,
          (later) => unless(at(part.operand, later), part.kind === "always"),
          part.kind === "always",
        );
      case "until":
        return first(
          future,
          (later) => unless(at(part.right, later), false) ?? unless(at(part.left, later), true),
          false,
        );
      default: {
        const left = at(part.left, position);
        if (left === "fails") return left;
        if (left) return at(part.right, position);
        return part.kind === "implies" || not(at(part.right, position));
      }
    }
  };
  return at(formula, 0);
}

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

/** The places of the bracketed groups, each with the name before it if it is a call, outermost first. */
function groups(text: string): [start: number, end: number][] {
  const found: [number, number][] = [];
  const open: number[] = [];
  for (const { 0: token, index } of text.matchAll(/"(?:[^"\\]|\\.)*"|\w*\(|[[{)\]}]/g)) {
    if (/[([{]$/.test(token)) open.push(index);
    else if (token.length === 1) found.push([open.pop() ?? 0, index + 1]);
  }
  return found.sort(([a], [b]) => a - b);
}

function* withoutLines(text: string): Generator<string> {
  const lines = text.split("\n");
  for (const size of [8, 4, 3, 2, 1]) {
    for (let at = lines.length - size; at >= 0; at--) {
      const rest = lines.toSpliced(at, size);
      yield rest.join("\n");
      if (at > 0 && /[;,]$/.test(rest[at - 1])) yield rest.with(at - 1, rest[at - 1].slice(0, -1)).join("\n");
    }
  }
}

function* withSimplerTerms(text: string): Generator<string> {
  const all = groups(text);
  for (const [start, end] of all) {
    const inner = all.filter(([from, to]) => from > start && to < end).map(([from, to]) => text.slice(from, to));
    const names = text.slice(start, end).match(/\b[a-zK]\d+\b/g) ?? [];
    for (const simpler of new Set(["true", "false", "0", "1", "{}", "nil", ...names, ...inner.slice(0, 6)])) {
      if (simpler.length < end - start) yield text.slice(0, start) + simpler + text.slice(end);
    }
  }
}

/** Drops lines and simplifies terms for as long as the spec still `fails`. */
export function minimise(spec: string, fails: (text: string) => boolean): string {
  let text = spec;
  for (let before = ""; before !== text; ) {
    before = text;
    for (const candidates of [withoutLines, withSimplerTerms]) {
      // After a success, the candidates that have been tried are passed over until the next round.
      for (let tried = 0; ; ) {
        const rest = [...candidates(text)].slice(tried);
        const at = rest.findIndex(fails);
        if (at < 0) break;
        text = rest[at];
        tried += at;
      }
    }
  }
  return text;
}

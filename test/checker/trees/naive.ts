// An execution tree straight from the definitions, on a list of vertices. It shares nothing with checker/trees.

import type { Vertex } from "../../../checker/observations/observation.js";
import { type State, Steps } from "../../../spec/steps.js";
import type { Algorithm } from "../../../spec/system.js";

export interface NaiveNode {
  state: State;
  decided: number;
  vertex: Vertex | null;
  /** Of the edge that leads here. */
  label: string;
  bottom: boolean;
  path: string[];
  /** The tag and the label of each edge, as numbers. */
  word: number[];
}

const pair = (a: bigint, b: bigint) => ((a + b) * (a + b + 1n)) / 2n + b;

export function naiveTree({ system, detector, n }: Algorithm, vertices: readonly Vertex[]) {
  const locations = Array.from({ length: n }, (_, at) => at + 1);
  const tasks = [
    ...locations.map((i) => ({ label: `Proc(${i})`, gate: i })),
    ...locations.flatMap((i) => [0, 1].map((v) => ({ label: `Env(${i},${v})`, gate: i }))),
    ...locations.flatMap((i) => locations.filter((j) => j !== i).map((j) => ({ label: `Chan(${i},${j})`, gate: 0 }))),
  ];
  const labels = [...tasks.map(({ label }) => label), ...locations.map((i) => `FD(${i})`)];
  const after = (tag: Vertex | null, i: number) =>
    vertices.filter((to) => to.location === i && (tag === null || to.clock[tag.location - 1] >= tag.index));

  function taskOf(action: number) {
    const { name, args } = system.actions.get(action);
    if (name === "propose") return `Env(${args[1]},${args[0]})`;
    if (name === "receive") return `Chan(${args[1]},${args[2]})`;
    return `Proc(${name === "send" ? args[1] : args.at(-1)})`;
  }

  const out = new Steps();
  function stepsOf(state: State, input?: number) {
    out.length = 0;
    if (input === undefined) system.controlled(state, out);
    else system.react(state, input, out);
    return out.list(state);
  }

  function edges(node: NaiveNode): NaiveNode[] {
    const below = (label: string, name: string, vertex: Vertex | null, step?: { action: number; state: State }) => {
      const action = step && system.actions.get(step.action);
      return {
        state: step?.state ?? node.state,
        decided: node.decided | (action?.name === "decide" ? 1 << Number(action.args[0]) : 0),
        vertex,
        label,
        bottom: step === undefined,
        path: [...node.path, name],
        word: [...node.word, vertex === null ? 0 : vertex.index * n + vertex.location, labels.indexOf(label)],
      };
    };
    const enabled = stepsOf(node.state);
    const all = tasks.map(({ label, gate }) => {
      const open = gate === 0 || after(node.vertex, gate).length > 0;
      return below(
        label,
        label,
        node.vertex,
        open ? enabled.find(({ action }) => taskOf(action) === label) : undefined,
      );
    });
    for (const i of locations) {
      if (after(node.vertex, i).length === 0) all.push(below(`FD(${i})`, `FD(${i})`, node.vertex));
      for (const to of after(node.vertex, i)) {
        all.push(
          below(`FD(${i})`, `FD(${i})#${to.index}`, to, stepsOf(node.state, detector.outputs[to.output].action)[0]),
        );
      }
    }
    return all;
  }

  const children = (node: NaiveNode) => (node.path.length < vertices.length ? edges(node) : []);
  const key = ({ state, decided, vertex }: NaiveNode) => `${state} ${decided} ${vertex?.position}`;

  // Every step of the algorithms that this is used on makes progress, so the recursion ends.
  const known = new Map<string, number[]>();
  function distances(node: NaiveNode): number[] {
    let found = known.get(key(node));
    if (found === undefined) {
      const below = edges({ ...node, path: [], word: [] })
        .filter(({ bottom }) => !bottom)
        .map(distances);
      found = [0, 1].map((v) => (node.decided & (1 << v) ? 0 : 1 + Math.min(...below.map((each) => each[v]))));
      known.set(key(node), found);
    }
    return found;
  }

  function valence(node: NaiveNode) {
    const [zero, one] = distances(node).map((steps) => node.path.length + steps <= vertices.length);
    if (zero === one) return zero ? "bivalent" : "none";
    return zero ? "0-valent" : "1-valent";
  }

  const [start] = system.initial();
  const root: NaiveNode = { state: start, decided: 0, vertex: null, label: "", bottom: false, path: [], word: [] };

  function configurations() {
    const seen = new Set([key(root)]);
    const queue = [root];
    for (const node of queue) {
      for (const child of children(node)) if (!seen.has(key(child)) && seen.add(key(child))) queue.push(child);
    }
    return new Set(queue.map(({ state }) => String(state))).size;
  }

  const weight = (node: NaiveNode) => node.path.length + (node.vertex?.index ?? 0);

  /** The non-bottom nodes up to a weight, by rank. */
  function ranked(most: number) {
    const nodes = [root];
    for (const node of nodes) {
      for (const child of children(node)) {
        const ahead = locations.flatMap((i) => after(child.vertex, i)).map(({ index }) => index + 1);
        if (!child.bottom && Math.min(weight(child), child.path.length + Math.min(...ahead)) <= most) nodes.push(child);
      }
    }
    const text = (node: NaiveNode) => String.fromCharCode(weight(node), ...node.word);
    return nodes.filter((node) => weight(node) <= most).sort((a, b) => (text(a) < text(b) ? -1 : 1));
  }

  /** The least decision gadget among those whose three ranks are in the list. */
  function first(nodes: NaiveNode[], printed: boolean) {
    const ranks = new Map(nodes.map((node, rank) => [node.path.join(), BigInt(rank)]));
    const opposite = (a: NaiveNode, b: NaiveNode) => [valence(a), valence(b)].sort().join() === "0-valent,1-valent";
    const found = [];
    for (const base of nodes.filter((node) => valence(node) === "bivalent")) {
      const below = children(base).filter(({ bottom }) => !bottom);
      for (const l of below.filter((node) => ranks.has(node.path.join()) && /^\d/.test(valence(node)))) {
        for (const r of [null, ...below.filter(({ label }) => label !== l.label)]) {
          for (const last of r === null ? below : children(r)) {
            if (last.label !== l.label || !opposite(l, last)) continue;
            if (!printed && r !== null && !last.bottom && l.label.startsWith("FD") && l.vertex !== last.vertex)
              continue;
            const [a, b, c] = [base, l, last.bottom && r ? r : last].map(({ path }) => ranks.get(path.join()));
            if (a === undefined || b === undefined || c === undefined) continue;
            const names = { l: l.path.at(-1), r: r?.path.at(-1) ?? null, last: last.bottom ? null : last.path.at(-1) };
            found.push({ kind: r ? "hook" : "fork", path: base.path, ...names, metric: pair(a, pair(b, c)) });
          }
        }
      }
    }
    return found.sort((a, b) => (a.metric < b.metric ? -1 : 1))[0] ?? null;
  }

  return { root, children, valence, configurations, ranked, first };
}

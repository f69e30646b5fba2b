// Which declaration uses which. Only the bodies of functions may form a cycle.

import type { Name } from "../syntax/ast.js";
import { limits } from "../syntax/limits.js";
import type { Reporter } from "../syntax/reporter.js";

export interface Dependent {
  readonly kind: "constant" | "type" | "automaton" | "detector" | "signature" | "body";
  readonly name: Name;
  readonly uses: Set<Dependent>;
}

const CYCLES = {
  constant: ["the constant `#` is defined in terms of itself", "a new default replaces the old one, and cannot use it"],
  type: [
    "the type `#` is defined in terms of itself",
    "types are not recursive: use `Seq[T]` or `Set[T]` for data that grows",
  ],
  automaton: ["the automaton `#` is a component of itself", "use a family of components, `P[i: Loc]: Process(i)`"],
  signature: ["the types of the function `#` depend on the function itself", "use a constant for the bound"],
};

function reportCycle(reporter: Reporter, members: readonly Dependent[]): void {
  const culprit = members.findLast(({ kind }) => kind !== "body");
  if (culprit === undefined) return;
  const [message, advice] = CYCLES[culprit.kind as keyof typeof CYCLES];
  const others = new Set(members.map(({ name }) => `\`${name.text}\``).reverse());
  others.delete(`\`${culprit.name.text}\``);
  const help = others.size === 0 ? advice : `the cycle goes through ${[...others].slice(0, 10).join(", ")}`;
  reporter.error("cyclic-definition", message.replace("#", culprit.name.text), culprit.name.span, help);
}

/** Tarjan's search for strongly connected components, which the limit on chains keeps shallow. */
export function checkDependencies(all: Iterable<Dependent>, reporter: Reporter): void {
  const open: Dependent[] = [];
  const positions = new Map<Dependent, number>();
  const heights = new Map<Dependent, number>();
  let tooLong: Dependent | undefined;
  const visit = (node: Dependent, depth: number): number => {
    const position = open.push(node) - 1;
    positions.set(node, position);
    let low = position;
    for (const next of node.uses) {
      if (depth > limits.dependencies) tooLong ??= node;
      else if (!heights.has(next)) low = Math.min(low, positions.get(next) ?? visit(next, depth + 1));
    }
    if (low < position) return low;
    const members = open.splice(position).reverse();
    const below = members
      .flatMap(({ uses }) => [...uses])
      .reduce((most, next) => Math.max(most, heights.get(next) ?? 0), 0);
    const height = below + members.filter(({ kind }) => kind !== "signature").length;
    for (const member of members) heights.set(member, height);
    if (height > limits.dependencies) tooLong ??= node;
    if (members.length > 1 || node.uses.has(node)) reportCycle(reporter, members);
    return position;
  };
  for (const node of all) if (!positions.has(node)) visit(node, 1);
  if (tooLong === undefined) return;
  const message = `\`${tooLong.name.text}\` is in a chain of more than ${limits.dependencies} declarations, each using the next`;
  reporter.error("too-deep", message, tooLong.name.span);
}

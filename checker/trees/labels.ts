// The labels of an execution tree's edges: the tasks of the system, and a detector label for each location.

export type Bit = 0 | 1;

export type Label = {
  /** `Proc(1)`, `Env(1,0)`, `Chan(1,2)` or `FD(1)`. */
  readonly name: string;
  /** Where its actions occur. A channel's occur at the receiver. */
  readonly location: number;
  /** From 0: Proc, Env, Chan, FD, each by its indices. */
  readonly order: number;
} & (
  | { readonly kind: "Proc" | "FD" }
  | { readonly kind: "Env"; readonly value: Bit }
  | { readonly kind: "Chan"; readonly sender: number }
);

const known = new Map<number, readonly Label[]>();

/** All labels for n locations, in order. Equal labels are one object. */
export function labelsFor(n: number): readonly Label[] {
  const found = known.get(n);
  if (found !== undefined) return found;
  const locations = Array.from({ length: n }, (_, at) => at + 1);
  const labels: Label[] = [];
  for (const location of locations) {
    labels.push({ kind: "Proc", name: `Proc(${location})`, location, order: labels.length });
  }
  for (const location of locations) {
    for (const value of [0, 1] as const) {
      labels.push({ kind: "Env", name: `Env(${location},${value})`, location, value, order: labels.length });
    }
  }
  for (const sender of locations) {
    for (const location of locations.filter((other) => other !== sender)) {
      labels.push({ kind: "Chan", name: `Chan(${sender},${location})`, location, sender, order: labels.length });
    }
  }
  for (const location of locations) {
    labels.push({ kind: "FD", name: `FD(${location})`, location, order: labels.length });
  }
  known.set(n, labels);
  return labels;
}

// Runs actions on the compiled system itself, apart from the tables of steps that trees are built from.

import { type Algorithm, type State, type System, successors } from "ioacheck";
import type { ExecutionTree, TreeNode } from "ioacheck/theory";
import { once } from "../cases/memo.js";

/** A state of the system. Equal states are one object. */
export class Point {
  private targets: Map<number, Point> | undefined;
  private enabled: Set<number> | undefined;

  constructor(
    private readonly runs: Runs,
    private readonly state: State,
  ) {}

  /** Each enabled action, crashes and detector outputs included, with the state that it leads to. */
  get steps(): ReadonlyMap<number, Point> {
    this.targets ??= new Map(
      successors(this.runs.system, this.state).map(({ action, state }) => [action, this.runs.point(state)]),
    );
    return this.targets;
  }

  /** The enabled tasks. */
  get tasks(): ReadonlySet<number> {
    this.enabled ??= new Set([...this.steps.keys()].flatMap((action) => this.runs.system.tasksOf(action)));
    return this.enabled;
  }

  /** An input outside the system's signature leaves the state as it is. */
  after(action: number): Point | undefined {
    return this.steps.get(action) ?? (this.runs.system.kind(action) === undefined ? this : undefined);
  }
}

class Runs {
  readonly start: Point;
  private readonly points = new Map<string, Point>();
  private readonly configurations: Point[] = [];
  private readonly crashes: number[] = [];

  constructor(readonly system: System) {
    const [state] = system.initial();
    this.start = this.point(state);
  }

  point(state: State): Point {
    const key = state.join();
    const point = this.points.get(key) ?? new Point(this, state.slice());
    this.points.set(key, point);
    return point;
  }

  of(tree: ExecutionTree, configuration: number): Point {
    this.configurations[configuration] ??= this.point(tree.configurations.state(configuration));
    return this.configurations[configuration];
  }

  /** Undefined if some action is not enabled in its turn. */
  perform(actions: readonly number[], from = this.start): Point | undefined {
    let point: Point | undefined = from;
    for (const action of actions) point = point?.after(action);
    return point;
  }

  crash(location: number): number {
    this.crashes[location] ??= this.system.actions.id({ name: "crash", args: [location] });
    return this.crashes[location];
  }

  isExternal(action: number): boolean {
    return this.system.kind(action) !== "internal";
  }
}

export const runsOf = once(({ system }: Algorithm) => new Runs(system));

/** Whether exe(N) starts in the start state, takes only steps of the system, and ends in N's configuration. */
export function isExecution(tree: ExecutionTree, node: TreeNode): boolean {
  const runs = runsOf(tree.algorithm);
  const { actions, configurations } = tree.exe(node);
  const points = configurations.map((configuration) => runs.of(tree, configuration));
  return (
    points[0] === runs.start &&
    actions.every((action, at) => points[at].after(action) === points[at + 1]) &&
    configurations.at(-1) === node.configuration
  );
}

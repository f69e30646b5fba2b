import type { Diagnostic } from "../../diagnostic.js";
import { type State, Steps } from "../../steps.js";
import type { ActionKind, Actions, ComponentInfo, Participant } from "../../system.js";
import type { Automaton } from "../../types/typed.js";
import type { Value } from "../../value.js";
import type { Scope } from "../code/scope.js";
import type { Compiler } from "../code/terms.js";
import { compileEach, statically } from "../failures.js";
import { Coverage } from "./coverage.js";
import { Hierarchy, type Node } from "./hierarchy.js";
import { Instance } from "./instance.js";
import { Product } from "./product.js";
import { type CompiledTask, compileTasks } from "./tasks.js";
import { Wiring } from "./wiring.js";

const NO_TASKS: readonly number[] = [];

/** An automaton, primitive or composite, as transition functions. */
export class Model {
  readonly width: number;
  readonly root: Node;
  readonly instances: readonly Instance[];
  readonly wiring: Wiring;
  /** Null for a primitive, whose slots hold its variables. */
  readonly product: Product | null;
  readonly components: readonly ComponentInfo[];
  readonly tasks: readonly CompiledTask[];
  readonly flags: Uint8Array;
  private readonly coverage: Coverage;
  private readonly engine: Instance | Product;
  private readonly tasksByAction: (readonly number[])[] = [];
  private readonly scratch = new Steps();
  private open: readonly number[] | undefined;

  /** `key` is unique in the spec, and the same on every thread. */
  constructor(
    compiler: Compiler,
    readonly actions: Actions,
    key: string,
    automaton: Automaton,
    scope: Scope,
  ) {
    const { leaves, root } = new Hierarchy(compiler.terms(), automaton, scope);
    const composite = automaton.kind === "composite";
    this.root = root;
    this.coverage = new Coverage(leaves.map((leaf) => leaf.automaton));
    this.flags = this.coverage.flags;
    // A component's steps are memoised, so unrolling them would cost more than it saves.
    const unrolled = composite ? Number.POSITIVE_INFINITY : 1;
    const instances = compileEach(leaves, (leaf) => new Instance(compiler, actions, this.coverage, leaf, unrolled));
    this.instances = instances;
    this.wiring = new Wiring(compiler, actions, instances);
    this.product = composite ? new Product(key, compiler.encodings.heap, instances, this.wiring) : null;
    this.engine = this.product ?? instances[0];
    this.width = composite ? leaves.length : instances[0].width;
    this.components = leaves.map(({ name, indices, automaton: primitive }) => ({
      name,
      indices,
      automaton: primitive.name,
    }));
    this.tasks = compileEach(instances, (instance, k) => compileTasks(instance, k, this.wiring)).flat();
  }

  initial(): Iterable<State> {
    return this.engine.initial();
  }

  steps(state: State, out: Steps): void {
    const open = this.open ?? this.openInputs();
    this.engine.controlled(state, out);
    for (let k = 0; k < open.length; k++) this.engine.react(state, open[k], out);
  }

  controlled(state: State, out: Steps): void {
    this.engine.controlled(state, out);
  }

  react(state: State, action: number, out: Steps): void {
    if (this.kind(action) === "input") this.engine.react(state, action, out);
  }

  /** Throws an InputError if they cannot be listed. */
  openInputs(): readonly number[] {
    this.open ??= statically(() => this.wiring.openInputs().actions);
    return this.open;
  }

  kind(action: number): ActionKind | undefined {
    return this.wiring.route(action).kind;
  }

  tasksOf(action: number): readonly number[] {
    if (action < 0) return NO_TASKS;
    if (this.tasksByAction[action] === undefined) {
      this.tasksByAction[action] = statically(() => {
        const { owner } = this.wiring.route(action);
        return this.tasks.flatMap((task, k) => (task.component === owner && task.has(action) ? [k] : []));
      });
    }
    return this.tasksByAction[action];
  }

  quiescent(state: State): boolean {
    const { scratch } = this;
    scratch.length = 0;
    this.engine.controlled(state, scratch);
    for (let at = 0; at < scratch.length; at += 2 + 2 * scratch.data[at + 1]) {
      if (this.tasksOf(scratch.data[at]).length > 0) return false;
    }
    return true;
  }

  participants(state: State, action: number): readonly Participant[] {
    const { owner, listeners } = this.wiring.route(action);
    return [...(owner === null ? [] : [owner]), ...listeners].map((component) => {
      const instance = this.instances[component];
      const kind = instance.accept(action)?.entry.kind as ActionKind;
      return { component, kind, span: instance.definition(this.local(state, component), action) };
    });
  }

  decode(state: State): readonly (readonly [string, Value])[] {
    return this.instances.flatMap(({ variables, leaf }, component) => {
      const local = this.local(state, component);
      const prefix = this.product === null ? "" : `${leaf.name}.`;
      return variables.map(
        ({ variable, spread, slot }) =>
          [prefix + variable.name, spread.type.toValue(spread.gather(local, slot))] as const,
      );
    });
  }

  warnings(exploredAll: boolean): readonly Diagnostic[] {
    const open = this.product !== null && this.open !== undefined ? this.wiring.openInputs().warnings : [];
    return [...open, ...this.coverage.warnings(exploredAll)];
  }

  private local(state: State, component: number): State {
    return this.product?.local(component, state[component]) ?? state;
  }
}

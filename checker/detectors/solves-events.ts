import type { Detector, System } from "../../spec/system.js";
import { crash, type Trace } from "./trace.js";

function crashActions({ actions }: System, { n }: Detector): number[] {
  return Array.from({ length: n }, (_, at) => actions.id({ name: "crash", args: [at + 1] }));
}

/** Reads the actions of a system as the events of a detector's trace. */
export class TraceReader {
  /** Whether any output of the detector is an external action of the system. */
  readonly hasOutputs: boolean;
  private readonly events = new Map<number, number>();
  private readonly outputName: string | undefined;

  constructor(
    private readonly system: System,
    detector: Detector,
  ) {
    const { actions } = system;
    for (const [at, action] of crashActions(system, detector).entries()) this.events.set(action, crash(at + 1));
    for (const [at, { action }] of detector.outputs.entries()) if (this.isShown(action)) this.events.set(action, at);
    this.hasOutputs = this.events.size > detector.n;
    this.outputName = detector.outputs.length === 0 ? undefined : actions.get(detector.outputs[0].action).name;
  }

  event(action: number): number | undefined {
    return this.events.get(action);
  }

  /** It has the name of the detector's outputs, but parameters outside their types. */
  isStray(action: number): boolean {
    return !this.events.has(action) && this.system.actions.get(action).name === this.outputName && this.isShown(action);
  }

  trace(actions: readonly number[], loop: number | null): Trace {
    const read = (part: readonly number[]): number[] => part.flatMap((action) => this.event(action) ?? []);
    const from = loop ?? actions.length;
    return { stem: read(actions.slice(0, from)), loop: read(actions.slice(from)) };
  }

  private isShown(action: number): boolean {
    return this.system.kind(action) === "output" || this.system.kind(action) === "input";
  }
}

/** Unless a system owns the crashes, any location may crash at any time, even one whose crash it does not hear of. */
export function withCrashes(system: System, detector: Detector): System {
  const crashes = crashActions(system, detector);
  const ownsCrashes = crashes.some((action) => system.kind(action) === "output" || system.kind(action) === "internal");
  const unheard = ownsCrashes ? [] : crashes.filter((action) => system.kind(action) === undefined);
  if (unheard.length === 0) return system;
  const changes: Partial<System> = {
    steps(state, out) {
      system.steps(state, out);
      for (const action of unheard) out.add(action, state, state);
    },
    react(state, action, out) {
      if (unheard.includes(action)) out.add(action, state, state);
      else system.react(state, action, out);
    },
    kind: (action) => (unheard.includes(action) ? "input" : system.kind(action)),
    parseAction: (text) =>
      unheard.find((action) => system.actions.text(action) === text.replace(/\s/g, "")) ?? system.parseAction(text),
    tasksOf: (action) => (unheard.includes(action) ? [] : system.tasksOf(action)),
    participants: (state, action) => (unheard.includes(action) ? [] : system.participants(state, action)),
  };
  return new Proxy(system, {
    get(_, key: keyof System) {
      const member = changes[key] ?? system[key];
      return typeof member === "function" ? member.bind(system) : member;
    },
  });
}

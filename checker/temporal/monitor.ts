import type { Space, State } from "../../spec/steps.js";
import { exploreGraph, type Graph } from "../search/graph.js";
import type { Look } from "./driver.js";
import type { Path } from "./explored.js";

/** A deterministic observer of a system's steps. Its own state is in slots 1 and up; slot 0 is the system's. */
export interface Monitor {
  readonly activity: string;
  readonly slots: number;
  /** Fills in the monitor's slots, which are 0, for a start state. False rejects that state. */
  start(state: State): boolean;
  /** Updates the monitor's slots for an edge; slot 0 already has its target. False rejects the edge. */
  step(state: State, edge: number): boolean;
  /** Asked after each level. */
  isDone?(soFar: Graph): boolean;
}

export interface Monitored {
  /** Its actions are the edges of the system's graph. */
  readonly product: Graph;
  /** A shortest path whose end the monitor rejects, and the state of the product before its last step. */
  readonly rejected: { readonly path: Path; readonly before: State } | null;
}

/** Explores a system's graph together with a monitor, until that rejects something. */
export function exploreMonitored(look: Look, monitor: Monitor): Monitored {
  const { graph } = look;
  const width = 1 + monitor.slots;
  const next = new Int32Array(width);
  let rejection: { readonly before: State; readonly edge?: number } | undefined;
  const space: Space = {
    width,
    *initial() {
      for (let at = 0; at < graph.starts.length && rejection === undefined; at++) {
        const state = new Int32Array(width);
        state[0] = graph.starts[at];
        if (monitor.start(state)) yield state;
        else rejection = { before: state };
      }
    },
    steps(state, out) {
      if (state[0] >= graph.expanded) return;
      const end = graph.edgeStart[state[0] + 1];
      for (let edge = graph.edgeStart[state[0]]; edge < end && rejection === undefined; edge++) {
        if (graph.edgeTarget[edge] < 0) continue;
        next.set(state);
        next[0] = graph.edgeTarget[edge];
        if (monitor.step(next, edge)) out.add(edge, state, next);
        else rejection = { before: state.slice(), edge };
      }
    },
  };
  const product = exploreGraph(space, {
    limits: look.budget.limits,
    onProgress: (counts) => look.report(monitor.activity, counts),
    onLevel: (soFar) => rejection !== undefined || monitor.isDone?.(soFar) === true,
  });
  if (product.error !== null) throw product.error.cause;
  if (rejection === undefined) return { product, rejected: null };
  const { before, edge } = rejection;
  if (edge === undefined) return { product, rejected: { path: { start: before[0], edges: [] }, before } };
  const { start, edges } = pathBelow(product, product.find(before));
  return { product, rejected: { path: { start, edges: [...edges, edge] }, before } };
}

/** A shortest path of the system to a state of the product. */
export function pathBelow(product: Graph, id: number): Path {
  const { states, actions } = product.pathTo(id);
  return { start: product.state(states[0])[0], edges: actions };
}

// The paper's objects as parts of a counterexample.

import type { Detector, Exhibit } from "ioacheck";
import {
  drawObservation,
  type ExecutionTree,
  edgeName,
  formatEvent,
  formatObservation,
  isBottom,
  locationOf,
  type Observation,
  pathTo,
  type Trace,
  type TreeNode,
  witness,
} from "ioacheck/theory";

/** `changed` lists the places, counted through stem and loop, that set it apart from the other trace of a pair. */
export function traceExhibit(
  label: string,
  trace: Trace,
  detector: Detector,
  changed: readonly number[] = [],
): Exhibit {
  const events = [...trace.stem, ...trace.loop].map((event, at) => ({
    text: formatEvent(event, detector),
    location: locationOf(detector, event),
    changed: changed.includes(at) || undefined,
  }));
  return { kind: "trace", label, events, loop: trace.loop.length === 0 ? null : trace.stem.length };
}

export function observationExhibit(label: string, observation: Observation, detector: Detector): Exhibit {
  const text = formatObservation(observation, detector);
  return { kind: "observation", label, text, vertices: drawObservation(observation, detector) };
}

export interface PathOptions {
  readonly valences?: boolean;
  /** The depth from which a branch repeats. */
  readonly loop?: number;
}

/** The path from the root to a node. */
export function pathExhibit(label: string, tree: ExecutionTree, node: TreeNode, options: PathOptions = {}): Exhibit {
  const { system, detector } = tree.algorithm;
  const edges = pathTo(node).map((edge) => ({
    name: edgeName(edge),
    action: isBottom(edge) ? null : system.actions.text(edge.action),
    valence: options.valences ? tree.valence(edge) : undefined,
  }));
  return { kind: "path", label, tree: formatObservation(tree.observation, detector), edges, loop: options.loop };
}

/** The execution that a node stands for, replayed on the system. */
export function executionExhibit(summary: string, tree: ExecutionTree, node: TreeNode): Exhibit {
  return { kind: "execution", label: "execution", ...witness(tree.algorithm.system, tree.exe(node).actions, summary) };
}

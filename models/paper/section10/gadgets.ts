// Section 10.6: forks, hooks and their critical locations.

import { claim, type Finding } from "ioacheck";
import { type Child, criticalLocation, type ExecutionTree, edgeName, type Gadget, isBottom } from "ioacheck/theory";
import { infiniteTrees, type TreeCase } from "../cases/trees.js";
import { actionLocation, gadgets, showGadget } from "./common.js";

const printed = ({ tree }: TreeCase): Gadget[] => gadgets.printed(tree);
const repaired = ({ tree }: TreeCase): Gadget[] => gadgets.repaired(tree);
const isFork = ({ kind }: Gadget): boolean => kind === "fork";
const isHook = ({ kind }: Gadget): boolean => kind === "hook";

/** The two edges out of the base. */
function outOfBase({ l, r, last }: Gadget): [Child, Child] {
  return [l, r ?? last];
}

function locations(tree: ExecutionTree, gadget: Gadget): (number | null)[] {
  return outOfBase(gadget).map((edge) => actionLocation(tree, edge));
}

function atOneLocation(gadget: Gadget, { tree }: TreeCase): boolean {
  const [one, other] = locations(tree, gadget);
  return one === other;
}

/** The printed critical location is that of both actions out of the base, so it can be read as either's. */
export function bothAreLive(gadget: Gadget, { tree }: TreeCase): boolean {
  return locations(tree, gadget).every((location) => location !== null && tree.isLive(location));
}

export function criticalIsLive(gadget: Gadget, { tree }: TreeCase): boolean {
  return tree.isLive(criticalLocation(gadget));
}

export function showLocations(gadget: Gadget, { tree }: TreeCase): Finding {
  const [one, other] = outOfBase(gadget).map((edge) => {
    const location = actionLocation(tree, edge);
    if (location === null) return `${edgeName(edge)} is bottom`;
    return `${edgeName(edge)} acts at the ${tree.isLive(location) ? "live" : "faulty"} location ${location}`;
  });
  return showGadget(`In this ${gadget.kind}, ${one}, and ${other}.`, tree, gadget);
}

const overGadgets = { over: infiniteTrees, cases: printed, show: showLocations };

export default [
  claim("10.17", {
    statement: "The label of a fork is an FD label.",
    ...overGadgets,
    hypothesis: isFork,
    conclusion: (fork) => outOfBase(fork).every(({ label }) => label.kind === "FD"),
  }),
  claim("10.18", {
    statement: "Neither edge of a fork is bottom.",
    ...overGadgets,
    hypothesis: isFork,
    conclusion: (fork) => !outOfBase(fork).some(isBottom),
  }),
  claim("10.19", {
    statement: "The two actions of a fork occur at one location.",
    ...overGadgets,
    hypothesis: isFork,
    conclusion: atOneLocation,
  }),
  claim("10.20", {
    statement: "The two children of a fork are similar modulo its critical location.",
    erratum: "Similar nodes have one vertex tag, and the two children of a fork never do.",
    ...overGadgets,
    hypothesis: isFork,
    conclusion: (fork, { tree }) => tree.similarModulo(fork.l, fork.last, criticalLocation(fork)),
    show: (fork, { tree }) => {
      const summary = `The children by ${edgeName(fork.l)} and ${edgeName(fork.last)} are not similar modulo ${criticalLocation(fork)}.`;
      return showGadget(summary, tree, fork);
    },
    repaired: {
      statement: "The same, but for the vertex tags: only the critical process can tell the two configurations apart.",
      conclusion: (fork, { tree }) =>
        tree.configurations.similarModulo(fork.l.configuration, fork.last.configuration, criticalLocation(fork)),
    },
  }),
  claim("10.21", {
    statement: "The critical location of a fork is live.",
    ...overGadgets,
    hypothesis: isFork,
    conclusion: criticalIsLive,
  }),
  claim("10.22", {
    statement: "Neither of a hook's two edges out of its base is bottom.",
    ...overGadgets,
    hypothesis: isHook,
    conclusion: (hook) => !outOfBase(hook).some(isBottom),
  }),
  claim("10.23", {
    statement: "A hook's two actions out of its base occur at one location.",
    erratum: "The proof commutes the two steps, but a detector output moves the vertex tag that all locations share.",
    ...overGadgets,
    hypothesis: isHook,
    conclusion: atOneLocation,
    repaired: {
      statement: "If a hook's l is not an FD label, its two actions out of its base occur at one location.",
      hypothesis: (gadget) => isHook(gadget) && gadget.l.label.kind !== "FD",
    },
  }),
  claim("10.24", {
    statement: "The critical location of a hook, that of its two actions out of its base, is live.",
    erratum: "The two actions can occur at different locations, and either of them can be faulty.",
    ...overGadgets,
    hypothesis: isHook,
    conclusion: bothAreLive,
    repaired: {
      statement:
        "The location of r is live, in a hook whose two l-edges carry one vertex if both are detector outputs.",
      cases: repaired,
      conclusion: criticalIsLive,
    },
  }),
];

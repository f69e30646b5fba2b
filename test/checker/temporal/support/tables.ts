// Automata as tables of edges, so that thousands can be generated and checked without the compiler.

import fc from "fast-check";
import { EvaluationError } from "../../../../spec/diagnostic.js";
import { formatAction } from "../../../../spec/value.js";

export const span = { source: { name: "table", text: "" }, start: 0, end: 0 };

/**
 * A table has `starts`, `edges` of {from, action, to}, `tasks` of {strong, actions} and perhaps `kinds` by action and
 * a list of `cut` states. Actions are indices into `alphabet`.
 */
export function tableSystem(name, { starts, edges, tasks = [], kinds, cut = [] }, alphabet) {
  const kind = (action) => (kinds === undefined ? "output" : kinds[action]);
  const stepsOf = (wanted) => (state, out) => {
    for (const { from, action, to } of edges) {
      if (from === state[0] && wanted(action)) out.add(action, state, Int32Array.of(to));
    }
  };
  return {
    name,
    width: 1,
    components: [],
    actions: {
      id: (action) => alphabet.findIndex((each) => formatAction(each) === formatAction(action)),
      get: (id) => alphabet[id],
      text: (id) => formatAction(alphabet[id]),
    },
    tasks: tasks.map(({ strong }, at) => ({ name: `task ${at}`, strong, component: 0 })),
    constraint: cut.length === 0 ? null : { text: "c", holds: (state) => !cut.includes(state[0]) },
    initial: () => starts.map((state) => Int32Array.of(state)),
    steps: stepsOf(() => true),
    controlled: stepsOf((action) => kind(action) !== "input"),
    react: (state, action, out) => stepsOf((each) => each === action)(state, out),
    kind,
    tasksOf: (action) => [...tasks.keys()].filter((task) => tasks[task].actions.includes(action)),
    participants: () => [],
    decode: (state) => [["s", state[0]]],
  };
}

export const letters = (count) => Array.from({ length: count }, (_, at) => ({ name: `a${at}`, args: [] }));

export function arbitraryTable(states, actions, edges) {
  const state = fc.nat(states - 1);
  const task = fc.record({ strong: fc.boolean(), actions: fc.subarray([...Array(actions).keys()], { minLength: 1 }) });
  return fc.record({
    starts: fc.constantFrom([0], [0], [0, 1]),
    edges: fc.uniqueArray(fc.record({ from: state, action: fc.nat(actions - 1), to: state }), {
      minLength: 2,
      maxLength: edges,
      selector: (edge) => JSON.stringify(edge),
    }),
    tasks: fc.array(task, { maxLength: 3 }),
  });
}

/** `value` gives true, false or "fails" for a state's number and an action. */
export function tableAtom(text, readsState, readsAction, value) {
  const holds = (state, action) => {
    const result = value(state[0], action);
    if (result === "fails") throw new EvaluationError(text, span);
    return result;
  };
  const explain = () => ({ conjunct: text, span, bindings: [] });
  return { kind: "atom", text, span, bindings: [], premise: null, readsState, readsAction, value, holds, explain };
}

/** A shown execution in the table's terms. Throws if the table does not have it. */
export function tableRun(table, alphabet, { states, steps, loop }) {
  const numbers = states.map((valuation) => valuation[0][1]);
  const edges = steps.map(({ action }, at) => {
    const id = alphabet.findIndex((each) => formatAction(each) === formatAction(action));
    const edge = table.edges.find((e) => e.from === numbers[at] && e.action === id && e.to === numbers[at + 1]);
    if (edge === undefined) throw new Error(`step ${at + 1} is not real`);
    return edge;
  });
  if (!table.starts.includes(numbers[0])) throw new Error("the start is not real");
  if (loop !== null && numbers[loop] !== numbers.at(-1)) throw new Error("the loop is not closed");
  return { states: numbers, edges, loop };
}

/** Every finite execution of at most so many steps, in which only the last state may be cut. */
export function* prefixes(table, steps) {
  const pending = table.starts.map((start) => ({ states: [start], edges: [], loop: null }));
  for (const run of pending) {
    yield run;
    const last = run.states.at(-1);
    if (run.edges.length === steps || table.cut?.includes(last)) continue;
    for (const edge of table.edges) {
      if (edge.from === last)
        pending.push({ states: [...run.states, edge.to], edges: [...run.edges, edge], loop: null });
    }
  }
}

export function isFair({ edges: all, tasks = [] }, { states, edges, loop }) {
  return tasks.every(({ strong, actions }) => {
    const enabled = (state) => all.some(({ from, action }) => from === state && actions.includes(action));
    if (edges.slice(loop).some(({ action }) => actions.includes(action))) return true;
    return strong ? !states.slice(loop).some(enabled) : !states.slice(loop).every(enabled);
  });
}

/** Every fair lasso and quiescent execution of at most so many steps. */
export function* fairRuns(table, steps) {
  for (const { states, edges } of prefixes(table, steps)) {
    if (table.cut?.includes(states.at(-1))) continue;
    for (const [loop, state] of states.entries()) {
      if (state === states.at(-1) && isFair(table, { states, edges, loop })) yield { states, edges, loop };
    }
  }
}

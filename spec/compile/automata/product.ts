// The steps of a composite. A slot numbers one component's local state, and local steps are memoised, so a global
// step is a few look-ups.

import { inputError } from "../../diagnostic.js";
import { type State, Steps } from "../../steps.js";
import { count, MOST_VALUES } from "../limits.js";
import { combinations } from "../values/encoding.js";
import type { Heap } from "../values/heap.js";
import { grown, type Table } from "../values/table.js";
import type { Instance } from "./instance.js";
import type { Wiring } from "./wiring.js";

/** In words. Beyond these the caches stop growing, and steps are computed again. */
const MOST_MOVES = 1 << 23;
const MOST_ROWS = 1 << 23;

/** In `moves`: the record with no moves, and where the others start. */
const IDLE = 1;
const FIRST_RECORD = 2;

/** In `rows`: the input has several outcomes. */
const SEVERAL = -1;

export class Product {
  /** Each component's local states. */
  readonly locals: readonly Table[];
  /** By component and local state: where its record starts in `moves`, or 0. */
  private readonly records: Int32Array[];
  /** Records of `words`, then `action, next local state, where its listeners start in links` for each move. */
  private moves: Int32Array = new Int32Array(1024);
  private movesUsed = FIRST_RECORD;
  /** By action: where its listeners start in `links`. */
  private readonly linked: number[] = [];
  /** Records of `words`, then `component, where its row starts, the row's mask` for each listener. */
  private links: Int32Array = new Int32Array(256);
  private linksUsed = 0;
  /** A row caches one listener's response to one action: `local state + 1, next`, at that state modulo its size. */
  private rows: Int32Array = new Int32Array(1024);
  private rowsUsed = 0;
  private readonly scratch = new Steps();
  private readonly source: State[];
  private readonly target: State[];

  constructor(
    name: string,
    heap: Heap,
    private readonly instances: readonly Instance[],
    private readonly wiring: Wiring,
  ) {
    this.locals = instances.map(({ leaf }) => heap.table(`${name}/${leaf.name}`));
    this.records = instances.map(() => new Int32Array(4));
    this.source = instances.map(({ width }) => new Int32Array(width));
    this.target = this.source.map((state) => state.slice());
    heap.track(this);
  }

  *initial(): Generator<State> {
    const starts = this.instances.map((instance, component) => {
      const ids = new Set<number>();
      for (const state of instance.initial()) {
        if (ids.add(this.locals[component].intern(state)).size <= MOST_VALUES) continue;
        const message = `${instance.leaf.name} has more than ${count(MOST_VALUES)} start states`;
        throw inputError("domain-too-large", message, instance.automaton.span);
      }
      return [...ids];
    });
    for (const slots of combinations(starts)) yield Int32Array.from(slots);
  }

  /** A component's variables, in a buffer that the next call may reuse. */
  local(component: number, id: number): State {
    const state = this.source[component];
    const { data } = this.locals[component];
    for (let k = 0; k < state.length; k++) state[k] = data[id * state.length + k];
    return state;
  }

  controlled(state: State, out: Steps): void {
    const { records } = this;
    for (let component = 0; component < records.length; component++) {
      const id = state[component];
      const known = records[component];
      let at = id < known.length ? known[id] : 0;
      if (at === IDLE) continue;
      if (at === 0) at = this.record(component, id);
      const { moves } = this;
      const end = at + moves[at];
      for (at++; at < end; at += 3) this.step(state, moves[at], component, moves[at + 1], moves[at + 2], out);
    }
  }

  react(state: State, action: number, out: Steps): void {
    this.step(state, action, 0, state[0], this.link(action), out);
  }

  bytes(): number {
    return [this.moves, this.links, this.rows, ...this.records].reduce((sum, array) => sum + array.byteLength, 0);
  }

  private step(state: State, action: number, owner: number, next: number, link: number, out: Steps): void {
    const { links, rows } = this;
    const stop = link + links[link];
    const data = out.reserve(4 + stop - link);
    const start = out.length;
    let end = start + 2;
    if (next !== state[owner]) {
      data[end++] = owner;
      data[end++] = next;
    }
    for (let at = link + 1; at < stop; at += 3) {
      const listener = links[at];
      const id = state[listener];
      const cell = links[at + 1] + ((id & links[at + 2]) << 1);
      const response = rows[cell + 1];
      if (rows[cell] !== id + 1 || response === SEVERAL) {
        this.uncachedStep(state, action, owner, next, link, out);
        return;
      }
      if (response !== id) {
        data[end++] = listener;
        data[end++] = response;
      }
    }
    data[start] = action;
    data[start + 1] = (end - start - 2) >> 1;
    out.length = end;
  }

  private uncachedStep(state: State, action: number, owner: number, next: number, link: number, out: Steps): void {
    const { links } = this;
    const listeners: number[] = [];
    const responses: number[][] = [];
    for (let at = link + 1; at < link + links[link]; at += 3) {
      listeners.push(links[at]);
      responses.push(this.responses(at, state[links[at]], action));
    }
    const target = state.slice();
    target[owner] = next;
    const extend = (k: number): void => {
      if (k === listeners.length) out.add(action, state, target);
      for (const response of responses[k] ?? []) {
        target[listeners[k]] = response;
        extend(k + 1);
      }
    };
    extend(0);
  }

  private responses(listenerAt: number, id: number, action: number): number[] {
    const { links, scratch } = this;
    const component = links[listenerAt];
    const cellOf = (): number => links[listenerAt + 1] + ((id & links[listenerAt + 2]) << 1);
    const cached = this.rows[cellOf()];
    if (cached === id + 1 && this.rows[cellOf() + 1] !== SEVERAL) return [this.rows[cellOf() + 1]];
    scratch.length = 0;
    this.instances[component].react(this.local(component, id), action, scratch);
    const responses: number[] = [];
    this.eachOutcome(component, id, (_, response) => responses.push(response));
    if (cached !== 0 && cached !== id + 1) this.widenRow(listenerAt);
    this.rows[cellOf()] = id + 1;
    this.rows[cellOf() + 1] = responses.length === 1 ? responses[0] : SEVERAL;
    return responses;
  }

  /** Numbers the targets of the local steps in `scratch`. */
  private eachOutcome(component: number, id: number, visit: (action: number, next: number) => void): void {
    const { data, length } = this.scratch;
    const target = this.target[component];
    for (let at = 0; at < length; ) {
      const action = data[at];
      const changes = data[at + 1];
      const end = at + 2 + 2 * changes;
      target.set(this.source[component]);
      for (at += 2; at < end; at += 2) target[data[at]] = data[at + 1];
      visit(action, changes === 0 ? id : this.locals[component].intern(target));
    }
  }

  private record(component: number, id: number): number {
    const { scratch } = this;
    scratch.length = 0;
    this.instances[component].controlled(this.local(component, id), scratch);
    if (this.movesUsed > MOST_MOVES) {
      for (const known of this.records) known.fill(0);
      this.movesUsed = FIRST_RECORD;
    }
    const start = scratch.length === 0 ? IDLE : this.movesUsed;
    if (start !== IDLE) {
      let end = start + 1;
      if (end + 2 * scratch.length > this.moves.length) this.moves = grown(this.moves, end + 2 * scratch.length);
      this.eachOutcome(component, id, (action, next) => {
        this.moves[end++] = action;
        this.moves[end++] = next;
        this.moves[end++] = this.link(action);
      });
      this.moves[start] = end - start;
      this.movesUsed = end;
    }
    if (id >= this.records[component].length) this.records[component] = grown(this.records[component], id + 1);
    this.records[component][id] = start;
    return start;
  }

  private link(action: number): number {
    const known = this.linked[action];
    if (known !== undefined) return known;
    const { listeners } = this.wiring.route(action);
    const start = this.linksUsed;
    const record = [1 + 3 * listeners.length, ...listeners.flatMap((listener) => [listener, this.newRow(2), 1])];
    this.linksUsed += record.length;
    if (this.linksUsed > this.links.length) this.links = grown(this.links, this.linksUsed);
    this.links.set(record, start);
    this.linked[action] = start;
    return start;
  }

  private newRow(cells: number): number {
    const start = this.rowsUsed;
    this.rowsUsed += 2 * cells;
    if (this.rowsUsed > this.rows.length) this.rows = grown(this.rows, this.rowsUsed);
    return start;
  }

  private widenRow(listenerAt: number): void {
    const { links } = this;
    const old = links[listenerAt + 1];
    const cells = links[listenerAt + 2] + 1;
    if (this.rowsUsed + 4 * cells > MOST_ROWS) return;
    const start = this.newRow(2 * cells);
    const { rows } = this;
    for (let from = old; from < old + 2 * cells; from += 2) {
      if (rows[from] === 0) continue;
      const to = start + (((rows[from] - 1) & (2 * cells - 1)) << 1);
      rows[to] = rows[from];
      rows[to + 1] = rows[from + 1];
    }
    links[listenerAt + 1] = start;
    links[listenerAt + 2] = 2 * cells - 1;
  }
}

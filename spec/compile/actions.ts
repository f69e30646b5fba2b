import type { Actions } from "../system.js";
import { type Action, formatAction } from "../value.js";
import type { Encoding } from "./values/encoding.js";
import { Table } from "./values/table.js";

export class ActionTable implements Actions {
  private readonly actions: Action[] = [];
  private readonly ids = new Map<string, number>();

  id(action: Action): number {
    // Text would confuse the empty set with the empty sequence, when two automata give one name different types.
    const key = JSON.stringify([action.name, action.args], (field, value) =>
      field === "fields" ? (value as [string, unknown][]).map(([, part]) => part) : value,
    );
    if (!this.ids.has(key)) this.ids.set(key, this.actions.push(action) - 1);
    return this.ids.get(key) as number;
  }

  get(id: number): Action {
    return this.actions[id];
  }

  text(id: number): string {
    return formatAction(this.actions[id]);
  }
}

const MOST_LISTED = 2 ** 16;

/** Finds the number of an action from the codes of its parameters. */
export class Labeller {
  /** Where the parameters' values are few: the number plus one, at the place that `strides` gives. */
  readonly listed: Int32Array | null;
  readonly strides: readonly number[];
  private readonly seen = new Table("");
  private readonly ids: number[] = [];

  constructor(
    private readonly actions: Actions,
    private readonly name: string,
    private readonly types: readonly Encoding[],
  ) {
    const product = (some: readonly Encoding[]): number => some.reduce((size, type) => size * type.size, 1);
    const few = types.every((type) => type.packed) && product(types) <= MOST_LISTED;
    this.listed = few ? new Int32Array(product(types)) : null;
    this.strides = types.map((_, k) => product(types.slice(0, k)));
  }

  byCodes(codes: readonly number[]): number {
    const at = this.seen.intern(codes);
    this.ids[at] ??= this.actions.id({ name: this.name, args: this.types.map((type, k) => type.toValue(codes[k])) });
    return this.ids[at];
  }

  byPlace(place: number): number {
    const listed = this.listed as Int32Array;
    return listed[place] !== 0 ? listed[place] - 1 : this.list(listed, place);
  }

  private list(listed: Int32Array, place: number): number {
    const id = this.byCodes(this.types.map((type, k) => Math.floor(place / this.strides[k]) % type.size));
    listed[place] = id + 1;
    return id;
  }
}

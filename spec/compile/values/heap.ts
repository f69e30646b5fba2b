/// <reference lib="es2024.sharedmemory" />

import type { SharedValues } from "../../system.js";
import { Memo } from "./memo.js";
import { type Registrar, Table } from "./table.js";

// The log is a lock, its own length, then records: `table, length, items`. A record for table -1 spells the name
// of the next table. Every thread adds entries in the order of the log, and so gives them the same numbers.
const LOCK = 0;
const END = 1;
const HEADER = 2;
const DECLARATION = -1;
const LOG_LIMIT = 2 ** 32;
const FREE = 0;
const HELD = 1;
const ABANDONED = 2;
const SPINS = 2000;
const WAIT_MILLISECONDS = 0.05;
/** A minute or more. Waits are counted, since the clock also runs while the process is suspended. */
const MOST_WAITS = 1_200_000;

/** V8 calls into its runtime for each access through a view that follows its buffer's length, so this one does not. */
function viewOf(buffer: SharedArrayBuffer): Int32Array<SharedArrayBuffer> {
  return new Int32Array(buffer, 0, buffer.byteLength / 4);
}

function acquire(log: Int32Array): void {
  for (let spins = 0; ; spins++) {
    const lock = Atomics.compareExchange(log, LOCK, FREE, HELD);
    if (lock === FREE) return;
    if (lock === ABANDONED) throw new RangeError("Value table allocation failed: a thread ended holding the lock");
    // V8 ends a thread whose heap is full without running its `finally`.
    if (spins > MOST_WAITS) Atomics.compareExchange(log, LOCK, HELD, ABANDONED);
    else if (spins > SPINS) Atomics.wait(log, LOCK, HELD, WAIT_MILLISECONDS);
  }
}

export function charCodes(text: string): number[] {
  return Array.from({ length: text.length }, (_, at) => text.charCodeAt(at));
}

export function fromCharCodes(codes: Iterable<number>): string {
  return Array.from(codes, (code) => String.fromCharCode(code)).join("");
}

/** The tables of one Spec on one thread. */
export class Heap implements SharedValues, Registrar {
  private readonly tables = new Map<string, Table>();
  private readonly caches: { bytes(): number }[] = [];
  private readonly declared: Table[] = [];
  private readonly numbers = new Map<Table, number>();
  private log: Int32Array<SharedArrayBuffer> | null = null;
  private read = HEADER;
  private items = new Int32Array(32);

  constructor(from?: SharedArrayBuffer | Uint8Array) {
    if (from instanceof Uint8Array) {
      const saved = new Int32Array(new Uint8Array(from).buffer);
      this.replay(saved, saved[END]);
    } else if (from !== undefined) {
      this.log = viewOf(from);
      this.sync();
    }
  }

  table(name: string): Table {
    let table = this.tables.get(name);
    if (table === undefined) {
      table = new Table(name);
      if (this.log !== null) table.registrar = this;
      this.tables.set(name, table);
    }
    return table;
  }

  /** Counts a cache towards `bytes`. */
  track<Cache extends { bytes(): number }>(cache: Cache): Cache {
    this.caches.push(cache);
    return cache;
  }

  memo(): Memo {
    return this.track(new Memo());
  }

  bytes(): number {
    return [...this.tables.values(), ...this.caches].reduce((sum, part) => sum + part.bytes(), 0);
  }

  count(): number {
    return [...this.tables.values()].reduce((sum, table) => sum + table.count, 0);
  }

  save(): Uint8Array {
    this.sync();
    return new Uint8Array(this.serialise().buffer);
  }

  share(): SharedArrayBuffer {
    if (this.log !== null) return this.log.buffer;
    const saved = this.serialise();
    this.log = viewOf(new SharedArrayBuffer(saved.byteLength, { maxByteLength: LOG_LIMIT }));
    this.log.set(saved);
    this.read = saved.length;
    this.declared.length = 0;
    this.numbers.clear();
    for (const table of this.tables.values()) {
      this.declare(table);
      table.registrar = this;
    }
    return this.log.buffer;
  }

  sync(): void {
    if (this.log === null) return;
    const end = Atomics.load(this.log, END);
    if (end > this.log.length) this.log = viewOf(this.log.buffer);
    this.replay(this.log, end);
  }

  register(table: Table, items: ArrayLike<number>, length: number): number {
    const log = this.log as Int32Array<SharedArrayBuffer>;
    // Most of the catching up needs no lock.
    this.sync();
    acquire(log);
    try {
      this.sync();
      const id = table.find(items, length);
      if (id >= 0) return id;
      // Once the entry is in the log, this thread must not fail to add it.
      table.reserve(length);
      if (!this.numbers.has(table)) {
        this.append(DECLARATION, charCodes(table.name), table.name.length);
        this.declare(table);
      }
      this.append(this.numbers.get(table) as number, items, length);
    } finally {
      Atomics.store(log, LOCK, FREE);
    }
    return table.add(items, length);
  }

  private append(table: number, items: ArrayLike<number>, length: number): void {
    let log = this.log as Int32Array<SharedArrayBuffer>;
    const at = this.read;
    const end = at + 2 + length;
    if (4 * end > LOG_LIMIT) throw new RangeError("Value table allocation failed");
    if (end > log.length) {
      if (4 * end > log.buffer.byteLength) log.buffer.grow(Math.min(LOG_LIMIT, 8 * end));
      log = this.log = viewOf(log.buffer);
    }
    log[at] = table;
    log[at + 1] = length;
    for (let k = 0; k < length; k++) log[at + 2 + k] = items[k];
    this.read = end;
    Atomics.store(log, END, end);
  }

  private declare(table: Table): void {
    this.numbers.set(table, this.declared.push(table) - 1);
  }

  private replay(log: Int32Array, end: number): void {
    while (this.read < end) {
      const table = log[this.read];
      const from = this.read + 2;
      const length = log[this.read + 1];
      const to = from + length;
      if (length > this.items.length) this.items = new Int32Array(2 * length);
      const { items } = this;
      for (let k = 0; k < length; k++) items[k] = log[from + k];
      if (table === DECLARATION) this.declare(this.table(fromCharCodes(items.subarray(0, length))));
      else this.declared[table].add(items, length);
      this.read = to;
    }
  }

  private serialise(): Int32Array {
    const tables = [...this.tables.values()];
    const words = tables.reduce((sum, t) => sum + 2 + t.name.length + 2 * t.count + t.start[t.count], HEADER);
    const log = new Int32Array(words);
    let at = HEADER;
    const write = (table: number, items: ArrayLike<number>): void => {
      log[at] = table;
      log[at + 1] = items.length;
      log.set(items, at + 2);
      at += 2 + items.length;
    };
    tables.forEach(({ name, count, data, start }, number) => {
      write(DECLARATION, charCodes(name));
      for (let id = 0; id < count; id++) write(number, data.subarray(start[id], start[id + 1]));
    });
    log[END] = at;
    return log;
  }
}

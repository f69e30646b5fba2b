import { CompiledSpec } from "./compile/spec.js";
import { Heap } from "./compile/values/heap.js";
import type { Snapshot, Spec } from "./system.js";
import { loadProgram, restoreProgram } from "./types/index.js";

export { watchGrowth } from "./compile/values/growth.js";

export interface LoadOptions {
  /** Terms for constants, as -D gives them. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Stands in for the file's contents. */
  readonly text?: string;
}

/** Throws an InputError with all that is wrong. */
export function loadSpec(path: string, options: LoadOptions = {}): Spec {
  return new CompiledSpec(loadProgram(path, options), new Heap());
}

/** Loads the same spec again without reading a file. `heap` is from `SharedValues.share` or `SharedValues.save`. */
export function restoreSpec(snapshot: Snapshot, heap?: SharedArrayBuffer | Uint8Array): Spec {
  return new CompiledSpec(restoreProgram(snapshot), new Heap(heap));
}

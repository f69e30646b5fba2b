import type { Snapshot, Spec } from "./system.js";

export interface LoadOptions {
  /** Terms for constants, as -D gives them. */
  readonly defines?: Readonly<Record<string, string>>;
  /** Stands in for the file's contents. */
  readonly text?: string;
}

/** Throws an InputError with all that is wrong. */
export declare function loadSpec(path: string, options?: LoadOptions): Spec;

/** Loads the same spec again without reading a file. `heap` is from `SharedValues.share` or `SharedValues.save`. */
export declare function restoreSpec(snapshot: Snapshot, heap?: SharedArrayBuffer | Uint8Array): Spec;

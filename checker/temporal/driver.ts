import type { Assertion } from "../../spec/system.js";
import type { Limits, Progress } from "../search/limits.js";

export type AssertionOf<Kind extends Assertion["kind"]> = Assertion & { readonly kind: Kind };

export interface GraphCheckOptions {
  readonly limits?: Limits;
  readonly onProgress?: (progress: Progress) => void;
}

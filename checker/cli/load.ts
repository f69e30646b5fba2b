import { loadSpec } from "../../spec/index.js";
import type { Spec } from "../../spec/system.js";
import type { Context } from "./command.js";
import type { CommonOptions } from "./options.js";

/** Loads a spec with the constants of -D, and shows its warnings. */
export function openSpec(file: string, options: CommonOptions, context: Context): Spec {
  const spec = loadSpec(file, { defines: options.define });
  context.warn(spec.warnings);
  return spec;
}

// What a hint for a whole asks of its parts.

import { CollectionEncoding, MapEncoding } from "../values/collections.js";
import type { Encoding } from "../values/encoding.js";
import { ArrayEncoding, TupleEncoding } from "../values/products.js";
import { SumEncoding } from "../values/sums.js";
import type { Hint } from "./scope.js";

function about(hint: Hint | undefined, type: Encoding | null | undefined): Hint | undefined {
  return hint && type ? { type, blame: hint.blame } : undefined;
}

/** For an operand of which not everything reaches the result. */
export function softened(hint: Hint | undefined): Hint | undefined {
  return hint && { type: hint.type };
}

export function elementHint(hint: Hint | undefined): Hint | undefined {
  const type = hint?.type;
  const holds = type instanceof CollectionEncoding || type instanceof ArrayEncoding || type instanceof MapEncoding;
  return about(hint, holds ? type.element : null);
}

export function keyHint(hint: Hint | undefined): Hint | undefined {
  const type = hint?.type;
  return about(hint, type instanceof ArrayEncoding || type instanceof MapEncoding ? type.index : null);
}

export function fieldHint(hint: Hint | undefined, index: number): Hint | undefined {
  return about(hint, hint?.type instanceof TupleEncoding ? hint.type.parts[index] : null);
}

export function payloadHint(hint: Hint | undefined, index: number): Hint | undefined {
  return about(hint, hint?.type instanceof SumEncoding ? hint.type.payloads[index] : null);
}

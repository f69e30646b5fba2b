import type { Rejection } from "../../trees/rejection.js";
import { counterexample, excerpt } from "./execution.js";
import { page } from "./page.js";

export function rejectionPage(algorithm: string, { witness, span }: Rejection): string {
  return page(`${algorithm} is rejected`, [span && excerpt(span, true), counterexample(witness)]);
}

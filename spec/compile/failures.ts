// How failures reach the user while a spec is being compiled.

import { type Diagnostic, EvaluationError, InputError, inputError } from "../diagnostic.js";
import { Reporter } from "../syntax/reporter.js";

export function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}

/** Runs what does not depend on a state, where a failure is the spec's fault and has no execution. */
export function statically<Result>(body: () => Result): Result {
  try {
    return body();
  } catch (error) {
    if (isStackOverflow(error)) {
      throw inputError("too-deep", "the spec's terms and the functions that they call nest too deeply to compile");
    }
    throw error instanceof EvaluationError ? inputError("evaluation", error.message, error.span) : error;
  }
}

/** Like `map`, but goes on after an InputError, and throws them all together: one for each place in the text. */
export function compileEach<Item, Made>(items: readonly Item[], compile: (item: Item, index: number) => Made): Made[] {
  const made: Made[] = [];
  const errors: Diagnostic[] = [];
  for (const [index, item] of items.entries()) {
    try {
      made.push(statically(() => compile(item, index)));
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      errors.push(...error.diagnostics.filter(({ span }) => !errors.some((known) => span && known.span === span)));
    }
  }
  if (made.length === items.length) return made;
  const reporter = new Reporter();
  for (const error of errors) reporter.add(error);
  throw new InputError(reporter.diagnostics());
}

/** For what is worth having only if it compiles. */
export function unlessRefused<Result>(body: () => Result): Result | undefined {
  try {
    return body();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return undefined;
  }
}

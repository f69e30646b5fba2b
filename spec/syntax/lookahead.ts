import { type ILookaheadStrategy, LLkLookaheadStrategy } from "chevrotain";

type Builder = "buildLookaheadForAlternation" | "buildLookaheadForOptional";
type Options<Method extends Builder> = Parameters<ILookaheadStrategy[Method]>[0];
type Decision<Method extends Builder> = ReturnType<ILookaheadStrategy[Method]>;

function lazily<Args extends unknown[], Result>(build: () => (...args: Args) => Result): (...args: Args) => Result {
  let built: ((...args: Args) => Result) | undefined;
  return function (this: unknown, ...args) {
    built ??= build();
    return built.apply(this, args);
  };
}

/** Works out each of the grammar's decisions when it is first met, since a small spec meets few and should start fast. */
export class LazyLookahead extends LLkLookaheadStrategy {
  override buildLookaheadForAlternation(
    options: Options<"buildLookaheadForAlternation">,
  ): Decision<"buildLookaheadForAlternation"> {
    return lazily(() => super.buildLookaheadForAlternation(options));
  }

  override buildLookaheadForOptional(
    options: Options<"buildLookaheadForOptional">,
  ): Decision<"buildLookaheadForOptional"> {
    return lazily(() => super.buildLookaheadForOptional(options));
  }
}

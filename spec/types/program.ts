// From files to a checked Program.

import { inputError, type Source } from "../diagnostic.js";
import type { Expression } from "../syntax/ast.js";
import { nearest } from "../syntax/nearest.js";
import { parseTerm } from "../syntax/parse.js";
import { Reporter } from "../syntax/reporter.js";
import { checkAssertions } from "./assertions.js";
import { Checker } from "./checker.js";
import { listNames, type Observer } from "./context.js";
import { checkAlgorithm, type StandardParts } from "./detectors.js";
import { check, infer } from "./drafts.js";
import { type Files, Loader, type Module } from "./modules.js";
import { type Declared, type NameEntry, type NameSpace, Names, place } from "./names.js";
import { parameterTypes } from "./patterns.js";
import { fileScope } from "./scope.js";
import type { Automaton, Program, Snapshot } from "./typed.js";

type Named = "automaton" | "detector" | "algorithm";

/** An algorithm needs these files whether or not the spec imports them. */
function loadStandardParts(loader: Loader): (Module | null)[] {
  for (const { source, syntax } of loader.modules.values()) {
    const algorithm = syntax.declarations.find(({ kind }) => kind === "algorithm");
    if (algorithm)
      return ["std/system", "std/consensus"].map((path) => loader.import(source.name, path, algorithm.span));
  }
  return [];
}

function standardParts(checker: Checker, [system, consensus]: readonly (Module | null)[]): StandardParts | null {
  const find = (module: Module | null | undefined, name: string): Automaton | null => {
    const [declared] = module ? checker.names.automaton.lookup(module, name) : [];
    return declared ? checker.automaton(declared) : null;
  };
  const [channel, environment] = [find(system, "Channel"), find(consensus, "Environment")];
  return channel && environment && { channel, environment };
}

/** For a name that comes from the command line, and so has no position. */
function lookUp<Entry extends NameEntry>(space: NameSpace<Entry>, module: Module, kind: Named, name: string): Entry {
  const found = space.lookup(module, name.normalize());
  if (found.length === 1) return found[0];
  if (found.length > 1) {
    const help = `it is declared at ${found.map((entry) => place(entry.name.span)).join(" and ")}`;
    throw inputError("ambiguous-name", `\`${name}\` comes from more than one import`, undefined, help);
  }
  const names = space
    .visible(module)
    .map((entry) => entry.name.text)
    .reverse();
  const near = nearest(name, names);
  const help = near ? `did you mean \`${near}\`?` : names.length > 0 ? `it has ${listNames(names)}` : undefined;
  throw inputError(`unknown-${kind}`, `${module.source.name} has no ${kind} \`${name}\``, undefined, help);
}

/** Checks one more piece of text against a finished program. */
function checkText<T>(checker: Checker, source: Source, run: (syntax: Expression) => T): T {
  checker.reporter = new Reporter();
  const syntax = parseTerm(source, checker.reporter);
  const result = syntax && run(syntax);
  checker.reporter.throwIfFailed();
  return result as T;
}

/** The program is of use only if `reporter` has no errors afterwards. Throws an InputError if `name` is unreadable. */
export function checkProgram(
  files: Files,
  name: string,
  defines: Snapshot["defines"],
  reporter: Reporter,
  observer?: Observer,
): Program {
  const loader = new Loader(files, reporter);
  const entry = loader.load(name);
  const implicit = loadStandardParts(loader);
  const modules = [...loader.modules.values()];
  const names = new Names(modules, reporter);
  const checker = new Checker(names, entry, defines, reporter, observer);
  const constants = checker.checkAll();
  const standard = standardParts(checker, implicit);
  const algorithms = new Map(
    names.algorithm.all.map((declared) => [declared, checkAlgorithm(checker, declared, standard)]),
  );
  const claims = modules.map((module) => checkAssertions(checker, module));

  const automaton = (declared: Declared<"automaton">) => checker.automaton(declared);
  const detector = (declared: Declared<"detector">) => checker.detector(declared);
  const algorithm = (declared: Declared<"algorithm">) => algorithms.get(declared) ?? null;
  const own = <Entry extends NameEntry, T>(space: NameSpace<Entry>, get: (declared: Entry) => T | null): T[] =>
    space.all.filter(({ module }) => module === entry).flatMap((declared) => get(declared) ?? []);
  const finder =
    <Entry extends NameEntry, T>(space: NameSpace<Entry>, kind: Named, get: (declared: Entry) => T | null) =>
    (wanted: string): T =>
      get(lookUp(space, entry, kind, wanted)) as T;

  return {
    snapshot: {
      entry: name,
      files: modules.map(({ source }) => [source.name, source.text]),
      imports: loader.links,
      defines,
    },
    warnings: reporter.diagnostics(),
    constants,
    constraints: claims.flatMap(({ constraints }) => constraints),
    own: {
      automata: own(names.automaton, automaton),
      detectors: own(names.detector, detector),
      algorithms: own(names.algorithm, algorithm),
      assertions: claims[modules.indexOf(entry)].assertions,
    },
    automaton: finder(names.automaton, "automaton", automaton),
    detector: finder(names.detector, "detector", detector),
    algorithm: finder(names.algorithm, "algorithm", algorithm),
    term: (source, { automaton: subject, expected }) =>
      checkText(checker, source, (syntax) => {
        const scope = { ...fileScope(entry), subject };
        return expected ? check(checker, syntax, expected, scope) : infer(checker, syntax, scope);
      }),
    action: (source, subject) =>
      checkText(checker, source, (syntax) => {
        const { span } = syntax;
        if (syntax.kind !== "name" && syntax.kind !== "call") {
          throw inputError("syntax", "expected an action", span, "write its name and values, as in `send(0, 1, 2)`");
        }
        const [action, args] = syntax.kind === "call" ? [syntax.callee, syntax.args] : [syntax, []];
        const owner = { name: subject.name, actions: checker.actions.get(subject) ?? new Map() };
        const types = parameterTypes(checker, { action, args, span }, owner, fileScope(entry));
        return { name: action.text, args: args.map((arg, k) => check(checker, arg, types[k], fileScope(entry))) };
      }),
  };
}

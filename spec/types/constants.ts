// Constants are shared by name among all files. This decides which type and which value are in force.

import { spanText } from "../diagnostic.js";
import type { Expression } from "../syntax/ast.js";
import { nearest } from "../syntax/nearest.js";
import { parseTerm } from "../syntax/parse.js";
import { resolveType } from "./annotations.js";
import { type Context, listNames } from "./context.js";
import { check, failedTerm } from "./drafts.js";
import type { Module } from "./modules.js";
import { type Declared, place } from "./names.js";
import { compatible, FAILED, formatType, widen } from "./relations.js";
import { fileScope } from "./scope.js";
import { inferWhole } from "./terms.js";
import type { Snapshot, Term, Type } from "./typed.js";

interface Default {
  readonly module: Module;
  readonly value: Expression;
}

export class SharedConstant {
  /** Imports first. */
  readonly declarations: Declared<"const">[] = [];
  /** From -D, and null if that did not parse. */
  override: Expression | null | undefined;

  constructor(private readonly entry: Module) {}

  private get defaults(): Default[] {
    return this.declarations.flatMap(({ module, syntax: { value } }) => (value ? [{ module, value }] : []));
  }

  /** A file that the spec does not import, but an algorithm needs, yields to all others. */
  private yields({ module }: Default, other: Default): boolean {
    const imported = (each: Module): boolean => each === this.entry || this.entry.reaches.has(each);
    return other.module.reaches.has(module) || (!imported(module) && imported(other.module));
  }

  type(context: Context): Type {
    let agreed: { type: Type; syntax: Expression } | undefined;
    for (const { name, module, syntax } of this.declarations) {
      if (syntax.type === null) continue;
      const type = resolveType(context, syntax.type, fileScope(module));
      if (agreed && !compatible(type, agreed.type)) {
        const message = `the constant \`${name.text}\` has the type ${formatType(agreed.type)} at ${place(agreed.syntax.span)}`;
        context.reporter.error(
          "constant-conflict",
          message,
          syntax.type.span,
          "constants are shared among files: use that type, or another name",
        );
      } else agreed = { type, syntax: syntax.type };
    }
    if (agreed) return agreed.type;
    const first = this.defaults[0] ?? (this.override && { module: this.entry, value: this.override });
    return first
      ? widen(inferWhole(context, first.value, fileScope(first.module), "give the constant a type").type)
      : FAILED;
  }

  /** `unused` checks a default that is not in force. */
  value(context: Context, type: Type, unused: (check: () => void) => void): Term {
    const { defaults, override, entry } = this;
    const { name } = this.declarations[0];
    const [winner, ...rivals] = defaults.filter((each) => !defaults.some((other) => this.yields(each, other)));
    const chosen = override === undefined ? winner : override && { module: entry, value: override };
    for (const { module, value } of defaults) {
      if (value !== chosen?.value) unused(() => check(context, value, type, fileScope(module)));
    }
    if (chosen === undefined) {
      const help = `give it a default with \`:=\`, or pass -D ${name.text}=VALUE`;
      context.reporter.error("constant-unset", `the constant \`${name.text}\` has no value`, name.span, help);
    }
    const rival =
      override === undefined && rivals.find(({ value }) => spanText(value.span) !== spanText(winner.value.span));
    if (rival) {
      const message = `the constant \`${name.text}\` has another default at ${place(winner.value.span)}`;
      context.reporter.error(
        "constant-conflict",
        message,
        rival.value.span,
        `settle it in ${entry.source.name}: \`const ${name.text} := ...\``,
      );
    }
    return chosen ? check(context, chosen.value, type, fileScope(chosen.module)) : failedTerm(name.span);
  }
}

export function gatherConstants(
  context: Context,
  entry: Module,
  defines: Snapshot["defines"],
): Map<string, SharedConstant> {
  const constants = new Map<string, SharedConstant>();
  for (const declared of context.names.value.all) {
    if (declared.kind !== "const") continue;
    const constant = constants.get(declared.name.text) ?? new SharedConstant(entry);
    constants.set(declared.name.text, constant);
    constant.declarations.push(declared);
  }
  for (const [name, text] of defines) {
    const constant = constants.get(name.normalize());
    if (constant) constant.override = parseTerm({ name: `-D ${name}`, text }, context.reporter);
    else if (!entry.incomplete && ![entry, ...entry.reaches].some(({ syntax }) => syntax.unparsed.has(name))) {
      const near = nearest(name, constants.keys());
      const known =
        constants.size === 0 ? "it declares no constants" : `its constants are ${listNames([...constants.keys()])}`;
      context.reporter.error(
        "unknown-constant",
        `-D ${name}: the spec has no constant \`${name}\``,
        undefined,
        near ? `did you mean \`${near}\`?` : known,
      );
    }
  }
  return constants;
}

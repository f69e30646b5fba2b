// Who takes part in each action, and which inputs nothing outputs.

import { type Diagnostic, InputError, inputError } from "../../diagnostic.js";
import type { ActionKind, Actions } from "../../system.js";
import { formatAction, type Value } from "../../value.js";
import { constantOf, constantValue } from "../code/conversions.js";
import { type Expr, literal } from "../code/emitter.js";
import type { Compiler } from "../code/terms.js";
import { compileEach } from "../failures.js";
import { MOST_INSTANCES } from "../limits.js";
import { combinations, type Encoding } from "../values/encoding.js";
import type { Leaf } from "./hierarchy.js";
import type { Instance } from "./instance.js";
import { compileMatcher, type Family } from "./patterns.js";
import { representatives } from "./representatives.js";
import type { Entry } from "./signature.js";

/** How many actions of an entry are tried for clashes beforehand. The rest are tested when they first occur. */
const PROBES = 256;

interface Member {
  readonly component: number;
  readonly entry: Entry;
}

export interface Route {
  /** The component that controls the action, if one does. */
  readonly owner: number | null;
  readonly listeners: readonly number[];
  readonly kind: ActionKind | undefined;
}

function probes({ parameters }: Entry): Value[][] {
  if (parameters.some(({ type }) => type.size === 0)) return [];
  let room = PROBES;
  const lists = parameters.toReversed().map(({ type, fixed }) => {
    if (fixed !== null) return [constantValue(fixed)];
    const codes = type.size <= room ? type.codes() : [type.sample()];
    room /= codes.length;
    return codes.map((code) => type.toValue(code));
  });
  return [...combinations(lists.toReversed())];
}

export class Wiring {
  private readonly members = new Map<string, Member[]>();
  private readonly routes: Route[] = [];
  private readonly hiders = new Map<object, (action: number) => boolean>();
  private open: { actions: number[]; warnings: Diagnostic[] } | undefined;

  /** Throws an InputError if the components are not compatible. */
  constructor(
    private readonly compiler: Compiler,
    private readonly actions: Actions,
    private readonly instances: readonly Instance[],
  ) {
    instances.forEach(({ entries }, component) => {
      for (const entry of entries) {
        if (!this.members.has(entry.name)) this.members.set(entry.name, []);
        this.members.get(entry.name)?.push({ component, entry });
      }
    });
    const clashes = new Map<object | undefined, Diagnostic>();
    for (const [name, members] of this.members) {
      if (members.length === 1) continue;
      for (const { entry } of members.filter((member) => member.entry.kind !== "input")) {
        for (const args of probes(entry)) {
          const clash = entry.accept(args) && this.clash(name, args, this.accepting(name, args));
          if (clash && !clashes.has(clash.span)) clashes.set(clash.span, clash);
        }
      }
    }
    if (clashes.size > 0) throw new InputError([...clashes.values()]);
  }

  /** The actions of one name, with types wide enough for every entry. */
  family(name: string): Family {
    const { encodings } = this.compiler;
    const types: Encoding[] = [];
    for (const { entry } of this.members.get(name) ?? []) {
      entry.parameters.forEach(({ type }, k) => {
        types[k] = encodings.join(types[k] ?? type, type, entry.span);
      });
    }
    return { actions: this.actions, name, types };
  }

  has(name: string): boolean {
    return this.members.has(name);
  }

  route(action: number): Route {
    this.routes[action] ??= this.findRoute(action);
    return this.routes[action];
  }

  /** Throws an InputError if they are too many to list. */
  openInputs(): { readonly actions: readonly number[]; readonly warnings: readonly Diagnostic[] } {
    if (this.open !== undefined) return this.open;
    const actions = new Set<number>();
    const warnings: Diagnostic[] = [];
    compileEach([...this.members], ([name, members]) => {
      const outputs = members.map(({ entry }) => entry).filter(({ kind }) => kind === "output");
      const inputs = members.map(({ entry }) => entry).filter(({ kind }) => kind === "input");
      const open = inputs.flatMap((entry) => this.uncovered(entry, outputs).map((args) => ({ entry, args })));
      for (const { args } of open) actions.add(this.actions.id({ name, args }));
      if (open.length === 0) return;
      const message = `nothing outputs ${formatAction({ name, args: open[0].args })}, so it may occur at any time`;
      warnings.push({ severity: "warning", code: "open-input", message, span: open[0].entry.span });
    });
    this.open = { actions: [...actions], warnings };
    return this.open;
  }

  private uncovered(input: Entry, outputs: readonly Entry[]): Value[][] {
    const { parameters, name, span } = input;
    if (parameters.some(({ type }) => type.size === 0)) return [];
    const isOpen = (args: readonly Value[]): boolean => !outputs.some((output) => output.accept(args));
    const { encodings } = this.compiler;
    const [samples, among] = [new Map<number, Expr>(), new Map<number, Expr>()];
    parameters.forEach(({ type, fixed }, k) => {
      const covers = ({ parameters: own }: Entry): boolean => encodings.join(own[k].type, type, span) === own[k].type;
      if (fixed !== null || !outputs.every(covers)) return;
      const paths = outputs.flatMap((output) => output.reads(k));
      // One value stands for all, of a parameter that no output is particular about.
      if (paths.length === 0) samples.set(k, constantOf(type.sample(), type));
      else if (type.size > MOST_INSTANCES) {
        const codes = representatives(type, [...paths, ...input.reads(k)]);
        const sets = encodings.collection("set", type);
        if (codes !== null) among.set(k, literal(sets.of([...codes]), sets));
      }
    });
    try {
      return input.enumerate(samples, among).some(isOpen) ? input.enumerate().filter(isOpen) : [];
    } catch (error) {
      if (!(error instanceof InputError) || error.diagnostics[0].code !== "domain-too-large") throw error;
      const [message, help] =
        outputs.length === 0
          ? ["nothing outputs", "give its parameters small types, or compose with an automaton that outputs it"]
          : [
              "the outputs may not cover all of",
              "give the input and the output the same types, and let a `where` test only small fields, or the tag",
            ];
      const why = "so it may occur at any time, with more values than can be listed";
      throw inputError("open-input-too-large", `${message} the input \`${name}\`, ${why}`, span, help);
    }
  }

  private accepting(name: string, args: readonly Value[]): Member[] {
    return (this.members.get(name) ?? []).filter(({ entry }) => entry.accept(args) !== null);
  }

  private clash(name: string, args: readonly Value[], members: readonly Member[]): Diagnostic | null {
    const owner = members.find(({ entry }) => entry.kind !== "input");
    if (owner === undefined) return null;
    const who = ({ component }: Member): string => this.instances[component].leaf.name;
    const action = formatAction({ name, args });
    const lines = ({ component }: Member): Leaf["lines"] => this.instances[component].leaf.lines;
    const error = (code: string, message: string, other: Member, help?: string): Diagnostic => {
      // The fault is in the composite that brings the two together, not in either's signature.
      const parting = lines(other).find(({ name: place }, k) => place !== lines(owner)[k]?.name);
      return { severity: "error", code, message, span: parting?.span ?? other.entry.span, help };
    };
    const renameOne = "use `renaming` on one of the components, or add a parameter that tells them apart";
    for (const other of members) {
      if (other.component === owner.component) {
        if (other.entry.kind === owner.entry.kind) continue;
        return error(
          "two-kinds",
          `${action} is both ${owner.entry.kind} and ${other.entry.kind} in ${who(owner)}`,
          other,
        );
      }
      if (owner.entry.kind === "output" && other.entry.kind === "output") {
        return error("two-owners", `${who(owner)} and ${who(other)} both output ${action}`, other, renameOne);
      }
      const [inner, outer] = other.entry.kind === "internal" ? [other, owner] : [owner, other];
      if (inner.entry.kind === "internal" || this.hiddenFrom(inner, outer, { name, args })) {
        const message = `${action} is internal to ${who(inner)}, but is also in the signature of ${who(outer)}`;
        return error("internal-shared", message, other, renameOne);
      }
    }
    return null;
  }

  /** Whether a composite around the owner hides the action. With `other`, only one that leaves that outside counts. */
  private hiddenFrom(owner: Member, other: Member | null, action: { name: string; args: readonly Value[] }): boolean {
    const shared = other === null ? [] : this.instances[other.component].leaf.hidings;
    return this.instances[owner.component].leaf.hidings.some((hiding) => {
      if (hiding.name !== action.name || shared.includes(hiding)) return false;
      if (!this.hiders.has(hiding)) {
        this.hiders.set(hiding, compileMatcher(this.compiler, hiding.pattern, this.family(hiding.name), hiding.scope));
      }
      return this.hiders.get(hiding)?.(this.actions.id(action));
    });
  }

  private findRoute(id: number): Route {
    const action = this.actions.get(id);
    const members = this.accepting(action.name, action.args);
    const clash = this.clash(action.name, action.args, members);
    if (clash !== null) throw new InputError([clash]);
    const owner = members.find(({ entry }) => entry.kind !== "input");
    const listeners = [
      ...new Set(members.filter(({ entry }) => entry.kind === "input").map(({ component }) => component)),
    ];
    if (owner === undefined) return { owner: null, listeners, kind: members[0]?.entry.kind };
    return {
      owner: owner.component,
      listeners,
      kind: this.hiddenFrom(owner, null, action) ? "internal" : owner.entry.kind,
    };
  }
}

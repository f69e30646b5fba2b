import { getNodeValue, type Node, type ParseError, parseTree, printParseErrorCode, visit } from "jsonc-parser";
import { type InputError, inputError, type Source, type Span } from "../../spec/diagnostic.js";
import type { System } from "../../spec/system.js";
import { ActionReader } from "./actions.js";
import { canonical, NotItf } from "./canonical.js";
import { TRACE_VERSION } from "./itf.js";
import type { Entry, Script } from "./script.js";

const DEEPEST_NESTING = 500;
const LENIENT = { allowTrailingComma: true };
const TYPE_NAMES = { object: "an object", array: "a list", string: "a string", number: "a number" } as const;

/** A file in the Informal Trace Format. */
export class TraceFile {
  /** As the trace was made with, if it says. */
  readonly automaton: string | undefined;
  readonly defines: Readonly<Record<string, string>>;
  private readonly root: Node;

  constructor(private readonly source: Source) {
    this.root = this.expect(this.parse(), "object", "a trace");
    const origin = this.field(this.field(this.root, "#meta", "object"), "ioacheck", "object");
    const version = this.field(origin, "version", "number");
    if (origin !== undefined && version?.value !== TRACE_VERSION) {
      throw this.error(version ?? origin, `this ioacheck reads traces of version ${TRACE_VERSION} alone`);
    }
    this.automaton = this.field(origin, "automaton", "string")?.value;
    const defines = [...this.fields(this.field(origin, "defines", "object"))];
    this.defines = Object.fromEntries(defines.map(([name, term]) => [name, this.expect(term, "string", name).value]));
  }

  /** A trace may leave out some variables, and may leave out its actions. */
  script(system: System): Script {
    const [someState] = system.initial();
    const variables = new Set(system.decode(someState).map(([name]) => name));
    const list = this.field(this.root, "states", "array");
    if (!list?.children?.length) throw this.error(list ?? this.root, "a trace needs `states`, a list of at least one");
    const required = (this.field(this.root, "vars", "array")?.children ?? []).map(
      (name): string => this.expect(name, "string", "a variable's name").value,
    );
    const reader = new ActionReader(system);
    const [start, ...steps] = list.children.map((state, index): Entry => {
      const values = this.values(this.expect(state, "object", "a state"), system.name, variables);
      const missing = required.find((name) => !values.has(name));
      if (missing !== undefined) throw this.error(state, `state ${index} has no value for \`${missing}\``);
      const action = index === 0 ? undefined : this.field(this.field(state, "#meta", "object"), "action", "string");
      if (action === undefined) return { span: this.span(state), values };
      const span = this.span(action, 1);
      return { span, values, action: reader.read(action.value, span) };
    });
    reader.finish();
    const loop = this.field(this.root, "loop", "number");
    if (loop !== undefined && !(loop.value in list.children)) {
      throw this.error(loop, `\`loop\` must be the index of a state, from 0 to ${steps.length}`);
    }
    return { kind: "trace", start, steps, loop: loop === undefined ? null : Math.abs(loop.value) };
  }

  private values(state: Node, automaton: string, variables: ReadonlySet<string>): Map<string, string> {
    const values = new Map<string, string>();
    for (const [name, node] of this.fields(state)) {
      if (name === "#meta") continue;
      if (!variables.has(name)) {
        const help = "was the trace made from another automaton, or with other constants?";
        throw this.error(node.parent ?? node, `${automaton} has no variable \`${name}\``, help);
      }
      try {
        values.set(name, canonical(getNodeValue(node)));
      } catch (error) {
        throw error instanceof NotItf ? this.error(node, error.message) : error;
      }
    }
    return values;
  }

  private parse(): Node {
    let depth = 0;
    const open = (offset: number): void => {
      if (++depth > DEEPEST_NESTING)
        throw this.error({ offset, length: 1 }, `a trace may nest ${DEEPEST_NESTING} deep at most`);
    };
    const close = (): void => void depth--;
    const onError = (code: ParseError["error"], offset: number, length: number): void => {
      const problem = printParseErrorCode(code).replace(/\B[A-Z]/g, " $&");
      throw this.error({ offset, length }, `the trace is not valid JSON: ${problem.toLowerCase()}`);
    };
    // A first pass stops at the first fault, and before the parser could run out of stack.
    visit(
      this.source.text,
      { onObjectBegin: open, onArrayBegin: open, onObjectEnd: close, onArrayEnd: close, onError },
      LENIENT,
    );
    return parseTree(this.source.text, [], LENIENT) as Node;
  }

  private fields(object: Node | undefined): Map<string, Node> {
    const fields = new Map<string, Node>();
    for (const { children: [key, value] = [] } of object?.children ?? []) {
      if (fields.has(key.value)) throw this.error(key, `\`${key.value}\` is given twice`);
      fields.set(key.value, value);
    }
    return fields;
  }

  private field(object: Node | undefined, name: string, type: keyof typeof TYPE_NAMES): Node | undefined {
    const node = this.fields(object).get(name);
    return node === undefined || node.type === "null" ? undefined : this.expect(node, type, `\`${name}\``);
  }

  private expect(node: Node, type: keyof typeof TYPE_NAMES, what: string): Node {
    if (node.type !== type) throw this.error(node, `${what} must be ${TYPE_NAMES[type]}`);
    return node;
  }

  private span({ offset, length }: Pick<Node, "offset" | "length">, inset = 0): Span {
    return { source: this.source, start: offset + inset, end: offset + length - inset };
  }

  private error(at: Pick<Node, "offset" | "length">, message: string, help?: string): InputError {
    return inputError("bad-trace", message, this.span(at), help);
  }
}

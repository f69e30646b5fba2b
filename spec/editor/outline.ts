// The declarations of a file, as a tree.

import { type DocumentSymbol, type Range, SymbolKind } from "vscode-languageserver";
import { type Span, spanText } from "../diagnostic.js";
import type { Declaration, Name } from "../syntax/ast.js";

export function outline(declarations: readonly Declaration[], range: (span: Span) => Range): DocumentSymbol[] {
  const symbol = (
    name: Name,
    kind: SymbolKind,
    detail: string,
    whole = name.span,
    children: DocumentSymbol[] = [],
  ): DocumentSymbol => ({
    name: name.text,
    kind,
    detail,
    range: range(whole),
    selectionRange: range(name.span),
    children,
  });

  const parts = (declaration: Declaration): DocumentSymbol[] => {
    if (declaration.kind !== "type" && declaration.kind !== "automaton") return [];
    const { body } = declaration;
    switch (body.kind) {
      case "alias":
        return [];
      case "tuple":
        return body.fields.flatMap(({ names }) => names.map((name) => symbol(name, SymbolKind.Field, "field")));
      case "enumeration":
      case "union":
        return body.cases.map(({ name }) => symbol(name, SymbolKind.EnumMember, "case"));
      case "composite":
        return body.components.map(({ name, automaton, span }) =>
          symbol(name, SymbolKind.Module, automaton.text, span),
        );
      case "primitive":
        return [
          ...body.states.flatMap(({ names, type }) =>
            names.map((name) => symbol(name, SymbolKind.Variable, spanText(type.span))),
          ),
          ...body.transitions.map(({ kind, pattern, span }) => symbol(pattern.action, SymbolKind.Event, kind, span)),
        ];
    }
  };

  return declarations.flatMap((declaration) => {
    const { kind, span } = declaration;
    if (kind === "import") return [];
    if (!("automaton" in declaration))
      return [symbol(declaration.name, KINDS[declaration.kind], kind, span, parts(declaration))];
    const { name, automaton } = declaration;
    const title = "term" in declaration ? `${kind} of ${automaton.text}` : spanText(span);
    return [symbol(name ?? { text: title, span: automaton.span }, SymbolKind.Property, name ? title : "", span)];
  });
}

const KINDS = {
  const: SymbolKind.Constant,
  type: SymbolKind.Struct,
  let: SymbolKind.Function,
  automaton: SymbolKind.Class,
  detector: SymbolKind.Interface,
  algorithm: SymbolKind.Object,
};

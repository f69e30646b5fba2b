// One open file, answering in the protocol's terms.

import { pathToFileURL } from "node:url";
import * as lsp from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { type Diagnostic, type Source, type Span, summarise } from "../diagnostic.js";
import type { Declaration, Name } from "../syntax/ast.js";
import { limits } from "../syntax/limits.js";
import { parseFile } from "../syntax/parse.js";
import { Reporter } from "../syntax/reporter.js";
import { Analysis, type OpenFiles } from "./analysis.js";
import { complete } from "./completion.js";
import { outline } from "./outline.js";

const TOP = lsp.Range.create(0, 0, 0, 0);

/** Valid until any open file changes. */
export class OpenDocument {
  private readonly analysis: Analysis;
  private readonly declarations: readonly Declaration[];
  private readonly lines = new Map<Source, TextDocument>();

  constructor(
    private readonly document: TextDocument,
    private readonly path: string,
    private readonly open: OpenFiles,
  ) {
    const text = document.getText();
    this.analysis = new Analysis(path, open);
    this.declarations =
      text.length > limits.fileBytes ? [] : parseFile({ name: path, text }, new Reporter()).declarations;
  }

  private range({ source, start, end }: Span): lsp.Range {
    const lines = this.lines.get(source) ?? TextDocument.create("", "ioa", 0, source.text);
    this.lines.set(source, lines);
    return { start: lines.positionAt(start), end: lines.positionAt(end) };
  }

  private location(span: Span): lsp.Location {
    const uri = this.analysis.isOwn(span) ? this.document.uri : pathToFileURL(this.analysis.pathOf(span.source)).href;
    return { uri, range: this.range(span) };
  }

  private imports(): Name[] {
    return this.declarations.flatMap((declaration) => (declaration.kind === "import" ? [declaration.path] : []));
  }

  /** What is wrong in another file shows at the import that leads there. */
  private convert(found: Diagnostic): lsp.Diagnostic {
    const { code, span, help } = found;
    const severity = found.severity === "error" ? lsp.DiagnosticSeverity.Error : lsp.DiagnosticSeverity.Warning;
    const common = { code, severity, source: "ioacheck" };
    const advised = (message: string): string => (help === undefined ? message : `${message}\nhelp: ${help}`);
    if (span === undefined || this.analysis.isOwn(span)) {
      return { ...common, range: span ? this.range(span) : TOP, message: advised(found.message) };
    }
    const written = this.analysis.importLeadingTo(span.source);
    const at = this.imports().find(({ text }) => text === written);
    const relatedInformation = [{ location: this.location(span), message: found.message }];
    return { ...common, range: at ? this.range(at.span) : TOP, message: advised(summarise(found)), relatedInformation };
  }

  diagnostics(): lsp.Diagnostic[] {
    return this.analysis.diagnostics().map((found) => this.convert(found));
  }

  hover(position: lsp.Position): lsp.Hover | null {
    const found = this.analysis.occurrenceAt(this.document.offsetAt(position));
    if (found === undefined) return null;
    return {
      range: this.range(found.span),
      contents: { kind: "markdown", value: `\`\`\`ioa\n${found.describe()}\n\`\`\`` },
    };
  }

  definition(position: lsp.Position): lsp.Location | null {
    const offset = this.document.offsetAt(position);
    const written = this.imports().find(({ span }) => span.start <= offset && offset <= span.end);
    const file = written && this.analysis.imported(written.text);
    if (file) return { uri: pathToFileURL(file).href, range: TOP };
    const definition = this.analysis.occurrenceAt(offset)?.definition;
    return definition ? this.location(definition) : null;
  }

  completion(position: lsp.Position): lsp.CompletionItem[] {
    const { start, items } = complete(this.path, this.open, this.document.offsetAt(position));
    const range = { start: this.document.positionAt(start), end: position };
    return items.map((item) => ({ ...item, textEdit: { range, newText: item.label } }));
  }

  symbols(): lsp.DocumentSymbol[] {
    return outline(this.declarations, (span) => this.range(span));
  }
}

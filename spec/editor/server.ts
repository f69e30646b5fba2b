// The language server: keeps track of open files, and routes requests to them.

import { resolve } from "node:path";
import { fileURLToPath } from "node:url";
import {
  type Connection,
  type TextDocumentIdentifier,
  TextDocumentSyncKind,
  TextDocuments,
} from "vscode-languageserver";
import { TextDocument } from "vscode-languageserver-textdocument";
import { packageVersion } from "../package.js";
import { OpenDocument } from "./document.js";

/** How long typing must pause before diagnostics are sent. */
const PAUSE_MILLISECONDS = 150;

/** A file that has never been saved is taken to lie in the working folder. */
function pathOf(uri: string): string {
  try {
    return fileURLToPath(uri);
  } catch {
    return resolve(encodeURIComponent(uri));
  }
}

export function serve(connection: Connection): void {
  const documents = new TextDocuments(TextDocument);
  const analysed = new Map<string, OpenDocument>();
  const published = new Map<string, number>();
  let timer: NodeJS.Timeout | undefined;

  const open = ({ uri }: TextDocumentIdentifier): OpenDocument | undefined => {
    const document = documents.get(uri);
    if (document && !analysed.has(uri)) {
      const texts = new Map(documents.all().map((each) => [pathOf(each.uri), each.getText()]));
      analysed.set(uri, new OpenDocument(document, pathOf(uri), texts));
    }
    return analysed.get(uri);
  };

  /** One file at a time, edited ones first, so that requests and further edits get in between. */
  const publishNext = ([document, ...rest]: readonly TextDocument[]): void => {
    if (document === undefined) return;
    const { uri, version } = document;
    try {
      void connection.sendDiagnostics({ uri, version, diagnostics: open(document)?.diagnostics() ?? [] });
      published.set(uri, version);
    } catch (error) {
      connection.console.error(`could not check ${uri}: ${(error as Error).stack}`);
    }
    timer = setTimeout(() => publishNext(rest));
  };

  // Any file may import the one that changed.
  const changed = (): void => {
    analysed.clear();
    clearTimeout(timer);
    const isCurrent = ({ uri, version }: TextDocument): number => Number(published.get(uri) === version);
    timer = setTimeout(
      () => publishNext(documents.all().sort((a, b) => isCurrent(a) - isCurrent(b))),
      PAUSE_MILLISECONDS,
    );
  };

  connection.onInitialize(() => ({
    serverInfo: { name: "ioacheck", version: packageVersion() },
    capabilities: {
      textDocumentSync: { openClose: true, save: true, change: TextDocumentSyncKind.Incremental },
      hoverProvider: true,
      definitionProvider: true,
      documentSymbolProvider: true,
      completionProvider: { triggerCharacters: ["."] },
    },
  }));
  connection.onHover(({ textDocument, position }) => open(textDocument)?.hover(position));
  connection.onDefinition(({ textDocument, position }) => open(textDocument)?.definition(position));
  connection.onCompletion(({ textDocument, position }) => open(textDocument)?.completion(position));
  connection.onDocumentSymbol(({ textDocument }) => open(textDocument)?.symbols());
  connection.onDidChangeWatchedFiles(changed);
  documents.onDidChangeContent(changed);
  documents.onDidSave(changed);
  documents.onDidClose(({ document: { uri } }) => {
    published.delete(uri);
    void connection.sendDiagnostics({ uri, diagnostics: [] });
    changed();
  });
  documents.listen(connection);
  connection.listen();
}

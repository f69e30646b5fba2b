import { type ChildProcessWithoutNullStreams, spawn } from "node:child_process";
import { once } from "node:events";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import {
  createProtocolConnection,
  type ProtocolConnection,
  StreamMessageReader,
  StreamMessageWriter,
} from "vscode-languageserver-protocol/node";
import { TextDocument } from "vscode-languageserver-textdocument";
import { cliPath, scratch } from "../../support/cli.js";

const r = String.raw;

let server: ChildProcessWithoutNullStreams;
let client: ProtocolConnection;
let capabilities: object;
let folder: string;
const listeners = new Map();
const logged = [];
const opened = [];

beforeAll(async () => {
  folder = scratch({ "lib.ioa": "type Colour = enumeration of red, green\n" });
  server = spawn(process.execPath, [cliPath(), "lsp", "--stdio", `--clientProcessId=${process.pid}`]);
  client = createProtocolConnection(new StreamMessageReader(server.stdout), new StreamMessageWriter(server.stdin));
  client.onNotification("textDocument/publishDiagnostics", ({ uri, diagnostics }) => listeners.get(uri)?.(diagnostics));
  client.onNotification("window/logMessage", ({ message }) => logged.push(message));
  client.onClose(() => client.dispose());
  client.listen();
  ({ capabilities } = await client.sendRequest("initialize", { processId: null, rootUri: null, capabilities: {} }));
  await client.sendNotification("initialized", {});
});

afterAll(() => {
  client.dispose();
  server.kill();
});

const uriOf = (name) => pathToFileURL(join(folder, name)).href;
const nextDiagnostics = (uri) => new Promise((resolve) => listeners.set(uri, resolve));
const textOf = (text, range) => TextDocument.create("", "ioa", 0, text).getText(range);

async function close(uri) {
  const cleared = nextDiagnostics(uri);
  await client.sendNotification("textDocument/didClose", { textDocument: { uri } });
  await cleared;
}

/** Opens a text in which ‸ marks the cursor, after closing the others unless told to keep them. */
async function open(marked, { uri = uriOf("main.ioa"), keep = false } = {}) {
  while (!keep && opened.length > 0) await close(opened.pop());
  opened.push(uri);
  const text = marked.replace("‸", "");
  const position = TextDocument.create(uri, "ioa", 1, text).positionAt(marked.indexOf("‸"));
  const diagnostics = nextDiagnostics(uri);
  await client.sendNotification("textDocument/didOpen", { textDocument: { uri, languageId: "ioa", version: 1, text } });
  const ask = (method) => client.sendRequest(`textDocument/${method}`, { textDocument: { uri }, position });
  return { uri, text, position, diagnostics, ask };
}

const SPEC = r`import "std/system"
import "./lib.ioa"
type Packet = tuple of colour: Colour, from: Loc
let twice(k: Nat): Nat = k + k
automaton Lamp(i: Loc)
  signature input crash(const i) output show(p: Packet, const i)
  states lit: Colour := red, seen: Seq[Packet] := {}
  transitions
    input crash(i) eff lit := green
    output show(p, i) pre p.colour = lit /\ len(seen) < twice(n)
automaton Room components L[i: Loc]: Lamp(i); X: Crashes
invariant Calm of Room: \A j: Loc (L[j].lit = red \/ j \in X.down)
`;

function edited(from, to) {
  expect(SPEC).toContain(from);
  return SPEC.replace(from, to);
}
const at = (marked) => edited(marked.replace("‸", ""), marked);

test("announces what it can do", () => {
  expect(Object.keys(capabilities)).toEqual([
    "textDocumentSync",
    "hoverProvider",
    "definitionProvider",
    "documentSymbolProvider",
    "completionProvider",
  ]);
});

describe("diagnostics", () => {
  test("follow the text as it is typed, in UTF-16 columns", async () => {
    const { uri, text, diagnostics } = await open('const total := 1\r\nconst s := ["𝒩", totl]');
    const [found, ...others] = await diagnostics;
    expect(others).toEqual([]);
    expect(found).toMatchObject({
      code: "unknown-name",
      severity: 1,
      message: "unknown name `totl`\nhelp: did you mean `total`?",
    });
    expect(textOf(text, found.range)).toBe("totl");
    const next = nextDiagnostics(uri);
    await client.sendNotification("textDocument/didChange", {
      textDocument: { uri, version: 2 },
      contentChanges: [{ range: found.range, text: "total" }],
    });
    expect(await next).toEqual([]);
  });

  test("of an imported file show at the import, from its unsaved text or from disk", async () => {
    const main = await open(SPEC);
    expect(await main.diagnostics).toEqual([]);
    let next = nextDiagnostics(main.uri);
    const library = await open("type Colour = enumeration of red, green\nconst c := nothing", {
      uri: uriOf("lib.ioa"),
      keep: true,
    });
    const [found] = await next;
    expect(textOf(SPEC, found.range)).toBe('"./lib.ioa"');
    expect(found.relatedInformation[0].location).toMatchObject({
      uri: library.uri,
      range: { start: { line: 1, character: 11 } },
    });
    await close(opened.pop());
    expect(await nextDiagnostics(main.uri)).toEqual([]);

    const later = await open('import "./later.ioa"');
    expect(await later.diagnostics).toMatchObject([{ code: "missing-import" }]);
    writeFileSync(join(folder, "later.ioa"), "");
    next = nextDiagnostics(later.uri);
    await client.sendNotification("workspace/didChangeWatchedFiles", {
      changes: [{ uri: uriOf("later.ioa"), type: 1 }],
    });
    expect(await next).toEqual([]);
  });

  test("include the compiler's", async () => {
    const { diagnostics } = await open(`automaton A signature output beep transitions output beep
      automaton Two components X: A; Y: A
      invariant of Two: true`);
    expect(await diagnostics).toMatchObject([{ severity: 1, message: expect.stringContaining("beep") }]);
  });

  test("arrive even if a constant would take for ever", async () => {
    const { diagnostics } = await open(
      "let f(k, s: Nat): Nat = if k = 0 then s else max(f(k - 1, 2 * s), f(k - 1, 2 * s + 1)) const c := f(50, 0)",
    );
    expect(await diagnostics).toEqual([]);
  });

  test("only warn of a constant that waits for -D, in a file that has never been saved", async () => {
    const { diagnostics } = await open('import "std/locations" const k: Loc', { uri: "untitled:Untitled-1" });
    expect(await diagnostics).toMatchObject([{ code: "constant-unset", severity: 2 }]);
  });
});

test.each([
  ["eff l‸it", "lit: Colour"],
  ["pre ‸p.", "p: Packet"],
  ["p.col‸our", "colour: Colour"],
  ["< twi‸ce", "let twice(k: Nat): Nat"],
  ["twice(n‸)", "const n: Nat"],
  ["le‸n(seen)", "len(s: Seq[T]): Nat"],
  [":= gre‸en", "type Colour = enumeration of red, green"],
  ["Seq[Pac‸ket]", "type Packet = tuple of colour: Colour, from: Loc"],
  ["sh‸ow(p, i)", "output show(Packet, Loc)"],
  ["]: La‸mp", "automaton Lamp(i: Loc)"],
  ["(‸L[j]", "L[i]: Lamp"],
  ["X.do‸wn", "down: Set[Loc]"],
])("hovering over %s shows its type", async (cursor, shown) => {
  const { contents } = await (await open(at(cursor))).ask("hover");
  expect(contents.value).toBe(`\`\`\`ioa\n${shown}\n\`\`\``);
});

test("hovering works beside a broken transition, and shows nothing on a keyword", async () => {
  expect(await (await open(at("= l‸it /\\").replace("lit := green", "lit :="))).ask("hover")).not.toBeNull();
  expect(await (await open(at("transi‸tions"))).ask("hover")).toBeNull();
});

test.each([
  ["L[j].l‸it", "main.ioa", "lit: Colour := red"],
  ["[‸j].lit", "main.ioa", "j: Loc ("],
  ["p.col‸our", "main.ioa", "colour: Colour, from"],
  ["sh‸ow(p, i)", "main.ioa", "show(p: Packet"],
  [":= gre‸en", "lib.ioa", "green"],
  ["X: Cra‸shes", "system.ioa", "Crashes\n"],
  ["twice(‸n)", "locations.ioa", "n: Nat"],
  ['"./l‸ib.ioa"', "lib.ioa", "type Colour"],
])("the definition of %s is in %s", async (cursor, file, starts) => {
  const { uri, range } = await (await open(at(cursor))).ask("definition");
  expect(uri.split("/").at(-1)).toBe(file);
  const text = file === "main.ioa" ? SPEC : readFileSync(fileURLToPath(uri), "utf8");
  expect(textOf(text, { ...range, end: { line: 9999, character: 0 } }).slice(0, starts.length)).toBe(starts);
});

describe("completion", () => {
  const labels = async (text) => (await (await open(text)).ask("completion")).map(({ label }) => label);

  test.each([
    ["p.colour", "p.‸", ["colour", "from"]],
    ["p.colour", "p.co‸lour", ["colour", "from"]],
    ["L[j].lit", "L[j].‸", ["lit", "seen"]],
    [r`L[j].lit = red \/ j \in X.down)`, "X.‸", ["down"]],
    ["input crash(i) eff lit := green", "input ‸", ["crash", "show"]],
    ["k + k", "k % a.‸", []],
  ])("at %s, typed as %s, offers exactly what fits", async (from, to, expected) => {
    expect(await labels(edited(from, to))).toEqual(expected);
  });

  test.each([
    ["lit := green", "‸", ["lit", "seen", "i", "twice", "n", "red", "head", "if"], ["p", "Packet"]],
    ["lit := green", "if se‸", ["seen"], ["p"]],
    ["Seq[Packet]", "‸", ["Packet", "Loc", "Seq"], ["red", "if"]],
    ["X: Crashes", "X: ‸", ["Channel", "Lamp"], ["Loc"]],
    ['"std/system"', '"std/‸"', ["std/system", "std/detectors"], ["if"]],
    ["invariant Calm", "inv‸ Calm", ["invariant"], ["lit"]],
  ])("at %s, typed as %s, offers what is in scope", async (from, to, included, excluded) => {
    const offered = await labels(edited(from, to));
    expect(offered).toEqual(expect.arrayContaining(included));
    expect(offered.filter((label) => excluded.includes(label))).toEqual([]);
  });

  test("replaces what has been typed of the word", async () => {
    const [{ textEdit }] = await (await open(at("p.co‸lour"))).ask("completion");
    expect(textOf(SPEC, textEdit.range)).toBe("co");
  });
});

test("the outline nests variables, transitions and components", async () => {
  const symbols = await (await open(`${SPEC}Room implements Room\nconstraint of Room: true`)).ask("documentSymbol");
  expect(symbols.map(({ name, children }) => [name, ...children.map((child) => child.name)].join(" "))).toEqual([
    "Packet colour from",
    "twice",
    "Lamp lit seen crash show",
    "Room L X",
    "Calm",
    "Room implements Room",
    "constraint of Room",
  ]);
  expect(textOf(SPEC, symbols[1].range)).toBe("let twice(k: Nat): Nat = k + k");
});

test("shuts down with exit code 0, having logged no fault", async () => {
  await client.sendRequest("shutdown");
  const exited = once(server, "exit");
  await client.sendNotification("exit");
  expect([(await exited)[0], logged]).toEqual([0, []]);
});

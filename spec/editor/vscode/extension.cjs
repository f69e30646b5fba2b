// Starts `ioacheck lsp` for .ioa files. VS Code loads this file as it is, with no build step.

const { workspace } = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

/** @type {LanguageClient | undefined} */
let client;

/** @returns {Promise<void>} */
exports.activate = () => {
  const path = workspace.getConfiguration("ioacheck").get("path");
  // On Windows npm installs a .cmd file, which only a shell can start.
  const shell = process.platform === "win32";
  const server = { command: shell ? `"${path}"` : path, args: ["lsp"], options: { shell } };
  client = new LanguageClient("ioacheck", "ioacheck", server, {
    documentSelector: [{ language: "ioa" }],
    synchronize: { fileEvents: workspace.createFileSystemWatcher("**/*.ioa") },
  });
  return client.start();
};

/** @returns {Promise<void> | undefined} */
exports.deactivate = () => client?.stop();

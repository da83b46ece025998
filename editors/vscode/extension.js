// Starts `qzllvm lsp` for the four languages, and again whenever its path is changed.
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;

async function deactivate() {
  if (client?.isRunning()) await client.stop();
  client = undefined;
}

async function restart(context) {
  await deactivate();
  const command = vscode.workspace.getConfiguration("qzllvm").get("path");
  const documentSelector = context.extension.packageJSON.contributes.languages.map(({ id }) => ({ language: id }));
  client = new LanguageClient("qzllvm", "qzllvm", { command, args: ["lsp"] }, { documentSelector });
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot run "${command} lsp". Install qzllvm, or set qzllvm.path.`);
  }
}

function activate(context) {
  context.subscriptions.push(
    vscode.commands.registerCommand("qzllvm.restart", () => restart(context)),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("qzllvm.path") && restart(context)),
  );
  return restart(context);
}

module.exports = { activate, deactivate };

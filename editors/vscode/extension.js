// Starts `udpda lsp` for .unary files, and starts it again when its settings change.

const { execFile } = require("node:child_process");
const path = require("node:path");
const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

let client;
let starting = Promise.resolve();

/** Return the command to run. A relative path starts at the first folder of the workspace. */
function commandOf(settings) {
  const command = settings.get("path");
  const folder = vscode.workspace.workspaceFolders?.[0]?.uri.fsPath;
  return folder && command.includes("/") ? path.resolve(folder, command) : command;
}

/** Return why the server cannot run, or null if it can. With no input, a sound one ends without a word. */
function problemWith(command, args) {
  return new Promise((resolve) => {
    const probe = execFile(command, args, (error, _output, complaint) => {
      const failedToStart = typeof error?.code === "string";
      resolve(failedToStart ? error.message : error?.code === 2 ? complaint.trim().split("\n").pop() : null);
    });
    probe.stdin?.end();
  });
}

async function restart() {
  await deactivate();
  const settings = vscode.workspace.getConfiguration("udpda");
  const command = commandOf(settings);
  const args = ["lsp", `--timeout=${settings.get("timeout")}`, `--memory=${settings.get("memory")}`];
  const problem = await problemWith(command, args);
  if (problem) {
    vscode.window.showErrorMessage(`Cannot start udpda lsp: ${problem}`, "Open settings").then((chosen) => {
      if (chosen) vscode.commands.executeCommand("workbench.action.openSettings", "udpda");
    });
    return;
  }
  const documentSelector = ["file", "untitled"].map((scheme) => ({ scheme, language: "unary" }));
  client = new LanguageClient("udpda", "udpda", { command, args }, { documentSelector });
  await client.start();
}

function activate(context) {
  const restartInTurn = () => (starting = starting.then(restart).catch(console.error));
  context.subscriptions.push(
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("udpda") && restartInTurn()),
  );
  return restartInTurn();
}

async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.dispose();
}

module.exports = { activate, deactivate };

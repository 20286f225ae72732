// Starts the language server, and offers the schedule beside the spec.

import * as vscode from "vscode";
import { LanguageClient } from "vscode-languageclient/node";
import { installed } from "./binary";
import { showSchedule } from "./schedule";

const SHOW_SCHEDULE = "mrac.showSchedule";

// The old side of a diff is a `git:` document. Its tables are not beside it, and it needs no solving.
const DOCUMENTS = [
  { language: "mra", scheme: "file" },
  { language: "mra", scheme: "untitled" },
];

let client: LanguageClient | undefined;
// Restarts take turns, so that two quick changes of a setting leave one server.
let restarting: Promise<void> = Promise.resolve();

export function activate(context: vscode.ExtensionContext): Promise<void> {
  context.subscriptions.push(
    vscode.commands.registerCommand(SHOW_SCHEDULE, showSchedule),
    vscode.workspace.onDidGrantWorkspaceTrust((): void => {
      restarting = restarting.then(restart, restart);
    }),
    vscode.workspace.onDidChangeConfiguration((change: vscode.ConfigurationChangeEvent): void => {
      if (change.affectsConfiguration("mrac")) {
        restarting = restarting.then(restart, restart);
      }
    }),
  );
  restarting = restart();
  return restarting;
}

export async function deactivate(): Promise<void> {
  const running = client;
  client = undefined;
  await running?.dispose();
}

async function restart(): Promise<void> {
  await deactivate();
  const command = await installed();
  if (command) {
    const effort = vscode.workspace.getConfiguration("mrac").get<number>("effort");
    client = new LanguageClient(
      "mrac",
      { command, args: ["lsp"] },
      { documentSelector: DOCUMENTS, initializationOptions: { effort, lensCommand: SHOW_SCHEDULE } },
    );
    await client.start();
  }
}

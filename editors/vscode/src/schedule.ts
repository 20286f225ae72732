// The HTML report in a panel beside the spec.

import { basename, dirname } from "node:path";
import * as vscode from "vscode";
import { installed, run } from "./binary";

const SOLVE = ["solve", "-", "--format", "html", "--time-limit", "10", "--message-format", "short"];

let panel: vscode.WebviewPanel | undefined;

/** The lens gives the file as a string, the editor's button as a URI, and the palette not at all. */
export async function showSchedule(file?: string | vscode.Uri): Promise<void> {
  const document = file
    ? await vscode.workspace.openTextDocument(typeof file === "string" ? vscode.Uri.parse(file) : file)
    : vscode.window.activeTextEditor?.document;
  const command = document && (await installed());
  if (!document || !command) {
    return;
  }
  const name = basename(document.fileName);
  const abort = new AbortController();
  const { output, errors } = await vscode.window.withProgress(
    { location: vscode.ProgressLocation.Notification, title: "Solving", cancellable: true },
    (_progress, token: vscode.CancellationToken): ReturnType<typeof run> => {
      token.onCancellationRequested((): void => abort.abort());
      // The tables of a spec on standard input are looked for in the current folder.
      const cwd = document.uri.scheme === "file" ? dirname(document.fileName) : undefined;
      return run(command, SOLVE, { input: document.getText(), cwd, signal: abort.signal });
    },
  );
  if (abort.signal.aborted) {
    return;
  }
  if (!output) {
    const lines = errors.split("\n");
    const first = lines.find((line: string): boolean => line.includes("error")) ?? lines[0];
    void vscode.window.showErrorMessage(`There is no schedule to show. ${first.replace("<stdin>:", "Line ")}`);
    return;
  }
  if (!panel) {
    panel = vscode.window.createWebviewPanel(
      "mrac.schedule",
      "",
      { viewColumn: vscode.ViewColumn.Beside },
      { enableScripts: true },
    );
    panel.onDidDispose((): void => (panel = undefined));
  }
  panel.title = `Schedule: ${name}`;
  panel.webview.html = output.replace("<p>&lt;stdin&gt;</p>", "");
  panel.reveal(undefined, true);
}

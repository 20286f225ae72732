// Finds and runs the `mrac` binary.

import { execFile } from "node:child_process";
import { homedir } from "node:os";
import * as vscode from "vscode";

const LARGEST_OUTPUT = 256 * 1024 * 1024;

export interface Output {
  /** Undefined if the binary did not run to its end. */
  status: number | undefined;
  output: string;
  errors: string;
}

export function binary(): string {
  const path = vscode.workspace.getConfiguration("mrac").get<string>("path")?.trim() || "mrac";
  return path.replace(/^~(?=[/\\])/, homedir);
}

export function run(parameters: string[], input: string, signal?: AbortSignal): Promise<Output> {
  return new Promise<Output>((resolve): void => {
    const options = { maxBuffer: LARGEST_OUTPUT, signal };
    const child = execFile(binary(), parameters, options, (error, output: string, errors: string): void => {
      const status = error ? error.code : 0;
      resolve({ status: typeof status === "number" ? status : undefined, output, errors });
    });
    // A binary that is missing or ends early closes the pipe, which the status reports.
    child.stdin?.on("error", (): void => undefined).end(input);
  });
}

/** Tells the user what to do if it is not. */
export async function isInstalled(): Promise<boolean> {
  if ((await run(["--version"], "")).status === 0) {
    return true;
  }
  const message =
    `Cannot run "${binary()}". Install mrac with "cargo install --locked --path ." in its repository, ` +
    "or set mrac.path to where it is.";
  void vscode.window.showErrorMessage(message, "Open Settings").then((choice: string | undefined): void => {
    if (choice) {
      void vscode.commands.executeCommand("workbench.action.openSettings", "mrac.path");
    }
  });
  return false;
}

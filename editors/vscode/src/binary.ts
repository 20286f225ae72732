// Finds and runs the `mrac` binary.

import { execFile } from "node:child_process";
import { accessSync, constants, statSync } from "node:fs";
import { homedir } from "node:os";
import { basename, delimiter, isAbsolute, join, resolve } from "node:path";
import * as vscode from "vscode";

const LARGEST_OUTPUT = 256 * 1024 * 1024;

interface Invocation {
  input?: string;
  cwd?: string;
  signal?: AbortSignal;
}

export interface Output {
  /** Undefined if the binary did not run to its end. */
  status: number | undefined;
  output: string;
  errors: string;
}

/** A workspace that is not trusted may not choose the binary. */
function setting(): string {
  const settings = vscode.workspace.getConfiguration("mrac");
  const path = vscode.workspace.isTrusted
    ? settings.get<string>("path")
    : settings.inspect<string>("path")?.globalValue;
  return (path?.trim() || "mrac").replace(/^~(?=[/\\])/, homedir);
}

/**
 * The full path of the binary. The system is never left to look for it: Windows would try the current folder first, and
 * any system would for a relative entry in the PATH.
 */
function binary(): string | undefined {
  const path = setting();
  const workspace = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  let places = [path];
  if (basename(path) === path) {
    places = (process.env.PATH ?? "").split(delimiter).map((folder: string): string => join(folder, path));
  } else if (workspace) {
    places = [resolve(workspace, path)];
  }
  return places
    .filter(isAbsolute)
    .flatMap((place: string): string[] => (process.platform === "win32" ? [`${place}.exe`, place] : [place]))
    .find(isProgram);
}

function isProgram(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

export function run(command: string, parameters: string[], { input, cwd, signal }: Invocation = {}): Promise<Output> {
  return new Promise<Output>((finish): void => {
    const options = { maxBuffer: LARGEST_OUTPUT, cwd, signal };
    const child = execFile(command, parameters, options, (error, output: string, errors: string): void => {
      const status = error ? error.code : 0;
      finish({ status: typeof status === "number" ? status : undefined, output, errors });
    });
    // A binary that is missing or ends early closes the pipe, which the status reports.
    child.stdin?.on("error", (): void => undefined).end(input);
  });
}

/** The full path of a binary that runs. If there is none, it tells the user what to do. */
export async function installed(): Promise<string | undefined> {
  const command = binary();
  if (command && (await run(command, ["--version"])).status === 0) {
    return command;
  }
  const message = `Cannot run "${setting()}". Install mrac, or set mrac.path to where it is.`;
  void vscode.window.showErrorMessage(message, "Open Settings").then((choice: string | undefined): void => {
    if (choice) {
      void vscode.commands.executeCommand("workbench.action.openSettings", "mrac.path");
    }
  });
  return undefined;
}

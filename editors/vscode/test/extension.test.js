// Runs the extension's own code against the real binary, with a stand-in for VS Code and its client.

const assert = require("node:assert");
const path = require("node:path");
const { test } = require("node:test");
const { buildSync } = require("esbuild");

const MRAC = path.resolve(__dirname, "../../../target/debug/mrac");

async function activate(binary, text) {
  const seen = { messages: [], commands: {}, panel: { webview: {}, onDidDispose() {}, reveal() {} } };
  const vscode = {
    ProgressLocation: {},
    ViewColumn: {},
    commands: { registerCommand: (name, command) => (seen.commands[name] = command) },
    workspace: { onDidChangeConfiguration() {}, getConfiguration: () => new Map([["path", binary]]) },
    window: {
      activeTextEditor: { document: { fileName: "/specs/a.mra", getText: () => text } },
      showErrorMessage: async (message) => void seen.messages.push(message),
      withProgress: (_, task) => task({}, { onCancellationRequested() {} }),
      createWebviewPanel: () => seen.panel,
    },
  };
  class LanguageClient {
    constructor(_, server) {
      this.start = () => (seen.server = server);
    }
  }
  const standIns = { vscode, "vscode-languageclient/node": { LanguageClient } };
  const options = { entryPoints: ["src/extension.ts"], bundle: true, platform: "node", write: false };
  const [bundle] = buildSync({ ...options, external: Object.keys(standIns) }).outputFiles;
  const extension = {};
  new Function("module", "require", bundle.text)(extension, (name) => standIns[name] ?? require(name));
  await extension.exports.activate({ subscriptions: [] });
  return seen;
}

test("a missing binary gets a helpful message", async () => {
  const seen = await activate("/no/such/mrac");
  assert.match(seen.messages[0], /Cannot run "\/no\/such\/mrac".*mrac\.path/);
  assert.equal(seen.server, undefined);
});

test("the server starts, and the command shows the unsaved text's schedule", async () => {
  const seen = await activate(MRAC, "pool p price 3; agent a; goal g needs p by 1;");
  assert.deepEqual(seen.server, { command: MRAC, args: ["lsp"] });
  await seen.commands["mrac.showSchedule"]();
  assert.match(seen.panel.webview.html, /<h1>optimal: cost 3<\/h1>/);
  assert.equal(seen.panel.title, "Schedule: a.mra");
});

test("a faulty spec gets its first error", async () => {
  const seen = await activate(MRAC, "pool p size q;");
  await seen.commands["mrac.showSchedule"]();
  assert.match(seen.messages[0], /Line 1:13: error\[E010\]/);
});

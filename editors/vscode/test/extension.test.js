// Runs the extension's own code against the real binary, with a stand-in for VS Code and its client.

const assert = require("node:assert");
const { execFileSync } = require("node:child_process");
const path = require("node:path");
const { test } = require("node:test");
const { buildSync } = require("esbuild");

const MRAC = path.resolve(__dirname, "../../../target/debug/mrac");

const EXAMPLES = path.resolve(__dirname, "../../../examples");

async function activate(binary, text, workspace = {}) {
  const seen = { messages: [], commands: {}, panel: { webview: {}, onDidDispose() {}, reveal() {} } };
  const vscode = {
    ProgressLocation: {},
    ViewColumn: {},
    commands: { registerCommand: (name, command) => (seen.commands[name] = command) },
    workspace: {
      isTrusted: true,
      onDidChangeConfiguration() {},
      onDidGrantWorkspaceTrust() {},
      getConfiguration: () => ({
        get: (key) => ({ path: binary })[key],
        inspect: () => ({ globalValue: "/users/own" }),
      }),
      ...workspace,
    },
    window: {
      activeTextEditor: { document: { fileName: `${EXAMPLES}/a.mra`, uri: { scheme: "file" }, getText: () => text } },
      showErrorMessage: async (message) => void seen.messages.push(message),
      withProgress: (_, task) => task({}, { onCancellationRequested() {} }),
      createWebviewPanel: () => seen.panel,
    },
  };
  class LanguageClient {
    constructor(_, server, options) {
      this.start = () => Object.assign(seen, { server, options });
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

test("the schedule of a spec with a table reads it from beside the spec", async () => {
  const seen = await activate(MRAC, 'table t = "ci_farm.csv"; pool p; agent a; goal g[r in t] needs p by 1;');
  await seen.commands["mrac.showSchedule"]();
  assert.match(seen.panel.webview.html, /g\[build linux\]/);
});

test("only a trusted workspace chooses the binary", async () => {
  const workspaceFolders = [{ uri: { fsPath: path.dirname(MRAC) } }];
  assert.equal((await activate("./mrac", "", { workspaceFolders })).server.command, MRAC);
  const seen = await activate(MRAC, "", { workspaceFolders, isTrusted: false });
  assert.match(seen.messages[0], /Cannot run "\/users\/own"/);
});

test("a name is looked for on the PATH, and never in the current folder", async (context) => {
  const before = process.env.PATH;
  context.after(() => (process.env.PATH = before));
  process.env.PATH = path.relative(".", path.dirname(MRAC));
  assert.equal((await activate("mrac")).server, undefined);
  process.env.PATH = path.dirname(MRAC);
  assert.equal((await activate("mrac")).server.command, MRAC);
});

test("the server gets no git: documents", async () => {
  const schemes = (await activate(MRAC)).options.documentSelector.map((selector) => selector.scheme);
  assert.deepEqual(schemes, ["file", "untitled"]);
});

test("the package has the client's script and the licences", () => {
  const listing = execFileSync("python3", ["-m", "zipfile", "--list", "mrac.vsix"], { encoding: "utf8" });
  assert.match(listing, /out\/terminateProcess\.sh/);
  assert.match(listing, /out\/LICENSE\.txt/);
});

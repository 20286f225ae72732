// Bundles the extension into out/, with the files that the bundle needs beside it.

import { chmodSync, copyFileSync, readFileSync, readdirSync, writeFileSync } from "node:fs";
import { buildSync } from "esbuild";

const { metafile } = buildSync({
  entryPoints: ["src/extension.ts"],
  outfile: "out/extension.js",
  bundle: true,
  external: ["vscode"],
  platform: "node",
  target: "node18",
  metafile: true,
});

// The client library runs this from its own folder to end a server that does not stop.
copyFileSync("node_modules/vscode-languageclient/lib/node/terminateProcess.sh", "out/terminateProcess.sh");
chmodSync("out/terminateProcess.sh", 0o755);

const folders = Object.keys(metafile.inputs).map((input) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(input)?.[0]);
const notices = [`mrac\n\n${readFileSync("../../LICENSE", "utf8")}`];
for (const folder of [...new Set(folders)].filter(Boolean).sort()) {
  const { name, version } = JSON.parse(readFileSync(`${folder}/package.json`, "utf8"));
  const files = readdirSync(folder).filter((file) => /^(licen[cs]e|thirdpartynotices)/i.test(file));
  if (files.length === 0) {
    throw new Error(`${name} is bundled, but has no licence file`);
  }
  notices.push([`${name} ${version}`, ...files.map((file) => readFileSync(`${folder}/${file}`, "utf8"))].join("\n\n"));
}
writeFileSync("out/LICENSE.txt", notices.join(`\n${"=".repeat(80)}\n`));

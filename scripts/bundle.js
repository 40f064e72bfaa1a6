/** Bundles the server's main thread, its workers and the command line into `dist/`. `--source-maps` adds maps. */
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { setFlagsFromString } from "node:v8";
import { build } from "esbuild";
import { compileBundle } from "../bin/load-bundle.js";

const root = fileURLToPath(new URL("..", import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, "package.json"), "utf8"));
const entryPoints = { server: "src/lsp/serve.ts", worker: "src/lanes/worker/index.ts", cli: "src/cli/main.ts" };

const { outputFiles } = await build({
  absWorkingDir: root,
  entryPoints,
  outdir: "dist",
  write: false,
  bundle: true,
  platform: "node",
  target: "node20",
  format: "cjs",
  mainFields: ["module", "main"],
  external: Object.keys(manifest.dependencies),
  // `bin/load-bundle.js` calls this function.
  banner: { js: '(function (module, exports, require, __installation) {"use strict";' },
  footer: { js: "})" },
  define: { "import.meta.url": '""' },
  supported: { "dynamic-import": false },
  // Every thread keeps its source in memory. Names stay, so that profiles and stack traces read well.
  minifyWhitespace: true,
  lineLimit: 200,
  legalComments: "external",
  sourcemap: process.argv.includes("--source-maps") && "external",
  logLevel: "warning",
});

/** A running server may start a worker at any time, and must never read half a file. */
function replaceFile(file, contents) {
  writeFileSync(`${file}.${process.pid}`, contents);
  renameSync(`${file}.${process.pid}`, file);
}

/** Compiles every function now, where V8 would normally wait for its first call. */
function bytecodeOf(name) {
  setFlagsFromString("--no-lazy");
  const script = compileBundle(name);
  setFlagsFromString("--lazy"); // Bytecode is only accepted under the flags it was saved with.
  return script.createCachedData();
}

mkdirSync(join(root, "dist"), { recursive: true });
const hash = createHash("sha256");
for (const { path, contents } of outputFiles) {
  if (path.endsWith(".js")) hash.update(contents);
  if (contents.length > 0) replaceFile(path, contents);
}
for (const name of Object.keys(entryPoints)) replaceFile(join(root, "dist", `${name}.bytecode`), bytecodeOf(name));
const buildId = hash.digest("hex").slice(0, 16);
replaceFile(join(root, "dist", "build.json"), JSON.stringify({ buildId, version: manifest.version }));

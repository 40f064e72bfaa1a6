/** Runs a bundle of `dist/` from the bytecode that the build saved, which spares parsing it at every start. */
const { existsSync, readFileSync } = require("node:fs");
const { dirname, join } = require("node:path");
const { Script } = require("node:vm");

const root = dirname(__dirname);
const inDist = (name) => join(root, "dist", name);

/** V8 ignores `cachedData` that another version of Node made, and compiles the source instead. */
function compileBundle(name, cachedData) {
  const filename = inDist(`${name}.js`);
  return new Script(readFileSync(filename, "utf8"), { filename, cachedData });
}

function loadBundle(name) {
  if (!existsSync(inDist("build.json"))) {
    console.error(`ferrolens is not built yet: run \`npm ci\` in ${root}`);
    process.exit(1);
  }
  const build = JSON.parse(readFileSync(inDist("build.json"), "utf8"));
  const bytecode = inDist(`${name}.bytecode`);
  const script = compileBundle(name, existsSync(bytecode) ? readFileSync(bytecode) : undefined);
  const bundle = { exports: {} };
  script.runInThisContext()(bundle, bundle.exports, require, { root, ...build });
  return bundle.exports;
}

module.exports = { compileBundle, loadBundle };

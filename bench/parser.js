/** Measures the parser on core, alloc and std: `npm run bench:parser [-- FOLDER...]`. Times are CPU times. */
import { execFileSync } from "node:child_process";
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const ROUNDS = 7;
const SMALL_PARSES = 100_000;
const EDITS = 200;

function standardFolders() {
  const sysroot = () => execFileSync("rustc", ["--print", "sysroot"], { encoding: "utf8" }).trim();
  const library = process.env.RUST_SRC_PATH ?? join(sysroot(), "lib/rustlib/src/rust/library");
  return ["core", "alloc", "std"].map((name) => join(library, name, "src"));
}

function milliseconds(work) {
  const before = process.cpuUsage();
  work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}

function measure(work) {
  const times = Array.from({ length: ROUNDS }, () => milliseconds(work));
  return { first: times[0], median: times.toSorted((a, b) => a - b)[ROUNDS >> 1] };
}

const folders = process.argv.length > 2 ? process.argv.slice(2) : standardFolders();
const missing = folders.find((folder) => !existsSync(folder));
if (missing) {
  console.error(`${missing} does not exist. Install rust-src, set RUST_SRC_PATH, or name folders of Rust code.`);
  process.exit(2);
}
const texts = folders.flatMap((folder) =>
  readdirSync(folder, { recursive: true })
    .filter((name) => name.endsWith(".rs"))
    .map((name) => readFileSync(join(folder, name), "utf8")),
);
const megabytes = texts.reduce((sum, text) => sum + Buffer.byteLength(text), 0) / 1e6;

const entry = fileURLToPath(new URL("../src/syntax/index.ts", import.meta.url));
const { outputFiles } = await build({
  entryPoints: [entry],
  bundle: true,
  write: false,
  platform: "node",
  format: "esm",
});
const { parse, parseFull, reparse } = await import(
  `data:text/javascript;base64,${Buffer.from(outputFiles[0].contents).toString("base64")}`
);

console.log(
  `${texts.length} files, ${megabytes.toFixed(1)} MB; median of ${ROUNDS} rounds, building the nodes included`,
);
for (const [mode, parseText] of Object.entries({
  outline: (text) => parse(text, "file"),
  full: (text) => parseFull(text),
})) {
  const { first, median } = measure(() => texts.forEach(parseText));
  const speed = (time) => `${((megabytes * 1000) / time).toFixed(1)} MB/s`;
  console.log(`${mode.padEnd(12)}${speed(median)} (first round ${speed(first)})`);
}

const small = measure(() => {
  for (let count = 0; count < SMALL_PARSES; count++) parse("total + prices.get(1)?", "expression");
});
console.log(`expression  ${((small.median * 1000) / SMALL_PARSES).toFixed(1)} µs for one line`);

const largest = texts.reduce((a, b) => (a.length >= b.length ? a : b));
const middle = largest.indexOf("\n", largest.length >> 1);
let tree = parse(largest, "file");
const edits = measure(() => {
  for (let count = 1; count <= EDITS; count++)
    tree = reparse(tree, largest.slice(0, middle) + " ".repeat(count) + largest.slice(middle));
});
console.log(
  `reparse     ${(edits.median / EDITS).toFixed(2)} ms after an edit in ${Math.round(largest.length / 1000)} kB`,
);

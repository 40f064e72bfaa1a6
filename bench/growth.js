/**
 * `npm run bench:growth [-- SHAPE... --rounds N --scale X]`: how the cost of opening a file grows with its size.
 * A cell holds the milliseconds at size 4n, and their ratio to those at size n: 4 is linear, and 16 is quadratic.
 */
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { parseArgs } from "node:util";
import { positionOf } from "../examples/client.js";
import { writeLongFile } from "./generated-projects.js";
import { SHAPES } from "./growth-shapes.js";
import { BenchServer, FERROLENS, timeOf } from "./server.js";

const { values, positionals } = parseArgs({
  options: { rounds: { type: "string", default: "3" }, scale: { type: "string", default: "1" } },
  allowPositionals: true,
});
const names = positionals.length > 0 ? positionals : Object.keys(SHAPES);
for (const name of names)
  if (!Object.hasOwn(SHAPES, name))
    throw new Error(`there is no shape named ${name}; choose from ${Object.keys(SHAPES).join(", ")}`);

const REQUESTS = {
  diagnostics: "diagnostic",
  tokens: "semanticTokens/full",
  hints: "inlayHint",
  symbols: "documentSymbol",
  folding: "foldingRange",
  hover: "hover",
  completion: "completion",
};
/** Shorter times are mostly noise, and get no ratio. */
const LEAST_MILLISECONDS = 20;

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ferrolens-growth-")));
const root = join(scratch, "project");
const library = writeLongFile(root, 0);
const file = join(root, "src/shape.rs");
writeFileSync(file, "");
let version = 0;

function rewrite(server, path, text) {
  const textDocument = { uri: pathToFileURL(path).href, version: ++version };
  return server.connection.sendNotification("textDocument/didChange", { textDocument, contentChanges: [{ text }] });
}

/** Sends the requests in turn, so the first pays for the analysis that they share. */
async function timesOn(server, marked) {
  const position = positionOf(marked, "$0");
  const text = marked.replace("$0", "");
  const range = { start: { line: 0, character: 0 }, end: positionOf(marked, marked, marked.length) };
  // In a module of a new name every item is new, so nothing is remembered from an earlier text.
  await rewrite(server, library, `#[path = "shape.rs"] pub mod round${version};`);
  await rewrite(server, file, text);
  const times = [];
  for (const method of Object.values(REQUESTS)) {
    const time = await timeOf(async () => {
      const answer = await server.ask(method, file, { position, range });
      if (method === "hover" && !answer) throw new Error("hover found nothing, so the file was not analysed");
    });
    times.push(time);
  }
  return times;
}

/** The best of several rounds. The first text warms the server up. */
async function measure(server, { write, size }) {
  const n = Math.round(size * Number(values.scale));
  await timesOn(server, write(n >> 1));
  const rounds = [[], []];
  for (let round = 0; round < Number(values.rounds); round++) {
    for (const [index, count] of [n, 4 * n].entries()) rounds[index].push(await timesOn(server, write(count)));
  }
  return rounds.map((all) => all[0].map((_, request) => Math.min(...all.map((times) => times[request]))));
}

const sum = (times) => times.reduce((total, time) => total + time);
const cell = (small, large) =>
  `${large.toFixed(0)} ${(large < LEAST_MILLISECONDS ? "" : `×${(large / small).toFixed(1)}`).padEnd(5)}`;
const printRow = (name, cells) => console.log(name.padEnd(18) + cells.map((text) => text.padStart(12)).join(""));

const server = new BenchServer(FERROLENS, root, join(scratch, "cache"));
try {
  for (const path of [library, file]) await server.ask("diagnostic", path);
  await server.loaded();
  printRow("", [...Object.keys(REQUESTS), "all"]);
  for (const name of names) {
    try {
      const [small, large] = await measure(server, SHAPES[name]);
      printRow(name, [...large.map((time, request) => cell(small[request], time)), cell(sum(small), sum(large))]);
    } catch (error) {
      printRow(name, [`failed: ${error.message}`]);
      process.exitCode = 1;
    }
  }
} finally {
  await server.stop();
  rmSync(scratch, { recursive: true });
}

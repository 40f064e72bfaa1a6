/** `npm run bench:scale [-- NAME...]`: how the server behaves on generated projects of growing size, and over many edits. */
import { mkdtempSync, readFileSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { positionOf } from "../examples/client.js";
import { TYPING_PLACE, writeLongFile, writeWorkspace } from "./generated-projects.js";
import { BenchServer, FERROLENS, median, pause, timeOf } from "./server.js";

const KEYSTROKES = 40;
const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ferrolens-scale-")));
const cache = join(scratch, "cache");

/** Starts on a filled cache, and returns once a method of std has been found. */
async function start(root, file) {
  const position = positionOf(readFileSync(file, "utf8"), TYPING_PLACE, TYPING_PLACE.length);
  const firstAnswer = async (server) => {
    if (!(await server.ask("definition", file, { position }))?.length) throw new Error(`no definition in ${file}`);
    return performance.now() - server.spawnedAt;
  };
  const priming = new BenchServer(FERROLENS, root, cache);
  await firstAnswer(priming);
  await priming.restingMegabytes();
  await priming.stop();
  const server = new BenchServer(FERROLENS, root, cache);
  const restart = await firstAnswer(server);

  let typed = "";
  /** Makes a text that the server has not seen before, and times a request on it. */
  let count = 0;
  const type = (method) => {
    const next = `f${count++}().`;
    server.replace(file, position, typed.length, next);
    typed = next;
    return timeOf(() => server.ask(method, file, { position }));
  };
  const typing = async (method, more = (times) => times.length < KEYSTROKES) => {
    const times = [];
    while (more(times)) times.push(await type(method));
    server.replace(file, position, typed.length, "");
    typed = "";
    return median(times);
  };
  return { server, restart, typing };
}

async function size(root, file) {
  const { server, restart, typing } = await start(root, file);
  const figures = {
    "restart (ms)": restart,
    "completion (ms)": await typing("completion"),
    "diagnostics (ms)": await typing("diagnostic"),
  };
  figures["memory (MB)"] = await server.restingMegabytes();
  // In a workspace this is the method of `c0` that every crate calls.
  const text = readFileSync(file, "utf8");
  const position = positionOf(text, text.includes("c0::") ? "total() +" : "total(&self)");
  let isSearching = true;
  const search = timeOf(() => server.ask("references", file, { position, context: { includeDeclaration: true } }));
  void search.then(() => (isSearching = false));
  await pause(20);
  figures["completion during a search (ms)"] = await typing(
    "completion",
    (times) => times.length === 0 || (isSearching && times.length < KEYSTROKES),
  );
  figures["search (ms)"] = await search;
  figures["memory after the search (MB)"] = await server.restingMegabytes();
  await server.stop();
  return figures;
}

async function endurance(root) {
  const { server, typing } = await start(root, writeWorkspace(root, 30, 100_000));
  const figures = {};
  let done = 0;
  for (const edits of [1000, 10_000]) {
    for (; done < edits; done += 100) {
      await typing("completion", (times) => times.length < 90);
      await typing("diagnostic", (times) => times.length < 10);
    }
    figures[`memory after ${edits} edits (MB)`] = await server.restingMegabytes();
  }
  await server.stop();
  return figures;
}

const RUNS = {
  "100k-lines": (root) => size(root, writeWorkspace(root, 30, 100_000)),
  "1m-lines": (root) => size(root, writeWorkspace(root, 300, 1_000_000)),
  "50k-line-file": (root) => size(root, writeLongFile(root, 50_000)),
  edits: endurance,
};

try {
  for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(RUNS)) {
    if (!Object.hasOwn(RUNS, name))
      throw new Error(`there is no run named ${name}; choose from ${Object.keys(RUNS).join(", ")}`);
    const figures = await RUNS[name](join(scratch, name));
    console.log(name);
    for (const [figure, value] of Object.entries(figures))
      console.log(`  ${figure}: ${value.toFixed(value < 100 ? 1 : 0)}`);
  }
} finally {
  rmSync(scratch, { recursive: true });
}

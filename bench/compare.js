/**
 * `npm run bench -- PROJECT`: start-up, latency, memory and agreement on a Cargo project, beside the
 * `rust-analyzer` on PATH. Without one, only our own figures are given.
 */
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, relative, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { BenchServer, FERROLENS, median, pause, spread, timeOf } from "./server.js";

const PLACES_COMPARED = 300;
const PLACES_TIMED = 30;
const SEARCHES = 10;

const root = realpathSync(resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "."));
const hasPeer = spawnSync("rust-analyzer", ["--version"], { cwd: root }).status === 0;

/** Every name that follows a `.` or `::` on a line that is no comment. */
function placesIn(file) {
  return readFileSync(file, "utf8")
    .split("\n")
    .flatMap((text, line) =>
      [...(/^\s*(\/\/|#)/.test(text) ? [] : text.matchAll(/(?<=[\w)\]?]\.|::)[A-Za-z_]\w*/g))].map((match) => ({
        file,
        name: match[0],
        position: { line, character: match.index },
      })),
    );
}

async function destinations(server, { file, position }) {
  const found = [(await server.ask("definition", file, { position })) ?? []].flat();
  return found.map(
    ({ uri, range }) => `${realpathSync(fileURLToPath(uri))}:${range.start.line}:${range.start.character}`,
  );
}

/** The places that the server can resolve, each with its answers. This run also has cargo build what is needed. */
async function survey(command, cache, places) {
  const server = new BenchServer(command, root, cache);
  await server.loaded();
  const answered = [];
  for (const place of places) answered.push({ ...place, expected: await destinations(server, place) });
  await server.stop();
  return answered;
}

async function untilMostlyRight(server, places) {
  for (;;) {
    const answers = await Promise.all(places.map((place) => destinations(server, place).catch(() => [])));
    const right = answers.filter(([first], index) => places[index].expected.includes(first)).length;
    const elapsed = performance.now() - server.spawnedAt;
    if (right >= 0.9 * places.length) return elapsed;
    if (elapsed > 300_000) return Infinity;
    await pause(100);
  }
}

async function measure(command, places) {
  const cache = mkdtempSync(join(tmpdir(), "ferrolens-bench-"));
  const server = new BenchServer(command, root, cache);
  let peak = 0;
  const watch = setInterval(() => (peak = Math.max(peak, server.megabytes())), 250);
  const cold = await untilMostlyRight(server, places);
  await server.loaded();
  clearInterval(watch);

  const [completion, diagnostics] = [[], []];
  for (const { file, name, position } of places) {
    server.replace(file, position, name.length, name[0]);
    completion.push(
      await timeOf(() =>
        server.ask("completion", file, { position: { ...position, character: position.character + 1 } }),
      ),
    );
    // The space keeps this from being the text that diagnostics were last computed for.
    server.replace(file, position, 1, ` ${name}`);
    diagnostics.push(await timeOf(() => server.ask("diagnostic", file)));
    server.replace(file, position, 1, "");
  }
  let references = 0;
  for (const { file, position } of spread(places, SEARCHES)) {
    references += await timeOf(() =>
      server.ask("references", file, { position, context: { includeDeclaration: true } }),
    );
    peak = Math.max(peak, server.megabytes());
  }
  const resting = setInterval(() => (peak = Math.max(peak, server.megabytes())), 250);
  const memory = await server.restingMegabytes();
  clearInterval(resting);
  await server.stop();

  const restarted = new BenchServer(command, root, cache);
  const warm = await untilMostlyRight(restarted, places);
  await restarted.stop();
  rmSync(cache, { recursive: true });
  return {
    "cold start (ms)": cold,
    "restart (ms)": warm,
    "completion after an edit (ms)": median(completion),
    "diagnostics after an edit (ms)": median(diagnostics),
    [`${SEARCHES} reference searches (ms)`]: references,
    "memory at rest (MB)": memory,
    "peak memory (MB)": Math.max(peak, memory),
  };
}

const byFile = readdirSync(root, { recursive: true })
  .filter((file) => /(^|[\\/])src[\\/].*\.rs$/.test(file) && !/^target[\\/]/.test(file))
  .sort()
  .map((file) => placesIn(join(root, file)));
const sample = spread(byFile.flat(), PLACES_COMPARED);
if (sample.length === 0) throw new Error(`${root} has no Rust code under src/. Usage: npm run bench -- PROJECT`);
const busiest = byFile.reduce((a, b) => (a.length >= b.length ? a : b));
const candidates = [...sample, ...spread(busiest, 3 * PLACES_TIMED)];

const scratch = mkdtempSync(join(tmpdir(), "ferrolens-bench-"));
const ours = await survey(FERROLENS, scratch, candidates);
const reference = hasPeer ? await survey(["rust-analyzer"], scratch, candidates) : ours;
rmSync(scratch, { recursive: true });

const timed = spread(
  reference.slice(sample.length).filter(({ expected }) => expected.length > 0),
  PLACES_TIMED,
);
if (timed.length === 0) throw new Error(`nothing in ${busiest[0].file} could be resolved`);
const theirs = hasPeer ? await measure(["rust-analyzer"], timed) : undefined;
const rows = Object.entries(await measure(FERROLENS, timed)).map(([name, value]) => [
  name,
  {
    ferrolens: Math.round(value),
    ...(theirs && { "rust-analyzer": Math.round(theirs[name]), ratio: Number((value / theirs[name]).toFixed(2)) }),
  },
]);
console.log(`Working in ${relative(root, busiest[0].file)}`);
console.table(Object.fromEntries(rows));

const compared = sample
  .map((_, index) => [ours[index].expected[0], reference[index].expected])
  .filter(([, all]) => all.length > 0);
const same = compared.filter(([first, all]) => all.includes(first)).length;
console.log(
  hasPeer
    ? `The same definition at ${same} of ${compared.length} places.`
    : "There is no rust-analyzer on PATH to compare with.",
);

/**
 * `npm run bench:slips -- PROJECT`: the time from making a borrow error to hearing of it, beside an incremental
 * `cargo check` of the same slip. It works on a copy of the project.
 */
import { spawn } from "node:child_process";
import { once } from "node:events";
import { cpSync, mkdtempSync, readFileSync, readdirSync, realpathSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { BenchServer, FERROLENS, median, spread, timeOf } from "./server.js";

const SLIPS = 15;
const SLIP = "let mut slip = 0u8; let held = &slip; slip += 1; let _ = *held + slip;";
const CODE = "E0506";

const scratch = realpathSync(mkdtempSync(join(tmpdir(), "ferrolens-slips-")));
const root = join(scratch, "project");
cpSync(resolve(process.env.INIT_CWD ?? ".", process.argv[2] ?? "."), root, {
  recursive: true,
  filter: (path) => basename(path) !== "target",
});

/** The start of each function's body, up to the file's tests. */
function placesIn(file) {
  const lines = readFileSync(file, "utf8").split("#[cfg(test)]")[0].split("\n");
  return lines.flatMap((text, line) =>
    /^\s*(pub\S* )?fn .*\{$/.test(text) ? { file, position: { line, character: text.length } } : [],
  );
}

/** Milliseconds until Cargo prints the error, or undefined if it does not. */
async function cargoCheck() {
  const startedAt = performance.now();
  const cargo = spawn("cargo", ["check", "--message-format=json"], { cwd: root, stdio: ["ignore", "pipe", "ignore"] });
  let elapsed;
  cargo.stdout.on("data", (chunk) => {
    if (chunk.includes(`"code":"${CODE}"`)) elapsed ??= performance.now() - startedAt;
  });
  await once(cargo, "close");
  return elapsed;
}

/** The check of the mended file is not timed. It leaves the compiler's incremental state as a user would have it. */
async function timeCargo({ file, position }) {
  const text = readFileSync(file, "utf8");
  const lines = text.split("\n");
  writeFileSync(file, lines.with(position.line, lines[position.line] + SLIP).join("\n"));
  const elapsed = await cargoCheck();
  writeFileSync(file, text);
  await cargoCheck();
  return elapsed;
}

async function timeServer(server, { file, position }) {
  await server.ask("diagnostic", file);
  const elapsed = await timeOf(async () => {
    server.replace(file, position, 0, SLIP);
    const { items } = await server.ask("diagnostic", file);
    if (!items.some(({ code }) => code === CODE)) throw new Error(`no error at ${file}:${position.line + 1}`);
  });
  server.replace(file, position, SLIP.length, "");
  return elapsed;
}

try {
  const files = readdirSync(join(root, "src"), { recursive: true }).filter((name) => name.endsWith(".rs"));
  const places = spread(
    files.sort().flatMap((name) => placesIn(join(root, "src", name))),
    SLIPS,
  );
  await cargoCheck();
  const compiled = [];
  for (const place of places) compiled.push({ ...place, cargo: await timeCargo(place) });
  // The others are in code that `cfg` turns off.
  const slips = compiled.filter(({ cargo }) => cargo !== undefined);
  if (slips.length === 0) throw new Error("cargo reported none of the slips; does the project compile?");

  const server = new BenchServer(FERROLENS, root, join(scratch, "cache"));
  await server.loaded();
  await server.restingMegabytes();
  const times = [];
  for (const slip of slips) times.push(await timeServer(server, slip));
  await server.stop();
  const [ours, theirs] = [median(times), median(slips.map(({ cargo }) => cargo))];
  console.log(
    `${slips.length} slips: Ferrolens ${ours.toFixed(0)} ms, cargo check ${theirs.toFixed(0)} ms, ${(theirs / ours).toFixed(0)} times sooner`,
  );
} finally {
  rmSync(scratch, { recursive: true, force: true });
}

/**
 * Runs `ferrolens check` on published crates, tests included, and prints what it reports that the compiler does not.
 * Usage: npm run bench:false-errors -- [NAME[@VERSION]...] [--folder DIR]
 */
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join, resolve } from "node:path";
import { parseArgs } from "node:util";
import { parse, stringify } from "smol-toml";
import { CRATES } from "./false-errors-crates.js";
import { FERROLENS } from "./server.js";

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { folder: { type: "string", default: join(tmpdir(), "ferrolens-false-errors") } },
});
const MAX_SHOWN = 10;
const folder = resolve(values.folder);
const cargo = process.env.CARGO ?? "cargo";
const jsonLines = (text) => text.split("\n").flatMap((line) => (line.startsWith("{") ? [JSON.parse(line)] : []));

function run([program, ...args], cwd, env) {
  const sharedBuilds = { CARGO_TARGET_DIR: join(folder, "target") };
  const options = { cwd, env: { ...process.env, ...sharedBuilds, ...env }, encoding: "utf8", maxBuffer: 1 << 30 };
  const outcome = spawnSync(program, args, options);
  if (outcome.error) throw outcome.error;
  return outcome;
}

function lastLines(text) {
  return text.trim().split("\n").slice(-4).join("\n");
}

function download({ name, version }) {
  const probe = fs.mkdtempSync(join(folder, ".probe-"));
  const manifest = { package: { name: "probe", edition: "2021" }, lib: { path: "lib.rs" } };
  fs.writeFileSync(join(probe, "Cargo.toml"), stringify({ ...manifest, dependencies: { [name]: `=${version}` } }));
  fs.writeFileSync(join(probe, "lib.rs"), "");
  const { status, stdout, stderr } = run([cargo, "metadata", "--format-version", "1"], probe);
  fs.rmSync(probe, { recursive: true });
  if (status !== 0) throw new Error(lastLines(stderr));
  const found = JSON.parse(stdout).packages.find((each) => each.name === name && each.version === version);
  return join(found.manifest_path, "..");
}

/** Benches go, since most need a nightly compiler. So do the tests of a crate for a target that has no `test` crate. */
function layOut(crate, root) {
  const partial = `${root}.partial`;
  fs.cpSync(download(crate), partial, { recursive: true });
  const manifest = parse(fs.readFileSync(join(partial, "Cargo.toml"), "utf8"));
  const dropped = crate.target ? ["bench", "test", "example"] : ["bench"];
  for (const kind of dropped) delete manifest[kind];
  for (const kind of dropped) manifest.package[kind === "bench" ? "autobenches" : `auto${kind}s`] = false;
  (manifest.features ??= {}).default = [...(manifest.features.default ?? []), ...(crate.features ?? [])];
  if (crate.target) {
    delete manifest["dev-dependencies"];
    fs.mkdirSync(join(partial, ".cargo"), { recursive: true });
    fs.writeFileSync(join(partial, ".cargo/config.toml"), stringify({ build: { target: crate.target } }));
    fs.writeFileSync(join(partial, "rust-analyzer.toml"), stringify({ cfg: { setTest: false } }));
  }
  fs.writeFileSync(join(partial, "Cargo.toml"), stringify({ ...manifest, workspace: {} }));
  fs.renameSync(partial, root);
}

/** The lines that a message points at, also through the macro calls around it. */
function spansOf(message, root) {
  const spans = [...message.spans];
  for (const span of spans) if (span.expansion) spans.push(span.expansion.span);
  return spans.map((span) => ({ file: resolve(root, span.file_name), first: span.line_start, last: span.line_end }));
}

/** Remembered in the crate's folder. For another target, the compiler builds `core` from its sources. */
function compilersVerdict(crate, root) {
  const memo = join(root, "compiler.json");
  if (fs.existsSync(memo)) return JSON.parse(fs.readFileSync(memo, "utf8"));
  const how = crate.target ? ["-Zbuild-std=core,alloc"] : ["--all-targets"];
  const { status, stdout, stderr } = run(
    [cargo, "check", "--keep-going", "--message-format=json", ...how],
    root,
    crate.target && { RUSTC_BOOTSTRAP: "1" },
  );
  const said = jsonLines(stdout).filter(({ message }) => message);
  const spans = said.flatMap(({ message }) =>
    spansOf(message, root).map((span) => ({ ...span, level: message.level })),
  );
  const rejected = said.flatMap(({ message, target }) => (message.level === "error" ? target.src_path : []));
  if (status !== 0 && rejected.length === 0) throw new Error(lastLines(stderr));
  const verdict = { spans, rejected: [...new Set(rejected)] };
  fs.writeFileSync(memo, JSON.stringify(verdict));
  return verdict;
}

/**
 * The compiler stops after the first stage that finds errors, so it cannot confirm the later ones. That happens in the
 * tests of a published crate that needed a feature or a path dependency. The library is always judged.
 */
function isInRejectedTest(file, root, { spans, rejected }) {
  if (file.startsWith(join(root, "src"))) return false;
  const isRoot = (path) => path === file || (path.endsWith("main.rs") && file.startsWith(dirname(path)));
  return rejected.some(isRoot) || spans.some((span) => span.file === file && span.level === "error");
}

function compare(crate) {
  const root = join(folder, `${crate.name}-${crate.version}`);
  if (!fs.existsSync(root)) layOut(crate, root);
  const started = performance.now();
  const { status, stdout, stderr } = run([...FERROLENS, "check", "--format", "json"], root);
  const seconds = ((performance.now() - started) / 1000).toFixed(1);
  if (status !== 0 && status !== 1) throw new Error(lastLines(stderr));
  const reported = jsonLines(stdout).filter(({ severity }) => severity !== "hint");
  // Compiling takes far longer, and can only tell something where we have spoken.
  const verdict = reported.length > 0 ? compilersVerdict(crate, root) : undefined;
  const isShared = ({ file, line, endLine, severity }) =>
    verdict.spans.some(
      (span) =>
        span.file === resolve(root, file) &&
        span.first <= endLine &&
        line <= span.last &&
        (severity === "warning" || span.level === "error"),
    );
  const unshared = reported.filter((found) => !isShared(found));
  const extra = unshared.filter(({ file }) => !isInRejectedTest(resolve(root, file), root, verdict));
  const counts = `${extra.length} false, ${reported.length - unshared.length} true, ${unshared.length - extra.length} unjudged`;
  console.log(`${crate.name}: ${counts}; ${seconds} s\n${stderr.trim().replace(/^/gm, "  ")}`);
  for (const { file, line, code, message } of extra.slice(0, MAX_SHOWN)) {
    console.log(`  ${join(root, file)}:${line}: [${code}] ${message}`);
  }
  return extra.length;
}

function crateNamed(spec) {
  const [name, version] = spec.split("@");
  const listed = CRATES.find((crate) => crate.name === name);
  if (!listed && !version) throw new Error(`${name} is not in the list, so it needs a version: ${name}@1.2.3`);
  return { name, ...listed, ...(version && { version }) };
}

fs.mkdirSync(folder, { recursive: true });
const totals = { crates: 0, false: 0, failed: 0 };
for (const crate of positionals.length > 0 ? positionals.map(crateNamed) : CRATES) {
  totals.crates++;
  try {
    totals.false += compare(crate);
  } catch (error) {
    totals.failed++;
    console.log(`${crate.name}: could not be compared\n${error.message}`);
  }
}
console.log(`crates=${totals.crates} false=${totals.false} failed=${totals.failed}`);
process.exitCode = totals.false + totals.failed > 0 ? 1 : 0;

/** Looks at everything that the server needs, and says how to mend what is missing. */
import fs from "node:fs";
import type { FilePath } from "../base/text";
import { cacheUsage, megabytes, totalBytes } from "./cache/upkeep";
import { messageOf } from "./events";
import { loadProject, settingsFor } from "./load-project";
import { cacheFolder } from "./paths";
import { failureOf, run } from "./process";
import { serverCommand } from "./proc-macros/wire";
import { withoutPrograms } from "./project/load";
import type { Project } from "./project/model";
import { uncheckedNotes } from "./project/units";
import type { Settings } from "./settings";
import { findProgram, neutralFolder, toolEnvironment } from "./toolchain/programs";
import { loadToolchain, type Toolchain } from "./toolchain/toolchain";

export interface Checkup {
  readonly subject: string;
  /** `gap`: some features suffer. `broken`: the project cannot be understood. */
  readonly state: "ok" | "gap" | "broken";
  readonly found: string;
  readonly mend?: string;
}

const INSTALL_RUST = "install Rust with rustup (https://rustup.rs), or put its programs on PATH";

export async function examine(folder: FilePath, untrusted: boolean): Promise<Checkup[]> {
  const read = await settingsFor(folder);
  const settings = untrusted ? withoutPrograms(read.settings) : read.settings;
  const loaded = await loadProject(folder, settings, { untrusted, fresh: true }).catch(messageOf);
  const projects = typeof loaded === "string" ? [] : loaded.projects;
  const toolchain =
    projects[0]?.toolchain ??
    (await loadToolchain(
      { folder, trusted: !untrusted },
      { settings, fresh: true, step: (_title, work) => work(() => {}) },
    ));
  const cwd = untrusted ? neutralFolder() : folder;
  const needsCargo = !projects.some(({ kind }) => kind === "json");
  return [
    compiler(toolchain),
    ...(needsCargo ? [await tool("cargo", toolchain.cargo, cwd, settings, INSTALL_RUST)] : []),
    stdSources(toolchain),
    await procMacroServer(toolchain, untrusted),
    await tool(
      "rustfmt",
      findProgram("rustfmt", toolEnvironment(settings)),
      cwd,
      settings,
      "rustup component add rustfmt",
    ),
    ...(typeof loaded === "string"
      ? [gap("project", loaded, "cargo init, or describe it in a rust-project.json")]
      : []),
    ...projects.flatMap(projectCheckups),
    ...read.problems.map((problem) => gap("settings", problem, "correct rust-analyzer.toml")),
    await cacheCheckup(),
  ];
}

const ok = (subject: string, found: string): Checkup => ({ subject, state: "ok", found });
const gap = (subject: string, found: string, mend: string): Checkup => ({ subject, state: "gap", found, mend });

function compiler({ rustc, version, triple, problems }: Toolchain): Checkup {
  if (version) return ok("rustc", `${version}, for ${triple}, at ${rustc}`);
  return rustc
    ? gap("rustc", problems[0]?.message ?? `${rustc} does not run`, "rustup toolchain install")
    : gap("rustc", "not found", INSTALL_RUST);
}

async function tool(
  name: string,
  program: FilePath | undefined,
  cwd: FilePath,
  settings: Settings,
  mend: string,
): Promise<Checkup> {
  if (!program) return gap(name, "not found", mend);
  const command = { program, args: ["--version"], cwd, env: settings["cargo.extraEnv"] };
  const outcome = await run(command);
  return outcome.ok
    ? ok(name, `${outcome.stdout.trim()}, at ${program}`)
    : gap(name, failureOf(command, outcome), mend);
}

function stdSources({ std }: Toolchain): Checkup {
  if (!std) return ok("std sources", "none wanted by this project or these settings");
  if (std.kind === "full") return ok("std sources", std.library);
  const found =
    std.kind === "from-docs"
      ? `recovered from the documentation into ${std.library}`
      : "not found; a small stand-in is used";
  return gap("std sources", found, "rustup component add rust-src");
}

async function procMacroServer({ procMacroServer: server }: Toolchain, untrusted: boolean): Promise<Checkup> {
  const subject = "proc macros";
  const mend = "rustup update, or set procMacro.server";
  if (untrusted) return ok(subject, "not run, because of --untrusted");
  if (!server) return gap(subject, "no server was found", mend);
  const command = serverCommand(server);
  const outcome = await run(command, { input: '{"ApiVersionCheck":{}}\n' });
  const version = Number(/"ApiVersionCheck":(\d+)/.exec(outcome.stdout)?.[1]);
  if (!version) return gap(subject, failureOf(command, outcome), mend);
  const found = `${server}, protocol ${version}`;
  return version === 5 || version === 6 ? ok(subject, found) : gap(subject, `${found}, where 5 or 6 is needed`, mend);
}

const MEND_UNCHECKED = "mend what is named above, or see cargo.features, cargo.buildScripts.enable and --untrusted";

function projectCheckups(project: Project): Checkup[] {
  const { file, kind, crates, problems, toolchain } = project;
  const count = (origin: string): number =>
    crates.filter((crate) => crate.origin === origin && !crate.isSecondary).length;
  const own = problems.filter(({ message }) => !toolchain?.problems.some((other) => other.message === message));
  const faults = own.map(({ severity, message, fault }): Checkup => {
    const rerun =
      kind === "cargo"
        ? "cargo check, and mend what it reports"
        : "run the project's build, then write its description again";
    const mend = fault
      ? `correct ${fault.file}:${fault.line + 1}`
      : message.includes("cargo fetch")
        ? "cargo fetch"
        : rerun;
    return { subject: "project", state: severity === "error" ? "broken" : "gap", found: message, mend };
  });
  const summary = ok("project", `${file}; own crates: ${count("workspace")}, libraries: ${count("library")}`);
  const unchecked = uncheckedNotes([project]).map((note) => gap("unchecked", note, MEND_UNCHECKED));
  return faults.some(({ state }) => state === "broken") ? faults : [summary, ...faults, ...unchecked];
}

async function cacheCheckup(): Promise<Checkup> {
  const folder = cacheFolder();
  try {
    fs.mkdirSync(folder, { recursive: true });
    fs.accessSync(folder, fs.constants.W_OK);
    return ok("cache", `${folder}, ${megabytes(totalBytes(await cacheUsage()))}`);
  } catch (error) {
    return gap("cache", `${folder} cannot be written: ${messageOf(error)}`, "set XDG_CACHE_HOME to a folder that can");
  }
}

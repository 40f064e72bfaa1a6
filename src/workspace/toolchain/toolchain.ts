/** What a project's compiler says about itself. */
import os from "node:os";
import type { FilePath } from "../../base/text";
import { areCurrent, stampAll, type Stamps } from "../cache/stamps";
import { DiskStore } from "../cache/store";
import { ancestors, isFile, joinPath } from "../paths";
import { failureOf, run, type Command } from "../process";
import { cfgAtom } from "../project/cfg";
import { warning, type LoadContext, type Problem } from "../project/model";
import type { Settings } from "../settings";
import { EXECUTABLE_SUFFIX, findProgram, neutralFolder, toolEnvironment } from "./programs";
import { findStdSources, stdCandidates, type StdSources } from "./std-sources";

export interface CompileTarget {
  readonly triple?: string;
  /** The platform's own cfgs, with nothing from the project. */
  readonly cfg: readonly string[];
}

export interface Toolchain extends CompileTarget {
  readonly rustc?: FilePath;
  readonly cargo?: FilePath;
  readonly sysroot?: FilePath;
  /** The first line of `rustc -vV`. */
  readonly version?: string;
  /** 96 for Rust 1.96. */
  readonly minor?: number;
  /** Where build scripts and proc macros run. Present only if a target was asked for. */
  readonly host?: CompileTarget;
  readonly std?: StdSources;
  readonly procMacroServer?: FilePath;
  readonly problems: readonly Problem[];
  readonly inputs: Stamps;
}

export interface ToolchainRequest {
  readonly folder: FilePath;
  readonly trusted: boolean;
  readonly target?: string;
  readonly sysroot?: FilePath;
  readonly stdSources?: FilePath;
}

/** Older servers lay token trees out differently. */
const OLDEST_PROC_MACRO_SERVER = 82;
export const NO_SERVER = warning(
  `Proc macros are not expanded: no proc-macro server was found. Use Rust 1.${OLDEST_PROC_MACRO_SERVER} or later, or set \`procMacro.server\`.`,
);
const SELECTING_VARIABLES = /^(RUSTUP_(HOME|TOOLCHAIN)|RUST_SRC_PATH|RUST_TARGET_PATH)$/;

export async function loadToolchain(request: ToolchainRequest, context: LoadContext): Promise<Toolchain> {
  const store = new DiskStore("projects");
  const key = JSON.stringify([request, toolchainSelection(context.settings)]);
  const cached = context.fresh ? undefined : store.loadJson<Toolchain>(key);
  if (cached && areCurrent(cached.inputs)) return cached;
  const toolchain = await askCompiler(request, context);
  if (toolchain.version) store.storeJson(key, toolchain);
  return toolchain;
}

/** Everything outside the project that decides which toolchain it gets. */
export function toolchainSelection(settings: Settings): unknown {
  const env = toolEnvironment(settings);
  return [
    findProgram("rustc", env),
    findProgram("cargo", env),
    Object.entries(env).filter(([name]) => SELECTING_VARIABLES.test(name)),
    [settings["cargo.sysroot"], settings["cargo.sysrootSrc"], settings["procMacro.server"], settings["cargo.target"]],
  ];
}

async function askCompiler(request: ToolchainRequest, context: LoadContext): Promise<Toolchain> {
  const { settings, signal } = context;
  const { folder, trusted } = request;
  const env = toolEnvironment(settings);
  const configured = settings["cargo.sysroot"];
  const chosen =
    request.sysroot ?? (configured && configured !== "discover" ? joinPath(folder, configured) : undefined);
  const tool = (name: "rustc" | "cargo"): FilePath | undefined => {
    const own = `${chosen}/bin/${name}${EXECUTABLE_SUFFIX}`;
    return chosen && trusted && isFile(own) ? own : findProgram(name, env);
  };
  const [rustc, cargo] = [tool("rustc"), tool("cargo")];
  const target = request.target ?? settings["cargo.target"] ?? undefined;
  const problems: Problem[] = [];

  const ask = async (args: string[]): Promise<string[] | undefined> => {
    if (!rustc) return undefined;
    const command = rustcCommand(rustc, args, request, settings);
    const outcome = await run(command, { signal });
    if (outcome.ok) return outcome.stdout.trim().split(/\r?\n/);
    problems.push(warning(failureOf(command, outcome)));
    return undefined;
  };
  const printFacts = ["--print", "sysroot", "--print", "cfg", "-O"];
  const [about, forHost, forTarget] = await Promise.all([
    ask(["-vV"]),
    ask(printFacts),
    target ? ask([...printFacts, ...targetArguments(target)]) : undefined,
  ]);
  const printedSysroot = (forTarget ?? forHost)?.[0];
  const host: CompileTarget = {
    triple: about?.find((line) => line.startsWith("host: "))?.slice("host: ".length),
    cfg: forHost && forHost.length > 1 ? forHost.slice(1).map(cfgAtom) : guessedCfg(),
  };
  if (!rustc && !chosen && !request.stdSources) {
    problems.push(warning("rustc was not found, so cfgs are those usual for this machine."));
  }

  const sysroot = chosen ?? (printedSysroot ? joinPath(printedSysroot) : undefined);
  const minor = Number(/^rustc 1\.(\d+)/.exec(about?.[0] ?? "")?.[1]) || undefined;
  const given = request.stdSources ?? (settings["cargo.sysrootSrc"] && joinPath(folder, settings["cargo.sysrootSrc"]));
  const candidates = stdCandidates(given || undefined, sysroot, env);
  const wantsStd = configured !== null || Boolean(given);
  const std = wantsStd ? await findStdSources(candidates, sysroot, about?.[0], context) : undefined;
  if (given && std?.library !== given)
    problems.push(warning(`${given} holds no standard library: it lacks core/src/lib.rs.`));

  const servers = settings["procMacro.server"]
    ? [joinPath(folder, settings["procMacro.server"])]
    : ownServers(sysroot, chosen ? undefined : minor);
  const rustupHome = env.RUSTUP_HOME ?? joinPath(os.homedir(), ".rustup");
  return {
    rustc,
    cargo,
    sysroot,
    version: about?.[0],
    minor,
    ...(target ? { triple: target, cfg: forTarget?.slice(1).map(cfgAtom) ?? host.cfg, host } : host),
    std,
    procMacroServer: servers.find(isFile),
    problems,
    inputs: {
      ...stampAll("content", [
        ...(rustc ? [rustc] : []),
        ...(sysroot ? [`${sysroot}/bin/rustc${EXECUTABLE_SUFFIX}`] : []),
        joinPath(rustupHome, "settings.toml"),
        ...ancestors(folder).flatMap((above) => [
          joinPath(above, "rust-toolchain"),
          joinPath(above, "rust-toolchain.toml"),
        ]),
      ]),
      ...stampAll("existence", [
        ...servers,
        ...[...candidates, ...(std ? [std.library] : [])].map((library) => `${library}/core`),
      ]),
    },
  };
}

export function rustcCommand(
  rustc: FilePath,
  args: readonly string[],
  { folder, trusted }: Pick<ToolchainRequest, "folder" | "trusted">,
  settings: Settings,
): Command {
  // A stable rustc otherwise hides cfgs that core needs for its atomic types.
  const env = { ...settings["cargo.extraEnv"], RUSTC_BOOTSTRAP: "1" };
  return { program: rustc, args, cwd: trusted ? folder : neutralFolder(), env };
}

export function targetArguments(target: string | undefined): string[] {
  if (!target) return [];
  return target.endsWith(".json") ? ["-Zunstable-options", "--target", target] : ["--target", target];
}

function ownServers(sysroot: FilePath | undefined, minor = Infinity): FilePath[] {
  if (!sysroot || minor < OLDEST_PROC_MACRO_SERVER) return [];
  return ["libexec", "lib"].map((folder) => `${sysroot}/${folder}/rust-analyzer-proc-macro-srv${EXECUTABLE_SUFFIX}`);
}

/** For a machine without a compiler. */
function guessedCfg(): string[] {
  const systems: Partial<Record<string, string[]>> = {
    win32: ["target_os=windows", "target_vendor=pc", "target_env=msvc"],
    darwin: ["target_os=macos", "target_vendor=apple", "target_env="],
  };
  const architectures: Partial<Record<string, string>> = { x64: "x86_64", arm64: "aarch64", ia32: "x86" };
  const family = process.platform === "win32" ? "windows" : "unix";
  const atomics = ["target_has_atomic", "target_has_atomic_load_store", "target_has_atomic_equal_alignment"];
  return [
    ...(systems[process.platform] ?? [`target_os=${process.platform}`, "target_vendor=unknown", "target_env=gnu"]),
    ...atomics.flatMap((key) => [key, ...["8", "16", "32", "64", "ptr"].map((width) => `${key}=${width}`)]),
    family,
    `target_family=${family}`,
    `target_arch=${architectures[process.arch] ?? process.arch}`,
    `target_pointer_width=${["ia32", "arm"].includes(process.arch) ? 32 : 64}`,
    `target_endian=${os.endianness() === "LE" ? "little" : "big"}`,
    "target_thread_local",
    "panic=unwind",
  ];
}

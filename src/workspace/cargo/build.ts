/** Has cargo run the build scripts and compile the proc macros, and collects what they give. */
import { addTo } from "../../base/collections";
import type { FilePath } from "../../base/text";
import { toFilePath } from "../paths";
import { failureOf, jsonObjectOn, run, type Command } from "../process";
import { cfgAtom } from "../project/cfg";
import { warning, type CargoWorkspace, type LoadContext, type Problem } from "../project/model";
import type { Toolchain } from "../toolchain/toolchain";
import { cargoCommand, featureArguments, inOwnTargetFolder, supportsKeepGoing } from "./invocation";
import { isProcMacro, type Target } from "./metadata";

export interface ScriptOutput {
  readonly outDir: FilePath;
  readonly cfg: readonly string[];
  readonly env: Readonly<Record<string, string>>;
}

/** By package id. */
export interface BuildOutput {
  /** A package that is built for both the host and the target runs its script twice. */
  readonly scripts: Map<string, ScriptOutput[]>;
  readonly dylibs: Map<string, FilePath>;
  readonly problems: Problem[];
}

type Message = { readonly package_id: string } & (
  | {
      readonly reason: "build-script-executed";
      readonly out_dir: string;
      readonly cfgs: string[];
      readonly env: [string, string][];
    }
  | { readonly reason: "compiler-artifact"; readonly target: Target; readonly filenames: string[] }
  | { readonly reason: "build-finished" }
);

const FIRST_WITH_COMPILE_TIME_DEPS = 89;

export function nothingBuilt(): BuildOutput {
  return { scripts: new Map(), dylibs: new Map(), problems: [] };
}

export async function buildScriptsAndMacros(
  root: FilePath,
  workspace: CargoWorkspace,
  toolchain: Toolchain,
  context: LoadContext,
  onBuilt: (packageId: string) => void,
): Promise<BuildOutput> {
  const output = nothingBuilt();
  for (const command of commandsToTry(root, workspace, toolchain, context)) {
    let started = false;
    const onLine = (line: string, stream: string): boolean => {
      const message = stream === "stdout" ? jsonObjectOn<Message>(line) : undefined;
      if (!message) return false;
      started = true;
      if (record(message, output)) onBuilt(message.package_id);
      return true;
    };
    const outcome = await run(command, { signal: context.signal, onLine });
    output.problems.length = 0;
    if (!outcome.ok) {
      const shown = command.program === toolchain.cargo ? "cargo check" : undefined;
      const reason = describeFailure(outcome.stderr) ?? failureOf(command, outcome, shown);
      output.problems.push(warning(`Some build scripts or proc macros are missing:\n${reason}`));
    }
    if (outcome.ok || started) break;
  }
  return output;
}

function commandsToTry(
  root: FilePath,
  workspace: CargoWorkspace,
  toolchain: Toolchain,
  { settings, home }: LoadContext,
): Command[] {
  const [program, ...args] = settings["cargo.buildScripts.overrideCommand"] ?? [];
  if (program) {
    const cwd = settings["cargo.buildScripts.invocationStrategy"] === "once" ? (home ?? root) : root;
    return [{ program, args, cwd, env: settings["cargo.extraEnv"] }];
  }
  const minor = toolchain.minor ?? Infinity;
  const check = [
    ...["check", "--quiet", "--workspace", "--message-format=json", "--manifest-path", `${root}/Cargo.toml`],
    ...(supportsKeepGoing(toolchain) ? ["--keep-going"] : []),
    ...(settings["cargo.allTargets"] ? ["--all-targets"] : []),
    ...(settings["cargo.target"] ? ["--target", settings["cargo.target"]] : []),
    ...featureArguments(settings["cargo.features"], settings["cargo.noDefaultFeatures"]),
    ...settings["cargo.extraArgs"],
  ];
  const everything = inOwnTargetFolder(cargoCommand(toolchain, root, check, settings), root, workspace, settings);
  if (minor < FIRST_WITH_COMPILE_TIME_DEPS || !settings["cargo.buildScripts.useRustcWrapper"]) return [everything];
  const onlyWhatRuns = {
    ...everything,
    args: [...everything.args, "-Zunstable-options", "--compile-time-deps"],
    // RUSTC_BOOTSTRAP would unlock the flag too, but build scripts see it and turn nightly features on.
    env: { ...everything.env, __CARGO_TEST_CHANNEL_OVERRIDE_DO_NOT_USE_THIS: "nightly" },
  };
  return [onlyWhatRuns, everything];
}

/** True if the message gave something. */
function record(message: Message, { scripts, dylibs }: BuildOutput): boolean {
  if (message.reason === "build-script-executed") {
    const { out_dir, cfgs, env } = message;
    const script = { outDir: toFilePath(out_dir), cfg: cfgs.map(cfgAtom), env: Object.fromEntries(env) };
    addTo(scripts, message.package_id, script);
    return true;
  }
  if (message.reason !== "compiler-artifact" || !isProcMacro(message.target)) return false;
  const dylib = message.filenames.find((file) => /\.(so|dylib|dll)$/.test(file));
  if (dylib) dylibs.set(message.package_id, toFilePath(dylib));
  return dylib !== undefined;
}

/** The run for the target platform, or else for the host. Cargo reports them in any order; the choice must not vary. */
export function scriptOutputOf(
  { scripts }: BuildOutput,
  packageId: string,
  forHost: boolean,
): ScriptOutput | undefined {
  // Output for a cross target lies one folder deeper than the host's.
  const depth = ({ outDir }: ScriptOutput): number => outDir.split("/").length * (forHost ? 1 : -1);
  return scripts.get(packageId)?.toSorted((a, b) => depth(a) - depth(b) || (a.outDir < b.outDir ? -1 : 1))[0];
}

function describeFailure(stderr: string): string | undefined {
  const failures = stderr.match(/^error: (failed to run custom build command|could not compile).*/gm);
  if (!failures) return undefined;
  const reason = /panicked at .*\n\s*(.*)/.exec(stderr)?.[0].replace(/\s+/g, " ");
  const lines = [...new Set(failures)].map((line) => line.slice("error: ".length));
  return [...lines, ...(reason ? [reason] : [])].join("\n");
}

/** What cargo's configuration files and variables mean for analysis. */
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { ancestors, joinPath, parentOf } from "../paths";
import { run } from "../process";
import { cfgAtom, platformMatches } from "../project/cfg";
import type { LoadContext } from "../project/model";
import { loadTomlParser, stringsIn, tableAt, textAt, type TomlTable } from "../toml";
import { cargoHome } from "../toolchain/programs";
import { rustcCommand, targetArguments, type Toolchain } from "../toolchain/toolchain";

export interface CargoConfig {
  /** Nearest first. Relative paths in a table start from its `base`. */
  readonly layers: readonly { readonly table: TomlTable; readonly base: FilePath }[];
  readonly env: NodeJS.ProcessEnv;
}

export function configFiles(folder: FilePath, env: NodeJS.ProcessEnv): FilePath[] {
  const folders = new Set([...ancestors(folder).map((above) => joinPath(above, ".cargo")), cargoHome(env)]);
  return [...folders].flatMap((config) => [`${config}/config`, `${config}/config.toml`]);
}

/** A broken file is skipped, since cargo itself reports it. */
export async function readCargoConfig(folder: FilePath, env: NodeJS.ProcessEnv): Promise<CargoConfig> {
  const layers = [];
  for (const file of configFiles(folder, env)) {
    const text = diskFiles.read(file);
    const parsed = text === undefined ? undefined : (await loadTomlParser())(file, text);
    if (parsed && "table" in parsed) layers.push({ table: parsed.table, base: parentOf(parentOf(file)) });
  }
  return { layers, env };
}

export function configuredTarget({ layers, env }: CargoConfig): string | undefined {
  if (env.CARGO_BUILD_TARGET) return env.CARGO_BUILD_TARGET;
  for (const { table, base } of layers) {
    const [target] = stringsIn(tableAt(table, "build").target);
    if (target === "host-tuple") return undefined;
    if (target) return target.endsWith(".json") ? joinPath(base, target) : target;
  }
  return undefined;
}

/** The `[env]` table, which `env!` and proc macros see. */
export function configuredEnvironment({ layers, env }: CargoConfig): Record<string, string> {
  const result: Record<string, string> = {};
  for (const { table, base } of layers.toReversed()) {
    for (const [name, entry] of Object.entries(tableAt(table, "env"))) {
      const details = tableAt(table, "env", name);
      const value = typeof entry === "string" ? entry : textAt(details, "value");
      if (value === undefined) continue;
      const own = details.relative === true ? joinPath(base, value) : value;
      result[name] = details.force === true ? own : (env[name] ?? own);
    }
  }
  return result;
}

/** The target's cfgs as the project's rustflags change them. */
export async function cfgWithRustflags(
  config: CargoConfig,
  toolchain: Toolchain,
  place: { readonly folder: FilePath; readonly trusted: boolean },
  { settings, signal }: LoadContext,
): Promise<readonly string[]> {
  const flags = rustflags(config, toolchain).join("\0");
  const added = [...flags.matchAll(/(?:^|\0)--cfg[=\0]([^\0]+)/g)].map((match) => cfgAtom(match[1]));
  // Only these options change cfgs, and none of them makes rustc load or run anything.
  const codegen = [...flags.matchAll(/(?:^|\0)-C\0?((?:target-feature|target-cpu|panic)=[^\0]+)/g)];
  if (codegen.length === 0 || !toolchain.rustc) return [...toolchain.cfg, ...added];
  const args = [
    "--print",
    "cfg",
    "-O",
    ...targetArguments(toolchain.triple),
    ...codegen.map((match) => `-C${match[1]}`),
  ];
  const outcome = await run(rustcCommand(toolchain.rustc, args, place, settings), { signal });
  return [...(outcome.ok ? outcome.stdout.trim().split("\n").map(cfgAtom) : toolchain.cfg), ...added];
}

/** Cargo uses the first of these sources that has any. */
function rustflags({ layers, env }: CargoConfig, { triple, cfg }: Toolchain): string[] {
  if (env.CARGO_ENCODED_RUSTFLAGS !== undefined) return env.CARGO_ENCODED_RUSTFLAGS.split("\x1f");
  if (env.RUSTFLAGS !== undefined) return words(env.RUSTFLAGS);
  const forTarget = layers.flatMap(({ table }) =>
    Object.keys(tableAt(table, "target"))
      .filter((key) => platformMatches(key, triple, cfg))
      .flatMap((key) => words(tableAt(table, "target", key).rustflags)),
  );
  if (forTarget.length > 0) return forTarget;
  return [
    ...layers.flatMap(({ table }) => words(tableAt(table, "build").rustflags)),
    ...words(env.CARGO_BUILD_RUSTFLAGS),
  ];
}

function words(value: unknown): string[] {
  return typeof value === "string" ? value.split(/\s+/).filter(Boolean) : stringsIn(value);
}

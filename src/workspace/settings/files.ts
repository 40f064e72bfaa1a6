/** Settings kept in `rust-analyzer.toml` files. */
import os from "node:os";
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { joinPath, toFilePath } from "../paths";
import { loadTomlParser } from "../toml";

export const SETTINGS_FILE = "rust-analyzer.toml";

/** The user's file, then each folder's, as sources for `readSettings`. */
export async function readSettingsFiles(
  folders: readonly FilePath[],
): Promise<{ sources: unknown[]; problems: string[] }> {
  const sources: unknown[] = [];
  const problems: string[] = [];
  for (const folder of [joinPath(userConfigFolder(), "rust-analyzer"), ...folders]) {
    const file = joinPath(folder, SETTINGS_FILE);
    const text = diskFiles.read(file);
    if (text === undefined) continue;
    const parsed = (await loadTomlParser())(file, text);
    if ("table" in parsed) sources.push(parsed.table);
    else problems.push(`${file}:${parsed.fault.line + 1} is ignored: ${parsed.fault.message}`);
  }
  return { sources, problems };
}

function userConfigFolder(): FilePath {
  const { XDG_CONFIG_HOME, APPDATA } = process.env;
  if (XDG_CONFIG_HOME) return toFilePath(XDG_CONFIG_HOME);
  if (process.platform === "win32" && APPDATA) return toFilePath(APPDATA);
  return joinPath(os.homedir(), process.platform === "darwin" ? "Library/Application Support" : ".config");
}

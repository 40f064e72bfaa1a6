import type { FilePath } from "../base/text";
import type { ManifestFault } from "./events";

export type TomlTable = Readonly<Record<string, unknown>>;

/** The parser is loaded on first use, because a warm start reads no TOML. */
export async function parseToml(
  file: FilePath,
  text: string,
): Promise<{ table: TomlTable } | { fault: ManifestFault }> {
  const { parse, TomlError } = await import("smol-toml");
  try {
    return { table: parse(text) };
  } catch (error) {
    if (!(error instanceof TomlError)) throw error;
    return { fault: { file, line: error.line - 1, column: error.column - 1, message: error.message.split("\n")[0] } };
  }
}

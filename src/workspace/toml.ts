/** Parses TOML, and reads values of unknown shape from it. */
import { isRecord } from "../base/collections";
import type { FilePath } from "../base/text";
import { syntaxFaultIn, type ManifestFault } from "./events";

export type TomlTable = Readonly<Record<string, unknown>>;

export type TomlParser = (file: FilePath, text: string) => { table: TomlTable } | { fault: ManifestFault };

/** The library is loaded on first use, because a warm start reads no TOML. */
export async function loadTomlParser(): Promise<TomlParser> {
  const { parse, TomlError } = await import("smol-toml");
  return (file, text) => {
    try {
      return { table: parse(text) };
    } catch (error) {
      if (!(error instanceof TomlError)) throw error;
      const message = syntaxFaultIn(text, error.message.split("\n")[0].replace(/^Invalid TOML document: /, ""));
      return { fault: { file, line: error.line - 1, column: error.column - 1, message } };
    }
  };
}

/** The table at a path of keys. Anything else there counts as an empty table. */
export function tableAt(table: unknown, ...keys: string[]): TomlTable {
  if (!isRecord(table)) return {};
  return keys.length === 0 ? table : tableAt(table[keys[0]], ...keys.slice(1));
}

export function textAt(table: TomlTable, key: string): string | undefined {
  const value = table[key];
  return typeof value === "string" ? value : undefined;
}

/** A string or the strings of a list. */
export function stringsIn(value: unknown): string[] {
  return [value].flat().filter((element) => typeof element === "string");
}

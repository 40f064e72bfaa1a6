/** A package's `[lints.rust]`, which `cargo metadata` does not tell. */
import type { FilePath } from "../../base/text";
import { diskFiles } from "../host/files";
import { type TomlParser, type TomlTable, tableAt, textAt } from "../toml";

/** As crate-level attributes such as `allow(unused)`, the one that wins last. */
export function lintAttributes(parse: TomlParser, manifest: FilePath, workspaceRoot: FilePath): string[] {
  const lintsIn = (file: FilePath, ...keys: string[]): TomlTable => {
    const text = diskFiles.read(file) ?? "";
    const parsed = text.includes("lints") ? parse(file, text) : undefined;
    return parsed && "table" in parsed ? tableAt(parsed.table, ...keys) : {}; // Cargo reports a broken manifest.
  };
  const own = lintsIn(manifest, "lints");
  const lints = own.workspace === true ? lintsIn(`${workspaceRoot}/Cargo.toml`, "workspace", "lints") : own;
  const rust = tableAt(lints, "rust");
  const priorityOf = (name: string): number => Number(tableAt(rust, name).priority ?? 0);
  return Object.keys(rust)
    .sort((a, b) => priorityOf(a) - priorityOf(b))
    .flatMap((name) => {
      const level = textAt(rust, name) ?? textAt(tableAt(rust, name), "level");
      return level === undefined ? [] : `${level}(${name.replaceAll("-", "_")})`;
    });
}

/**
 * Tells from text alone that a file is not in a crate. A package may have hundreds of test targets, and resolving the
 * names of each, only to learn that it does not share a file, would take seconds.
 */
import { posix } from "node:path";
import { lineStartAt } from "../base/lines";
import type { FilePath } from "../base/text";
import { type Db, fileText } from "../inputs/db";
import { defineQuery } from "../query";

const DECLARED_MODULE = /\bmod\s+(?:r#)?(\w+)\s*;/g;
/** `#[path = "…"]`, `include!`, and macros that declare modules. */
const MOUNTS_ANY_FILE = /[[,]\s*path\s*=\s*r?#*"[^"]*"#*\s*[)\]]|\binclude\s*!|\bmod\s+\$|\bdir\s*!/;

/** All that its `mod` lines lead to, whatever their `cfg`. Undefined if the crate could hold any file. */
const reachableFiles = defineQuery("reachableFiles", {
  compute(db: Db, root: FilePath): ReadonlySet<FilePath> | undefined {
    const files = new Set([root]);
    for (const file of files) {
      const text = fileText(db, file) ?? "";
      if (MOUNTS_ANY_FILE.test(text)) return undefined;
      const folder = file === root || file.endsWith("/mod.rs") ? posix.dirname(file) : file.slice(0, -".rs".length);
      for (const { 1: name, index } of text.matchAll(DECLARED_MODULE)) {
        if (/^\s*\/\//.test(text.slice(lineStartAt(text, index), index))) continue;
        const candidates = [`${folder}/${name}.rs`, `${folder}/${name}/mod.rs`];
        const found = candidates.find((candidate) => fileText(db, candidate) !== undefined);
        // It may stand inside `mod outer { … }`, and so lie in another folder.
        if (found === undefined) return undefined;
        files.add(found);
      }
    }
    return files;
  },
});

export function mayHold(db: Db, root: FilePath, file: FilePath): boolean {
  return reachableFiles(db, root)?.has(file) !== false;
}

/** False for a crate that surely has no `#[path]`. */
export function mayMountAnyFile(db: Db, root: FilePath): boolean {
  return reachableFiles(db, root) === undefined;
}

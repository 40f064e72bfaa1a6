/** A file that no `mod` leads to. */
import { posix } from "node:path";
import type { FilePath } from "../../base/text";
import { type Db, fileText, isInside } from "../../inputs/db";
import { filesOfCrate } from "../../names";
import { Semantics, sourcesOfFile } from "../../semantics";

/** The module that a file would be, and the files that could declare it, whether or not they exist. */
function placeInTree(db: Db, file: FilePath): { name: string; parents: FilePath[] } {
  const stem = posix.basename(file) === "mod.rs" ? posix.dirname(file) : file.replace(/\.rs$/, "");
  const folder = posix.dirname(stem);
  const roots = db.graph.crates.map(({ rootFile }) => rootFile).filter((root) => posix.dirname(root) === folder);
  return { name: posix.basename(stem), parents: [...new Set([...roots, `${folder}/mod.rs`, `${folder}.rs`])] };
}

/** Where a `mod` would bring the file in. */
export function wouldBeParent(db: Db, file: FilePath): { name: string; parent: FilePath } | undefined {
  const { name, parents } = placeInTree(db, file);
  const parent = parents.find((each) => each !== file && sourcesOfFile(db, each, 1).length > 0);
  return parent === undefined || !/^[\p{L}_][\p{L}\p{N}_]*$/u.test(name) ? undefined : { name, parent };
}

/** For a file in no module tree: false where code that is turned off or not expanded may still bring it in. */
export function isUnlinked(db: Db, file: FilePath): boolean {
  const crates = db.graph.crates.filter(({ sourceRoots }) => sourceRoots.some((root) => isInside(file, root)));
  if (crates.length === 0 || crates.some(({ readOnly, incomplete }) => readOnly || incomplete)) return false;
  const root = crates[0].sourceRoots[0];
  const steps = posix
    .relative(root, file)
    .replace(/(\/mod)?\.rs$/, "")
    .split("/");
  const linked = [...new Set(crates.flatMap(({ id }) => [...filesOfCrate(db, id).keys()]))];
  // A folder that holds linked files proves nothing by being declared.
  const open = steps.filter(
    (_, at) =>
      !linked.some(
        (each) =>
          isInside(each, posix.join(root, ...steps.slice(0, at + 1))) ||
          each === `${posix.join(root, ...steps.slice(0, at + 1))}.rs`,
      ),
  );
  const words = [...open, posix.basename(file)].map((word) => word.replace(/\W/g, "\\$&")).join("|");
  const mention = new RegExp(`\\bmod\\s+(r#)?(${words})\\s*[;{]|["/](${words})["/]`, "g");
  const sema = new Semantics(db);
  const isCode = (each: FilePath, offset: number): boolean =>
    sema.file(each)?.node.tokenAt(offset, "right")?.kind !== "comment";
  return !linked.some((each) =>
    [...(fileText(db, each) ?? "").matchAll(mention)].some(({ index }) => isCode(each, index)),
  );
}

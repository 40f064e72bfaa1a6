/** Guesses, from paths and words alone, which libraries the open files will need. */
import { posix } from "node:path";
import { uniqueBy } from "../../base/collections";
import { indentationAt, lineStartAt } from "../../base/lines";
import type { FilePath } from "../../base/text";
import { type Crate, type CrateId, isBasicCrate } from "../../inputs/crate-graph";
import { isInside } from "../../inputs/db";
import type { Overlays } from "../threads/lane-worker";

/** The crates whose root file is in the nearest folder above `file`. */
export function likelyCratesOf(crates: readonly Crate[], file: FilePath): CrateId[] {
  const depth = ({ rootFile }: Crate): number => {
    const folder = posix.dirname(rootFile);
    return rootFile === file ? Infinity : isInside(file, folder) ? folder.length : 0;
  };
  const depths = crates.map(depth);
  const deepest = depths.reduce((a, b) => Math.max(a, b), 1);
  return crates.filter((_, index) => depths[index] === deepest).map((crate) => crate.id);
}

/** Examples in the docs often use crates that the code does not. */
function codeHas(text: string, wanted: string): boolean {
  for (let at = text.indexOf(wanted); at >= 0; at = text.indexOf(wanted, at + 1)) {
    if (!text.startsWith("//", lineStartAt(text, at) + indentationAt(text, at).length)) return true;
  }
  return false;
}

function isLibrary({ frozen, origin }: Crate): boolean {
  return frozen && origin !== "std";
}

/** The standard library, and the dependencies that a path in one of the documents starts with. */
export function librariesUsedBy(crates: readonly Crate[], documents: Overlays): CrateId[] {
  // A cross-compiled project has a second standard library, for the host, which few files need.
  const standard = uniqueBy(
    crates.filter((crate) => crate.frozen && isBasicCrate(crate)),
    ({ rootFile }) => rootFile,
  );
  const named = [...documents].flatMap(([file, { text }]) =>
    likelyCratesOf(crates, file)
      .flatMap((id) => crates[id].dependencies)
      .filter(({ name, crate }) => isLibrary(crates[crate]) && codeHas(text, `${name}::`)),
  );
  return [...standard.map(({ id }) => id), ...named.map(({ crate }) => crate)];
}

/** All the libraries that the file's crate rests on, the nearest first. */
export function librariesBelow(crates: readonly Crate[], file: FilePath): CrateId[] {
  const reached = new Set(likelyCratesOf(crates, file));
  for (const id of reached) {
    const { frozen, isProcMacro, dependencies } = crates[id];
    // A compiled proc-macro crate exports nothing but macros, so what it was built with is of no interest.
    if (!(frozen && isProcMacro)) for (const { crate } of dependencies) reached.add(crate);
  }
  return [...reached].filter((id) => isLibrary(crates[id]));
}

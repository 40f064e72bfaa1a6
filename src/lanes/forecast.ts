/** Guesses, from paths and words alone, which libraries the open files will need. */
import { posix } from "node:path";
import type { FilePath } from "../base/text";
import type { Crate, CrateId } from "../inputs/crate-graph";
import { isInside } from "../inputs/db";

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

/** `core`, `alloc` and `std`. Every crate may also name `test` and `proc_macro`, and hardly any does. */
export function standardLibraries(crates: readonly Crate[]): CrateId[] {
  return crates.filter(({ frozen, origin, name }) => frozen && origin === "std" && BASIC.has(name)).map(({ id }) => id);
}

const BASIC = new Set(["core", "alloc", "std"]);

function isLibrary({ frozen, origin }: Crate): boolean {
  return frozen && origin !== "std";
}

/** The dependencies that a path in `text` starts with. */
export function librariesNamedIn(crates: readonly Crate[], file: FilePath, text: string): CrateId[] {
  return likelyCratesOf(crates, file)
    .flatMap((id) => crates[id].dependencies)
    .filter(({ name, crate }) => isLibrary(crates[crate]) && text.includes(`${name}::`))
    .map(({ crate }) => crate);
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

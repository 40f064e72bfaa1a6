/** Finds the names that two glob imports give different meanings. */
import { sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import type { DefId, Entry, Namespace } from "../../names";
import { defineQuery } from "../../query";
import { followQualifier, isCertainlyAbsent } from "../silence/certainty";
import { isSeenAsCompiled, isSurelyResolved } from "../silence/declarations";
import { type Report, namePart } from "../report";

function entriesOf(db: Db, module: DefId): readonly Entry[] {
  const file = names.indexOf(module) === 0 ? names.addressOf(db, module).source : names.declaredScope(db, module).file;
  if (file !== undefined) return names.itemTreeOf(db, file).roots;
  const { source, key } = names.addressOf(db, module);
  const entry = names.entryOf(db, source, key);
  return entry?.kind === "def" ? entry.children : [];
}

/** The modules and enums whose names a module or block imports with `*`, outside macros. */
const globOrigins = defineQuery("globOrigins", {
  compute: (db: Db, module: DefId): readonly DefId[] =>
    entriesOf(db, module)
      .flatMap((entry) => (entry.kind === "use" && entry.macroAttrs.length === 0 ? entry.imports : []))
      .flatMap(({ path, name }) => {
        if (name !== undefined || path[0] === "::") return [];
        const { index, container } = followQualifier(db, module, [...path, "*"], true);
        const isSure = index === path.length && isSurelyResolved(db, { module }, names.simplePath(...path, "*"));
        return isSure && container !== undefined ? container : [];
      }),
  equals: sameElements,
});

/** For the first name of a path that is written in `module`. */
export function ambiguityOf(
  db: Db,
  module: DefId,
  name: string,
  namespace: Namespace,
): Omit<Report, "site"> | undefined {
  const world = names.finishedWorld(db);
  const home = names.lexicalModules(db, module).find((at) => names.entryIn(world, at, name)?.[namespace]);
  if (home === undefined || names.entryIn(world, home, name)?.[namespace]?.how !== "glob") return undefined;
  // Between globs from other crates it is only a lint, which may be allowed.
  const origins = globOrigins(db, home).filter((origin) => names.crateOf(origin) === names.crateOf(home));
  if (origins.length < 2) return undefined;
  // Where a glob passes on another's name, the compiler may only warn.
  const meanings = new Set(
    origins.flatMap((origin) => {
      const binding = names.entryIn(world, origin, name)?.[namespace];
      if (!binding || binding.how === "glob" || !names.isVisibleFrom(db, binding.visibility, home)) return [];
      return isSeenAsCompiled(db, binding.def) ? binding.def : [];
    }),
  );
  if (meanings.size < 2 || !isCertainlyAbsent(db, module, undefined, name)) return undefined;
  return {
    id: "ambiguous-name",
    message: `\`${name}\` comes from more than one glob import; import the one you mean by name`,
    related: [...meanings].map((at) => ({ at, part: namePart, message: "it could be this" })),
  };
}

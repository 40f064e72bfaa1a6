/** Finds the types that contain themselves, and the traits and aliases that are defined by themselves. */
import { cyclesFrom } from "../../../base/cycles";
import { isOneOf } from "../../../base/tags";
import type { Db } from "../../../inputs/db";
import * as names from "../../../names";
import type { DefId, Path } from "../../../names";
import { adtOf, inlineTypes, writtenSuperBounds } from "../../../types";
import { areSignaturesCertain } from "../../silence/declarations";
import { type Report, namePart, quotedList, siteOf } from "../../report";
import { pathsIn } from "../../written";
import { fieldPart } from "./parts";

const isAdt = (db: Db, def: DefId): boolean => isOneOf(names.kindOf(db, def), "struct", "enum", "union");

/** The items of the same kind that the paths name. */
function namedBy(db: Db, def: DefId, paths: readonly Path[]): DefId[] {
  return paths.flatMap((path) => {
    const found = path.selfType ? undefined : names.resolvePath(db, names.scopeOf(db, def), path, "type");
    const named = found?.target.kind === "def" && found.used === path.segments.length ? found.target.def : undefined;
    return named !== undefined && names.kindOf(db, named) === names.kindOf(db, def) ? named : [];
  });
}

/** What has to be known before the item is. */
function prerequisites(db: Db, def: DefId): DefId[] {
  if (isAdt(db, def)) return inlineTypes(db, def).flatMap(({ ty }) => adtOf(ty) ?? []);
  const data = names.itemData(db, def);
  if (data.kind === "typeAlias") return namedBy(db, def, pathsIn(data.type));
  const supertraits = writtenSuperBounds(db, def).flatMap((bound) => (bound.kind === "trait" ? bound.path : []));
  return namedBy(db, def, supertraits);
}

function reportOf(db: Db, def: DefId, cycle: readonly DefId[]): Report | undefined {
  const others = cycle.filter((each) => each !== def).map((each) => names.nameOf(db, each));
  const through = others.length > 0 ? ` through ${quotedList(others)}` : "";
  const name = names.nameOf(db, def);
  const place = { site: siteOf(db, def), part: namePart };
  if (!isAdt(db, def)) {
    if (names.usesFeature(db, names.crateOf(def), /type_alias/)) return undefined;
    const fault = names.kindOf(db, def) === "trait" ? "is its own supertrait" : "is defined in terms of itself";
    return { id: "cyclic-definition", message: `\`${name}\` ${fault}${through}`, ...place };
  }
  const members = new Set<DefId | undefined>(cycle);
  const link = inlineTypes(db, def).find(({ ty }) => members.has(adtOf(ty)));
  if (!link || !areSignaturesCertain(db, link.owner)) return undefined;
  return {
    id: "infinite-size",
    message: `\`${name}\` contains itself${through}, so it has no finite size; put it behind a \`Box\` or a reference`,
    related: [{ at: link.owner, part: fieldPart(db, link.owner, link.field, "type"), message: "held inline here" }],
    ...place,
  };
}

/** Each cycle is reported at the first of `defs` that is part of it. */
export function checkCycles(db: Db, defs: readonly DefId[], reports: Report[]): void {
  const roots = defs.filter((def) => isAdt(db, def) || isOneOf(names.kindOf(db, def), "trait", "typeAlias"));
  const positions = new Map(roots.map((def, at) => [def, at]));
  const successors = (def: DefId): DefId[] =>
    prerequisites(db, def).filter((next) => names.crateOf(next) === names.crateOf(def));
  for (const cycle of cyclesFrom(roots, successors)) {
    const first = roots[cycle.reduce((least, def) => Math.min(least, positions.get(def) ?? least), Infinity)];
    const isCertain = first !== undefined && cycle.every((def) => areSignaturesCertain(db, def));
    const report = isCertain ? reportOf(db, first, cycle) : undefined;
    if (report) reports.push(report);
  }
}

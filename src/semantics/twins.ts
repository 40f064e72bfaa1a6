/**
 * A file may be in several crates: a library's are in its test unit too, and `tests/common/mod.rs` is in each test.
 * Under a cross target a library, the standard one too, is built both for the host and for the target.
 * Each crate then has a definition of its own for every item. To the user these twins are one, being written once.
 */
import { uniqueBy } from "../base/collections";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import * as names from "../names";
import { type DefId, type SourceId, addressOf, crateOf } from "../names";
import { moduleFileOf } from "./declarations";
import { type Definition, definitionName, sameDefinition } from "./definition";
import { sourcesOfFile } from "./files";

/** Keys are numbered among the items that `cfg` leaves on, and offsets in an expansion depend on `cfg` too. */
function placeOfEntry(db: Db, id: SourceId, key: string): string {
  const source = names.sourceOf(db, id);
  const own = source.depth === 0 || source.kind === "file" ? names.spanOf(db, id, key)?.start : key;
  if (source.kind === "file" || source.parent === undefined) return `${names.fileOf(db, id)} ${own}`;
  const macro = source.kind === "expansion" ? names.nameOf(db, source.macro) : "";
  return `${placeOfEntry(db, source.parent, source.key)} ${macro} ${own}`;
}

/** Equal for the workspace's twins. A library's files are not parsed for it. */
export function writtenPlaceOf(db: Db, def: DefId): string {
  return names.isPrimitive(def) || db.crate(crateOf(def)).readOnly ? String(def) : placeOf(db, def);
}

function placeOf(db: Db, def: DefId): string {
  const { kind, name, source, key, parent } = addressOf(db, def);
  // `mod units;` in `lib.rs` and in `main.rs` name one module, whose file cannot be renamed for one alone.
  const file = moduleFileOf(db, def);
  if (file !== undefined || parent === undefined) return `${names.fileOf(db, file ?? source)} ${name}`;
  return `${placeOfEntry(db, source, key)} ${kind}`;
}

export function areTwins(db: Db, a: DefId, b: DefId): boolean {
  if (a === b) return true;
  if (names.nameOf(db, a) !== names.nameOf(db, b) || names.kindOf(db, a) !== names.kindOf(db, b)) return false;
  if (names.isPrimitive(a) || addressOf(db, a).source === addressOf(db, b).source) return false;
  if (crateOf(a) === crateOf(b) && db.crate(crateOf(a)).readOnly) return false;
  // The files are compared first, since finding an item's place parses its file.
  return homeFileOf(db, a) === homeFileOf(db, b) && placeOf(db, a) === placeOf(db, b);
}

function homeFileOf(db: Db, def: DefId): string {
  return names.fileOf(db, moduleFileOf(db, def) ?? addressOf(db, def).source);
}

/** Variables and labels are only ever compared within one crate. */
export function areTwinDefinitions(db: Db, a: Definition, b: Definition): boolean {
  if (a.kind === "def" || b.kind === "def") return a.kind === "def" && b.kind === "def" && areTwins(db, a.def, b.def);
  if (a.kind === "local" || a.kind === "label" || a.owner === b.owner) return sameDefinition(a, b);
  // `cfg` may leave a field at another index.
  return a.kind === b.kind && definitionName(db, a) === definitionName(db, b) && areTwins(db, a.owner, b.owner);
}

/** The crates in which `def` or a twin may be, its own first. */
export function cratesHolding(db: Db, def: DefId): CrateId[] {
  const own = crateOf(def);
  const { readOnly, rootFile } = db.crate(own);
  const holding = readOnly
    ? db.graph.crates.filter((crate) => crate.rootFile === rootFile).map(({ id }) => id)
    : sourcesOfFile(db, homeFileOf(db, def)).map(crateOf);
  return [...new Set([own, ...holding])];
}

function nameableItemsOf(db: Db, crate: CrateId): readonly DefId[] {
  if (!db.crate(crate).readOnly) return names.defMapOf(db, names.rootModule(crate)).defs;
  return [...names.exportsByDef(db, crate).keys()];
}

/** `def` first. An item inside a body gets no others. */
export function twinsOf(db: Db, def: DefId): DefId[] {
  const others = names.isPrimitive(def) ? [] : cratesHolding(db, def).filter((crate) => crate !== crateOf(def));
  const parent = names.parentOf(db, def);
  const candidates =
    parent !== undefined && names.hasMembers(db, parent)
      ? twinsOf(db, parent)
          .slice(1)
          .flatMap((twin) => names.membersOf(db, twin).ids)
      : others.flatMap((crate) => [names.rootModule(crate), ...nameableItemsOf(db, crate)]);
  return [def, ...candidates.filter((other) => areTwins(db, def, other))];
}

export function withoutTwins(db: Db, defs: Iterable<DefId>): DefId[] {
  return uniqueBy(defs, (def) => writtenPlaceOf(db, def));
}

/** The twin that code in `module` can name, or else `def` itself. */
export function twinSeenFrom(db: Db, def: DefId, module: DefId): DefId {
  const from = db.crate(crateOf(module));
  const seen = [from.id, ...from.dependencies.map(({ crate }) => crate)];
  if (names.isPrimitive(def) || seen.includes(crateOf(def))) return def;
  const below = [...seen, ...names.transitiveDependencies(db, from.id)];
  const twins = twinsOf(db, def);
  return below.flatMap((crate) => twins.filter((twin) => crateOf(twin) === crate))[0] ?? def;
}

/** Decides when an absence proves something. Every check that reports a missing thing asks here first. */
import { addTo } from "../../base/collections";
import { sameData } from "../../base/equality";
import { positionOf } from "../../base/positions";
import { type CrateId, whyUnchecked } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import * as names from "../../names";
import { ANY_MACRO, ANY_NAME, type DefId, type Namespace, type Problem, type SimplePath, crateOf } from "../../names";
import { defineQuery } from "../../query";
import { supertraits, writtenSuperBounds } from "../../types";

/** False where the crate is not the user's, or not seen as the compiler would see it. */
export function isCheckable(db: Db, id: CrateId): boolean {
  const crate = db.crate(id);
  return (
    !crate.readOnly && (crate.origin !== "std" || db.graph.checksStd === true) && whyUnchecked(crate) === undefined
  );
}

/** Whether the crate's standard library is whole, rather than a stand-in or absent. */
export function hasRealStd(db: Db, crate: CrateId): boolean {
  const standard = names.standardCratesOf(db, crate).map((id) => db.crate(id));
  return standard.length > 0 && standard.every(({ origin, incomplete }) => origin === "std" && !incomplete);
}

/** What a module may lack; undefined if that is unknown. */
function gapsOf(db: Db, module: DefId): readonly string[] | undefined {
  if (names.kindOf(db, module) === "enum") return db.crate(crateOf(module)).incomplete ? undefined : [];
  const { incomplete, gaps } = names.moduleScope(db, module);
  return incomplete ? gaps : [];
}

function hasGap(gaps: readonly string[] | undefined, name: string): boolean {
  return gaps !== undefined && positionOf(gaps, name) >= 0;
}

function mayLack(db: Db, module: DefId, name: string): boolean {
  const gaps = gapsOf(db, module);
  return !gaps || hasGap(gaps, name) || hasGap(gaps, ANY_NAME);
}

/** The dependencies of the standard library, such as `libc`, are not loaded. */
function lacksPrelude(db: Db, module: DefId): boolean {
  const crate = crateOf(module);
  return db.crate(crate).origin === "std" || names.crateScopeOf(db, crate).prelude === undefined;
}

/** For a name that is looked up in `container`, or without one in the scopes around `module`. */
export function isCertainlyAbsent(db: Db, module: DefId, container: DefId | undefined, name: string): boolean {
  const crate = crateOf(module);
  if (container !== undefined) return !mayLack(db, container, name);
  // An `extern crate` at the root is seen everywhere.
  const isLostCrate = hasGap(gapsOf(db, names.rootModule(crate)), name);
  return (
    !isLostCrate && !lacksPrelude(db, module) && names.lexicalModules(db, module).every((at) => !mayLack(db, at, name))
  );
}

/** Whether an attribute macro on the item, or around it, did not run. The compiler sees something else then. */
export function isUnderFailedAttribute(db: Db, def: DefId): boolean {
  if (names.isPrimitive(def) || db.crate(crateOf(def)).readOnly) return false;
  const { kind, source, key, parent, module } = names.addressOf(db, def);
  if (parent === undefined) return false;
  const attrs = kind === "variant" ? [] : (names.entryOf(db, source, key)?.macroAttrs ?? []);
  if (attrs.some(({ derive }) => !derive)) {
    // Beside a derive it is most likely a helper, unless something did fail here.
    if (!attrs.some(({ derive }) => derive) || !names.isScopeComplete(db, module)) return true;
  }
  return isUnderFailedAttribute(db, parent);
}

/** Whether all the items of a trait and of its supertraits are known. */
export function isTraitKnown(db: Db, trait: DefId): boolean {
  return supertraits(db, trait).every(
    (each) =>
      !db.crate(crateOf(each)).incomplete &&
      !names.membersOf(db, each).incomplete &&
      !isUnderFailedAttribute(db, each) &&
      writtenSuperBounds(db, each).every(
        (bound) => bound.kind !== "trait" || names.resolvePath(db, names.scopeOf(db, each), bound.path, "type"),
      ),
  );
}

/** How far a path without generic arguments leads. */
export interface Progress {
  /** The index of the first segment that names nothing, or else of the last one. */
  readonly index: number;
  /** The module or enum that this segment is looked up in; absent for the first. */
  readonly container: DefId | undefined;
  /** The index of the first segment on the way there that is private. */
  readonly hidden: number | undefined;
}

export function isPrivateIn(
  db: Db,
  module: DefId,
  container: DefId,
  name: string,
  namespaces: readonly Namespace[],
): boolean {
  const entry = names.entryIn(names.finishedWorld(db), container, name);
  const bindings = namespaces.flatMap((namespace) => entry?.[namespace] ?? []);
  // A variant is as visible as the path to its enum.
  if (bindings.length === 0 || names.kindOf(db, container) === "enum") return false;
  return (
    bindings.every(({ visibility }) => !names.isVisibleFrom(db, visibility, module)) &&
    isCertainlyAbsent(db, module, container, name)
  );
}

/** Follows the qualifier of an import or macro. A leading `::` is not counted as a segment. */
export function followQualifier(db: Db, module: DefId, written: SimplePath, isImport: boolean): Progress {
  const world = names.finishedWorld(db);
  const path = written[0] === "::" ? written.slice(1) : written;
  const fromRoot = path !== written || (isImport && db.crate(crateOf(module)).edition === 2015);
  let container: DefId | undefined;
  let hidden: number | undefined;
  let index = 0;
  for (; index < path.length - 1; index++) {
    const name = path[index];
    let next = names.keywordModule(db, container ?? module, name);
    if (container !== undefined) next ??= names.entryIn(world, container, name)?.type?.def;
    else if (fromRoot) next ??= names.lookupGlobal(world, module, name, "type");
    if (container === undefined) next ??= names.lookupLexical(world, module, name, "type");
    if (next === undefined || !names.hasScope(db, next)) break;
    if (container !== undefined && isPrivateIn(db, module, container, name, ["type"])) hidden ??= index;
    container = next;
  }
  return { index, container, hidden };
}

export type Unresolved = Extract<Problem, { path: SimplePath }>;

/** The gaps of all the scopes in which the missing name could be; undefined if any is unknown. */
function gapsBehind(db: Db, { kind, module, path }: Unresolved): string[] | undefined {
  const crate = crateOf(module);
  const { index, container } = followQualifier(db, module, path, kind === "unresolvedImport");
  const name = path[path[0] === "::" ? index + 1 : index];
  const isLoneMacro = kind !== "unresolvedImport" && path.length === 1;
  if (lacksPrelude(db, module) || (isLoneMacro && !hasRealStd(db, crate))) return undefined;
  // What is unresolved in another crate is no mistake of this one.
  if (container !== undefined && crateOf(container) !== crate && mayLack(db, container, name)) return undefined;
  const scopes = container === undefined ? [] : [container];
  // Macros, and the crates that the root names, are seen from every module below.
  for (let at = container === undefined ? module : undefined; at !== undefined;) {
    scopes.push(at);
    at = names.parentOf(db, at) === undefined ? undefined : names.moduleOf(db, at);
  }
  const gaps = scopes.map((scope) => gapsOf(db, scope));
  if (gaps.includes(undefined)) return undefined;
  // Of all paths, only a lone name can mean a macro that `#[macro_use]` brought in.
  if (path.length === 1 && gaps.some((each) => hasGap(each, ANY_MACRO))) return undefined;
  return [name, ANY_NAME].filter((gap) => gaps.some((each) => hasGap(each, gap)));
}

function problemsOf(db: Db, region: DefId): Problem[] {
  return names.problemsIn(db, names.defMapOf(db, region));
}

/** Whether whatever is unresolved in a crate or block is the user's mistake, rather than something we cannot see. */
const hasOnlyMistakes = defineQuery("hasOnlyMistakes", {
  compute: (db: Db, region: DefId): boolean =>
    problemsOf(db, region).every((problem) => !("path" in problem) || gapsBehind(db, problem)),
});

const failedImportsByName = defineQuery("failedImportsByName", {
  compute(db: Db, region: DefId): ReadonlyMap<string, readonly Unresolved[]> {
    const byName = new Map<string, Unresolved[]>();
    for (const it of problemsOf(db, region))
      if (it.kind === "unresolvedImport") addTo(byName, it.path[it.path.length - 1], it);
    return byName;
  },
  equals: sameData,
});

/** An unresolved import or macro leaves a gap in its own scope, which must not excuse it. */
export function isCertainlyUnresolved(db: Db, problem: Unresolved): boolean {
  const gaps = gapsBehind(db, problem);
  if (!gaps || problem.path.includes("")) return false;
  if (gaps.length === 0) return true;
  const regions = [...names.enclosingBlocks(db, problem.module), names.rootModule(crateOf(problem.module))];
  // The import that should have brought the name has the error.
  const isCause = (other: Unresolved): boolean => other.module !== problem.module && other.path[0] !== problem.path[0];
  const hasCause = (region: DefId): boolean =>
    gaps.some((gap) => failedImportsByName(db, region).get(gap)?.some(isCause));
  if (problem.kind !== "unresolvedImport" && gaps.some((gap) => gap !== ANY_NAME)) return false;
  return regions.every((region) => hasOnlyMistakes(db, region) && !hasCause(region));
}

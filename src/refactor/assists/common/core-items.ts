/** The items of `core` that new code names. Paths count from there, as in `fmt::Debug`. */
import type { Db } from "../../../inputs/db";
import { type DefId, type PathStyle, crateOf, findPath, rootSource, sourceText, stdItem } from "../../../names";

export function coreItem(db: Db, module: DefId, path: string): DefId | undefined {
  return stdItem(db, crateOf(module), ["core", ...path.split("::")]);
}

/** How `module` writes the item. */
export function corePath(db: Db, module: DefId, path: string, style: PathStyle = {}): string {
  const def = coreItem(db, module, path);
  // A crate that is `no_std` under some features must not come to need `std`.
  const preferNoStd = style.preferNoStd || /#!\[.*\bno_std\b/.test(sourceText(db, rootSource(crateOf(module))));
  return (def === undefined ? undefined : findPath(db, def, module, { ...style, preferNoStd })) ?? `core::${path}`;
}

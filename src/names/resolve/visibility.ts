import type { Db } from "../../inputs/db";
import { type DefId, PUBLIC, type Visibility, crateOf, rootModule } from "../model/ids";
import type { WrittenVisibility } from "../model/items";
import { addressOf } from "../registry";

/** What `self` means: blocks do not count. */
export function namedModuleAt(db: Db, module: DefId): DefId {
  let current = module;
  for (let address = addressOf(db, current); address.kind === "block"; address = addressOf(db, current))
    current = address.module;
  return current;
}

/** What `super` means. */
export function parentModuleOf(db: Db, module: DefId): DefId | undefined {
  const address = addressOf(db, namedModuleAt(db, module));
  return address.parent === undefined ? undefined : namedModuleAt(db, address.module);
}

/** What `crate` means. */
export function crateRootAt(db: Db, module: DefId): DefId {
  const crate = db.crate(crateOf(module));
  return rootModule(crate.partOf?.crate ?? crate.id);
}

/** `pub(in …)` can only name an ancestor, so no scope is needed to find it. */
export function resolveVisibility(db: Db, module: DefId, written: WrittenVisibility): Visibility {
  if (written === "pub") return PUBLIC;
  if (written === "") return namedModuleAt(db, module);
  if (written === "crate") return crateRootAt(db, module);
  const ancestors: DefId[] = [];
  for (let at: DefId | undefined = namedModuleAt(db, module); at !== undefined; at = parentModuleOf(db, at)) {
    ancestors.unshift(at);
  }
  const segments = written.split("::");
  let depth = segments[0] === "self" || segments[0] === "super" ? ancestors.length - 1 : 0;
  for (const segment of segments) {
    if (segment === "super") depth--;
    else if (segment !== "self" && segment !== "crate" && !segment.startsWith("$crate")) depth++;
  }
  return ancestors[Math.min(Math.max(depth, 0), ancestors.length - 1)];
}

export function isVisibleFrom(db: Db, visibility: Visibility, module: DefId): boolean {
  if (visibility === PUBLIC) return true;
  for (let at = module; at !== visibility;) {
    const address = addressOf(db, at);
    if (address.parent === undefined) return false;
    at = address.module;
  }
  return true;
}

/** Whether everything that sees `b` also sees `a`. */
export function isAtLeastAsVisible(db: Db, a: Visibility, b: Visibility): boolean {
  return a === b || a === PUBLIC || (b !== PUBLIC && isVisibleFrom(db, a, b));
}

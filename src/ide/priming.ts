/** Infers the code around the open files ahead of time, so that the first search or rename need not. */
import type { FilePath } from "../base/text";
import type { Db } from "../inputs/db";
import { type DefId, canHaveBody, crateOf, defMapOf, hasMembers, membersOf, placeOf, rootModule } from "../names";
import { defineState } from "../query";
import { sourcesOfFile } from "../semantics";
import { inferBody } from "../types";
import { isDerived } from "./diagnostics/items";

/** All of an ordinary crate, for about two seconds and 30 MB. */
const MAX_PRIMED_BODIES = 1500;

const progress = defineState((_db: Db) => ({ items: new Set<DefId>(), bodies: 0 }));

/** Goes on where it was cancelled. An item is visited once, whatever is edited later. */
export function primeBodies(db: Db, files: readonly FilePath[]): void {
  const done = progress(db);
  const visit = (def: DefId): void => {
    if (done.items.has(def) || done.bodies >= MAX_PRIMED_BODIES) return;
    if (hasMembers(db, def)) membersOf(db, def).ids.forEach(visit);
    else if (canHaveBody(db, def) && !isDerived(db, placeOf(db, def).source)) {
      inferBody(db, def);
      done.bodies++;
    }
    done.items.add(def);
  };
  for (const crate of new Set(files.flatMap((file) => sourcesOfFile(db, file, 1).map(crateOf)))) {
    if (!db.crate(crate).frozen) defMapOf(db, rootModule(crate)).defs.forEach(visit);
  }
}

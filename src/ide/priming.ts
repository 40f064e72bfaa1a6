/** Infers the code around the open files ahead of time, so that the first search or rename need not. */
import type { FilePath } from "../base/text";
import type { CrateId } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import {
  type DefId,
  canHaveBody,
  crateOf,
  defMapOf,
  hasMembers,
  isDerived,
  membersOf,
  addressOf,
  rootModule,
} from "../names";
import { defineState } from "../query";
import { sourcesOfFile } from "../semantics";
import { inferBody } from "../types";

/** All of an ordinary crate. What is inferred stays in memory. */
const MAX_PRIMED_BODIES = 1500;

const progress = defineState((_db: Db) => ({ crates: new Set<CrateId>(), pending: new Set<DefId>(), bodies: 0 }));

/** Goes on where it was cancelled. An item is visited once, whatever is edited later. */
export function primeBodies(db: Db, files: readonly FilePath[]): void {
  const state = progress(db);
  const { crates, pending } = state;
  for (const crate of files.flatMap((file) => sourcesOfFile(db, file, 1).map(crateOf))) {
    if (crates.has(crate) || db.crate(crate).readOnly) continue;
    for (const def of defMapOf(db, rootModule(crate)).defs) pending.add(def);
    crates.add(crate);
  }
  for (const def of pending) {
    if (state.bodies >= MAX_PRIMED_BODIES) return pending.clear();
    // If it is interrupted it comes last, since it may need a library that has no block yet.
    pending.delete(def);
    pending.add(def);
    if (hasMembers(db, def)) for (const member of membersOf(db, def).ids) pending.add(member);
    else if (canHaveBody(db, def) && !isDerived(db, addressOf(db, def).source)) {
      inferBody(db, def);
      state.bodies++;
    }
    pending.delete(def);
  }
}

/** Further databases, for work that the main one should not keep. */
import type { Crate } from "../inputs/crate-graph";
import type { Db } from "../inputs/db";
import { siblingDatabase } from "./frozen";
import { type DefId, isPrimitive } from "./model/ids";
import { summaryHolding } from "./registry";

/** A database for one search for `def`, to be dropped afterwards. It is `db` itself if no other would know the id. */
export function throwawayDatabase(db: Db, def: DefId): Db {
  return isPrimitive(def) || summaryHolding(db, def) ? siblingDatabase(db) : db;
}

/** A database that reads the crates of one origin from their sources, as if they were the user's own. */
export function databaseOwning(db: Db, origin: Crate["origin"]): Db {
  const own = (crate: Crate): Crate => (crate.origin === origin ? { ...crate, readOnly: false, frozen: false } : crate);
  return db.withGraph({ ...db.graph, crates: db.graph.crates.map(own) });
}

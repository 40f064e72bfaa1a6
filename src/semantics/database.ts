import { evaluateInType, heldValues } from "../flow";
import type { CrateGraph } from "../inputs/crate-graph";
import { Db } from "../inputs/db";
import type { Host } from "../inputs/host";

/** A database that is ready for any question. */
export function openDatabase(graph: CrateGraph, host: Host): Db {
  return new Db(graph, host, {
    evaluateConstant: evaluateInType,
    heldTypes: (db, holder) => heldValues(db, holder)?.map(({ ty }) => ty),
  });
}

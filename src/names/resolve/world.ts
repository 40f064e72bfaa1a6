import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import type { DefId } from "../model/ids";
import type { CrateScope, DeclaredScope } from "../model/scopes";

/** The scopes that a lookup sees. The collector shows its unfinished ones, so one set of rules serves both. */
export interface World {
  readonly db: Db;
  /** False while std itself is being summarised, which must not wait for `core::arch`. */
  readonly entersParts: boolean;
  scope(module: DefId): DeclaredScope;
  crateScope(crate: CrateId): CrateScope;
}

import type { Db } from "../../inputs/db";
import { type Body, type DefId, type ExprId, bodyOf, kindOf } from "../../names";
import { defineQuery } from "../../query";
import { type InferenceResult, type TyId, inferBody } from "../../types";
import { adjustedType } from "../../types/model/inference-result";
import { Builder } from "./builder";
import { extendBorrows, lowerFunction } from "./control";
import type { Capture, Flow } from "./model";
import { endlessScope } from "./scopes";

export const flowOf = defineQuery("flow", {
  compute: (db: Db, def: DefId): Flow => lowerBody(db, bodyOf(db, def), inferBody(db, def)),
  lru: 128,
});

function lowerBody(db: Db, body: Body, types: InferenceResult): Flow {
  const b = new Builder(db, body, types);
  let returns: TyId = types.returns;
  if (kindOf(db, body.owner) !== "fn") {
    returns = adjustedType(types, body.root) ?? returns;
    // What a constant borrows lasts for the whole program.
    extendBorrows(b, body.root, endlessScope());
  }
  b.buildGraph(undefined, returns, (result) => lowerFunction(b, body.params, body.root, result));
  const { locals, graphs, captures, ends, places, letEnds, guards, certain } = b;
  return { body, types, locals, graphs, captures, ends, places, letEnds, guards, certain };
}

/** What a closure or async block captures, in the order of first use. */
export function capturesOf(db: Db, def: DefId, closure: ExprId): readonly Capture[] {
  return flowOf(db, def).captures.get(closure) ?? [];
}

/** Effects that take no `&mut`, so that the caller's code does not show them. */
import { flowOf } from "../../../flow";
import type { Db } from "../../../inputs/db";
import { type DefId, type ExprId, crateOf, itemData, scopeOf } from "../../../names";
import { tyData, resolveImplItem, signatureOf } from "../../../types";
import { isFromStd } from "../common/std-enums";

/** The functions of std that do input or output, or write through a shared reference. */
const STD_EFFECTS = [
  /^(_e?print|stdout|stderr|stdin|write|send|recv|spawn|exit|create\w*|remove_\w+)$/,
  /^(set|store|fetch_\w+|compare_exchange\w*|borrow_mut|lock|replace_with)$/,
];

function isStdEffect(db: Db, fn: DefId, name: string): boolean {
  if (!/^(replace|take|swap)$/.test(name)) return STD_EFFECTS.some((names) => names.test(name));
  // Those of the cells and atomics, and not those of strings and iterators.
  const receiver = tyData(signatureOf(db, fn).params[0]);
  return receiver.kind === "ref" && !receiver.mutable && tyData(receiver.args[0]).kind === "adt";
}

const MAX_CALL_DEPTH = 3;

/** The name of an effect in these expressions, or in the workspace's functions that they reach within `depth` calls. */
export function hiddenEffectIn(
  db: Db,
  owner: DefId,
  exprs: readonly ExprId[],
  depth = MAX_CALL_DEPTH,
  seen = new Set<DefId>(),
): string | undefined {
  const { types } = flowOf(db, owner);
  for (const id of exprs) {
    const item = types.callees.get(id) ?? types.exprPaths.get(id);
    if (!item) continue;
    const data = itemData(db, item.def);
    if (data.kind === "static" && data.mutable) return data.name;
    if (data.kind !== "fn") continue;
    if (isFromStd(db, item.def) && isStdEffect(db, item.def, data.name)) return data.name;
    const callee = depth > 0 ? resolveImplItem(db, scopeOf(db, owner), item).def : undefined;
    if (callee === undefined || seen.has(callee) || db.crate(crateOf(callee)).origin !== "workspace") continue;
    seen.add(callee);
    const all = flowOf(db, callee).body.exprs.map((_, index) => index as ExprId);
    if (hiddenEffectIn(db, callee, all, depth - 1, seen) !== undefined) return data.name;
  }
  return undefined;
}

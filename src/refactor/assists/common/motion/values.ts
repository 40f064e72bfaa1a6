/** What it means for a value to live longer or shorter than it did. */
import * as flow from "../../../../flow";
import { destructorOf } from "../../../../flow/type-facts";
import type { Db } from "../../../../inputs/db";
import { type ExprId, crateOf, itemData, kindOf, membersOf } from "../../../../names";
import { type TyId, adtOf, fieldTypes, langNameOf, tyData } from "../../../../types";
import { canHoldLoan, lifetimeCount } from "../../../../types/regions";
import { borrowsPlace } from "../bindings";
import type { BodyTree, Part } from "./body-tree";

const MAX_DEPTH = 5;
/** A type can mention ever larger instances of itself. */
const MAX_TYPES = 500;

function holds(
  db: Db,
  type: TyId,
  test: (part: TyId) => boolean | undefined,
  seen = new Set<TyId>(),
  depth = 0,
): boolean {
  if (depth > MAX_DEPTH || seen.has(type)) return false;
  seen.add(type);
  const verdict = test(type);
  if (verdict !== undefined) return verdict;
  const { kind, args } = tyData(type);
  if (kind === "fnDef" || kind === "fnPointer") return false;
  const def = adtOf(type);
  const records = def === undefined ? [] : kindOf(db, def) === "enum" ? membersOf(db, def).ids : [def];
  const parts = [...args, ...records.flatMap((record) => fieldTypes(db, record))];
  return parts.some((part) => holds(db, part, test, seen, depth + 1));
}

/** Whether dropping it does more than free memory: it unlocks, closes or runs the user's `Drop`. */
export function hasNoticeableDrop(db: Db, type: TyId, seen = new Set<TyId>()): boolean {
  const test = (part: TyId): boolean | undefined => {
    const { kind, args } = tyData(part);
    if (kind === "ref" || kind === "pointer") return false;
    const def = adtOf(part);
    if (def === undefined) return undefined;
    const { origin, name } = db.crate(crateOf(def));
    if (origin !== "std") return destructorOf(db, def) !== undefined || undefined;
    const isGuard = name === "std" || lifetimeCount(db, part) > 0;
    if (isGuard && destructorOf(db, def) !== undefined) return true;
    return (
      /^(Ref|RefMut|File|\w+Guard|\w*(Sender|Stream|Writer)|Receiver)$/.test(itemData(db, def).name) ||
      args.some((arg) => hasNoticeableDrop(db, arg, seen))
    );
  };
  return seen.size < MAX_TYPES && holds(db, type, test, seen);
}

/** Whether it can be changed through a shared reference. */
export function hasCell(db: Db, type: TyId): boolean {
  return holds(db, type, (part) => {
    const def = adtOf(part);
    return (def !== undefined && langNameOf(db, def) === "unsafe_cell") || undefined;
  });
}

/** Whether a borrow of it is promoted to `'static`. */
export function isPromotable(tree: BodyTree, id: ExprId): boolean {
  return flow.isPromotable(tree.db, tree.code.owner, id, tree.use(id).kind === "borrowMut");
}

/** Whether a value that is no place is kept in a temporary, rather than moved on. */
export function isTemporary(tree: BodyTree, id: ExprId): boolean {
  if (tree.isPlace(id)) return false;
  const { kind, throughPointer, partial } = tree.use(id);
  return (
    !throughPointer && (kind === "borrow" || kind === "borrowMut" || kind === "read" || (partial && kind === "copy"))
  );
}

const holdsLoan = (tree: BodyTree, id: ExprId): boolean => canHoldLoan(tree.db, tree.types.exprTypes[id]);

/** The outermost expression whose value may still borrow from `id`, once that is borrowed. */
export function lastBorrower(tree: BodyTree, id: ExprId, limit?: ExprId): ExprId {
  let at = id;
  for (let parent = tree.parent(at); typeof parent === "number" && at !== limit; parent = tree.parent(at)) {
    const isProjection = tree.isPlace(parent) && borrowsPlace(tree.use(parent));
    if (!isProjection && !holdsLoan(tree, parent)) break;
    at = parent;
  }
  return at;
}

/** The temporaries that last as long as the statement that `id` is in. */
export function temporariesOf(tree: BodyTree, id: ExprId): ExprId[] {
  const enters = (part: Part): boolean => typeof part === "number" && tree.body.exprs[part].kind !== "closure";
  return tree.exprsWithin([id], enters).filter((part) => part !== id && isTemporary(tree, part));
}

/** The temporaries that the value may point into, and that a `let` would drop at its `;`. */
export function borrowedTemporaries(tree: BodyTree, id: ExprId): ExprId[] {
  if (!holdsLoan(tree, id) && !(tree.isPlace(id) && borrowsPlace(tree.use(id)))) return [];
  const extended = flow.extendedByLet(tree.db, tree.code.owner, id);
  return temporariesOf(tree, id).filter(
    (temporary) =>
      !isPromotable(tree, temporary) && !extended.has(temporary) && lastBorrower(tree, temporary, id) === id,
  );
}

export function borrowsTemporary(tree: BodyTree, id: ExprId): boolean {
  return borrowedTemporaries(tree, id).length > 0;
}

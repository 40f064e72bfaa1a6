/** `Sized`, decided by looking at a type: nearly every generic parameter asks for it, so it bypasses the solver. */
import type { Db } from "../../inputs/db";
import { type DefId, itemData } from "../../names";
import { STR, substitute } from "../model/build";
import { type TyId, rawTy } from "../model/ty";
import { fieldTypes } from "../signatures/declarations";
import { genericsOf, relaxesSized } from "../signatures/generics";
import { intrinsicBounds } from "../signatures/predicates";
import { langNameOf } from "../signatures/traits";
import { assumptionsOf } from "./environment";
import type { InferenceTable } from "./table";

/** A struct may contain itself by mistake. */
export const MAX_TAIL_DEPTH = 16;

/** The last field of the last field, and so on, which decides if a type is sized: `str` for `struct Name(u8, str)`. */
export function tailOf(table: InferenceTable, ty: TyId): TyId {
  let tail = table.shallow(ty);
  for (let depth = 0; depth < MAX_TAIL_DEPTH; depth++) {
    const { kind, def, args } = rawTy(tail);
    let last = kind === "tuple" ? args.at(-1) : undefined;
    if (kind === "adt" && itemData(table.db, def).kind === "struct") {
      const field = fieldTypes(table.db, def).at(-1);
      if (field !== undefined) last = substitute(field, args);
    }
    if (last === undefined) break;
    if (rawTy(last).kind === "projection") {
      // `I::Item` is sized whatever it stands for, which saves normalising it.
      if (!mayBeUnsized(table.db, rawTy(last).def)) break;
      last = table.normalize(last);
    }
    tail = table.shallow(last);
  }
  return tail;
}

function mayBeUnsized(db: Db, associatedType: DefId): boolean {
  const data = itemData(db, associatedType);
  return data.kind === "typeAlias" && relaxesSized(data.bounds);
}

export function isUnsizedTail(tail: TyId): boolean {
  const { kind } = rawTy(tail);
  return kind === "slice" || kind === "dyn" || tail === STR;
}

/**
 * False for a type that ends in `str`, a slice or `dyn`, and for a `T: ?Sized` that no other bound makes sized.
 * Anything else counts as sized, also a type that is not inferred yet.
 */
export function isSized(table: InferenceTable, ty: TyId): boolean {
  const { db } = table;
  const tail = tailOf(table, ty);
  const { kind, def, index } = rawTy(tail);
  if (kind === "param") {
    if (genericsOf(db, def).params[index]?.sized !== false) return true;
  } else if (kind === "projection") {
    if (!mayBeUnsized(db, def)) return true;
  } else return !isUnsizedTail(tail);

  const subject = table.resolve(tail);
  return [...assumptionsOf(db, table.environment), ...intrinsicBounds(db, subject)].some((clause) => {
    const node = rawTy(clause);
    return node.kind === "traitRef" && node.args[0] === subject && langNameOf(db, node.def) === "sized";
  });
}

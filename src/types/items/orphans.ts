/** The orphan rule: which crates may write an impl. */
import { isKind } from "../../base/tags";
import type { CrateId } from "../../inputs/crate-graph";
import type { Db } from "../../inputs/db";
import { type DefId, crateOf, findAttr, itemData, scopeOf } from "../../names";
import { type Predicate, type TyId, rawTy } from "../model/ty";
import { normalize } from "../questions";
import { implTraitRef } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";

export function isFundamental(db: Db, def: DefId): boolean {
  return findAttr(itemData(db, def), "fundamental") !== undefined;
}

function isDeclaredIn(db: Db, def: DefId, crate: CrateId): boolean {
  const whole = (id: CrateId): CrateId => db.crate(id).partOf?.crate ?? id;
  return whole(crateOf(def)) === whole(crate);
}

/** `&Box<T>` belongs to whoever `T` belongs to. */
function withoutWrappers(db: Db, ty: TyId, crate: CrateId): TyId {
  const { kind, def, args } = rawTy(ty);
  const isWrapper =
    kind === "ref" || (kind === "adt" && args.length > 0 && !isDeclaredIn(db, def, crate) && isFundamental(db, def));
  return isWrapper ? withoutWrappers(db, args[0], crate) : ty;
}

function isLocal(db: Db, ty: TyId, crate: CrateId): boolean {
  const { kind, def, args } = rawTy(ty);
  if (kind === "dyn") return args.length > 0 && isDeclaredIn(db, rawTy(args[0]).def, crate);
  return kind === "adt" && isDeclaredIn(db, def, crate);
}

/** Set if the impl breaks the rule: `uncovered` is the parameter that stands before any type of the impl's crate. */
export function orphanFault(db: Db, impl: DefId): { uncovered: TyId | undefined } | undefined {
  const header = implTraitRef(db, impl);
  const crate = crateOf(impl);
  if (header === undefined || isDeclaredIn(db, rawTy(header).def, crate)) return undefined;
  for (const arg of rawTy(header).args) {
    const ty = withoutWrappers(db, normalize(db, scopeOf(db, impl), arg), crate);
    if (isLocal(db, ty, crate) || isKind(rawTy(ty), "unknown", "projection", "opaque")) return undefined;
    if (rawTy(ty).kind === "param" && !isConstParam(db, impl, ty)) return { uncovered: ty };
  }
  return { uncovered: undefined };
}

function isConstParam(db: Db, impl: DefId, param: TyId): boolean {
  return genericsOf(db, impl).params[rawTy(param).index]?.kind === "const";
}

/**
 * Whether another crate could make the bound hold: a later one by giving a variable a type of its own, or a
 * dependency by adding an impl in its next version. Variables that have a value must have been replaced.
 */
export function isOpenToOtherCrates(db: Db, bound: Predicate, crate: CrateId): boolean {
  const { def: trait, args } = rawTy(bound);
  const { params } = genericsOf(db, trait);
  const types = args.filter((_, at) => params[at]?.kind !== "const").map((arg) => withoutWrappers(db, arg, crate));
  if (types.some((ty) => rawTy(ty).kind === "variable")) return true;
  return !isDeclaredIn(db, trait, crate) && !isFundamental(db, trait) && !types.some((ty) => isLocal(db, ty, crate));
}

/** What a trait must be like for `dyn Trait` to exist, and what that type has to spell out. */
import { sameData, sameElements } from "../../base/equality";
import type { Db } from "../../inputs/db";
import { type DefId, itemData, membersOf, nameOf } from "../../names";
import { defineQuery } from "../../query";
import { UNKNOWN, someType } from "../model/build";
import { Has, type Predicate, type TyId, has, rawTy } from "../model/ty";
import { signatureOf } from "../signatures/declarations";
import { genericsOf } from "../signatures/generics";
import { clausesOf, elaborate, superPredicates } from "../signatures/predicates";
import { isAutoTrait, langNameOf, supertraits, writtenSuperBounds } from "../signatures/traits";

export interface DynObstacle {
  /** The trait or supertrait for the first two reasons, else its item. */
  readonly def: DefId;
  readonly reason:
    | "sized"
    | "selfInSupertrait"
    | "constant"
    | "genericType"
    | "noReceiver"
    | "genericMethod"
    | "async"
    | "opaqueResult"
    | "selfInSignature"
    | "boundOnSelf";
}

const isSelf = (ty: TyId): boolean => rawTy(ty).kind === "param" && rawTy(ty).index === 0;

/** `Self::Item` is no mention: the `dyn` type says what it is. */
function mentionsSelf(ty: TyId): boolean {
  return isSelf(ty) || (rawTy(ty).kind !== "projection" && rawTy(ty).args.some(mentionsSelf));
}

function isBoundOnSelf(clause: Predicate): boolean {
  return rawTy(clause).kind === "traitRef" && isSelf(rawTy(clause).args[0]);
}

function makesSelfSized(db: Db, clause: Predicate): boolean {
  return isBoundOnSelf(clause) && langNameOf(db, rawTy(clause).def) === "sized";
}

/** An item that asks for `Self: Sized` is not part of the `dyn` type. A bound that does not resolve might ask. */
function mayBeLeftOut(db: Db, item: DefId): boolean {
  return elaborate(db, clausesOf(db, item)).some((clause) => clause === UNKNOWN || makesSelfSized(db, clause));
}

function faultOfItem(db: Db, trait: DefId, item: DefId): DynObstacle["reason"] | undefined {
  const data = itemData(db, item);
  if (data.kind === "const") return "constant";
  if (data.kind === "typeAlias") return data.generics.params.length > 0 ? "genericType" : undefined;
  if (data.kind !== "fn") return undefined;
  if (!data.hasSelf) return "noReceiver";
  const { params, parentCount } = genericsOf(db, item);
  if (params.length > parentCount) return "genericMethod";
  if (data.async) return "async";
  const signature = signatureOf(db, item);
  if (has(signature.returns, Has.opaque)) return "opaqueResult";
  if ([...signature.params.slice(1), signature.returns].some(mentionsSelf)) return "selfInSignature";
  const own = clausesOf(db, item).slice(clausesOf(db, trait).length);
  return own.some((clause) => isBoundOnSelf(clause) && !isAutoTrait(db, rawTy(clause).def)) ? "boundOnSelf" : undefined;
}

function ownObstacle(db: Db, trait: DefId): DynObstacle | undefined {
  const inherited = superPredicates(db, trait).filter(isBoundOnSelf);
  if (langNameOf(db, trait) === "sized" || inherited.some((clause) => makesSelfSized(db, clause)))
    return { def: trait, reason: "sized" };
  if (inherited.some((clause) => rawTy(clause).args.some((arg, at) => at > 0 && someType(arg, isSelf))))
    return { def: trait, reason: "selfInSupertrait" };
  for (const item of membersOf(db, trait).ids) {
    const reason = faultOfItem(db, trait, item);
    if (reason && !mayBeLeftOut(db, item)) return { def: item, reason };
  }
  return undefined;
}

/** The first reason why there is no `dyn` type for the trait. */
export const dynObstacle = defineQuery("dynObstacle", {
  compute(db: Db, trait: DefId): DynObstacle | undefined {
    for (const each of supertraits(db, trait)) {
      const obstacle = ownObstacle(db, each);
      if (obstacle) return obstacle;
    }
    return undefined;
  },
  equals: sameData,
});

/** The associated types that `dyn Trait<..>` must give: those that no supertrait bound gives already. */
export const openAssociatedTypes = defineQuery("openAssociatedTypes", {
  compute(db: Db, trait: DefId): readonly DefId[] {
    const traits = supertraits(db, trait);
    const given = traits
      .flatMap((each) => writtenSuperBounds(db, each))
      .flatMap((bound) => (bound.kind === "trait" ? (bound.path.segments.at(-1)?.args?.bindings ?? []) : []))
      .flatMap(({ name, type }) => (type ? name : []));
    const isOpen = (item: DefId): boolean =>
      itemData(db, item).kind === "typeAlias" && !given.includes(nameOf(db, item)) && !mayBeLeftOut(db, item);
    return traits.flatMap((each) => membersOf(db, each).ids.filter(isOpen));
  },
  equals: sameElements,
});

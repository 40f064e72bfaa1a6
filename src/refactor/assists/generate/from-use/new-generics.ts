/** The generic parameters of a caller that a new function has to declare, with bounds that hold in its module. */
import type { Db } from "../../../../inputs/db";
import {
  type DefId,
  NO_GENERICS,
  crateOf,
  findPath,
  genericOwners,
  itemData,
  langItem,
  scopeOf,
} from "../../../../names";
import { type TyId, declaredType, genericsOf, implementsTrait, tyData } from "../../../../types";
import { movedTo } from "../../../../ide/describe/impl-item";
import { genericParamText, predicateLines } from "../../../../ide/describe/written-types";
import { type GenericList, genericsNeeded } from "../../common/motion/generics";

export interface NewGenerics {
  readonly params: readonly string[];
  /** Each ends in a comma. */
  readonly clauses: readonly string[];
  /** What a trait's `Self` is called, if it is needed. */
  readonly selfName?: string;
}

const KINDS = { lifetime: "LifetimeParam", type: "TypeParam", const: "ConstParam" } as const;

/** `mentioned` are parameter types. With `keepsImpl`, those of the caller's impl are in scope. */
export function neededGenerics(
  db: Db,
  caller: DefId,
  mentioned: readonly TyId[],
  module: DefId,
  keepsImpl = false,
): NewGenerics {
  const owners = keepsImpl ? [caller] : genericOwners(db, caller).toReversed();
  const lists = owners.map((owner) => {
    const data = itemData(db, owner);
    return movedTo(db, "generics" in data ? data.generics : NO_GENERICS, owner, module);
  });
  const infos = mentioned
    .map(tyData)
    .flatMap((data) =>
      data.kind === "param" && owners.includes(data.def) ? genericsOf(db, data.def).params[data.index] : [],
    );
  const self = infos.find(({ kind }) => kind === "self");
  const all: GenericList = {
    params: lists
      .flatMap(({ params }) => params)
      .map((param) => {
        const bare = genericParamText(param.kind === "lifetime" ? param : { ...param, default: undefined });
        return { name: param.name, kind: KINDS[param.kind], declaration: bare, bare };
      }),
    clauses: lists
      .flatMap(predicateLines)
      .map((text) => (self ? text.replace(/\bSelf\b/g, "This") : text))
      .filter((text) => keepsImpl || !/\bSelf\b/.test(text))
      .map((text) => ({ subject: text.slice(0, text.indexOf(": ")), text })),
  };
  const needed = genericsNeeded(all, infos.map(({ name }) => name).join(), true, self ? ["This"] : []);
  const params = needed.params.map(({ bare }) => bare);
  const clauses = needed.clauses.map(({ text }) => text);
  if (!self) return { params, clauses };
  const trait = genericsOf(db, self.owner).params.length > 1 ? undefined : findPath(db, self.owner, module);
  const sized = langItem(db, crateOf(caller), "sized");
  const isSized = sized !== undefined && implementsTrait(db, scopeOf(db, caller), declaredType(db, self.owner), sized);
  const bounds = [...(trait ? [trait] : []), ...(isSized ? [] : ["?Sized"])];
  return {
    params: [...params, "This"],
    clauses: [
      ...(bounds.length > 0 ? [`This: ${bounds.join(" + ")},`] : []),
      ...clauses.filter((text) => text !== "This: Sized,"),
    ],
    selfName: "This",
  };
}

/** Finds where an item writes its bounds, and adds to them. */
import { isKind } from "../../base/tags";
import type { Db } from "../../inputs/db";
import type * as ast from "../../syntax";
import { type Ty, genericsOf } from "../../types";
import type { GenericOwner } from "../assists/common/motion";
import type { EditBuilder } from "../edit";

export type Bounded =
  ast.TypeParam | ast.LifetimeParam | ast.WherePred | ast.ImplTraitType | ast.DynTraitType | ast.Trait;

/** Where the item writes bounds on `subject`, the parameter's own place first. */
export function placesOf(owner: GenericOwner, subject: string): Bounded[] {
  const params = owner.genericParamList?.params ?? [];
  return [
    ...params.flatMap((param) =>
      param.kind !== "ConstParam" && (param.kind === "TypeParam" ? param.name : param.lifetime)?.text === subject
        ? param
        : [],
    ),
    ...(owner.whereClause?.predicates.filter(({ type, lifetime }) => (type ?? lifetime)?.text === subject) ?? []),
  ];
}

export function implArgument(
  db: Db,
  owner: GenericOwner,
  param: Ty & { kind: "param" },
): ast.ImplTraitType | undefined {
  const first = genericsOf(db, param.def).params.findIndex(({ kind }) => kind === "impl");
  const written = owner.kind === "Fn" ? owner.paramList?.descendantsOfKind("ImplTraitType") : undefined;
  return written?.[param.index - first];
}

export const lastBoundOf = (place: Bounded): ast.TypeBound | undefined => place.typeBoundList?.bounds.at(-1);

export function extendBounds(builder: EditBuilder, place: Bounded, bounds: string): void {
  const last = lastBoundOf(place);
  if (last) {
    const needsParentheses =
      isKind(place, "ImplTraitType", "DynTraitType") && isKind(place.parent, "RefType", "PtrType");
    if (needsParentheses) builder.insert(place.start, "(");
    return builder.insert(last.end, ` + ${bounds}${needsParentheses ? ")" : ""}`);
  }
  const colon = place.token(":") ?? place.typeBoundList?.token(":");
  const head = place.kind === "Trait" ? (place.genericParamList ?? place.name) : "name" in place && place.name;
  builder.insert((colon ?? (head || place)).end, `${colon ? "" : ":"} ${bounds}`);
}

/** What the compiler does field by field: matching against a constant, and the built-in derives, which have no bodies here. */
import { crateOf, kindOf, membersOf, nameOf } from "../../names";
import { BOOL, type ItemRef, STR, type TyId, adtOf, tyData } from "../../types";
import { compareScalars, discriminantAt } from "./arithmetic";
import { callItem } from "./calls";
import type { Machine } from "./machine";
import { type Location, type Value, fromBool } from "./memory";

export function structurallyEqual(m: Machine, a: Location, b: Location): boolean {
  const { kind, args } = tyData(a.ty);
  const follow = (at: Location): Location => m.pointee(m.read(at), tyData(at.ty).args[0]);
  if (tyData(b.ty).kind === "ref") return structurallyEqual(m, kind === "ref" ? follow(a) : a, follow(b));
  if (a.ty === STR) return m.text(a) === m.text(b);
  if (kind === "array" || kind === "slice") {
    const indices = m.length(a) === m.length(b) ? Array.from({ length: m.length(a) }, (_, index) => index) : undefined;
    return indices?.every((index) => structurallyEqual(m, m.element(a, index), m.element(b, index))) ?? false;
  }
  if (kind !== "adt" && (kind !== "tuple" || args.length === 0))
    return compareScalars(m, m.read(a), m.read(b), a.ty) === 0;
  if (m.activeVariant(a) !== m.activeVariant(b)) return false;
  const others = m.fields(b);
  return m.fields(a).every((field, index) => structurallyEqual(m, field, others[index]));
}

/** An `Ordering`, or an `Option` of one. */
function orderingValue(m: Machine, order: number, ty: TyId): Value {
  const ordering = m.fromInteger(order, 1);
  const data = tyData(ty);
  if (data.kind !== "adt" || data.args.length === 0) return ordering;
  const { ids, names } = membersOf(m.db, data.def);
  return m.build(ty, ids[names.indexOf("Some")], [ordering]);
}

/** Undefined if the method is none that can be derived. */
export function derivedMethod(
  m: Machine,
  { def, args: [ty] }: ItemRef,
  args: readonly Value[],
  returns: TyId,
): Value | undefined {
  const { db } = m;
  const name = nameOf(db, def);
  const { kind } = tyData(ty);
  const adt = adtOf(ty);
  if (db.crate(crateOf(def)).origin !== "std") return undefined;
  const hasFields = kind === "tuple" || kind === "closure" || (adt !== undefined && kindOf(db, adt) !== "union");
  const [a, b] = args.map((arg) => m.pointee(arg, ty));
  const onFields = (result: TyId, ...fields: Location[]): Value =>
    callItem(
      m,
      { def, args: name === "eq" || name === "partial_cmp" ? [fields[0].ty, fields[0].ty] : [fields[0].ty] },
      fields.map((field) => m.pointerTo(field)),
      result,
    );

  if (name === "clone")
    return hasFields
      ? m.build(
          ty,
          m.activeVariant(a).def,
          m.fields(a).map((field) => onFields(field.ty, field)),
        )
      : m.read(a);
  if (name === "default" && adt !== undefined && kindOf(db, adt) === "struct") {
    return m.build(
      ty,
      adt,
      m.variant(ty, adt).fields.map((field) => callItem(m, { def, args: [field.ty] }, [], field.ty)),
    );
  }
  if (!hasFields || (name !== "eq" && name !== "cmp" && name !== "partial_cmp")) return undefined;
  if (m.activeVariant(a) !== m.activeVariant(b)) {
    return name === "eq"
      ? fromBool(false)
      : orderingValue(m, discriminantAt(m, a) < discriminantAt(m, b) ? -1 : 1, returns);
  }
  const equal = returns === BOOL ? fromBool(true) : orderingValue(m, 0, returns);
  const others = m.fields(b);
  for (const [index, field] of m.fields(a).entries()) {
    const result = onFields(returns, field, others[index]);
    if (result.some((byte, at) => byte !== equal[at])) return result;
  }
  return equal;
}
